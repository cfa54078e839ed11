/** When to give up. A solver returns soon after the first of these is reached. */
export interface Budget {
  /** A measure of effort for one call. A back end that cannot count conflicts turns it into time. */
  readonly conflicts?: number;
  /** In the clock of `Date.now()`. */
  readonly deadline?: number;
  readonly signal?: AbortSignal;
}

/** Why there is no answer. After `memory` or `failure` the solver is of no further use. */
export interface NoAnswer {
  readonly status: 'unknown';
  readonly cause: 'conflicts' | 'time' | 'memory' | 'failure';
  readonly reason: string;
}

export type Answer =
  /** `value` holds until the solver is next used. A variable in no clause or assumption has any value. */
  | { readonly status: 'satisfiable'; readonly value: (variable: number) => boolean }
  | { readonly status: 'unsatisfiable' }
  | NoAnswer;

/** An incremental SAT solver. Literals are those of DIMACS: v or −v, for v from 1. One call at a time. */
export interface Solver {
  addClause(literals: readonly number[]): void;
  solve(assumptions?: readonly number[], budget?: Budget): Promise<Answer>;
  close(): void;
}

/** Advice on speed, which changes no answer. A back end may ignore it. */
export interface Tuning {
  /** For a small, hard formula that is likely to be unsatisfiable, where only the search itself pays. */
  readonly dense?: boolean;
}

export type SolverFactory = (tuning?: Tuning) => Solver;

export const UNSATISFIABLE: Answer = { status: 'unsatisfiable' };
export const OUT_OF_TIME: NoAnswer = { status: 'unknown', cause: 'time', reason: 'out of time' };
export const OUT_OF_CONFLICTS: NoAnswer = {
  status: 'unknown',
  cause: 'conflicts',
  reason: 'out of conflicts',
};

/** What became of a solver that threw `error`, or that died with these last words. */
export function crash(solver: string, error: unknown): NoAnswer {
  const words = error instanceof Error ? error.message : String(error);
  return /out of memory|enlarge memory|bad_alloc|allocation failed|memout/i.test(words)
    ? { status: 'unknown', cause: 'memory', reason: `${solver} ran out of memory` }
    : { status: 'unknown', cause: 'failure', reason: `${solver} failed: ${words}` };
}

export const isOver = ({ deadline = Infinity, signal }: Budget): boolean =>
  signal?.aborted === true || Date.now() >= deadline;
