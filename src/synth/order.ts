import type { Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import type { Formula } from '../logic/formula.js';
import { searchOrders, type Probe } from '../logic/order-search.js';
import { sift } from '../logic/sifting.js';
import type { Settings } from '../verify/settings.js';
import { nodesBelow } from './shannon.js';
import { TooLarge, breathe } from './stop.js';

/** Once there is an order, the search for a better one gets this much fuel for each node, within bounds. */
const [PATIENCE, LEAST_PATIENCE, MOST_PATIENCE] = [3000, 500_000, 40_000_000];

const patienceFor = (nodes: number): number => Math.min(MOST_PATIENCE, LEAST_PATIENCE + PATIENCE * nodes);

interface Found {
  readonly probe: Probe;
  readonly edges: Edge[];
  readonly nodes: number;
}

/** The search sifts only where an order is slow to build. Here each node is paid for in gates. */
async function sifted({ probe, edges, nodes }: Found, settings: Settings): Promise<readonly number[]> {
  const { order } = probe.levels;
  const steps = sift(probe.diagrams.bdd, edges, order.length);
  for (let left = 4 * patienceFor(nodes); left > 0;) {
    await breathe(settings);
    const step = steps.next();
    if (step.done) return step.value.map((level) => order[level]);
    left -= step.value;
  }
  return order;
}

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
  let best: Found | undefined;
  let spent = 0;
  for (const probe of searchOrders(formula, roots)) {
    await breathe(settings);
    if (typeof probe === 'number') {
      if ((spent += probe) > allowance) break;
      continue;
    }
    const edges = probe.fuel.run(Infinity, () => roots.map((root) => probe.diagrams.edgeOf(root))) as Edge[];
    const nodes = nodesBelow(probe.diagrams.bdd, edges).length;
    if (best && nodes >= best.nodes) continue;
    allowance = Math.min(best ? allowance : Infinity, spent + patienceFor(nodes));
    best = { probe, edges, nodes };
  }
  if (!best) throw new TooLarge('no order of the inputs gives a small decision diagram');
  const found = (await sifted(best, settings)).filter((node) => node <= count).map((node) => node - 1);
  return [...new Set([...found, ...new Array<number>(count).keys()])];
}
