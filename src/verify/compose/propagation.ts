import { assumptionsOf } from '../../encode/goals.js';
import { variablesOf, type Spec, type Term, type TermId } from '../../model/term.js';
import { boundOf, stableVariable, type Coded } from '../coded.js';
import { pinOf, type Instance } from './instances.js';
import type { Ranks } from './ranks.js';
import type { Reading, Statement } from './reading.js';

/** The node for each variable of a spec. */
export type Pins = (variable: number) => number;

export const at = ({ bits, code }: Coded, pins: Pins): Coded => ({ bits: bits.map(pins), code });

/** Whether a predicate is one about precision or stability that is known to hold. Resolving keeps it true. */
export function isKnown(ranks: Ranks, terms: readonly Term[], id: TermId, pins: Pins): boolean {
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
export function selected(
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

type ContractReading = Reading & { readonly assumptions: readonly TermId[] };

interface Waiting {
  readonly instance: Instance;
  readonly reading: ContractReading;
  /** Its last input, in the order of the gates. */
  readonly order: number;
  /** Once its assumptions are known to hold: the statements that have not given a rank yet. */
  statements?: Statement[];
}

/**
 * Carries ranks from the inputs through the instances. A contract is used only once its assumptions follow
 * from what was known before, so the reasoning is never circular.
 */
export class Propagation {
  /** The instances whose assumptions hold. */
  readonly assumed = new Set<Instance>();
  private readonly contracts = new Map<Spec, ContractReading>();
  private waiting: Waiting[] = [];

  constructor(
    private readonly ranks: Ranks,
    private readonly read: (spec: Spec) => Promise<Reading>,
  ) {}

  /** Learns all that follows from these instances and the earlier ones. */
  async add(instances: readonly Instance[]): Promise<void> {
    for (const instance of instances) {
      const { spec } = instance.contract;
      const reading = this.contracts.get(spec) ?? {
        ...(await this.read(spec)),
        assumptions: assumptionsOf(spec),
      };
      this.contracts.set(spec, reading);
      this.waiting.push({ instance, reading, order: instance.inputs.reduce((a, b) => Math.max(a, b), 0) });
    }
    this.waiting.sort((a, b) => a.order - b.order);
    for (let moved = true; moved;) {
      moved = this.waiting.filter((entry) => this.advance(entry)).length > 0;
      this.waiting = this.waiting.filter(({ statements }) => statements?.length !== 0);
    }
  }

  private advance(entry: Waiting): boolean {
    const { ranks } = this;
    const { instance, reading, statements } = entry;
    const { spec } = instance.contract;
    const pins: Pins = (variable) => pinOf(instance, variable);
    if (!statements && !reading.assumptions.every((id) => isKnown(ranks, spec.terms, id, pins))) return false;
    this.assumed.add(instance);
    entry.statements = learnRanks(ranks, reading, statements ?? reading.statements, pins);
    if (!statements) learnBounds(ranks, spec.terms, reading, pins);
    return entry.statements.length !== statements?.length;
  }
}
