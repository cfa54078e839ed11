import type { Goal } from '../encode/goals.js';
import type { Problem, Task } from '../encode/problem.js';
import { evaluator } from '../logic/formula.js';
import { InputError } from '../model/errors.js';
import type { Bit } from '../model/trit.js';
import { isOver } from '../solvers/solver.js';
import type { Decision } from './board.js';
import type { Lanes } from './lanes.js';
import { Run } from './run.js';
import { satisfy } from './satisfy.js';
import { isOutOfMemory, schedule } from './schedule.js';
import { stopReason, type Settings } from './settings.js';
import { contendersFor } from './strategy.js';

/**
 * Other threads join in once this many milliseconds, and a third of all, have led nowhere. Starting one costs a
 * good part of that, and one that is not needed slows the first through the caches that they share.
 */
const ALONE = 250;

export interface Decided {
  readonly goals: readonly Goal[];
  readonly decisions: ReadonlyMap<number, Decision>;
  /** Why the goals without a decision have none. */
  readonly reason: string;
}

/** Whether the assumptions plainly allow the input with this value at every bit, as most do. */
function allowsUniform({ formula, inputs, assumed }: Problem, value: Bit): boolean {
  const ones = new Set(
    inputs.flatMap(({ variables, patterns }) => variables.filter((_, k) => patterns[value][k])),
  );
  return !formula.isQuantified([assumed]) && evaluator(formula, (node) => ones.has(2 * node))(assumed);
}

/** Refuses assumptions that nothing satisfies. Returns the reason if that could not be settled. */
export async function demandAllowedInput({ task, problem, settings }: Run): Promise<string | undefined> {
  const { assumes, name } = task.spec;
  if (allowsUniform(problem, 0) || allowsUniform(problem, 1)) return undefined;
  const outcome = await satisfy(
    problem.formula,
    problem.formula.and(problem.valid, problem.assumed),
    settings,
  );
  if (outcome.status !== 'unsatisfiable') return outcome.status === 'unknown' ? outcome.reason : undefined;
  const text = assumes.map((clause) => `'${clause.text}'`).join(' and ');
  throw new InputError(
    `no input satisfies the assumptions of ${name} (${text}), so there is nothing to prove`,
    assumes.at(-1)?.location,
  );
}

async function work(run: Run): Promise<string[]> {
  const { settings, board, goals } = run;
  const doubt = run.task.spec.assumes.length > 0 ? await demandAllowedInput(run) : undefined;
  if (doubt) return [doubt];
  // Other solvers bring threads or processes of their own, which ending a worker would orphan.
  const spreads =
    settings.jobs > 1 &&
    settings.solver === 'cadical' &&
    ['auto', 'sat', 'bdd'].includes(settings.engine) &&
    settings.encoding.closure !== 'quantified';
  let lanes = undefined as Lanes | undefined;
  try {
    const reasons = await schedule(run, await contendersFor(run), async ({ all, stuck }) => {
      lanes?.drain();
      settings.progress?.(`${board.decisions.size} of ${goals.length} goals decided`);
      if (spreads && !run.over && stuck > Math.max(ALONE, all / 3))
        lanes ??= await (await import('./lanes.js')).startLanes(run);
    });
    await lanes?.settled();
    return reasons;
  } finally {
    await lanes?.stop();
  }
}

/** Runs the engines on the goals of a task. */
export async function decide(task: Task, settings: Settings): Promise<Decided> {
  const run = new Run(task, settings);
  let reasons: string[] = [];
  try {
    if (!isOver(settings)) reasons = await work(run);
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    reasons = ['out of memory'];
  }
  const reason = isOver(settings) ? stopReason(settings) : [...new Set(reasons)].join('; ');
  return { goals: run.goals, decisions: run.board.decisions, reason: reason || 'no engine could decide it' };
}
