import { asCircuit, loadDesign } from '../../jobs/design.js';
import { settingsOf, type Effort } from '../../jobs/effort.js';
import { simulateBetween, simulateCircuit, type Stimulus } from '../../jobs/simulate.js';
import { InputError } from '../../model/errors.js';
import { simulationText } from '../../report/text.js';
import { Status, type Subcommand } from '../command.js';
import { reading, writeWhole } from '../files.js';
import {
  INPUT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  MASK_OPTIONS,
  ROUNDS_OPTION,
  TIMEOUT_OPTION,
  joined,
  option,
} from '../options.js';
import { print, printJson, progress, textStyle } from '../terminal.js';

interface Flags extends Stimulus, Effort {
  readonly input?: string;
  readonly from?: string;
  readonly to?: string;
  readonly json?: boolean;
  readonly vcd?: string;
}

export const command: Subcommand<Flags> = {
  operands: ['<design...>', 'a netlist, or FILE:NAME'],
  options: [
    ...INPUT_OPTIONS,
    option('--from <values>', 'with --to: find a metastable output between two inputs', joined).conflicts(
      'input',
    ),
    option('--to <values>', 'the other end of the pivotal sequence', joined).conflicts('input'),
    ROUNDS_OPTION,
    ...MASK_OPTIONS,
    TIMEOUT_OPTION,
    JSON_OPTION,
    option('--vcd <file>', 'write the execution as a waveform'),
    ...LOAD_OPTIONS,
  ],
  examples: [
    'metaprove simulate specs/cmux.mc:Mux --input a=1,b=1,s=M',
    'metaprove simulate counter.v --input enable=M --default 0 --rounds 4 --vcd run.vcd',
    'metaprove simulate specs/cmux.mc:Cmux --from a=0,b=1,s=0 --to a=0,b=1,s=1',
  ],
  async run(sources, flags) {
    const { input = '', from, to, vcd } = flags;
    if ((from === undefined) !== (to === undefined)) throw new InputError('--from and --to go together');
    const settings = await settingsOf({ ...flags, progress });
    const loading = { ...reading(flags, [vcd]), deadline: settings.deadline };
    const design = asCircuit(await loadDesign(sources, loading), 'be simulated');
    const { result, circuit } =
      from !== undefined && to !== undefined
        ? await simulateBetween(design, [from, to], flags)
        : await simulateCircuit(design, input, flags, settings);
    if (flags.json) printJson(result);
    else print(simulationText(result, textStyle()));
    if (vcd !== undefined) writeWhole(vcd, (await import('../../report/vcd.js')).vcdText(circuit, result));
    return result.incomplete === undefined ? Status.Expected : Status.Undecided;
  },
};
