import type { CellModel } from './circuit.js';
import type { Conflict, Signals } from './result.js';
import type { TritText } from './trit.js';

export const CONSTRUCTIONS = ['auto', 'primes', 'diagram', 'balanced', 'cofactors'] as const;
export type Construction = (typeof CONSTRUCTIONS)[number];

/** What qualifies a result that is about a netlist. */
export interface Remarks {
  readonly cells?: CellModel;
  readonly notes?: readonly string[];
}

export type Synthesis = Remarks &
  (
    | {
        readonly verdict: 'realizable';
        /** Two-input gates of the basis, and inverters where it counts them. */
        readonly gates: number;
        readonly depth: number;
        /** Every smaller size is refuted. */
        readonly lowerBound: number;
        readonly minimal: boolean;
        readonly basis: string;
        /** Local registers. */
        readonly locals: number;
        /** Of a repaired circuit: the outputs that did not keep their gates. */
        readonly rebuilt?: readonly string[];
        /** Why the search for a minimal circuit ended before its bounds met. */
        readonly reason?: string;
      }
    | { readonly verdict: 'unrealizable'; readonly conflict: Conflict }
    | { readonly verdict: 'unknown'; readonly reason: string; readonly lowerBound: number }
  );

/** A resolution of the input, and a value that an output has or may have there. */
export interface ClosureWitness {
  readonly inputs: Signals;
  /** `none` where a spec allows no output at all. */
  readonly value: TritText | 'none';
}

/** A largest cube on which an output's closure is 1. The inputs that it leaves out are free. */
export interface Prime {
  readonly output: string;
  readonly inputs: Signals;
}

export interface ClosureValue {
  readonly outputs: Readonly<Record<string, TritText | 'unknown'>>;
  /** For each output that is M: a 0 and a 1. For a spec, an M or a `none` by itself may show it too. */
  readonly witnesses: Readonly<Record<string, readonly ClosureWitness[]>>;
  /** Why some outputs are unknown. */
  readonly reason?: string;
}
