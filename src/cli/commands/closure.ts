import { closedOver, closureValue, type Point } from '../../jobs/closure.js';
import { loadDesign } from '../../jobs/design.js';
import { settingsOf } from '../../jobs/effort.js';
import { InputError } from '../../model/errors.js';
import { closureText } from '../../report/closure.js';
import { CONSTRUCTION_OPTION, OUTPUT_OPTION } from '../building-options.js';
import type { BuildFlags } from '../building.js';
import { Status, type Subcommand } from '../command.js';
import { reading } from '../files.js';
import { list, type ListFlags } from '../listing.js';
import {
  ASSUME_OPTIONS,
  EFFORT_OPTIONS,
  INPUT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  ROUNDS_OPTION,
  option,
} from '../options.js';
import { interruptible, print, printJson, progress, textStyle } from '../terminal.js';

interface Flags extends BuildFlags, ListFlags, Point {}

const MODES = ['input', 'default', 'table', 'karnaugh', 'primes', 'output'];
const ONLY_FOR_CIRCUITS = {
  assume: '--assume',
  stable: '--stable',
  maxMetastable: '--max-metastable',
  construction: '--construction',
};

const mode = (name: string, meaning: string) =>
  option(`--${name}`, meaning).conflicts(MODES.filter((other) => other !== name));

export const command: Subcommand<Flags> = {
  operands: ['<design...>', 'a netlist, or a function, circuit or spec as FILE:NAME'],
  options: [
    ...INPUT_OPTIONS,
    mode('table', 'list the closure at every input (the default)'),
    mode('karnaugh', 'show a Karnaugh map of each output'),
    mode('primes', 'list the prime implicants of each output'),
    OUTPUT_OPTION.conflicts(['input', 'default']),
    CONSTRUCTION_OPTION,
    ROUNDS_OPTION,
    JSON_OPTION,
    ...ASSUME_OPTIONS,
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    'metaprove closure specs/cmux.mc:Mux --input a=1,b=1,s=M',
    'metaprove closure specs/cmux.mc:Mux --karnaugh',
    "metaprove closure 'specs/gray.mc:Sort<16>' -o sort16.v",
    'metaprove closure netlist.blif --stable data -o repaired.blif',
  ],
  async run(sources, flags) {
    if (flags.output !== undefined) return (await import('../building.js')).build('closure', sources, flags);
    for (const [field, flag] of Object.entries(ONLY_FOR_CIRCUITS))
      if (Reflect.get(flags, field) !== undefined)
        throw new InputError(`${flag} is for building a circuit: give -o FILE`);
    const limited = await settingsOf({ ...flags, progress });
    const design = await loadDesign(sources, { ...reading(flags), deadline: limited.deadline });
    return interruptible(async (signal) => {
      const settings = { ...limited, signal };
      if ((flags.input ?? flags.default) === undefined)
        return list(closedOver(design, flags), flags, settings);
      const value = await closureValue(design, flags, settings);
      if (flags.json) printJson(value);
      else print(closureText(value, textStyle()));
      return value.reason === undefined ? Status.Expected : Status.Undecided;
    });
  },
};
