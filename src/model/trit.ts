/** A signal value: 0, 1 or {@link M}. */
export type Trit = 0 | 1 | 2;
export type Bit = 0 | 1;
/** A signal value as results show it. */
export type TritText = '0' | '1' | 'M';
/** A tuple of signal values. Position 0 is the least significant. */
export type Word = ArrayLike<Trit> & Iterable<Trit>;

export const M = 2;
export const TRITS: readonly Trit[] = [0, 1, M];

export const tritText = (value: Trit): TritText => (value === M ? 'M' : value === 1 ? '1' : '0');

/** Most significant first, as people write words. */
export const wordText = (word: Word): string => Array.from(word, tritText).reverse().join('');

/** Reads `0`, `1` and any of `M m X x`; `_` separates groups. Undefined if anything else occurs. */
export function parseWord(text: string): Trit[] | undefined {
  const digits = text.replaceAll('_', '');
  if (!/^[01MmXx]+$/.test(digits)) return undefined;
  return Array.from(digits, (digit): Trit => (digit === '0' ? 0 : digit === '1' ? 1 : M)).reverse();
}

export const not = (a: Trit): Trit => (a === M ? M : a === 0 ? 1 : 0);
export const and = (a: Trit, b: Trit): Trit => (a === 0 || b === 0 ? 0 : a === 1 ? b : M);
export const or = (a: Trit, b: Trit): Trit => (a === 1 || b === 1 ? 1 : a === 0 ? b : M);
export const xor = (a: Trit, b: Trit): Trit => (a === M || b === M ? M : a === b ? 0 : 1);

/** Whether y lies in Res_M(x). */
export const resolves = (y: Trit, x: Trit): boolean => x === M || x === y;

export function metastablePositions(word: Word): number[] {
  const positions: number[] = [];
  for (let i = 0; i < word.length; i++) if (word[i] === M) positions.push(i);
  return positions;
}

/** Every way to pick one element from each list. */
export function* product<T>(choices: readonly (readonly T[])[]): Generator<T[]> {
  const picked = choices.map(() => 0);
  if (choices.some((list) => list.length === 0)) return;
  for (;;) {
    yield picked.map((k, i) => choices[i][k]);
    let i = 0;
    while (i < choices.length && ++picked[i] === choices[i].length) picked[i++] = 0;
    if (i === choices.length) return;
  }
}

/** The paper's Res(x): every M becomes 0 or 1. */
export const resolutions = (x: Word): Generator<Trit[]> =>
  product(Array.from(x, (value): Trit[] => (value === M ? [0, 1] : [value])));

/** The paper's Res_M(x): every M stays or becomes 0 or 1. The first one is x itself. */
export const partialResolutions = (x: Word): Generator<Trit[]> =>
  product(Array.from(x, (value): Trit[] => (value === M ? [M, 0, 1] : [value])));

export const allWords = (width: number): Generator<Trit[]> =>
  product(Array.from({ length: width }, () => TRITS));
