import type { Dag } from './circuit.js';
import type { Code } from './code.js';
import type { Location } from './errors.js';
import type { Trit } from './trit.js';

/** A position in a list of terms. A term's `args` all come before it, so no walk needs recursion. */
export type TermId = number;

/** Terms whose value is a signal. Truth values and the bits of a Boolean function are stable signals. */
export type SignalOperation =
  | { readonly op: 'constant'; readonly value: Trit }
  | { readonly op: 'variable'; readonly index: number }
  /** In Kleene's logic; all but `not` take any number of arguments. */
  | { readonly op: 'not' | 'and' | 'or' | 'xor' }
  /** Condition, then, else. At an M, the value that both have, or else M. */
  | { readonly op: 'if' }
  /** Whether two signals are the same trit, and whether the first is in Res_M of the second. */
  | { readonly op: 'same' | 'inRes' }
  /** Of two numbers. False if either is undefined. */
  | { readonly op: 'less' | 'atMost' | 'equal' }
  /** One bit of a number's code word. M if the number is undefined. */
  | { readonly op: 'encode'; readonly code: Code; readonly width: number; readonly index: number }
  /** One element of a tuple. */
  | { readonly op: 'element'; readonly index: number };

/** Terms whose value is an integer of any size, or undefined. Undefined arguments give undefined. */
export type NumberOperation =
  | { readonly op: 'number'; readonly value: bigint }
  /** Of signals. `decode` is undefined at an M, and `precision` off the code. */
  | { readonly op: 'decode' | 'precision'; readonly code: Code }
  | { readonly op: 'add' | 'subtract' | 'multiply' | 'shiftLeft' | 'shiftRight' }
  /** The `rank`-th smallest argument, from 0. Minimum and maximum are its two ends. */
  | { readonly op: 'nth'; readonly rank: number }
  /** Like `if`, between numbers. */
  | { readonly op: 'choose' };

/** Terms whose value is a tuple of signals. */
export type TupleOperation =
  /** The nodes `outputs` of a DAG without M constants, read as a Boolean function of stable arguments. */
  | { readonly op: 'logic'; readonly dag: Dag; readonly outputs: readonly number[] }
  /** The metastable closure at the arguments. M stands for "anything". */
  | { readonly op: 'closure'; readonly of: BooleanFunction | Spec };

export type Operation = SignalOperation | NumberOperation | TupleOperation;

export type Term = Operation & {
  readonly args: readonly TermId[];
  /** Inclusive bounds, on every number term. */
  readonly range?: readonly [bigint, bigint];
};

/**
 * B^arity → B^n. Only its truth table counts. No term of it asks for an M (`same`, `inRes`, `precision`), so
 * a stable result at an unresolved argument is that of every resolution.
 */
export interface BooleanFunction {
  readonly kind: 'function';
  readonly arity: number;
  readonly terms: readonly Term[];
  readonly results: readonly TermId[];
}

export interface Clause {
  readonly term: TermId;
  /** As the user wrote it. */
  readonly text: string;
  readonly location?: Location;
}

/**
 * A set-valued function: f(ι) is every output that meets all `ensures`, or every output at all where one of
 * `assumes` fails. Its variables are the inputs, then the outputs.
 */
export interface Spec {
  readonly kind: 'spec';
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly terms: readonly Term[];
  readonly assumes: readonly Clause[];
  readonly ensures: readonly Clause[];
  /** Inputs that a circuit need not have, as long as nothing here depends on them: clocks and the like. */
  readonly optionalInputs?: ReadonlySet<string>;
}

/** The given terms and all that they depend on, arguments first. */
export function termCone(terms: readonly Term[], roots: Iterable<TermId>): TermId[] {
  const seen = new Set(roots);
  for (const id of seen) for (const arg of terms[id].args) seen.add(arg);
  return Array.from(Int32Array.from(seen).sort());
}

/** The indices of the variables that the given terms mention. */
export function variablesOf(terms: readonly Term[], roots: Iterable<TermId>): number[] {
  return termCone(terms, roots).flatMap((id) => {
    const term = terms[id];
    return term.op === 'variable' ? [term.index] : [];
  });
}
