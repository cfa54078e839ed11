import type { Location } from '../../model/errors.js';
import type { Bit } from '../../model/trit.js';

/** The bits of one module are numbered: these constants first, then its nets. */
export const [ZERO, ONE, UNKNOWN, FLOATING, WILDCARD, FIRST_NET] = [0, 1, 2, 3, 4, 5];

/** Least significant first. */
export type Signal = readonly number[];

export type Direction = 'input' | 'output' | 'inout';

export interface Wire {
  readonly name: string;
  /** Whether Yosys made the name up. */
  readonly hidden: boolean;
  readonly bits: Signal;
  /** The lowest index, and whether it belongs to the most significant bit, as in `[0:7]`. */
  readonly offset: number;
  readonly ascending: boolean;
  /** Set for a single bit that is declared with a range. */
  readonly vector: boolean;
  readonly initial?: Signal;
}

export interface Port extends Wire {
  readonly direction: Direction;
}

export interface Cell {
  /** Empty if the user gave none. */
  readonly name: string;
  readonly type: string;
  readonly parameters: ReadonlyMap<string, Signal>;
  readonly pins: ReadonlyMap<string, Signal>;
  location?: Location;
  /** The gate primitive that the cell is a part of. */
  primitive?: { readonly type: string; readonly name: string };
}

export interface Assignment {
  readonly target: Signal;
  readonly value: Signal;
  location?: Location;
}

/** Later assignments override earlier ones, and switches override assignments. */
export interface Block {
  readonly assignments: Assignment[];
  readonly switches: Switch[];
}

/** The first arm with a matching pattern is taken. An arm without patterns always matches. */
export interface Switch {
  readonly subject: Signal;
  readonly arms: (Block & { readonly patterns: readonly Signal[] })[];
  readonly location?: Location;
}

/** When the values that a process works out reach its variables. */
export interface Trigger {
  /** `always`, `init`, `posedge`, `negedge`, or `high` and `low` for asynchronous resets. */
  readonly kind: string;
  readonly signal: Signal;
  readonly updates: Assignment[];
}

/** An `always` or `initial` block. */
export interface Process extends Block {
  readonly triggers: Trigger[];
  readonly location?: Location;
  readonly lastLine?: number;
  /** The variables that it assigns with `=`. */
  blocking?: ReadonlySet<string>;
}

/** A module as Yosys has elaborated it, with parameters resolved. */
export class Module {
  readonly ports: Port[] = [];
  readonly cells: Cell[] = [];
  readonly assignments: Assignment[] = [];
  readonly processes: Process[] = [];
  /** For each bit, the name that the user knows it by. */
  readonly names: (string | undefined)[] = Array.from({ length: FIRST_NET });
  readonly initial = new Map<number, Bit>();

  constructor(
    /** The name in the source, which all variants of a module with parameters share. */
    readonly name: string,
    readonly attributes: { readonly blackbox: boolean; readonly top: boolean; readonly location?: Location },
  ) {}

  addBit(): number {
    return this.names.push(undefined) - 1;
  }

  /** A bit keeps the first name that it is given. */
  declare(wire: Wire): void {
    wire.bits.forEach((bit, position) => {
      if (bit < FIRST_NET) return;
      if (!wire.hidden) this.names[bit] ??= bitName(wire, position);
      const value = wire.initial?.[position];
      if (value === 0 || value === 1) this.initial.set(bit, value);
    });
  }
}

/** Modules by the type that cells call them by. */
export type Netlist = ReadonlyMap<string, Module>;

export function bitName({ name, bits, offset, ascending, vector }: Wire, position: number): string {
  if (bits.length === 1 && offset === 0 && !vector) return name;
  return `${name}[${offset + (ascending ? bits.length - 1 - position : position)}]`;
}

/** Yosys calls a module's variants `$paramod\NAME\VALUES`, `$paramod$HASH\NAME` or `NAME$interfaces$TYPES`. */
export const sourceName = (type: string): string =>
  (/^\$paramod(?:\$\w+)?\\([^\\]+)/.exec(type)?.[1] ?? type).replace(/\$interfaces\$.*/, '');

/** From Yosys's digits `0 1 x z -`, most significant first. */
export const signalOfDigits = (digits: string): number[] =>
  Array.from(digits, (digit) => ('01xz-'.includes(digit) ? '01xz-'.indexOf(digit) : UNKNOWN)).reverse();

export const signalOfInteger = (value: number): number[] =>
  Array.from({ length: 32 }, (_, i) => (value >> i) & 1);

/** From a `src` attribute: `file:line.column-line.column`, several joined by `|`. Line 0 means unknown. */
export function sourceLocation(source: string | undefined): Location | undefined {
  const found = source === undefined ? null : /^([^|]*):(\d+)(?:\.[\d.-]+)?(?:\||$)/.exec(source);
  if (!found || found[2] === '0') return undefined;
  return { file: found[1], line: Number(found[2]) };
}
