import { FALSE, TRUE, balanced, type Aig, type Literal } from './aig.js';

/** An integer in two's complement, least significant bit first. The last bit is the sign, and repeats. */
export type Integer = readonly Literal[];

export const bitOf = (a: Integer, index: number): Literal => a[Math.min(index, a.length - 1)];

/** The bits that hold this value, its sign included. */
export const widthOf = (value: bigint): number => (value < 0n ? ~value : value).toString(2).length + 1;

const bitwise = (width: number, bit: (index: number) => Literal): Integer => {
  const bits = Array.from({ length: width }, (_, index) => bit(index));
  while (bits.length > 1 && bits[bits.length - 1] === bits[bits.length - 2]) bits.pop();
  return bits;
};

export function integerOf(value: bigint): Integer {
  const width = widthOf(value);
  const digits = BigInt.asUintN(width, value).toString(2).padStart(width, '0');
  return bitwise(width, (index) => (digits[width - 1 - index] === '1' ? TRUE : FALSE));
}

export const unsigned = (bits: readonly Literal[]): Integer => [...bits, FALSE];

export const choose = (aig: Aig, condition: Literal, then: Integer, otherwise: Integer): Integer =>
  bitwise(Math.max(then.length, otherwise.length), (i) =>
    aig.ite(condition, bitOf(then, i), bitOf(otherwise, i)),
  );

/** The low `width` bits of a + b + carry. */
export function add(aig: Aig, a: Integer, b: Integer, width: number, carry: Literal = FALSE): Integer {
  return bitwise(width, (i) => {
    const differ = aig.xor(bitOf(a, i), bitOf(b, i));
    const sum = aig.xor(differ, carry);
    carry = aig.ite(differ, carry, bitOf(a, i));
    return sum;
  });
}

export function subtract(aig: Aig, a: Integer, b: Integer, width: number): Integer {
  const inverted = b.map((bit) => bit ^ 1);
  return add(aig, a, inverted, width, TRUE);
}

export function multiply(aig: Aig, a: Integer, b: Integer, width: number): Integer {
  let product: Integer = [FALSE];
  for (let shift = 0; shift < width; shift++) {
    if (bitOf(b, shift) === FALSE) continue;
    const row = bitwise(width, (i) => (i < shift ? FALSE : aig.and(bitOf(a, i - shift), bitOf(b, shift))));
    product = add(aig, product, row, width);
  }
  return product;
}

/** The low `width` bits of a · 2^amount for direction 1, and of ⌊a / 2^amount⌋ for −1. */
export function shift(aig: Aig, a: Integer, amount: Integer, direction: 1 | -1, width: number): Integer {
  const stages = amount.slice(0, -1).reduce((value: Integer, bit, k) => {
    const distance = direction * Math.min(2 ** k, width + a.length);
    const moved = bitwise(Math.max(width, a.length), (i) =>
      i < distance ? FALSE : bitOf(value, i - distance),
    );
    return choose(aig, bit, moved, value);
  }, a);
  return stages.slice(0, width);
}

export function equal(aig: Aig, a: Integer, b: Integer): Literal {
  const length = Math.max(a.length, b.length);
  return aig.all(Array.from({ length }, (_, i) => aig.xor(bitOf(a, i), bitOf(b, i)) ^ 1));
}

export function less(aig: Aig, a: Integer, b: Integer): Literal {
  const length = Math.max(a.length, b.length);
  const digits = Array.from({ length }, (_, i) => {
    const [x, y] = i === length - 1 ? [bitOf(b, i), bitOf(a, i)] : [bitOf(a, i), bitOf(b, i)];
    return { below: aig.and(x ^ 1, y), same: aig.xor(x, y) ^ 1 };
  });
  const whole = balanced(digits, (low, high) => ({
    below: aig.or(high.below, aig.and(high.same, low.below)),
    same: aig.and(high.same, low.same),
  }));
  return whole?.below ?? FALSE;
}

export function countOnes(aig: Aig, bits: readonly Literal[]): Integer {
  const counts = bits.map((bit) => unsigned([bit]));
  return balanced(counts, (a, b) => add(aig, a, b, Math.max(a.length, b.length) + 1)) ?? [FALSE];
}

/** Element k tells whether more than k of the bits hold, for each k below `most`. */
export function countUnary(aig: Aig, bits: readonly Literal[], most: number): Literal[] {
  const merged = balanced(
    bits.map((bit) => [bit]),
    (a, b) =>
      Array.from({ length: Math.min(most, a.length + b.length) }, (_, k) => {
        const split = a.slice(0, k).map((more, i) => aig.and(more, b[k - 1 - i] ?? FALSE));
        return aig.any([a[k] ?? FALSE, b[k] ?? FALSE, ...split]);
      }),
  );
  return Array.from({ length: most }, (_, k) => merged?.[k] ?? FALSE);
}

/** Batcher's odd-even merge sort, ascending, with `order` as its comparator. */
export function sorted<T>(items: readonly T[], order: (a: T, b: T) => [T, T]): T[] {
  const row = [...items];
  for (let run = 1; run < row.length; run *= 2)
    for (let gap = run; gap >= 1; gap >>= 1)
      for (let start = gap % run; start + gap < row.length; start += 2 * gap)
        for (let i = start; i < start + gap && i + gap < row.length; i++)
          if (Math.floor(i / (2 * run)) === Math.floor((i + gap) / (2 * run)))
            [row[i], row[i + gap]] = order(row[i], row[i + gap]);
  return row;
}
