import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/claim.js';
import type { NamedFunction } from '../model/closure.js';
import type { Port } from '../model/ports.js';
import type { Spec } from '../model/term.js';
import type { Source } from './source.js';
import type { Definition, Reference } from './syntax.js';
import type { Task } from './task.js';

export interface ShapedPort extends Port {
  readonly shape: readonly number[];
}

export interface Ports {
  readonly inputs: readonly ShapedPort[];
  readonly outputs: readonly ShapedPort[];
}

interface Elaborated<Kind, T extends Design> extends Ports {
  readonly kind: Kind;
  readonly design: T;
}

/** A definition with values for its parameters, or a netlist. */
export type Part =
  Elaborated<'circuit', Circuit> | Elaborated<'function', NamedFunction> | Elaborated<'spec', Spec>;

/** What a name at the top of a file stands for. */
export interface Entry {
  readonly unit: Unit;
  readonly at: number;
  readonly content: Definition | Circuit;
  /** The name in results. No two entries that one file can reach have the same. */
  title: string;
}

/** A file, with its own names and all those that it imports. */
export interface Unit {
  readonly source: Source;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly standard: boolean;
}

export const kindOf = ({ content }: Entry): Definition['kind'] =>
  'dag' in content ? 'circuit' : content.kind;

/** Where an expression stands: its file, and the means to elaborate what it refers to. */
export interface Context {
  readonly unit: Unit;
  readonly instantiate: (unit: Unit, reference: Reference, parameters: readonly bigint[]) => Task<Part>;
}
