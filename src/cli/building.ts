import { settingsOf, type Effort } from '../jobs/effort.js';
import { buildCircuit, demandWritable, loadSubject, writeCircuit, type Wishes } from '../jobs/synth.js';
import { isSpec } from '../model/claim.js';
import { synthesisText } from '../report/synthesis.js';
import { Status, type ExitStatus } from './command.js';
import { reading } from './files.js';
import { interruptible, print, printJson, progress, textStyle } from './terminal.js';

export interface BuildFlags extends Wishes, Effort {
  readonly output?: string;
  readonly json?: boolean;
}

const STATUS = { realizable: Status.Expected, unrealizable: Status.Refuted, unknown: Status.Undecided };

/** The work of `synth` and of `closure -o`. */
export async function build(
  goal: 'closure' | 'spec',
  sources: string[],
  flags: BuildFlags,
): Promise<ExitStatus> {
  const { output: file, minimal, masking, rounds } = flags;
  const options = reading(flags, [file]);
  demandWritable(file);
  const settings = await settingsOf({ ...flags, progress });
  const subject = await loadSubject(sources, { ...options, deadline: settings.deadline }, goal === 'spec');
  const built = await interruptible((signal) =>
    buildCircuit(goal, subject, options, { ...settings, signal }),
  );
  writeCircuit(built, file, options);
  const { design } = subject;
  const target = goal === 'spec' && isSpec(design) ? design.name : `closure(${design.name})`;
  const name = masking ? `${target} in ${rounds} round${rounds === 1 ? '' : 's'} with masking` : target;
  if (flags.json) printJson(built.result);
  else
    print(synthesisText(built.result, { name, outputs: design.outputs.length, file, minimal }, textStyle()));
  return STATUS[built.result.verdict];
}
