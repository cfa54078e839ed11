import { plural } from '../model/errors.js';
import type { TermId } from '../model/term.js';
import type { Trit } from '../model/trit.js';

/** A net in a circuit, a term elsewhere. */
export type Signal = number;

/** A bit, a word or an array of words. */
export interface Signals {
  readonly kind: 'signals';
  /** Least significant first. */
  readonly bits: readonly Signal[];
  /** Empty for a bit. */
  readonly shape: readonly number[];
  /** For a bus recognised from bit names, whose indices may start anywhere and have gaps. In rising order. */
  readonly members?: ReadonlyMap<number, Signals>;
}

/** A `bigint` or a `boolean` is known before any input is. */
export type Value =
  | bigint
  | boolean
  | Signals
  /** A constant word. It makes no gate until it is used as signals. */
  | { readonly kind: 'trits'; readonly trits: readonly Trit[] }
  | { readonly kind: 'number' | 'truth'; readonly term: TermId }
  | { readonly kind: 'list'; readonly items: readonly Value[] };

const SCALAR: readonly number[] = [];

export const bit = (signal: Signal): Signals => ({ kind: 'signals', bits: [signal], shape: SCALAR });

export const word = (bits: readonly Signal[], shape: readonly number[] = [bits.length]): Signals => ({
  kind: 'signals',
  bits,
  shape,
});

export const is = <Kind extends Exclude<Value, bigint | boolean>['kind']>(
  value: Value,
  kind: Kind,
): value is Exclude<Value, bigint | boolean> & { readonly kind: Kind } =>
  typeof value === 'object' && value.kind === kind;

/** Undefined for a number, which takes the width of its surroundings. */
export const widthOf = (value: Value): number | undefined =>
  is(value, 'signals') ? value.bits.length : is(value, 'trits') ? value.trits.length : undefined;

/** The elements from `low` up to but not including `high` of a value without `members`. */
export function stretch({ bits, shape }: Signals, low: number, high: number): Signals {
  const stride = bits.length / (shape[0] || 1);
  return word(bits.slice(low * stride, high * stride), [high - low, ...shape.slice(1)]);
}

export function elementOf(array: Signals, index: number): Signals {
  if (array.shape.length <= 1) return bit(array.bits[index]);
  return word(stretch(array, index, index + 1).bits, array.shape.slice(1));
}

export const elementsOf = (array: Signals): Signals[] =>
  array.members
    ? [...array.members.values()]
    : Array.from({ length: array.shape[0] ?? 1 }, (_, index) => elementOf(array, index));

export const integerText = (value: bigint): string =>
  BigInt.asIntN(128, value) === value ? String(value) : 'a huge number';

export function describe(value: Value): string {
  if (typeof value === 'bigint') return integerText(value);
  if (typeof value === 'boolean' || value.kind === 'truth') return 'a truth value';
  if (value.kind === 'list') return 'a list';
  const width = widthOf(value);
  return width === undefined ? 'a number that depends on signals' : plural(width, 'bit');
}
