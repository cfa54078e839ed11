import type { Answer, Budget, SolverFactory } from './solver.js';
import { SolverThread, ThreadSolver } from './thread.js';

let thread: SolverThread | undefined;

const session = (): SolverThread =>
  (thread ??= new SolverThread('Z3', new URL('../../dist/lib/z3-worker.cjs', import.meta.url)));

export const createZ3: SolverFactory = () => new ThreadSolver(session());

/**
 * Solves a script of SMT-LIB declarations and assertions; a `set-logic` picks Z3's solver for that logic.
 * In a model, `value(i)` is that of the Boolean term `booleans[i - 1]`. Calls may overlap: they take turns.
 */
export function solveSmtLib(
  script: string,
  booleans: readonly string[],
  budget: Budget = {},
): Promise<Answer> {
  return session().ask(() => ({ kind: 'script', script, booleans, conflicts: budget.conflicts }), budget)
    .answer;
}
