import { FALSE, type Literal } from '../logic/aig.js';
import { separateDiagrams, sharedDiagrams } from './engines/diagrams.js';
import { enumerate } from './engines/enumeration.js';
import { proveEquivalence } from './engines/equivalence.js';
import { findHazards } from './engines/hazards.js';
import { solveMiters } from './engines/miter.js';
import { sampleRanks } from './engines/samples.js';
import { simulateHazards, simulateViolations } from './engines/simulation.js';
import type { Run, Steps } from './run.js';
import { ThreeCopy } from './three-copy.js';

/** An engine with its claim on the thread's time. */
export interface Contender {
  readonly steps: Steps;
  /** Its share of the time, relative to the others. */
  readonly weight: number;
  /** Milliseconds that the others get first, if starting it is dear. */
  readonly delay?: number;
}

/** Loading a solver takes about this long, which most small checks need not spend. */
const SOLVER_DELAY = 25;
/** A step of a solver on the whole formula takes a millisecond or more for each of these nodes. */
const NODES_A_MILLISECOND = 300;

async function* lazily(steps: () => Promise<Steps>): AsyncGenerator<unknown, void> {
  yield* await steps();
}

/** Sweeping asks small questions, a pivot concerns a part of the formula, and a miter all of it. */
function bySat(run: Run, plan: ThreeCopy, weight: number, waits: boolean): Contender[] {
  const others = run.board.open().filter((goal) => !plan.covers(goal));
  const delayFor = (part: number): number =>
    waits ? SOLVER_DELAY + (part * run.problem.formula.size) / NODES_A_MILLISECOND : 0;
  return [
    { steps: proveEquivalence(run, plan), weight, delay: delayFor(0) },
    { steps: findHazards(run, plan), weight, delay: delayFor(0.1) },
    { steps: solveMiters(run, others), weight, delay: delayFor(1) },
  ];
}

function bySimulation(run: Run, plan: ThreeCopy): Contender[] {
  const { problem } = run;
  const { formula } = problem;
  const violations = new Map<number, Literal>();
  for (const goal of run.board.open().filter((goal) => !plan.covers(goal))) {
    const violated = formula.and(problem.assumed, problem.violated(run.goals[goal]));
    if (violated === FALSE) run.board.prove(goal, 'structure');
    else if (!formula.isQuantified([violated])) violations.set(goal, violated);
  }
  return [
    simulateHazards(run, plan),
    simulateViolations(run, problem, violations),
    ...(plan.unequal.size > 0 ? [simulateViolations(run, run.skeleton, plan.unequal)] : []),
  ].map((steps) => ({ steps, weight: 1 }));
}

/** The engines for the first thread or for a worker, cheapest first. What structure decides is decided here. */
export async function contendersFor(run: Run): Promise<Contender[]> {
  const { engine, encoding } = run.settings;
  if (engine === 'enumerate') return [{ steps: enumerate(run), weight: 1 }];
  if (engine === 'smt' || (engine === 'sat' && encoding.closure === 'quantified'))
    return [{ steps: lazily(async () => (await import('./engines/smt.js')).solveSmt(run)), weight: 1 }];
  const separate = { steps: separateDiagrams(run), weight: 1, delay: SOLVER_DELAY / 2 };
  const diagrams = run.lane ? [separate] : [{ steps: sharedDiagrams(run), weight: 4 }, separate];
  if (engine === 'bdd') return diagrams;
  const plan = await ThreeCopy.plan(run, encoding.closure === 'three-copy');
  if (engine === 'sat') return bySat(run, plan, 1, false);
  if (run.lane) return [...bySat(run, plan, 4, false), ...diagrams];
  const samples = { steps: sampleRanks(run), weight: 1, delay: SOLVER_DELAY };
  return [...bySimulation(run, plan), samples, ...diagrams, ...bySat(run, plan, 2, true)];
}
