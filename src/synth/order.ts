import type { Literal } from '../logic/aig.js';
import type { Formula } from '../logic/formula.js';
import { searchOrders } from '../logic/order-search.js';
import type { Settings } from '../verify/settings.js';
import { nodesBelow } from './shannon.js';
import { TooLarge, breathe } from './stop.js';

/** Once there is an order, the search for a better one gets this much fuel for each node, within bounds. */
const [PATIENCE, LEAST_PATIENCE, MOST_PATIENCE] = [3000, 500_000, 40_000_000];

/**
 * An order of the formula's first `count` variables, numbered from 0, in which the roots have small diagrams.
 * `allowance` bounds the fuel that is spent without finding one.
 */
export async function smallOrder(
  formula: Formula,
  count: number,
  roots: readonly Literal[],
  settings: Settings,
  allowance = Infinity,
): Promise<number[]> {
  let best: { nodes: number; order: readonly number[] } | undefined;
  let spent = 0;
  for (const step of searchOrders(formula, roots)) {
    await breathe(settings);
    if (typeof step === 'number') {
      if ((spent += step) > allowance) break;
      continue;
    }
    const { diagrams, levels, fuel } = step;
    const edges = fuel.run(Infinity, () => roots.map((root) => diagrams.edgeOf(root))) as number[];
    const nodes = nodesBelow(diagrams.bdd, edges).length;
    if (best && nodes >= best.nodes) continue;
    const patience = spent + Math.min(MOST_PATIENCE, LEAST_PATIENCE + PATIENCE * nodes);
    allowance = best ? Math.min(allowance, patience) : patience;
    best = { nodes, order: levels.order };
  }
  if (!best) throw new TooLarge('no order of the inputs gives a small decision diagram');
  const found = best.order.filter((node) => node <= count).map((node) => node - 1);
  return [...new Set([...found, ...new Array<number>(count).keys()])];
}
