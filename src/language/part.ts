import type { Circuit } from '../model/circuit.js';
import type { NamedFunction } from '../model/closure.js';
import { plural } from '../model/errors.js';
import type { Port } from '../model/ports.js';
import type { Spec } from '../model/term.js';
import type { Blueprint } from './hierarchy.js';
import type { Source } from './source.js';
import type { Definition, Parameter, Reference } from './syntax.js';
import type { Task } from './task.js';
import type { Value } from './value.js';

export interface ShapedPort extends Port {
  readonly shape: readonly number[];
}

export interface Ports {
  readonly inputs: readonly ShapedPort[];
  readonly outputs: readonly ShapedPort[];
}

/** A definition with values for its parameters, or a netlist. */
export type Part = Ports &
  (
    | { readonly kind: 'circuit'; readonly blueprint: Blueprint }
    | { readonly kind: 'function'; readonly design: NamedFunction }
    | { readonly kind: 'spec'; readonly design: Spec }
  );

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
  /** The built-in ones, and the file's own. */
  readonly constants: ReadonlyMap<string, Value>;
  readonly standard: boolean;
}

export const kindOf = ({ content }: Entry): Definition['kind'] =>
  'dag' in content ? 'circuit' : content.kind;

export const parametersOf = ({ content }: Entry): readonly Parameter[] =>
  'dag' in content ? [] : content.parameters;

/** `Sort<N>`. */
export function signatureOf(entry: Entry): string {
  const names = parametersOf(entry).map(({ kind, name }) => (kind === 'circuit' ? `circuit ${name}` : name));
  return names.length > 0 ? `${entry.title}<${names.join(', ')}>` : entry.title;
}

/** Refuses a reference whose parameters, of the given kinds, are not those that the entry takes. */
export function requireParameters(
  entry: Entry,
  kinds: readonly Parameter['kind'][],
  site: Reference,
  source: Source,
): void {
  const wanted = parametersOf(entry);
  if (wanted.length !== kinds.length)
    throw source.error(
      `${signatureOf(entry)} takes ${plural(wanted.length, 'parameter')}, not ${kinds.length}`,
      site.at,
    );
  const wrong = wanted.findIndex(({ kind }, k) => kind !== kinds[k]);
  if (wrong >= 0)
    throw source.error(
      `${signatureOf(entry)} takes ${kinds[wrong] === 'circuit' ? 'a number' : 'the name of a circuit'} for ${wanted[wrong].name}`,
      site.parameters[wrong].at,
    );
}

/** Where an expression stands: its file, and the means to elaborate what it refers to. */
export interface Context {
  readonly unit: Unit;
  readonly instantiate: (
    entry: Entry,
    parameters: readonly (bigint | Entry)[],
    site: Reference,
  ) => Task<Part>;
}
