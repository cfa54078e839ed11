import type { RailsName } from '../encode/rails.js';
import type { ClauseStyle } from '../logic/cnf.js';

export const ENGINES = ['auto', 'enumerate', 'sat', 'bdd', 'smt'] as const;
export type EngineName = (typeof ENGINES)[number];

/** How SAT gets rid of the quantifier of a closure. A method that does not apply yields to `refinement`. */
export const CLOSURE_METHODS = ['three-copy', 'expansion', 'refinement', 'quantified'] as const;
export type ClosureMethod = (typeof CLOSURE_METHODS)[number];

export interface Encoding {
  readonly rails: RailsName;
  readonly clauses: ClauseStyle;
  readonly closure: ClosureMethod;
}

/** How to decide. It is plain data, so that it can go to a worker thread. */
export interface Method {
  readonly engine: EngineName;
  readonly solver: string;
  readonly encoding: Encoding;
  /** Go on after the first counterexample. */
  readonly eachOutput: boolean;
  /** In the clock of `Date.now()`. */
  readonly deadline: number;
  readonly jobs: number;
}

/** Totals over all solvers and diagrams of the calling thread. */
export interface Statistics {
  variables: number;
  clauses: number;
  nodes: number;
}

export interface Settings extends Method {
  /** Ends the work as the deadline does. */
  readonly signal?: AbortSignal;
  /** Called now and then with a few words on how far the work is. */
  readonly progress?: (text: string) => void;
  readonly statistics?: Statistics;
}

export const DEFAULT_SETTINGS: Settings = {
  engine: 'auto',
  solver: 'cadical',
  encoding: { rails: 'is', clauses: 'polarity', closure: 'three-copy' },
  eachOutput: false,
  deadline: Infinity,
  jobs: 1,
};

/** Why work that is past its deadline or its signal has stopped. */
export const stopReason = ({ signal }: Settings): string => (signal?.aborted ? 'interrupted' : 'out of time');
