import type { Task } from '../encode/problem.js';
import { capacity, precision, type Code } from '../model/code.js';
import { InternalError } from '../model/errors.js';
import { portFinder } from '../model/ports.js';
import type { WordPrecision } from '../model/result.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Spec } from '../model/term.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import { bounded } from './coded.js';
import type { Decided } from './decide.js';
import { isAssumed } from './trial.js';

export interface OutputWord {
  readonly word: string;
  readonly code: Code;
}

/** The positions of a word among the outputs. Throws an InputError if there is no such word. */
export const bitsOf = ({ outputs }: Spec, { word }: OutputWord): readonly number[] =>
  portFinder(outputs, 'output')(word);

/** The spec's assumptions, and a bound on the word's precision. */
function withBound(spec: Spec, output: OutputWord, most: bigint): Spec {
  const builder = new TermBuilder();
  const roots = spec.assumes.map(({ term }) => term);
  const copies = builder.copy(spec.terms, roots, (index) => builder.variable(index));
  const bits = bitsOf(spec, output).map((bit) => spec.inputs.length + bit);
  const term = bounded(builder, { bits, code: output.code }, most);
  return {
    ...spec,
    terms: builder.terms,
    assumes: spec.assumes.map((clause, k) => ({ ...clause, term: copies[k] })),
    ensures: [{ term, text: `precision(${output.word}, ${output.code}) <= ${most}` }],
  };
}

/**
 * The worst precision of an output word over all inputs that the spec assumes. It lies between what the oracle
 * has seen on a counterexample to a bound, and a bound that is proved. Resolving an M only improves precision.
 */
export async function worstPrecision(
  { machine, spec, rounds }: Task,
  output: OutputWord,
  decide: (spec: Spec) => Promise<Decided>,
): Promise<WordPrecision> {
  const { word, code } = output;
  const bits = bitsOf(spec, output);
  // A thermometer word has precision 1 at most, if it has one; so there the first bound is always asked about.
  let [seen, proved] = [0n, code === 'thermometer' ? 2n : capacity(code, bits.length)];
  for (let step = 0; seen < proved; step++) {
    // Most designs have precision 1 or their first counterexample's. Halving in between bounds the steps.
    const most = step === 0 && proved > 1n ? 1n : step % 2 ? seen : (seen + proved) >> 1n;
    const [decision] = (await decide(withBound(spec, output, most))).decisions.values();
    if (!decision) return { word, code, precision: 'unknown' };
    if (decision.verdict === 'proved') proved = most;
    else {
      const { input, unmasked } = decision.witness;
      const values = outputOf(worstExecution(machine, input, rounds, unmasked));
      const found = precision(
        bits.map((bit) => values[bit]),
        code,
      );
      if (isAssumed(spec, input) === false || (found !== undefined && found <= most))
        throw new InternalError(`a counterexample to the precision of ${word} does not replay`);
      if (found === undefined) return { word, code, precision: 'undefined' };
      seen = found;
    }
  }
  return { word, code, precision: String(seen) };
}
