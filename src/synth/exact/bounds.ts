// Lower bounds that take no solver. They matter where outputs are many: refuting a size with fewer gates than
// outputs is a pigeonhole problem, which is hard for it.
import type { Lanes } from './lanes.js';
import { range } from './shapes.js';

/** Outputs that depend on two inputs or more, no two of which can be one node's, plainly or inverted. */
export function separateOutputs(lanes: Lanes, supports: readonly ReadonlySet<number>[]): number[] {
  const facts = range(0, 2 * lanes.outputs);
  const [demanded, apart] = [facts.map((f) => lanes.demanding(f)), facts.map((f) => lanes.apartFrom(f))];
  /** Whether both facts must hold at some stable input. */
  const meet = (a: number, b: number): boolean => demanded[a].some((word, w) => word & ~apart[b][w]);
  const differ = (a: number, b: number, sign: number): boolean =>
    meet(2 * a, 2 * b + 1 - sign) || meet(2 * a + 1, 2 * b + sign);
  const separate: number[] = [];
  for (const output of range(0, lanes.outputs).sort((a, b) => supports[b].size - supports[a].size))
    if (supports[output].size > 1 && separate.every((other) => [0, 1].every((s) => differ(output, other, s))))
      separate.push(output);
  return separate;
}

/**
 * Given how many inputs each of some separate outputs depends on. If each of k outputs depends on s inputs or
 * more, then the first of their gates has s − 1 two-input gates in its cone, and the other k − 1 come after it.
 */
export const gatesForSupports = (sizes: readonly number[]): number =>
  sizes.toSorted((a, b) => b - a).reduce((most, size, before) => Math.max(most, size - 1 + before), 0);
