import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { inputLiteral } from './logic.js';
import { TooLarge } from './stop.js';
import { STEP, type TritSets } from './trits.js';

/** The functions that may be left after some inputs, each with the gate that says so. */
type Reach = ReadonlyMap<Edge, Literal>;

/**
 * The closure at logarithmic depth. From a function, a literal leads to its cofactor, and no literal at all to
 * the AND of both cofactors. The paths to true are then implicants, the primes among them, so their sum is the
 * closure. It is formed half by half, which only distributes AND over OR, as Kleene's logic allows.
 */
export async function balancedPaths(
  sets: TritSets,
  functions: readonly Edge[],
  aig: Aig,
  mostGates: number,
): Promise<Literal[]> {
  const { bdd, order } = sets;
  const known = new Map<string, Reach>();
  const step = (f: Edge): Reach => {
    const signal = sets.top(f);
    const [low, high] = sets.branches(f, signal);
    const reach = new Map([
      [low, inputLiteral(signal) ^ 1],
      [high, inputLiteral(signal)],
    ]);
    if (!sets.isNeverMeta(signal)) reach.set(bdd.and(low, high), TRUE);
    reach.delete(FALSE);
    return reach;
  };
  const halves = (f: Edge, from: number, to: number): Reach => {
    const middle = (from + to) >> 1;
    const paths = new Map<Edge, Literal[]>();
    for (const [between, first] of reachOf(f, from, middle))
      for (const [end, second] of reachOf(between, middle, to)) {
        bdd.fuel.spend(STEP);
        paths.set(end, [...(paths.get(end) ?? []), aig.and(first, second)]);
      }
    if (aig.size > mostGates) throw new TooLarge('its diagram is too wide to be made shallow');
    return new Map(Array.from(paths, ([end, products]) => [end, aig.any(products)]));
  };
  const reachOf = (f: Edge, from: number, to: number): Reach => {
    if (bdd.level(f) >= 2 * to) return new Map([[f, TRUE]]);
    const key = `${f} ${from} ${to}`;
    if (!known.has(key)) known.set(key, to - from === 1 ? step(f) : halves(f, from, to));
    return known.get(key) as Reach;
  };
  return sets.each(functions, (f) => reachOf(f, 0, order.length).get(TRUE) ?? FALSE);
}
