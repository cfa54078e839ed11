import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import * as words from '../logic/words.js';
import type { Code } from '../model/code.js';
import { isMeta, type Signal } from './rails.js';

/** The value of a number term. Where it is not `defined`, its bits mean nothing. */
export interface Quantity {
  readonly bits: words.Integer;
  readonly defined: Literal;
}

/** Reads Gray digits from the top down. `digit` gives each binary digit, from the one above it. */
function fromTop(width: number, digit: (index: number, above: Literal) => Literal): words.Integer {
  const bits = new Array<Literal>(width + 1).fill(FALSE);
  for (let i = width - 1; i >= 0; i--) bits[i] = digit(i, bits[i + 1]);
  return bits;
}

export const allStable = (aig: Aig, word: readonly Signal[]): Literal =>
  aig.all(word.map((signal) => isMeta(aig, signal) ^ 1));

export function decode(aig: Aig, word: readonly Signal[], code: Code): Quantity {
  const ones = word.map(({ is1 }) => is1);
  const bits =
    code === 'thermometer'
      ? words.countOnes(aig, ones)
      : fromTop(word.length, (i, above) => (code === 'gray' ? aig.xor(ones[i], above) : ones[i]));
  return { bits, defined: allStable(aig, word) };
}

export function encodeBit(aig: Aig, value: words.Integer, code: Code, width: number, index: number): Literal {
  if (code === 'thermometer') return words.less(aig, words.integerOf(BigInt(index)), value);
  const above = code === 'gray' && index + 1 < width ? words.bitOf(value, index + 1) : FALSE;
  return aig.xor(words.bitOf(value, index), above);
}

export function precision(aig: Aig, word: readonly Signal[], code: Code): Quantity {
  if (code === 'thermometer') {
    const steps = word.slice(1).map((signal, below) => aig.or(signal.is0, word[below].is1));
    return { bits: words.unsigned([allStable(aig, word) ^ 1]), defined: aig.all(steps) };
  }
  const flags = word.map((signal) => isMeta(aig, signal));
  if (code === 'binary') return { bits: words.unsigned(flags), defined: TRUE };
  const [largest, smallest] = [TRUE, FALSE].map((free) =>
    fromTop(word.length, (i, above) => aig.ite(flags[i], free, aig.xor(word[i].is1, above))),
  );
  return { bits: words.subtract(aig, largest, smallest, word.length + 1), defined: TRUE };
}

/**
 * Precision at most 1 in Gray code: below an M, the bits are 1 0 … 0. This spares a subtraction. A chain from
 * the top bit down is linear as a diagram in the order that suits Gray code, where a balanced tree is not.
 */
export function isSharpGray(aig: Aig, word: readonly Signal[]): Literal {
  let [sharp, higher] = [TRUE, FALSE];
  for (let i = word.length - 2; i >= 0; i--) {
    const next = isMeta(aig, word[i + 1]);
    sharp = aig.and(sharp, aig.and(aig.or(next ^ 1, word[i].is1), aig.or(higher ^ 1, word[i].is0)));
    higher = aig.or(higher, next);
  }
  return sharp;
}

export function ascending(aig: Aig, values: readonly words.Integer[]): words.Integer[] {
  return words.sorted(values, (a, b) => {
    const swap = words.less(aig, a, b);
    return [words.choose(aig, swap, a, b), words.choose(aig, swap, b, a)];
  });
}
