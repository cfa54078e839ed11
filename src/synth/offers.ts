import type { Edge } from '../logic/bdd.js';
import { balancedPaths } from './balanced.js';
import { sumOfPrimes } from './cover.js';
import type { Demands } from './demand.js';
import { emptyLogic, gatesOf, inputLiteral, type Logic } from './logic.js';
import type { Pool } from './pool.js';
import { pruned } from './prune.js';
import { nodesBelow, shannon } from './shannon.js';
import { TooLarge } from './stop.js';
import type { TritSets } from './trits.js';

// All effort here is counted in fuel and not in time, so that a design always gives the same circuit.

/** The fuel that a construction may use for each gate that it may have, and at least. */
const [FUEL_A_GATE, LEAST_FUEL] = [200, 5_000_000];
/** The fuel for each step that only makes a circuit smaller. */
const POLISH = 20_000_000;
const MOST_PRUNED = 5000;
/** Pruning may make up for a start that is this many times as large as the best. */
export const SLACK = 4;

export const fuelFor = (gates: number): number => LEAST_FUEL + FUEL_A_GATE * gates;

/** The constructions that need only the diagrams of Boolean functions of the first `inputs` signals. */
export async function offerFunctions(
  pool: Pool,
  inputs: number,
  sets: TritSets,
  functions: readonly Edge[],
): Promise<void> {
  const { construction, mostGates } = pool.style;
  await pool.offer('diagram', async () => {
    const nodes = nodesBelow(sets.bdd, functions).length;
    // Only a node that is a variable by itself takes no gate.
    if (!pool.admits(nodes - inputs)) throw new TooLarge(`its decision diagram has ${nodes} nodes`);
    const logic = emptyLogic(inputs);
    const work = shannon(
      sets.bdd,
      functions,
      logic.formula,
      (level) => inputLiteral(sets.order[level >> 1]),
      (variable) => sets.isNeverMeta((variable >> 1) - 1),
    );
    return { ...logic, roots: await sets.run(work) };
  });
  if (construction === 'balanced' || pool.isTooDeep)
    await pool.offer('balanced', async () => {
      const logic = emptyLogic(inputs);
      return { ...logic, roots: await balancedPaths(sets, functions, logic.formula, SLACK * mostGates) };
    });
}

async function offerPrimes(pool: Pool, inputs: number, { sets, outputs }: Demands): Promise<void> {
  const { construction, mostGates } = pool.style;
  for (const sign of construction === 'primes' ? [0] : [0, 1])
    await pool.offer('primes', async () => {
      sets.allowance = construction === 'primes' ? fuelFor(mostGates) : POLISH / 4;
      const { formula } = emptyLogic(inputs);
      const most = pool.isTooDeep ? mostGates : Math.min(mostGates, SLACK * (pool.fewestGates + 10));
      const roots = [];
      for (const [zero, one] of outputs) {
        const left = most - formula.size + inputs + 2;
        roots.push((await sumOfPrimes(sets, sign ? [one, zero] : [zero, one], formula, left)) ^ sign);
      }
      return { formula, inputs, roots };
    });
}

/** Tries the sums of primes, and prunes what there is. `gates` may or may not meet the demands. */
export async function polish(
  pool: Pool,
  inputs: number,
  sets: TritSets,
  demandsOf: () => Promise<Demands>,
  gates?: Logic,
): Promise<void> {
  const { construction, rough } = pool.style;
  if (construction !== 'primes' && (rough || construction !== 'auto')) return;
  if (construction === 'auto') sets.allowance = pool.fewestGates > MOST_PRUNED ? POLISH / 8 : POLISH;
  const demands = await demandsOf();
  await offerPrimes(pool, inputs, demands);
  if (construction !== 'auto') return;
  const most = Math.min(MOST_PRUNED, SLACK * pool.fewestGates);
  const starts = [...pool.ranked().map(({ logic }) => logic), ...(gates ? [gates] : [])];
  for (const [rank, start] of starts.filter((logic) => gatesOf(logic) <= most).entries()) {
    sets.allowance = POLISH / (1 + rank) ** 2;
    const smaller = await pruned(start, demands);
    if (smaller) pool.add(smaller);
  }
}
