import { goalsOf, type Goal } from '../../encode/goals.js';
import type { Task } from '../../encode/problem.js';
import type { Obligation, Verdict } from '../../model/result.js';
import type { Trit } from '../../model/trit.js';
import { isOver } from '../../solvers/solver.js';
import { Board, sharedMarks } from '../board.js';
import type { Decided } from '../decide.js';
import { COMPOSITION, byClause, decideSome, enginesOf, type Decider } from '../questions.js';
import { race } from '../race.js';
import { samples } from '../samples.js';
import { stopReason, type Settings } from '../settings.js';
import { Trial, paced, witnessAt } from '../trial.js';
import { violationAt } from '../violation.js';
import { Abstraction } from './abstraction.js';
import { proveByRank } from './by-rank.js';
import { unmet, type Instance } from './instances.js';
import { firstReads, type Unfolded } from './unfold.js';

/** Samples tried before the bit-level route begins, and beside the flat check if there are hints. */
const [FIRST_SAMPLES, HINTED_SAMPLES] = [64, 4000];
/** Milliseconds that ranks get before the bit-level route joins in, and that before the flat check. */
const [RANKS_ALONE, BITS_ALONE] = [10_000, 1000];

const RANKS = 'ranks';
const TOO_WEAK = 'the contracts allow a violation that the gates do not show at that input';

type Outcome = Verdict & { readonly engine: string };

/**
 * One circuit against one spec, given instances whose parts are proved. A goal is proved by ranks, by the
 * contracts bit by bit, or flat. It is refuted only on the gates.
 */
export class Composition {
  private readonly goals: readonly Goal[];
  private readonly board: Board;
  private readonly trial: Trial;
  private readonly assumptions = new Map<Instance, Outcome>();
  private readonly engines = new Set<string>();
  private lemmas: readonly Obligation[] = [];
  /** Why the contracts leave goals open. */
  private doubt: string | undefined;
  private flatReason: string | undefined;

  constructor(
    private readonly task: Task,
    private readonly unfolded: Unfolded,
    private readonly instances: readonly Instance[],
    /** Ranks at which a part has failed. */
    private hints: readonly bigint[],
    private readonly decider: Decider,
    private readonly settings: Settings,
  ) {
    this.goals = goalsOf(task.spec);
    this.board = new Board(settings.eachOutput, sharedMarks(this.goals.length, 0));
    this.trial = new Trial(task, this.goals);
  }

  async decide(): Promise<Decided> {
    const { board, settings } = this;
    const isDone = (): boolean => board.finished;
    const hinted = (own: Settings) => this.bySamples(this.hints.length > 0 ? HINTED_SAMPLES : 0, own);
    const onGates = (own: Settings) => race(own, [(own) => this.flat(own), hinted], isDone, 0);
    const onBits = (own: Settings) => race(own, [(own) => this.byBits(own), onGates], isDone, BITS_ALONE);
    await race(settings, [(own) => this.byRank(own), onBits], isDone, RANKS_ALONE);
    for (const decision of board.decisions.values())
      if (decision.verdict === 'refuted')
        this.refuteAssumptions(firstReads(this.unfolded, decision.witness.input), 'simulation');
    const reason = isOver(settings) ? stopReason(settings) : (this.flatReason as string);
    return { goals: this.goals, decisions: board.decisions, reason };
  }

  /**
   * After {@link decide}: one for each instance that assumes something, and one for the whole. An assumption
   * that was not reached is left out if the check is decided without it.
   */
  obligations(name: string): Obligation[] {
    const { board, settings, instances } = this;
    if (instances.length === 0) return [];
    const reason =
      isOver(settings) && !board.finished ? stopReason(settings) : 'the gates were checked without it';
    const open: Outcome = { verdict: 'unknown', reason, engine: COMPOSITION };
    const assumptions = instances.flatMap((instance): Obligation[] => {
      const { name, assumes } = instance.contract.spec;
      const outcome = this.assumptions.get(instance) ?? (board.finished ? undefined : open);
      const title = `${instance.path} in ${this.unfolded.circuit.name} meets the assumptions of ${name}`;
      return outcome && assumes.length > 0 ? [{ kind: 'assumption', name: title, ...outcome }] : [];
    });
    const decisions = [...board.decisions.values()];
    const refutations = decisions.filter(({ verdict }) => verdict === 'refuted');
    let whole: Outcome = { ...open, reason: this.doubt ?? reason };
    if (refutations.length > 0) whole = { verdict: 'refuted', engine: enginesOf(refutations) };
    else if (board.finished && decisions.every(({ engine }) => engine === COMPOSITION))
      whole = { verdict: 'proved', engine: [...this.engines].join('+') || 'structure' };
    return [...this.lemmas, ...assumptions, { kind: 'whole', name: `${name}, given its parts`, ...whole }];
  }

  private async byRank(settings: Settings): Promise<void> {
    const { unfolded, task, instances, decider } = this;
    if (instances.length === 0) return;
    const found = await proveByRank(unfolded.circuit, task.spec, instances, decider, settings);
    if (!found) return;
    this.lemmas = found.lemmas;
    this.hints = [...this.hints, ...found.hints];
    for (const instance of found.assumed)
      this.assumptions.set(instance, { verdict: 'proved', engine: RANKS });
    if (found.proved.length > 0) this.engines.add(RANKS);
    for (const goal of found.proved) this.board.prove(goal, COMPOSITION);
    for (const input of found.suspects) this.tryInput(input, COMPOSITION);
    await this.bySamples(FIRST_SAMPLES, settings);
  }

  private async bySamples(count: number, settings: Settings): Promise<void> {
    for await (const input of paced(samples(this.task.spec, this.hints), count, settings)) {
      if (this.board.finished) return;
      this.tryInput(input, 'simulation');
    }
  }

  private async byBits(outer: Settings): Promise<void> {
    const { board, goals, task } = this;
    // The other threads are left to the flat check.
    const settings = { ...outer, jobs: 1 };
    if (this.instances.length === 0) return;
    const abstraction = new Abstraction(this.unfolded, task.spec, this.instances);
    await this.assumptionsByBits(abstraction, settings);
    if (board.finished || isOver(settings)) return;
    const open = board.open();
    const whole = abstraction.whole(
      open.map((goal) => goals[goal]),
      this.assumed(),
    );
    const decided = await this.decider(whole, settings);
    for (const [k, decision] of byClause(whole.spec, decided).entries()) {
      if (decision?.verdict === 'proved') {
        this.engines.add(decision.engine);
        board.prove(open[k], COMPOSITION);
      } else if (decision) {
        const input = decision.witness.input.slice(0, task.spec.inputs.length);
        const found = await violationAt(task, [goals[open[k]]], input, settings);
        if (typeof found === 'object') board.refute(open[k], COMPOSITION, found.witness);
        if (found === 'none') this.doubt = TOO_WEAK;
      }
    }
    if (!isOver(settings)) this.doubt ??= decided.reason;
  }

  private async assumptionsByBits(abstraction: Abstraction, settings: Settings): Promise<void> {
    const asked = this.unsettled();
    if (asked.length === 0) return;
    const task = abstraction.assumptions(asked, this.assumed());
    const decided = await this.decider(task, { ...settings, eachOutput: true });
    byClause(task.spec, decided).forEach((decision, k) => {
      if (!decision || this.assumptions.has(asked[k])) return;
      const { engine } = decision;
      if (decision.verdict === 'proved')
        return void this.assumptions.set(asked[k], { verdict: 'proved', engine });
      const { input } = decision.witness;
      this.refuteAssumptions(input, engine);
      if (!this.assumptions.has(asked[k]))
        this.assumptions.set(asked[k], { verdict: 'unknown', reason: TOO_WEAK, engine });
      this.tryInput(input.slice(0, this.task.spec.inputs.length), COMPOSITION);
    });
  }

  private async flat(outer: Settings): Promise<void> {
    const { board } = this;
    const progress = (text: string): void => outer.progress?.(`without the contracts: ${text}`);
    const settings = { ...outer, progress };
    const { decisions, reason } = await decideSome(
      this.decider,
      this.task,
      this.goals,
      board.open(),
      settings,
    );
    this.flatReason = reason;
    for (const decision of decisions.values()) board.record(decision);
  }

  /** Refutes the goals that the gates break at an input. */
  private tryInput(input: readonly Trit[], engine: string): void {
    const { board, trial, settings } = this;
    if (board.finished || isOver(settings)) return;
    for (const goal of trial.broken(board.open(), input, settings.eachOutput) ?? [])
      board.refute(goal, engine, witnessAt(input));
  }

  /** Refutes the assumptions that fail at an allowed input of the unfolded circuit. */
  private refuteAssumptions(input: readonly Trit[], engine: string): void {
    for (const instance of unmet(this.unfolded.circuit.dag, this.unsettled(), input))
      this.assumptions.set(instance, { verdict: 'refuted', engine });
  }

  private assumed(): Set<Instance> {
    return new Set(this.instances.filter((instance) => this.assumptions.get(instance)?.verdict === 'proved'));
  }

  private unsettled(): Instance[] {
    return this.instances.filter(
      (instance) => instance.contract.spec.assumes.length > 0 && !this.assumptions.has(instance),
    );
  }
}
