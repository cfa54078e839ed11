import { stableInputs } from '../encode/goals.js';
import { stable } from '../encode/rails.js';
import { TRUE } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { Copier } from '../logic/formula.js';
import type { Spec } from '../model/term.js';
import type { Settings } from '../verify/settings.js';
import { byCofactors } from './cofactors.js';
import { sumOfPrimes } from './cover.js';
import { closureDemand, functionFor, type Demands } from './demand.js';
import { copyInto, emptyLogic, gatesOf, inputLiteral, type Logic } from './logic.js';
import { smallOrder } from './order.js';
import { Pool, type Style } from './pool.js';
import { pruned } from './prune.js';
import { assumedOf } from './relation.js';
import { nodesBelow, shannon } from './shannon.js';
import { TooLarge } from './stop.js';
import { TritSets } from './trits.js';

/** The fuel that a construction may use for each gate that it may have, and at least. */
const [FUEL_A_GATE, LEAST_FUEL] = [200, 5_000_000];
/** The fuel for each step that only makes a circuit smaller. */
const POLISH = 20_000_000;
const MOST_PRUNED = 5000;
/** Pruning may make up for a start that is this many times as large as the best. */
const SLACK = 4;

const VISITS_A_GATE = 50;
/** With so few inputs that may be M, splitting on all of them is worth a long try. */
const FEW_METASTABLE = 10;

const fuelFor = (gates: number): number => LEAST_FUEL + FUEL_A_GATE * gates;

const isDone = ({ style }: Pool): boolean => style.rough && style.construction !== 'primes';

async function offerDiagram(
  pool: Pool,
  spec: Spec,
  sets: TritSets,
  functions: readonly Edge[],
): Promise<void> {
  await pool.offer('diagram', async () => {
    const nodes = nodesBelow(sets.bdd, functions).length;
    // Only a node that is a variable by itself takes no gate.
    if (!pool.admits(nodes - spec.inputs.length))
      throw new TooLarge(`its decision diagram has ${nodes} nodes`);
    const logic = emptyLogic(spec.inputs.length);
    const neverMeta = stableInputs(spec);
    const work = shannon(
      sets.bdd,
      functions,
      logic.formula,
      (level) => inputLiteral(sets.order[level >> 1]),
      (variable) => neverMeta.has((variable >> 1) - 1),
    );
    return { ...logic, roots: await sets.run(work) };
  });
}

/** Tries the sums of primes, and prunes what there is. `gates` may or may not meet the demands. */
async function polish(pool: Pool, spec: Spec, demands: Demands, gates?: Logic): Promise<void> {
  const { sets, outputs } = demands;
  const { construction, mostGates } = pool.style;
  for (const sign of construction === 'primes' ? [0] : [0, 1])
    await pool.offer('primes', async () => {
      sets.allowance = construction === 'primes' ? fuelFor(mostGates) : POLISH / 4;
      const { formula, inputs } = emptyLogic(spec.inputs.length);
      const most = Math.min(mostGates, SLACK * (pool.fewestGates + 10));
      const roots = [];
      for (const [zero, one] of outputs) {
        const left = most - formula.size + inputs + 2;
        roots.push((await sumOfPrimes(sets, sign ? [one, zero] : [zero, one], formula, left)) ^ sign);
      }
      return { formula, inputs, roots };
    });
  if (construction !== 'auto') return;
  const most = Math.min(MOST_PRUNED, SLACK * pool.fewestGates);
  const starts = [...pool.ranked().map(({ logic }) => logic), ...(gates ? [gates] : [])];
  for (const [rank, start] of starts.filter((logic) => gatesOf(logic) <= most).entries()) {
    sets.allowance = POLISH / (1 + rank) ** 2;
    const smaller = await pruned(start, demands);
    if (smaller) pool.add(smaller);
  }
}

/** Gates that meet the demands. */
export async function forDemands(spec: Spec, demands: Demands, style: Style): Promise<Logic> {
  const { sets, outputs } = demands;
  const pool = new Pool(style);
  await offerDiagram(pool, spec, sets, await sets.each(outputs, (demand) => functionFor(sets, demand)));
  if (!isDone(pool)) await polish(pool, spec, demands);
  return pool.best();
}

async function offerByDiagrams(
  pool: Pool,
  spec: Spec,
  h: Logic,
  settings: Settings,
  fuel: number,
): Promise<void> {
  const { formula } = emptyLogic(h.inputs);
  const landmarks = [
    ...copyInto(formula, h),
    assumedOf(
      spec,
      formula,
      spec.inputs.map((_, i) => stable(inputLiteral(i))),
    ),
  ];
  const neverMeta = stableInputs(spec);
  const order = await smallOrder(formula, h.inputs, landmarks, settings, fuel);
  const sets = new TritSets(order, settings, (input) => neverMeta.has(input));
  const { bdd } = sets;
  sets.allowance = fuelFor(pool.style.mostGates);
  const [assumed, ...exact] = await sets.define((ternary, signals) => {
    const copier = new Copier(h.formula, ternary, (node) => signals[node - 1].is1);
    return [assumedOf(spec, ternary, signals), ...h.roots.map((root) => copier.copy(root))];
  });
  await offerDiagram(pool, spec, sets, exact);
  if (isDone(pool)) return;
  // Only the resolutions of the allowed inputs bind the function.
  const care = await sets.run(() => sets.resolutions(assumed));
  const functions = await sets.each(exact, (f) => sets.between(bdd.and(care, f), bdd.and(care, f ^ 1)));
  if (care !== TRUE) await offerDiagram(pool, spec, sets, functions);
  if (pool.style.construction !== 'primes')
    sets.allowance = pool.fewestGates > MOST_PRUNED ? POLISH / 8 : POLISH;
  const outputs = await sets.each(functions, (f) => closureDemand(sets, f, assumed));
  await polish(pool, spec, { sets, assumed, outputs }, h);
}

/** `fuel` bounds the search for an order. */
async function together(spec: Spec, h: Logic, style: Style, settings: Settings, fuel: number): Promise<Pool> {
  const pool = new Pool(style);
  const neverMeta = stableInputs(spec);
  const isHopeful = style.construction === 'cofactors' || h.inputs - neverMeta.size <= FEW_METASTABLE;
  const mostVisits = isHopeful
    ? VISITS_A_GATE * style.mostGates
    : Math.min(style.mostGates, VISITS_A_GATE * gatesOf(h)) + 1000;
  await pool.offer('cofactors', () => byCofactors(h, (input) => neverMeta.has(input), mostVisits));
  if (style.construction !== 'cofactors')
    await pool.attempt(() =>
      offerByDiagrams(pool, spec, h, settings, Math.min(fuel, fuelFor(SLACK * pool.fewestGates))),
    );
  return pool;
}

/**
 * Gates for the closure of `h` at the inputs that the spec allows. If no order is found at once, the largest
 * output is tried by itself, so that a refusal comes early. If no order suits all outputs, each gets its own.
 */
export async function forClosure(
  spec: Spec,
  h: Logic,
  names: readonly string[],
  style: Style,
  settings: Settings,
): Promise<Logic> {
  const fuel = fuelFor(style.mostGates);
  const quick = await together(spec, h, style, settings, h.roots.length > 1 ? LEAST_FUEL : fuel);
  if (quick.hasSize || h.roots.length <= 1) return quick.best();
  const result = emptyLogic(h.inputs);
  const roots = [...h.roots];
  const sizes = roots.map((root) => h.formula.cone([root]).length);
  for (const [done, k] of [...roots.keys()].sort((a, b) => sizes[b] - sizes[a]).entries()) {
    settings.progress?.(`${done} of ${roots.length} outputs built`);
    const left = { ...style, mostGates: style.mostGates - (result.formula.size - h.inputs - 1), rough: true };
    const own = await together(spec, { ...h, roots: [roots[k]] }, left, settings, fuel);
    [roots[k]] = copyInto(
      result.formula,
      own.best(`at output '${names[k]}'${done > 0 ? `, after ${done} others` : ''}, `),
    );
    const whole = done === 0 ? await together(spec, h, style, settings, fuel) : undefined;
    if (whole?.hasSize) return whole.best();
  }
  return { ...result, roots };
}
