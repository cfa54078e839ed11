import { settingsOf, type Effort } from '../jobs/effort.js';
import { buildCircuit, demandWritable, loadSubject, writeCircuit, type Wishes } from '../jobs/synth.js';
import { CONSTRUCTIONS, type Synthesis } from '../model/synthesis.js';
import { BASES } from '../synth/exact/basis.js';
import { designOf, modelOf, pathsOf, type Design, type Source } from './design.js';
import {
  ASSUMPTION_RULES,
  BOOLEAN,
  EFFORT_RULES,
  frozen,
  LOAD_RULES,
  oneOf,
  STRING,
  validated,
  wholeNumber,
  type Rules,
} from './values.js';

export interface SynthOptions extends Wishes, Effort {
  /** A file to write the circuit to, in the format that its ending names. */
  readonly output?: string;
}

/** `circuit` is there if the verdict is `realizable`, and has been proved. */
export type SynthResult = Synthesis & { readonly circuit?: Design };

const RULES: Rules = {
  minimal: BOOLEAN,
  basis: oneOf(BASES),
  maxDepth: wholeNumber(0),
  boolean: BOOLEAN,
  masking: BOOLEAN,
  construction: oneOf(CONSTRUCTIONS),
  output: STRING,
};

/** A circuit for a spec, or for the closure of a function or circuit, or the reason that there is none. */
export async function synth(source: Source, options: SynthOptions = {}): Promise<SynthResult> {
  const { output } = validated(options, RULES, LOAD_RULES, ASSUMPTION_RULES, EFFORT_RULES);
  demandWritable(output);
  const settings = await settingsOf(options);
  const paths = pathsOf(source);
  const subject = paths
    ? await loadSubject(paths, options, true)
    : { design: await modelOf(source, options) };
  const built = await buildCircuit('spec', subject, options, settings);
  writeCircuit(built, output, options);
  return frozen({ ...built.result, ...(built.circuit && { circuit: designOf(built.circuit) }) });
}
