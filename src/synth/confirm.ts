import { Encoder } from '../encode/encoder.js';
import { VALUE_AND_FLAG, isMeta, stable, type Signal } from '../encode/rails.js';
import type { Literal } from '../logic/aig.js';
import { Formula } from '../logic/formula.js';
import { InternalError } from '../model/errors.js';
import type { Spec } from '../model/term.js';
import { Session } from '../verify/session.js';
import type { Settings } from '../verify/settings.js';
import { Stopped } from './stop.js';

/**
 * A second route to "natural", by SAT and without diagrams, for a spec whose f(x) is never empty. Such a set is
 * bit-wise and closed exactly if it holds all partial resolutions of the join of any two of its words.
 */
export async function confirmNatural(spec: Spec, settings: Settings): Promise<void> {
  const formula = new Formula();
  const encoder = new Encoder(formula);
  const word = (names: readonly string[]): Signal[] =>
    names.map(() => VALUE_AND_FLAG.input(formula, formula.variables(2)));
  const [x, y, other, mixed] = [spec.inputs, spec.outputs, spec.outputs, spec.outputs].map(word);
  const allows = (input: Signal[], output: Signal[]): Literal => encoder.allows(spec, [...input, ...output]);
  const inJoin = mixed.flatMap((signal, i) =>
    (['is0', 'is1'] as const).map((rail) =>
      formula.or(formula.and(y[i][rail], other[i][rail]) ^ 1, signal[rail]),
    ),
  );
  const resolution = x.map((signal) =>
    stable(formula.ite(isMeta(formula, signal), formula.variable(), signal.is1)),
  );
  const violations = [
    [allows(x, y), allows(x, other), formula.all(inJoin), allows(x, mixed) ^ 1],
    [allows(resolution, y), allows(x, y) ^ 1],
  ];
  const session = await Session.open(formula, settings);
  try {
    for (const literals of violations) {
      const outcome = await session.satisfy(literals);
      if (outcome.status === 'unknown') throw new Stopped(`the cross-check did not end: ${outcome.reason}`);
      if (outcome.status === 'satisfiable')
        throw new InternalError(`diagrams and SAT disagree on whether ${spec.name} is natural`);
    }
  } finally {
    session.close();
  }
}
