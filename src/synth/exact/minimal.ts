import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Circuit } from '../../model/circuit.js';
import { InternalError, plural } from '../../model/errors.js';
import type { Spec } from '../../model/term.js';
import {
  OUT_OF_CONFLICTS,
  OUT_OF_TIME,
  isOver,
  type Budget,
  type NoAnswer,
  type SolverFactory,
} from '../../solvers/solver.js';
import { Annealer } from './anneal.js';
import { Attempt, OUT_OF_CANDIDATES, UNVERIFIED, type Outcome } from './attempt.js';
import { circuitOf, networkOf } from './basis.js';
import { Examiner, type Violation } from './examiner.js';
import { Ladder, TOO_LARGE } from './ladder.js';
import { costOf, type Basis, type Network } from './network.js';
import { MOST_CHOICES, forest, limitDepth } from './shapes.js';
import { Sketch } from './sketch.js';

export interface MinimalOptions {
  readonly basis: Basis;
  readonly maxDepth?: number;
  /** Only stable inputs count, and `violation` reports no others. */
  readonly boolean?: boolean;
  /** `conflicts` bounds the effort on any one size. */
  readonly budget: Budget;
  readonly solver: SolverFactory;
  /** A correct circuit with the spec's ports in the spec's order, and without locals or ideal gates. */
  readonly start?: Circuit;
  /** A number of gates that no correct circuit is below, as an earlier search has shown. It is trusted. */
  readonly lowerBound?: number;
  /** The search ends once its lower bound is this high, so that it can be taken up again from there. */
  readonly enough?: number;
  /** The search ends at the first circuit that is shallow enough. */
  readonly anySize?: boolean;
  readonly progress?: (text: string) => void;
  readonly violation: Violation;
}

export type MinimalResult =
  | {
      readonly status: 'found';
      readonly circuit: Circuit;
      readonly gates: number;
      readonly depth: number;
      /** Every smaller size is refuted. */
      readonly lowerBound: number;
      readonly minimal: boolean;
      /** Why the search ended before the bounds met. */
      readonly reason?: string;
    }
  /** No circuit of any size has at most `maxDepth` levels. */
  | { readonly status: 'none' }
  | { readonly status: 'unknown'; readonly lowerBound: number; readonly reason: string };

const FIRST_CONFLICTS = 200;
/** This much annealing takes about a tenth of the time of a conflict. */
const WORK_PER_CONFLICT = 500;
const WORK_PER_SLICE = 2_000_000;
/** Once the solver has given up, annealing does after this much work without a gain. */
const PATIENCE = 25_000_000;

const ENOUGH: NoAnswer = { ...OUT_OF_CONFLICTS, reason: 'the lower bound is high enough' };

/** The solver raises the lower bound size by size, in turns with annealing, which lowers the upper bound. */
class Search {
  private readonly examiner: Examiner;
  private readonly maxDepth: number;
  private readonly ladder: Ladder;
  private annealer: Annealer | undefined;
  /** The last network known to be correct, and the size to beat. It may be too deep until there is a `best`. */
  private correct: Network | undefined;
  private best: Network | undefined;
  private upperBound = Infinity;
  private levelling: Attempt | undefined;
  private noForest = false;
  /** The length of a turn. It grows only when the solver has used one up, or annealing would outgrow it. */
  private conflicts = FIRST_CONFLICTS;

  constructor(
    private readonly spec: Spec,
    private readonly options: MinimalOptions,
  ) {
    const { basis, boolean = false, budget, violation, solver, lowerBound = 0 } = options;
    this.examiner = new Examiner(spec, basis, boolean, budget, violation);
    this.maxDepth = options.maxDepth ?? Infinity;
    this.ladder = new Ladder(this.examiner, solver, this.maxDepth, lowerBound);
  }

  async run(): Promise<MinimalResult> {
    try {
      await this.begin();
      let stop: NoAnswer | undefined;
      while (!stop && !this.isSettled) {
        const { conflicts } = this;
        stop =
          (await this.anneal(conflicts * WORK_PER_CONFLICT)) ??
          (await this.level(conflicts)) ??
          (await this.climb(conflicts));
      }
      for (let before = Infinity; stop === TOO_LARGE && this.upperBound < before;) {
        before = this.upperBound;
        stop = (await this.anneal(PATIENCE)) ?? TOO_LARGE;
      }
      return this.result(isOver(this.options.budget) ? OUT_OF_TIME : stop);
    } finally {
      this.ladder.close();
      this.levelling?.close();
    }
  }

  private get tooShallow(): boolean {
    const leaves = 2 ** this.maxDepth;
    const mostGates = this.maxDepth < Infinity ? (leaves - 1) * this.spec.outputs.length : Infinity;
    return this.noForest || this.examiner.widestSupport > leaves || this.ladder.lowerBound > mostGates;
  }

  private get isSettled(): boolean {
    if (this.options.anySize && this.best) return true;
    return this.tooShallow || this.ladder.lowerBound >= this.upperBound;
  }

  private async begin(): Promise<void> {
    const { start, basis, solver } = this.options;
    if (start) {
      const network = networkOf(start, basis, false);
      const failures = await this.examiner.failures(network);
      if (failures !== 'unknown' && failures.length > 0)
        throw new InternalError(`${start.name} does not implement ${this.spec.name}`);
      this.adopt(network);
    }
    const [inputs, outputs] = [this.spec.inputs.length, this.spec.outputs.length];
    if (this.best || !(outputs * 2 ** this.maxDepth * (inputs + 2) <= MOST_CHOICES)) return;
    const sketch = new Sketch(solver, basis, forest(inputs, this.maxDepth, outputs));
    limitDepth(sketch, this.maxDepth);
    this.levelling = new Attempt(sketch, this.examiner, new Set());
  }

  /** Takes a correct network as the place to anneal from, and as the best one if it is. */
  private adopt(network: Network): void {
    const { gates, depth } = costOf(network, this.options.basis);
    if (gates >= this.upperBound) return;
    this.correct = network;
    (this.annealer ??= new Annealer(network, this.options.basis, this.maxDepth)).restart(network);
    if (depth > this.maxDepth) return;
    [this.best, this.upperBound] = [network, gates];
    this.report();
  }

  private report(): void {
    const found = this.best ? `, at most ${this.upperBound}` : '';
    this.options.progress?.(`at least ${plural(this.ladder.lowerBound, 'gate')}${found}`);
  }

  private async anneal(work: number): Promise<NoAnswer | undefined> {
    const { annealer, examiner } = this;
    const begun = annealer?.work ?? 0;
    // The further the bounds are apart, the less the solver can do to close them.
    const gap = (): number => Math.min(16, this.upperBound - this.ladder.lowerBound);
    const end = (): number => begun + work * (gap() / 4) ** 2;
    while (annealer && this.correct && annealer.work < end() && !this.isSettled) {
      await nextTurn();
      if (isOver(this.options.budget)) return OUT_OF_TIME;
      const until = Math.min(end(), annealer.work + WORK_PER_SLICE);
      const network = annealer.improve(examiner.lanes, this.upperBound, until);
      if (!network) continue;
      const failures = await examiner.failures(network);
      if (failures === 'unknown') return UNVERIFIED;
      if (failures.length === 0) this.adopt(network);
      else annealer.restart(this.correct);
    }
    return undefined;
  }

  /** Asks whether any circuit at all is shallow enough, until one is known. */
  private async level(conflicts: number): Promise<NoAnswer | undefined> {
    if (!this.levelling || this.best || this.isSettled) return undefined;
    const outcome = await this.levelling.resume({ ...this.options.budget, conflicts });
    this.noForest = outcome.status === 'refuted';
    return this.take(outcome, conflicts);
  }

  /** Refutes sizes until one needs more than this many conflicts. */
  private async climb(conflicts: number): Promise<NoAnswer | undefined> {
    const { budget, enough = Infinity } = this.options;
    while (!this.isSettled) {
      if (this.ladder.lowerBound >= enough) return ENOUGH;
      if (this.ladder.conflicts >= (budget.conflicts ?? Infinity)) return OUT_OF_CONFLICTS;
      const outcome = await this.ladder.step({ ...budget, conflicts });
      if (outcome.status !== 'refuted') return this.take(outcome, conflicts);
      this.report();
    }
    return undefined;
  }

  /** Returns what ends the search, if this does. */
  private take(outcome: Outcome, conflicts: number): NoAnswer | undefined {
    if (outcome.status === 'found') this.adopt(outcome.network);
    if (outcome.status !== 'unknown' || outcome === OUT_OF_CANDIDATES) return undefined;
    if (outcome.cause !== 'conflicts') return outcome;
    this.conflicts = 2 * conflicts;
    return undefined;
  }

  private result({ reason }: NoAnswer = OUT_OF_TIME): MinimalResult {
    const { best, spec, tooShallow } = this;
    const { lowerBound } = this.ladder;
    if (!best) return tooShallow ? { status: 'none' } : { status: 'unknown', lowerBound, reason };
    const { gates, depth } = costOf(best, this.options.basis);
    if (tooShallow || gates < lowerBound)
      throw new InternalError(`a circuit for ${spec.name} is below its lower bound`);
    const [circuit, minimal] = [circuitOf(best, this.options.basis, spec), gates === lowerBound];
    return { status: 'found', circuit, gates, depth, lowerBound, minimal, ...(!minimal && { reason }) };
  }
}

/** The circuit with the fewest gates for a realizable spec, or the best one found within the budget. */
export const minimalCircuit = (spec: Spec, options: MinimalOptions): Promise<MinimalResult> =>
  new Search(spec, options).run();
