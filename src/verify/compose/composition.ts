import { goalsOf, type Goal } from '../../encode/goals.js';
import type { Task } from '../../encode/problem.js';
import type { Obligation, Verdict } from '../../model/result.js';
import type { Trit } from '../../model/trit.js';
import { isOver } from '../../solvers/solver.js';
import { Board, sharedMarks } from '../board.js';
import type { Decided } from '../decide.js';
import { COMPOSITION, byClause, decideSome, enginesOf, type Decider } from '../questions.js';
import { race } from '../race.js';
import { stopReason, type Settings } from '../settings.js';
import { violationAt } from '../violation.js';
import { Abstraction } from './abstraction.js';
import { proveByRank } from './by-rank.js';
import type { Instance } from './instances.js';
import { samples } from './samples.js';
import { Trial, paced, unmet, witnessAt } from './trial.js';
import { firstReads, type Unfolded } from './unfold.js';

/** Samples tried before the bit-level route begins, and beside the flat check. */
const [FIRST_SAMPLES, FURTHER_SAMPLES] = [64, 4000];
/** Milliseconds that the contracts get before the flat check joins in. */
const HEAD_START = 2000;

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
  /** Why the contracts leave goals open. */
  private doubt: string | undefined;
  private flatReason: string | undefined;

  constructor(
    private readonly task: Task,
    private readonly unfolded: Unfolded,
    private readonly instances: readonly Instance[],
    private readonly decider: Decider,
    private readonly settings: Settings,
  ) {
    this.goals = goalsOf(task.spec);
    this.board = new Board(settings.eachOutput, sharedMarks(this.goals.length, 0));
    this.trial = new Trial(task, this.goals);
  }

  /** `hints` are ranks at which a part failed. */
  async decide(hints: readonly bigint[]): Promise<Decided> {
    const { board, settings } = this;
    const inputs = samples(this.task.spec, hints);
    if (this.instances.length > 0) await this.byRank();
    await this.bySamples(inputs, FIRST_SAMPLES, settings);
    const isDone = (): boolean => board.finished;
    const onGates = [
      (own: Settings) => this.flat(own),
      (own: Settings) => this.bySamples(inputs, FURTHER_SAMPLES, own),
    ];
    const routes = [
      (own: Settings) => this.byBits({ ...own, jobs: 1 }),
      (own: Settings) => race(own, onGates, isDone, 0),
    ];
    await race(settings, routes, isDone, HEAD_START);
    const reason = isOver(settings) ? stopReason(settings) : (this.flatReason as string);
    return { goals: this.goals, decisions: board.decisions, reason };
  }

  /** After {@link decide}: one for each instance that assumes something, and one for the whole. */
  obligations(name: string): Obligation[] {
    const { board, settings, instances } = this;
    const unfinished =
      !board.finished && isOver(settings) ? stopReason(settings) : 'the check ended without it';
    const open: Outcome = { verdict: 'unknown', reason: unfinished, engine: COMPOSITION };
    const obligations = instances
      .filter(({ contract }) => contract.spec.assumes.length > 0)
      .map((instance): Obligation => {
        const name = `${instance.path} in ${this.unfolded.circuit.name} meets the assumptions of ${instance.contract.spec.name}`;
        return { kind: 'assumption', name, ...(this.assumptions.get(instance) ?? open) };
      });
    const decisions = [...board.decisions.values()];
    const refutations = decisions.filter(({ verdict }) => verdict === 'refuted');
    let whole: Outcome = { ...open, reason: this.doubt ?? unfinished };
    if (refutations.length > 0) whole = { verdict: 'refuted', engine: enginesOf(refutations) };
    else if (board.finished && decisions.every(({ engine }) => engine === COMPOSITION))
      whole = { verdict: 'proved', engine: [...this.engines].filter(Boolean).join('+') || 'structure' };
    if (instances.length > 0)
      obligations.push({ kind: 'whole', name: `${name}, given the contracts of its parts`, ...whole });
    return obligations;
  }

  private async byRank(): Promise<void> {
    const { unfolded, task, instances, decider, settings } = this;
    const found = await proveByRank(unfolded.circuit, task.spec, instances, decider, settings);
    for (const instance of found.assumed)
      this.assumptions.set(instance, { verdict: 'proved', engine: 'ranks' });
    if (found.proved.length > 0) this.engines.add('ranks').add(found.engine);
    for (const goal of found.proved) this.board.prove(goal, COMPOSITION);
    for (const input of found.suspects) this.tryInput(input, COMPOSITION);
  }

  private async bySamples(inputs: Iterator<Trit[], never>, count: number, settings: Settings): Promise<void> {
    for await (const input of paced(inputs, count, settings)) {
      if (this.board.finished) return;
      this.tryInput(input, 'simulation');
    }
  }

  private async byBits(settings: Settings): Promise<void> {
    const { board, goals, task } = this;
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
      const fails = unmet(this.unfolded.circuit.dag, [asked[k]], input).length > 0;
      this.assumptions.set(
        asked[k],
        fails ? { verdict: 'refuted', engine } : { verdict: 'unknown', reason: TOO_WEAK, engine },
      );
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

  /** Refutes the goals that the gates break at an input, and with them the assumptions that fail there. */
  private tryInput(input: readonly Trit[], engine: string): void {
    const { board, trial } = this;
    if (board.finished || isOver(this.settings)) return;
    const broken = trial.broken(board.open(), input, this.settings.eachOutput);
    if (!broken?.length) return;
    for (const goal of broken) board.refute(goal, engine, witnessAt(input));
    for (const instance of unmet(
      this.unfolded.circuit.dag,
      this.unsettled(),
      firstReads(this.unfolded, input),
    ))
      this.assumptions.set(instance, { verdict: 'refuted', engine: 'simulation' });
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
