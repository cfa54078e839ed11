import { assumptionsOf } from '../../encode/goals.js';
import type { Circuit } from '../../model/circuit.js';
import { variablesOf, type Spec, type Term, type TermId } from '../../model/term.js';
import type { Trit } from '../../model/trit.js';
import { byClause, enginesOf, type Decider } from '../questions.js';
import type { Settings } from '../settings.js';
import { boundOf, stableVariable, type Coded } from './coded.js';
import { pinOf, type Instance } from './instances.js';
import { Ranks } from './ranks.js';
import { readingOf, type Reading, type Statement } from './reading.js';

export interface ByRank {
  /** The instances whose assumptions hold. */
  readonly assumed: ReadonlySet<Instance>;
  readonly proved: readonly number[];
  /** Inputs at which the ranks of an output and of its spec may differ. */
  readonly suspects: readonly Trit[][];
  /** What compared the ranks. */
  readonly engine: string;
}

/** The node for each variable of a spec. */
type Pins = (variable: number) => number;

const at = ({ bits, code }: Coded, pins: Pins): Coded => ({ bits: bits.map(pins), code });

/** Whether a predicate is one about precision or stability that is known to hold. Resolving keeps it true. */
function isKnown(ranks: Ranks, terms: readonly Term[], id: TermId, pins: Pins): boolean {
  const variable = stableVariable(terms, id);
  if (variable !== undefined) return ranks.isStable(pins(variable));
  const bound = boundOf(terms, id);
  if (!bound || ranks.word(at(bound, pins)) === undefined) return false;
  return bound.most > 0n || bound.bits.every((bit) => ranks.isStable(pins(bit)));
}

/**
 * The rank of the closure of a selection, if `rankOf` knows those of its operands. Over the resolutions of
 * words of precision 1 a selection takes one value or two neighbours, and rounding a rank up or down commutes
 * with it. So its closure has the selected rank, in a code where neighbours differ in one bit.
 */
function selected(
  ranks: Ranks,
  { thresholds, operands }: Reading,
  { word, selection }: Statement,
  pins: Pins,
  rankOf: (word: Coded) => TermId | undefined,
): { term: TermId; isStable: boolean } | undefined {
  const terms = new Map<number, TermId>();
  let isStable = true;
  for (const index of variablesOf(thresholds, [selection])) {
    const operand = operands[index];
    const term = typeof operand === 'bigint' ? ranks.number(operand) : rankOf(at(operand, pins));
    if (term === undefined) return undefined;
    terms.set(index, term);
    isStable &&= typeof operand === 'bigint' || operand.bits.every((bit) => ranks.isStable(pins(bit)));
  }
  if (word.code === 'binary' && !isStable) return undefined;
  const [term] = ranks.builder.copy(thresholds, [selection], (index) => terms.get(index) as TermId);
  return { term, isStable };
}

/** Learns the ranks of an instance's outputs. Returns the statements whose operands have no rank yet. */
function learnRanks(
  ranks: Ranks,
  reading: Reading,
  statements: readonly Statement[],
  pins: Pins,
): Statement[] {
  return statements.filter((statement) => {
    const rank = selected(ranks, reading, statement, pins, (word) => ranks.word(word));
    if (!rank) return true;
    const word = at(statement.word, pins);
    ranks.learn(word, rank.term);
    if (rank.isStable) ranks.learnStable(word.bits);
    return false;
  });
}

/** Learns what a contract ensures outright about precision and stability. */
function learnBounds(ranks: Ranks, terms: readonly Term[], { goals }: Reading, pins: Pins): void {
  for (const { alternatives } of goals.filter((goal) => goal.alternatives.length === 1)) {
    const variable = stableVariable(terms, alternatives[0]);
    const bound = boundOf(terms, alternatives[0]);
    if (variable !== undefined) ranks.learnStable([pins(variable)]);
    if (bound && bound.most <= 1n && bound.code !== 'binary') ranks.learn(at(bound, pins));
    if (bound?.most === 0n) ranks.learnStable(bound.bits.map(pins));
  }
}

/**
 * Carries ranks from the inputs through the instances. A contract is used only once its assumptions follow
 * from what was known before, so the reasoning is never circular. Returns the instances that got so far.
 */
function propagate(
  ranks: Ranks,
  instances: readonly Instance[],
  readings: Map<Spec, Reading>,
): Set<Instance> {
  const assumed = new Set<Instance>();
  const assumptions = new Map(Array.from(readings.keys(), (spec) => [spec, assumptionsOf(spec)]));
  const last = ({ inputs }: Instance): number => inputs.reduce((a, b) => Math.max(a, b), 0);
  let waiting = instances
    .map((instance) => ({
      instance,
      order: last(instance),
      statements: undefined as Statement[] | undefined,
    }))
    .sort((a, b) => a.order - b.order);
  for (let moved = true; moved; waiting = waiting.filter(({ statements }) => statements?.length !== 0)) {
    moved = false;
    for (const entry of waiting) {
      const { instance, statements } = entry;
      const { spec } = instance.contract;
      const reading = readings.get(spec) as Reading;
      const pins: Pins = (variable) => pinOf(instance, variable);
      if (!statements && !assumptions.get(spec)?.every((id) => isKnown(ranks, spec.terms, id, pins)))
        continue;
      assumed.add(instance);
      entry.statements = learnRanks(ranks, reading, statements ?? reading.statements, pins);
      if (!statements) learnBounds(ranks, spec.terms, reading, pins);
      moved ||= entry.statements.length !== statements?.length;
    }
  }
  return assumed;
}

/** Proves what it can of a spec from the contracts of the instances, by the ranks of words of precision 1. */
export async function proveByRank(
  circuit: Circuit,
  spec: Spec,
  instances: readonly Instance[],
  decider: Decider,
  settings: Settings,
): Promise<ByRank> {
  const ranks = new Ranks(circuit.dag, spec);
  if (!ranks.applies) return { assumed: new Set(), proved: [], suspects: [], engine: '' };
  const readings = new Map<Spec, Reading>();
  for (const { spec: contract } of instances.map((instance) => instance.contract))
    if (!readings.has(contract)) readings.set(contract, await readingOf(contract, decider, settings));
  const assumed = propagate(ranks, instances, readings);

  const reading = await readingOf(spec, decider, settings);
  const first = spec.inputs.length;
  const pins: Pins = (variable) => (variable < first ? variable : circuit.outputs[variable - first].node);
  const proved = reading.goals.flatMap(({ alternatives }, goal) =>
    alternatives.some((id) => isKnown(ranks, spec.terms, id, pins)) ? goal : [],
  );
  // The spec's closure must be met exactly, so its operands must be inputs whose Ms resolve independently.
  const compared = reading.statements.flatMap((statement) => {
    const wanted = selected(ranks, reading, statement, pins, (word) => ranks.input(word));
    const found = wanted && ranks.word(at(statement.word, pins));
    return wanted && found !== undefined ? { goals: statement.goals, pair: [found, wanted.term] } : [];
  });
  if (compared.length === 0) return { assumed, proved, suspects: [], engine: '' };
  const task = ranks.equalities(compared.map(({ pair }) => pair));
  const decisions = byClause(task.spec, await decider(task, settings));
  return {
    assumed,
    proved: [
      ...proved,
      ...compared.flatMap(({ goals }, k) => (decisions[k]?.verdict === 'proved' ? goals : [])),
    ],
    suspects: decisions.flatMap((decision) =>
      decision?.verdict === 'refuted' ? [ranks.inputFor(decision.witness.input)] : [],
    ),
    engine: enginesOf(decisions),
  };
}
