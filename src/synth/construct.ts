import { stableInputs } from '../encode/goals.js';
import { stable } from '../encode/rails.js';
import { TRUE } from '../logic/aig.js';
import { Copier } from '../logic/formula.js';
import { InputError } from '../model/errors.js';
import type { Spec } from '../model/term.js';
import type { Settings } from '../verify/settings.js';
import { byCofactors } from './cofactors.js';
import { closureDemand, functionFor, type Demands } from './demand.js';
import { copyInto, emptyLogic, gatesOf, inputLiteral, type Logic } from './logic.js';
import { SLACK, fuelFor, offerFunctions, polish } from './offers.js';
import { smallOrder } from './order.js';
import { Pool, type Style } from './pool.js';
import { assumedOf } from './relation.js';
import { TritSets } from './trits.js';

const VISITS_A_GATE = 50;
/** With so few inputs that may be M, splitting on all of them is worth a long try. */
const FEW_METASTABLE = 10;

/** Gates that meet the demands. */
export async function forDemands(spec: Spec, demands: Demands, style: Style): Promise<Logic> {
  const { sets, outputs } = demands;
  const pool = new Pool(style);
  const inputs = spec.inputs.length;
  if (style.construction === 'cofactors')
    throw new InputError(
      `${spec.name} is not the closure of a function, so it has no gates to take cofactors of`,
    );
  await offerFunctions(pool, inputs, sets, await sets.each(outputs, (demand) => functionFor(sets, demand)));
  await polish(pool, inputs, sets, async () => demands);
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
  await offerFunctions(pool, h.inputs, sets, exact);
  // Only the resolutions of the allowed inputs bind the function.
  const care = await sets.run(() => sets.resolutions(assumed));
  const functions = await sets.each(exact, (f) => sets.between(bdd.and(care, f), bdd.and(care, f ^ 1)));
  if (care !== TRUE) await offerFunctions(pool, h.inputs, sets, functions);
  const demands = async (): Promise<Demands> => ({
    sets,
    assumed,
    outputs: await sets.each(functions, (f) => closureDemand(sets, f, assumed)),
  });
  await polish(pool, h.inputs, sets, demands, h);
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
  const quick = await together(spec, h, style, settings, h.roots.length > 1 ? fuelFor(0) : fuel);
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
