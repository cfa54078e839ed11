import { TRUE } from '../logic/aig.js';
import { Copier } from '../logic/formula.js';
import type { NamedFunction } from '../model/closure.js';
import type { Spec } from '../model/term.js';
import { M, type Trit, type Word } from '../model/trit.js';
import type { Settings } from '../verify/settings.js';
import { closureDemand, type Demand } from './demand.js';
import { logicOf } from './logic.js';
import { smallOrder } from './order.js';
import { Primes } from './primes.js';
import { allowedBy, possibleValues, relationOf, satisfiable } from './relation.js';
import { TritSets } from './trits.js';

/** Where the closure is 0 and where it is 1, for some outputs. Both sets hold their words' partial resolutions. */
type ClosureSets = (outputs: readonly number[]) => Promise<{ sets: TritSets; demands: Demand[] }>;

function ofFunction(f: NamedFunction, settings: Settings): ClosureSets {
  const logic = logicOf(f.function);
  return async (outputs) => {
    const roots = outputs.map((output) => logic.roots[output]);
    const sets = new TritSets(await smallOrder(logic.formula, logic.inputs, roots, settings), settings);
    const functions = await sets.define((formula, signals) => {
      const copier = new Copier(logic.formula, formula, (node) => signals[node - 1].is1);
      return roots.map((root) => copier.copy(root));
    });
    const atUnknowns = sets.mapping((signal, at0, at1, atM) =>
      signal < f.inputs.length ? sets.choice(signal, at0, at1, atM) : atM,
    );
    const demands = await sets.each(functions, (h): Demand => {
      const [zero, one] = closureDemand(sets, h, TRUE);
      return logic.inputs > f.inputs.length ? [atUnknowns(zero), atUnknowns(one)] : [zero, one];
    });
    return { sets, demands };
  };
}

async function ofSpec(spec: Spec, settings: Settings): Promise<ClosureSets> {
  const relation = await relationOf(spec, settings);
  const { sets } = relation;
  const { bdd } = sets;
  const nonEmpty = await satisfiable(relation);
  const throughout = sets.resolving(() => true);
  const demands: Demand[] = [];
  for (const part of relation.parts) {
    const allowed = await allowedBy(relation, part);
    for (const output of part.outputs) {
      const can = await possibleValues(relation, allowed, output);
      const [zero, one] = await sets.each([1, 0], (other) =>
        throughout(bdd.and(nonEmpty, bdd.or(can[other], can[M]) ^ 1)),
      );
      demands[output - spec.inputs.length] = [zero, one];
    }
  }
  return async (outputs) => ({ sets, demands: outputs.map((output) => demands[output]) });
}

const closureSets = async (f: NamedFunction | Spec, settings: Settings): Promise<ClosureSets> =>
  'function' in f ? ofFunction(f, settings) : ofSpec(f, settings);

/** [f]_M as a function of the input. */
export async function closureFunction(
  f: NamedFunction | Spec,
  settings: Settings,
): Promise<(x: Word) => Trit[]> {
  const { sets, demands } = await (await closureSets(f, settings))([...f.outputs.keys()]);
  return (x) => demands.map(([zero, one]) => (sets.has(zero, x) ? 0 : sets.has(one, x) ? 1 : M));
}

/** The prime implicants of one output, with M where an input is free. */
export interface OutputPrimes {
  readonly output: string;
  readonly count: bigint;
  readonly cubes: Iterable<Trit[]>;
}

/** The largest cubes on which the closure is 1, output by output. */
export async function* primeImplicants(
  f: NamedFunction | Spec,
  settings: Settings,
): AsyncGenerator<OutputPrimes> {
  const setsOf = await closureSets(f, settings);
  for (const [k, output] of f.outputs.entries()) {
    const { sets, demands } = await setsOf([k]);
    const primes = new Primes(sets);
    const all = await sets.run(() => primes.of(demands[0][1]));
    yield { output, count: primes.sizeOf(all).count, cubes: primes.list(all, f.inputs.length) };
  }
}
