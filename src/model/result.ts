import type { CellModel } from './circuit.js';
import { M, tritText, type Trit, type TritText, type Word } from './trit.js';

/** Signals bit by bit, under the design's own names. */
export type Signals = Readonly<Record<string, TritText>>;

export function signalsOf(names: readonly string[], word: Word): Signals {
  const signals: Record<string, TritText> = {};
  names.forEach((name, i) => {
    const value = tritText(word[i]);
    // Plain assignment to this one name would be dropped.
    if (name === '__proto__') Object.defineProperty(signals, name, { value, enumerable: true });
    else signals[name] = value;
  });
  return signals;
}

export const wordOf = (names: readonly string[], signals: Signals): Trit[] =>
  names.map((name) => (signals[name] === '0' ? 0 : signals[name] === '1' ? 1 : M));

/** The registers that a round writes. */
export interface Written {
  readonly locals: Signals;
  readonly outputs: Signals;
}

/** One round of an execution, phase by phase. */
export interface Round {
  /** From 1. */
  readonly round: number;
  readonly read: { readonly inputs: Signals; readonly locals: Signals };
  readonly evaluated: Written;
  readonly written: Written;
}

export interface Counterexample {
  /** Set where a single bit is to blame, and on each counterexample of a verdict for every output. */
  readonly output?: string;
  readonly inputs: Signals;
  /** What was written, which the spec forbids. */
  readonly outputs: Signals;
  /** Empty for one round of a circuit without locals, where it would repeat `inputs` and `outputs`. */
  readonly trace: readonly Round[];
  readonly clause: { readonly text: string; readonly file?: string; readonly line?: number };
  /** Values of the clause's output bits that would have met it: all of them, or some if they are many. */
  readonly allowed: readonly Signals[];
  /** False only if time ran out before every M was shown to be needed. */
  readonly minimal: boolean;
}

export type VerdictName = 'proved' | 'refuted' | 'unknown';

export type Verdict =
  { readonly verdict: 'proved' | 'refuted' } | { readonly verdict: 'unknown'; readonly reason: string };

/** One step of a proof by composition. */
export type Obligation = Verdict & {
  readonly kind: 'part' | 'assumption' | 'whole';
  readonly name: string;
  readonly engine: string;
};

/** Why a spec is not natural or not realizable. */
export interface Conflict {
  readonly property?: 'bit-wise' | 'closed' | 'specific';
  /** One sentence. */
  readonly message: string;
  /** The inputs at which it shows. */
  readonly inputs: readonly Signals[];
}

/** The worst precision of an output word: a decimal number, `undefined` or `unknown`. */
export interface WordPrecision {
  readonly word: string;
  readonly code: string;
  readonly precision: string;
}

export type CheckResult = Verdict & {
  readonly name: string;
  readonly expected: 'proved' | 'refuted';
  /** The methods that decided it, joined with `+`. */
  readonly engine: string;
  readonly seconds: number;
  readonly rounds: number;
  /** Present if a verdict for every output was asked for. */
  readonly outputs?: Readonly<Record<string, VerdictName>>;
  readonly counterexamples: readonly Counterexample[];
  readonly cells?: CellModel;
  readonly notes?: readonly string[];
  readonly obligations?: readonly Obligation[];
  readonly conflict?: Conflict;
  readonly precision?: readonly WordPrecision[];
  /** The independent route that confirmed a proof. */
  readonly crossCheck?: string;
};

export interface Simulation {
  /** Res_M of these patterns, joined, is C_r. */
  readonly outcomes: readonly Signals[];
  /** Set if there may be further outcomes: why the search for them ended. */
  readonly incomplete?: string;
  /** One execution, with as many Ms at the end as any has. */
  readonly trace: readonly Round[];
  readonly cells?: CellModel;
  readonly notes?: readonly string[];
}

/** One execution between two inputs that ends in a metastable output. It is the only outcome that is listed. */
export interface Pivoted extends Simulation {
  /** A pivotal sequence from the one input to the other. */
  readonly sequence: readonly Signals[];
  /** The element of the sequence, from 0, on which the execution runs. */
  readonly position: number;
  /** An output that is 0 at one end of the sequence and 1 at the other, and that the execution leaves at M. */
  readonly output: string;
}
