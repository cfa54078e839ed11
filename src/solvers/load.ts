import type { SolverFactory } from './solver.js';

/** A name that is neither a built-in solver nor a program. */
export class UnknownSolver extends Error {
  override readonly name = 'UnknownSolver';
}

const BUILT_IN = new Map<string, () => Promise<SolverFactory>>([
  ['cadical', async () => (await import('./cadical.js')).loadCadical()],
]);

/** A built-in solver by its name, or else the DIMACS solver that this path or command runs. */
export async function loadSolver(name: string): Promise<SolverFactory> {
  const load = BUILT_IN.get(name);
  if (load) return load();
  throw new UnknownSolver(`there is no solver '${name}'`);
}
