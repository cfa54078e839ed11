import { expanded, mostFree } from '../../encode/expansion.js';
import type { Literal } from '../../logic/aig.js';
import type { Cube } from '../../logic/formula.js';
import { giveUpIfBroken, type Run } from '../run.js';
import { Session } from '../session.js';

const ENGINE = 'sat';
const FIRST_CONFLICTS = 2000;
/** The most Ms for which expansion is used when it is asked for, and when it is a matter of choice. */
const [ASKED_MS, CHOSEN_MS] = [10, 2];

/** The most free variables that a cube has at an allowed input, if that is at most `limit`. */
async function boundOf(session: Session, cube: Cube, limit: number): Promise<number | undefined> {
  for (const [count, more] of mostFree(session.formula, cube, limit + 1).entries()) {
    const outcome = await session.satisfy([more], 10 * FIRST_CONFLICTS);
    if (outcome.status === 'unsatisfiable') return count;
  }
  return undefined;
}

/** Replaces the projections of the violations by their expansions, wherever the assumptions bound the Ms. */
export async function expandViolations(
  run: Run,
  session: Session,
  violations: readonly Literal[],
  limit = ASKED_MS,
): Promise<Literal[]> {
  const { formula } = run.problem;
  const bounds = new Map<Cube, number | undefined>();
  for (const node of formula.cone(violations)) {
    const cube = formula.projections.get(node)?.cube;
    if (cube && !bounds.has(cube)) bounds.set(cube, await boundOf(session, cube, limit));
  }
  return expanded(formula, violations, bounds);
}

/** Asks for a violation of each goal in turn, under growing budgets. It is complete for every goal. */
export async function* solveMiters(run: Run, goals: readonly number[]): AsyncGenerator<void, void> {
  const { problem, board, settings } = run;
  if (goals.length === 0) return;
  const session = await Session.open(problem.formula, settings);
  try {
    for (const { valid } of problem.inputs) session.require(valid);
    session.require(problem.assumed);
    let violations = goals.map((goal) => problem.violated(run.goals[goal]));
    const { closure } = settings.encoding;
    if (closure !== 'refinement')
      violations = await expandViolations(
        run,
        session,
        violations,
        closure === 'expansion' ? ASKED_MS : CHOSEN_MS,
      );
    const order = run.rotated(Array.from(goals.keys()));
    for (let conflicts = FIRST_CONFLICTS; goals.some((goal) => board.isOpen(goal)); conflicts *= 4)
      for (const k of order) {
        if (!board.isOpen(goals[k])) continue;
        const outcome = await session.satisfy([violations[k]], conflicts);
        if (outcome.status === 'unknown') giveUpIfBroken(outcome);
        else if (outcome.status === 'satisfiable')
          board.refute(goals[k], ENGINE, problem.witness(outcome.assignment, run.goals[goals[k]]));
        else {
          board.prove(goals[k], ENGINE);
          session.learn(violations[k] ^ 1);
        }
        yield;
      }
  } finally {
    session.close();
  }
}
