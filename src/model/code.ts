import { M, type Bit, type Word } from './trit.js';

export const CODES = ['binary', 'gray', 'thermometer'] as const;
export type Code = (typeof CODES)[number];

/** The largest number that a word of this width holds. */
export const capacity = (code: Code, width: number): bigint =>
  code === 'thermometer' ? BigInt(width) : (1n << BigInt(width)) - 1n;

/** One bit of a number's code word. Out of range, binary and Gray wrap and the thermometer saturates. */
export function encodeBit(value: bigint, code: Code, width: number, index: number): Bit {
  if (code === 'thermometer') return value > index ? 1 : 0;
  const wrapped = BigInt.asUintN(width, value);
  const word = code === 'gray' ? wrapped ^ (wrapped >> 1n) : wrapped;
  return (word >> BigInt(index)) & 1n ? 1 : 0;
}

export const encode = (value: bigint, code: Code, width: number): Bit[] =>
  Array.from({ length: width }, (_, index) => encodeBit(value, code, width, index));

/** The number of a stable word; undefined if a bit is M. The thermometer counts ones. */
export function decode(word: Word, code: Code): bigint | undefined {
  let value = 0n;
  for (let i = word.length - 1; i >= 0; i--) {
    if (word[i] === M) return undefined;
    const bit = word[i] === 1 ? 1n : 0n;
    if (code === 'thermometer') value += bit;
    else value = (value << 1n) | (code === 'gray' ? bit ^ (value & 1n) : bit);
  }
  return value;
}

/** The largest difference between two resolutions; undefined if one of them is no code word. */
export function precision(word: Word, code: Code): bigint | undefined {
  if (code === 'thermometer') {
    for (let i = 1; i < word.length; i++) if (word[i] !== 0 && word[i - 1] !== 1) return undefined;
    return Array.from(word).includes(M) ? 1n : 0n;
  }
  // An M lets its binary digit be anything, whatever stands above it, so both extremes are greedy.
  const extreme = (free: bigint): bigint => {
    let value = 0n;
    for (let i = word.length - 1; i >= 0; i--) {
      const digit = word[i] === M ? free : BigInt(word[i]) ^ (code === 'gray' ? value & 1n : 0n);
      value = (value << 1n) | digit;
    }
    return value;
  };
  return extreme(1n) - extreme(0n);
}
