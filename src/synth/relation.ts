import { Encoder } from '../encode/encoder.js';
import { goalsOf, stableInputs, type Goal } from '../encode/goals.js';
import { fixed, stable, type Signal } from '../encode/rails.js';
import { FALSE, type Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import type { Formula } from '../logic/formula.js';
import type { Spec } from '../model/term.js';
import { M, TRITS, type Word } from '../model/trit.js';
import type { Settings } from '../verify/settings.js';
import { emptyLogic, inputLiteral } from './logic.js';
import { smallOrder } from './order.js';
import { TritSets } from './trits.js';

/** Outputs that the spec ties to each other, as signals, and what it ensures of them. */
export interface Part {
  readonly outputs: readonly number[];
  readonly ensured: Edge;
}

/**
 * A spec as sets of words over its inputs and then its outputs. Where `assumed` holds, f(x) is the product of
 * what the parts ensure. Each output is in one part; a part without outputs holds the clauses on inputs alone.
 */
export interface Relation {
  readonly spec: Spec;
  readonly sets: TritSets;
  readonly assumed: Edge;
  readonly parts: readonly Part[];
  /** The inputs that a set pairs with some output. */
  readonly inputsOf: (set: Edge) => Edge;
}

function partsOf(spec: Spec): { outputs: number[]; goals: Goal[] }[] {
  const none = spec.outputs.length;
  const leaders = Array.from({ length: none + 1 }, (_, output) => output);
  const leaderOf = (output: number): number => {
    while (leaders[output] !== output) output = leaders[output] = leaders[leaders[output]];
    return output;
  };
  const goals = goalsOf(spec);
  for (const { outputs } of goals)
    for (const output of outputs) leaders[leaderOf(output)] = leaderOf(outputs[0]);
  const parts = leaders.map(() => ({ outputs: new Array<number>(), goals: new Array<Goal>() }));
  spec.outputs.forEach((_, output) => parts[leaderOf(output)].outputs.push(spec.inputs.length + output));
  for (const goal of goals) parts[leaderOf(goal.outputs[0] ?? none)].goals.push(goal);
  return parts.filter((part) => part.outputs.length + part.goals.length > 0);
}

/** Where a spec's assumptions hold, given the signals of its inputs. */
export function assumedOf(spec: Spec, formula: Formula, signals: readonly Signal[]): Literal {
  const terms = new Encoder(formula).terms(spec.terms, (index) => signals[index]);
  return formula.all(spec.assumes.map(({ term }) => terms.holds(term)));
}

/** What each part ensures, and then the assumptions. */
function literalsOf(spec: Spec, formula: Formula, given: readonly Signal[], within?: Word): Literal[] {
  const signals = given.map((signal, i) => (within && within[i] < M ? fixed(within[i]) : signal));
  const neverMeta = stableInputs(spec);
  // What is ensured outside the assumptions is of no account.
  const terms = new Encoder(formula).terms(spec.terms, (index) =>
    neverMeta.has(index) ? stable(signals[index].is1) : signals[index],
  );
  const holds = ({ alternatives }: Goal): Literal => formula.any(alternatives.map((id) => terms.holds(id)));
  return [
    ...partsOf(spec).map(({ goals }) => formula.all(goals.map(holds))),
    assumedOf(spec, formula, signals),
  ];
}

/** An order of a spec's signals. It is sought on stable values, whose diagrams are far smaller. */
export async function orderFor(spec: Spec, settings: Settings, within?: Word): Promise<number[]> {
  const count = spec.inputs.length + spec.outputs.length;
  const { formula } = emptyLogic(count);
  const signals = Array.from({ length: count }, (_, i) => stable(inputLiteral(i)));
  const order = await smallOrder(formula, count, literalsOf(spec, formula, signals, within), settings);
  // An output by itself costs least on top, where it only picks one of three sets.
  return [
    ...new Set([...partsOf(spec).flatMap(({ outputs }) => (outputs.length === 1 ? outputs : [])), ...order]),
  ];
}

/** With `within`, the sets are those of its partial resolutions, and do not read its stable inputs. */
export async function relationOf(
  spec: Spec,
  settings: Settings,
  { within, order }: { readonly within?: Word; readonly order?: readonly number[] } = {},
): Promise<Relation> {
  const sets = new TritSets(order ?? (await orderFor(spec, settings, within)), settings);
  const edges = await sets.define((formula, signals) => literalsOf(spec, formula, signals, within));
  return {
    spec,
    sets,
    assumed: edges[edges.length - 1],
    parts: partsOf(spec).map(({ outputs }, k) => ({ outputs, ensured: edges[k] })),
    inputsOf: sets.forgetting((signal) => signal >= spec.inputs.length),
  };
}

/** For each value of one output, the inputs at which some word of `allowed` has it. */
export function possibleValues({ sets, inputsOf }: Relation, allowed: Edge, output: number): Promise<Edge[]> {
  return sets.each(TRITS, (value) => inputsOf(sets.bdd.and(allowed, sets.is(output, value))));
}

/** The pairs of an input and a part's outputs that the spec allows. */
export const allowedBy = ({ sets, assumed }: Relation, { ensured }: Part): Promise<Edge> =>
  sets.run(() => sets.bdd.or(assumed ^ 1, ensured));

/** The inputs at which f(x) is not empty. */
export async function satisfiable({ sets, assumed, parts, inputsOf }: Relation): Promise<Edge> {
  let empty = FALSE;
  for (const { ensured } of parts)
    empty = await sets.run(() => sets.bdd.or(empty, sets.bdd.and(assumed, inputsOf(ensured) ^ 1)));
  return empty ^ 1;
}
