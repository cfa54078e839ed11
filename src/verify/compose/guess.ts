import type { TermBuilder } from '../../model/term-builder.js';
import type { TermId } from '../../model/term.js';
import type { Trit } from '../../model/trit.js';
import type { Coded } from '../coded.js';

/** A function is tabulated on all choices of 0 and 1 for at most this many words. */
export const MOST_GUESSED = 8;

/**
 * The selection that agrees with a function where every word is 0 or 1, if there is one: a maximum of minima.
 * It is only a guess, which a proof has to bear out. `lowestAt` is the lowest bit of the function's result.
 */
export function guessSelection(
  builder: TermBuilder,
  arity: number,
  words: readonly Coded[],
  lowestAt: (x: Trit[]) => Trit,
): TermId | undefined {
  if (words.length > MOST_GUESSED) return undefined;
  const among = (set: number): Coded[] => words.filter((_, k) => (set >> k) & 1);
  const table = Array.from({ length: 2 ** words.length }, (_, set) => {
    const x = new Array<Trit>(arity).fill(0);
    for (const { bits } of among(set)) x[bits[0]] = 1;
    return lowestAt(x);
  });
  const isMonotone = table.every((value, set) => value === 0 || words.every((_, k) => table[set | (1 << k)]));
  if (!isMonotone || table[0] === table.at(-1)) return undefined;
  const numberOf = ({ bits, code }: Coded): TermId =>
    builder.add(
      { op: 'decode', code },
      bits.map((bit) => builder.variable(bit)),
    );
  const minima = Array.from(table.keys())
    .filter((set) => table[set] && words.every((_, k) => !((set >> k) & 1 && table[set ^ (1 << k)])))
    .map((set) => extreme(builder, 0, among(set).map(numberOf)));
  return extreme(builder, minima.length - 1, minima);
}

const extreme = (builder: TermBuilder, rank: number, numbers: TermId[]): TermId =>
  numbers.length === 1 ? numbers[0] : builder.add({ op: 'nth', rank }, numbers);
