import type { Net } from '../../model/builder.js';
import type { Gates } from './gates.js';

/** Least significant first. The functions here take words of equal width, but for shift amounts and exponents. */
export type Word = readonly Net[];

export function resize(gates: Gates, word: Word, width: number, signed = false): Word {
  if (word.length >= width) return word.slice(0, width);
  const fill = signed && word.length > 0 ? word[word.length - 1] : gates.constant(0);
  return Array.from({ length: width }, (_, i) => word[i] ?? fill);
}

export const signOf = (gates: Gates, word: Word, signed: boolean): Net =>
  (signed ? word.at(-1) : undefined) ?? gates.constant(0);

export const invert = (gates: Gates, word: Word): Word => word.map((bit) => gates.not(bit));

export const choose = (gates: Gates, select: Net, low: Word, high: Word): Word =>
  low.map((bit, i) => gates.mux(select, bit, high[i]));

export const equal = (gates: Gates, a: Word, b: Word): Net =>
  gates.not(gates.or(a.map((bit, i) => gates.xor([bit, b[i]]))));

/** A ripple-carry adder. The carry is the sum of all three primes of the majority, so it masks what it can. */
export function add(gates: Gates, a: Word, b: Word, carryIn = gates.constant(0)): { sum: Word; carry: Net } {
  let carry = carryIn;
  const sum = a.map((bit, i) => {
    const digit = gates.xor([bit, b[i], carry]);
    carry = gates.or([gates.and([bit, b[i]]), gates.and([carry, gates.or([bit, b[i]])])]);
    return digit;
  });
  return { sum, carry };
}

/** The carry is 1 when a ≥ b. */
export const subtract = (gates: Gates, a: Word, b: Word): { sum: Word; carry: Net } =>
  add(gates, a, invert(gates, b), gates.constant(1));

export function negateIf(gates: Gates, condition: Net, word: Word): Word {
  const flipped = word.map((bit) => gates.xor([bit, condition]));
  return add(gates, flipped, resize(gates, [], word.length), condition).sum;
}

export function atLeast(gates: Gates, a: Word, b: Word, signed: boolean): Net {
  const biased = (word: Word): Word =>
    word.map((bit, i) => (signed && i === word.length - 1 ? gates.not(bit) : bit));
  return subtract(gates, biased(a), biased(b)).carry;
}

export function multiply(gates: Gates, a: Word, b: Word): Word {
  gates.reserve(a.length * b.filter((bit) => gates.valueOf(bit) !== 0).length, 'multiplier');
  let product = resize(gates, [], a.length);
  b.forEach((factor, shift) => {
    if (gates.valueOf(factor) === 0) return;
    const row = a.map((_, i) => (i < shift ? gates.constant(0) : gates.and([a[i - shift], factor])));
    product = add(gates, product, row).sum;
  });
  return product;
}

/** Verilog leaves some results undefined: where `condition` holds, every bit is M. */
function undefinedIf(gates: Gates, condition: Net, word: Word, what: string): Word {
  return word.map((bit) =>
    gates.xor([bit, gates.and([condition, gates.gap('warn', `${what} is read as M`)])]),
  );
}

/** Restoring division. The quotient is rounded towards zero, and the remainder has the sign of `a`. */
export function divide(
  gates: Gates,
  a: Word,
  b: Word,
  signed: boolean,
  part: 'quotient' | 'remainder',
): Word {
  gates.reserve(a.length * b.length, 'divider');
  const [signA, signB] = [signOf(gates, a, signed), signOf(gates, b, signed)];
  const divisor = [...negateIf(gates, signB, b), gates.constant(0)];
  const quotient: Net[] = [];
  let remainder = resize(gates, [], a.length);
  for (const bit of negateIf(gates, signA, a).toReversed()) {
    const shifted = [bit, ...remainder];
    const { sum, carry } = subtract(gates, shifted, divisor);
    quotient.push(carry);
    remainder = choose(gates, carry, shifted.slice(0, -1), sum);
  }
  const result =
    part === 'quotient'
      ? negateIf(gates, gates.xor([signA, signB]), quotient.reverse())
      : negateIf(gates, signA, remainder);
  return undefinedIf(gates, gates.not(gates.or(b)), result, 'a division by zero');
}

export function power(
  gates: Gates,
  base: Word,
  signedBase: boolean,
  exponent: Word,
  signedExponent: boolean,
): Word {
  const one = resize(gates, [gates.constant(1)], base.length);
  const last = exponent.findLastIndex((bit) => gates.valueOf(bit) !== 0);
  let [result, square] = [one, base];
  for (let i = 0; i <= last; i++) {
    if (i > 0) square = multiply(gates, square, square);
    result = choose(gates, exponent[i], result, multiply(gates, result, square));
  }
  // To a negative power, 1 and −1 behave as to any other, 0 is undefined, and all else gives 0.
  const negative = signOf(gates, exponent, signedExponent);
  const unit = gates.or([equal(gates, base, one), signedBase ? gates.and(base) : gates.constant(0)]);
  const kept = gates.or([gates.not(negative), unit]);
  const ofZero = gates.and([negative, gates.not(gates.or(base))]);
  return undefinedIf(
    gates,
    ofZero,
    result.map((bit) => gates.and([bit, kept])),
    'a negative power of zero',
  );
}

/** The low `width` bits of a barrel shifter. The largest step comes first, so that each stage is narrower. */
export function shiftRight(gates: Gates, word: Word, amount: Word, width: number, fill: () => Net): Word {
  let shifted = word;
  for (let stage = amount.length - 1; stage >= 0; stage--) {
    const [before, step] = [shifted, 2 ** stage];
    shifted = before
      .slice(0, width + step - 1)
      .map((bit, i) => gates.mux(amount[stage], bit, before[i + step] ?? fill()));
  }
  return Array.from({ length: width }, (_, i) => shifted[i] ?? fill());
}

export function shiftLeft(gates: Gates, word: Word, amount: Word, width: number, fill: () => Net): Word {
  const reversed = Array.from({ length: width }, (_, i) => word[width - 1 - i] ?? fill());
  return shiftRight(gates, reversed, amount, width, fill).toReversed();
}
