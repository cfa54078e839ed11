import type { SolverFactory } from './solver.js';

/** A name that is neither a built-in solver nor a program. */
export class UnknownSolver extends Error {
  override readonly name = 'UnknownSolver';
}

const BUILT_IN = new Map<string, () => Promise<SolverFactory>>([
  ['cadical', async () => (await import('./cadical.js')).loadCadical()],
  ['z3', async () => (await import('./z3-session.js')).createZ3],
  ['minisat', async () => (await import('./minisat.js')).createMinisat],
]);

/** A built-in solver by its name, or else the DIMACS solver that this path or command runs. */
export async function loadSolver(name: string): Promise<SolverFactory> {
  const load = BUILT_IN.get(name);
  if (load) return load();
  const [{ findCommand }, { DimacsSolver }] = await Promise.all([
    import('./program.js'),
    import('./dimacs.js'),
  ]);
  const command = findCommand(name);
  if (!command)
    throw new UnknownSolver(
      `there is no solver '${name}': it is none of ${[...BUILT_IN.keys()].join(', ')}, and no executable file`,
    );
  return () => new DimacsSolver(command);
}
