import { InputError, type Location } from '../../model/errors.js';
import type { Limits } from '../../model/limits.js';
import { endingOf, refuseImpostor } from '../source.js';
import { readText } from '../text.js';
import { parseGroups, type Attribute, type Group } from './syntax.js';

export type Pin =
  | { readonly kind: 'input' | 'supply' | 'tri-state' }
  | { readonly kind: 'output' | 'internal'; readonly function?: Attribute };

/** An `ff` group. */
export interface Storage {
  /** The names by which functions read the state and its complement. */
  readonly variables: readonly string[];
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly location: Location;
}

/** Functions stay text until a design uses the cell, so that one odd cell does not spoil a library. */
export interface LibraryCell {
  readonly pins: ReadonlyMap<string, Pin>;
  readonly flipFlops: readonly Storage[];
  /** What the cell is, if the model cannot express it: `a latch`. */
  readonly unsupported?: string;
}

export type Library = ReadonlyMap<string, LibraryCell>;

const UNSUPPORTED = new Map([
  ['latch', 'a latch'],
  ['latch_bank', 'a bank of latches'],
  ['statetable', 'a cell with a state table'],
  ['memory', 'a memory'],
  ['ff_bank', 'a bank of flip-flops'],
  ['bus', 'a cell with bus pins'],
  ['bundle', 'a cell with bundled pins'],
]);
const KEPT = new Set(['library', 'cell', 'pin', 'pg_pin', 'ff', ...UNSUPPORTED.keys()]);

function pinOf({ type, attributes }: Group): Pin {
  if (type === 'pg_pin') return { kind: 'supply' };
  if (attributes.has('three_state')) return { kind: 'tri-state' };
  const direction = attributes.get('direction')?.text;
  const formula = attributes.get('function');
  if (direction === 'internal') return { kind: 'internal', function: formula };
  if (direction === 'output' || (formula && direction !== 'input'))
    return { kind: 'output', function: formula };
  return { kind: 'input' };
}

function cellOf({ groups, attributes }: Group): LibraryCell {
  const pins = new Map<string, Pin>();
  const flipFlops: Storage[] = [];
  for (const group of groups) {
    if (group.type === 'ff')
      flipFlops.push({ variables: group.names, attributes: group.attributes, location: group.location });
    if (!['pin', 'pg_pin', 'bus', 'bundle'].includes(group.type)) continue;
    for (const name of group.names) pins.set(name, pinOf(group));
    if (group.type === 'bundle')
      for (const name of group.groups.flatMap((member) => member.names)) pins.set(name, pinOf(group));
  }
  const types = new Set(groups.map(({ type }) => type));
  let unsupported = [...UNSUPPORTED].find(([type]) => types.has(type))?.[1];
  if (flipFlops.some((flipFlop) => flipFlop.attributes.has('clocked_on_also')))
    unsupported = 'a flip-flop with two clocks';
  if (unsupported && attributes.has('clock_gating_integrated_cell')) unsupported = 'a clock gate';
  return { pins, flipFlops, unsupported };
}

export function parseLibrary(text: string, file: string, limits: Limits): Library {
  refuseImpostor(text, file);
  const libraries = parseGroups(text, file, KEPT, limits).filter(({ type }) => type === 'library');
  if (libraries.length === 0)
    throw new InputError("this is no Liberty file: it has no 'library' group", { file, line: 1 });
  const cells = new Map<string, LibraryCell>();
  for (const group of libraries.flatMap(({ groups }) => groups)) {
    if (group.type !== 'cell') continue;
    if (group.names.length !== 1) throw new InputError('a cell must have one name', group.location);
    if (cells.has(group.names[0]))
      throw new InputError(`cell '${group.names[0]}' is defined twice`, group.location);
    cells.set(group.names[0], cellOf(group));
  }
  return cells;
}

export const isLiberty = (path: string): boolean => ['.lib', '.liberty'].includes(endingOf(path));

/** Corners of one library define the same cells; the first file that has a cell defines it. */
export function readLibraries(paths: readonly string[], limits: Limits): Library {
  const libraries = paths.map((path) => parseLibrary(readText(path, limits), path, limits));
  return new Map(libraries.reverse().flatMap((library) => [...library]));
}
