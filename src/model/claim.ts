import type { Circuit } from './circuit.js';
import type { NamedFunction } from './closure.js';
import type { Location } from './errors.js';
import type { Spec } from './term.js';

/** What `FILE` or `FILE:NAME` stands for. */
export type Design = Circuit | NamedFunction | Spec;

export const isCircuit = (design: Design): design is Circuit => 'dag' in design;
export const isSpec = (design: Design): design is Spec => 'ensures' in design;

/** A part and its contract. The spec's ports are those of the circuit, in the same order. */
export interface Contract {
  readonly circuit: Circuit;
  readonly spec: Spec;
}

/** What a check asks. Whatever it assumes is among the `assumes` of its spec. */
export type Claim =
  | (Contract & { readonly kind: 'implements'; readonly rounds: number; readonly using: readonly Contract[] })
  | { readonly kind: 'realizable'; readonly spec: Spec; readonly rounds: number; readonly masking: boolean }
  | { readonly kind: 'natural'; readonly spec: Spec };

export interface Check {
  readonly name: string;
  readonly expected: 'proved' | 'refuted';
  readonly location?: Location;
  /** Built on demand, so that a run pays only for the checks that it makes. */
  readonly claim: () => Claim;
}
