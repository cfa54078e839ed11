import type { Task } from '../encode/problem.js';
import { isOver } from '../solvers/solver.js';
import type { Decision } from './board.js';
import { decide, type Decided } from './decide.js';
import { Disagreement, type Route } from './disagreement.js';
import { findingOf } from './implements.js';
import { COMPOSITION, decideSome, type Decider } from './questions.js';
import { race } from './race.js';
import { samples } from './samples.js';
import { stopReason, type Settings } from './settings.js';
import { Trial, paced, witnessAt } from './trial.js';

/** The oracle is tried on this many inputs at most, and for this many milliseconds. */
const [ORACLE_INPUTS, ORACLE_TIME] = [10, 3000];
/** Milliseconds that diagrams get before a second solver is started beside them. */
const SOLVER_DELAY = 300;
const SAMPLES = 200;

const oracleRoute = ({ solver, encoding }: Route): Route => ({ engine: 'enumerate', solver, encoding });

/** The routes that share neither the method nor the solver nor the rails with a proof by `engine`. */
function routesBeside(engine: string, { solver, encoding }: Route): Route[] {
  const rails = encoding.rails === 'is' ? 'can' : 'is';
  const clauses = encoding.clauses === 'polarity' ? 'tseitin' : 'polarity';
  if (engine === 'bdd' || engine === 'enumerate')
    return [{ engine: 'sat', solver, encoding: { ...encoding, rails } }];
  const closure = encoding.closure === 'refinement' ? 'three-copy' : 'refinement';
  const isCadical = engine !== 'smt' && /cadical/i.test(solver);
  const other = { solver: isCadical ? 'z3' : 'cadical', encoding: { rails, clauses, closure } } as const;
  return [
    { engine: 'bdd', ...other },
    { engine: 'sat', ...other },
  ];
}

const routeName = ({ engine, solver }: Route): string =>
  engine === 'enumerate' ? 'the oracle' : engine === 'sat' ? `sat with ${solver}` : engine;

/** Confirms the proofs of one claim. It throws a {@link Disagreement} where a second route refutes one. */
export class CrossCheck {
  private readonly confirmers = new Set<string>();

  constructor(private readonly claim: Disagreement['claim']) {}

  /** The routes that have confirmed something, if any has. */
  get summary(): string | undefined {
    return [...this.confirmers].sort().join(', ') || undefined;
  }

  /** Like `decide`, but a goal counts as proved only once a second route agrees. */
  readonly decider: Decider = async (task, settings) => {
    const first = await decide(task, settings);
    const all = [...first.decisions.values()];
    const kept = new Map(all.filter(({ verdict }) => verdict === 'refuted').map((own) => [own.goal, own]));
    if (kept.size > 0 && !settings.eachOutput) return { ...first, decisions: kept };
    const proofs = all.filter(({ verdict }) => verdict === 'proved');
    const unconfirmed = (): Decision[] => proofs.filter(({ goal }) => !kept.has(goal));
    const keep = (proof: Decision): void => void kept.set(proof.goal, proof);
    const unenumerated = proofs.filter(({ engine }) => engine !== 'enumerate');
    (await this.byOracle(task, first, unenumerated, settings)).forEach(keep);
    const reasons = new Set<string>();
    for (const engine of new Set(unconfirmed().map((proof) => proof.engine))) {
      const own = (): Decision[] => unconfirmed().filter((proof) => proof.engine === engine);
      const runners = routesBeside(engine, settings).map((route) => async (racing: Settings) => {
        const { confirmed, reason } = await this.confirm(task, first, own(), route, racing);
        confirmed.forEach(keep);
        reasons.add(reason);
      });
      await race(settings, runners, () => own().length === 0, SOLVER_DELAY);
    }
    if (unconfirmed().length === 0) return first;
    const reason = isOver(settings) ? stopReason(settings) : [...reasons].join('; ');
    return { goals: first.goals, decisions: kept, reason: `the cross-check did not end: ${reason}` };
  };

  /**
   * Each step of a proof by composition has been confirmed, but not the reasoning that joins them. So the gates
   * themselves are put to the oracle: on every input if that is quick, and else on samples.
   */
  async confirmOnGates(task: Task, decided: Decided, settings: Settings): Promise<void> {
    const proofs = [...decided.decisions.values()].filter(
      ({ verdict, engine }) => verdict === 'proved' && engine === COMPOSITION,
    );
    if ((await this.byOracle(task, decided, proofs, settings)).length === proofs.length) return;
    const trial = new Trial(task, decided.goals);
    const goals = proofs.map(({ goal }) => goal);
    for await (const input of paced(samples(task.spec, []), SAMPLES, settings)) {
      const broken = trial.broken(goals, input, false);
      if (broken) this.confirmers.add('the oracle on samples');
      if (!broken?.length) continue;
      const found = { goal: broken[0], engine: 'simulation', witness: witnessAt(input), minimal: false };
      throw await this.disagreement(
        task,
        decided,
        { ...found, verdict: 'refuted' },
        oracleRoute(settings),
        settings,
      );
    }
  }

  private async byOracle(task: Task, first: Decided, proofs: Decision[], settings: Settings) {
    if (task.machine.inputs.length > ORACLE_INPUTS) return [];
    const deadline = Date.now() + Math.min(ORACLE_TIME, (settings.deadline - Date.now()) / 2);
    return (await this.confirm(task, first, proofs, oracleRoute(settings), { ...settings, deadline }))
      .confirmed;
  }

  private async confirm(task: Task, first: Decided, proofs: Decision[], route: Route, settings: Settings) {
    if (proofs.length === 0) return { confirmed: [], reason: '' };
    const progress = (text: string): void => settings.progress?.(`cross-check: ${text}`);
    const goals = proofs.map(({ goal }) => goal);
    const second = { ...settings, ...route, eachOutput: false, progress };
    const { decisions, reason } = await decideSome(decide, task, first.goals, goals, second);
    for (const decision of decisions.values())
      if (decision.verdict === 'refuted')
        throw await this.disagreement(task, first, decision, route, settings);
    if (decisions.size > 0) this.confirmers.add(routeName(route));
    return { confirmed: proofs.filter(({ goal }) => decisions.has(goal)), reason };
  }

  private async disagreement(
    task: Task,
    first: Decided,
    refutation: Decision,
    route: Route,
    settings: Settings,
  ) {
    const { engine, solver, encoding } = settings;
    const { goal } = refutation;
    const refuted = { ...first, decisions: new Map([[goal, refutation]]) };
    const found = await findingOf(task, refuted, { ...settings, ...route, eachOutput: false });
    const [counterexample] = found.counterexamples;
    const message =
      `'${counterexample.clause.text}' of ${task.spec.name} is proved by ${first.decisions.get(goal)?.engine}, ` +
      `but refuted by ${routeName(route)}`;
    const ofClaim = task.spec === this.claim.spec ? counterexample : undefined;
    return new Disagreement(message, this.claim, { engine, solver, encoding }, route, ofClaim);
  }
}
