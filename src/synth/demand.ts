import type { Edge } from '../logic/bdd.js';
import type { TritSets } from './trits.js';

/** The inputs at which one output must be a stable 0, and those at which it must be a stable 1. */
export type Demand = readonly [zero: Edge, one: Edge];

/** Any circuit that meets these will do. No input of a `zero` shares a resolution with one of its `one`. */
export interface Demands {
  readonly sets: TritSets;
  /** Holds at every input that has a demand. */
  readonly assumed: Edge;
  readonly outputs: readonly Demand[];
}

/** The closure of a Boolean function, at the inputs that count. */
export const closureDemand = (sets: TritSets, h: Edge, counted: Edge): Demand => [
  sets.bdd.and(counted, sets.implicants(h ^ 1)),
  sets.bdd.and(counted, sets.implicants(h)),
];

/** A Boolean function whose closure meets the demand. */
export const functionFor = (sets: TritSets, [zero, one]: Demand): Edge =>
  sets.between(sets.resolutions(one), sets.resolutions(zero));
