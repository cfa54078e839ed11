import type { SolverFactory } from './solver.js';
import { SolverThread, ThreadSolver } from './thread.js';

let thread: SolverThread | undefined;

export const createMinisat: SolverFactory = () =>
  new ThreadSolver(
    (thread ??= new SolverThread('MiniSat', new URL('../../dist/lib/minisat-worker.cjs', import.meta.url))),
  );
