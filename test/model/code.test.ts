import { expect, test } from 'vitest';
import { CODES, capacity, decode, encode, precision } from '../../src/model/code.js';
import { allWords, parseWord, resolutions, wordText } from '../../src/model/trit.js';

test.each([
  ['binary', '000 001 010 011 100 101 110 111'],
  ['gray', '000 001 011 010 110 111 101 100'],
  ['thermometer', '000 001 011 111'],
])('the %s code words of 3 bits', (code, listing) => {
  const words = listing.split(' ');
  expect(capacity(code, 3)).toBe(BigInt(words.length - 1));
  expect(words.map((_, value) => wordText(encode(BigInt(value), code, 3)))).toEqual(words);
  expect(words.map((word) => Number(decode(parseWord(word), code)))).toEqual([...words.keys()]);
});

test.each(CODES)('precision in %s is the spread of the resolutions, if all are code words', (code) => {
  for (const word of allWords(5)) {
    const all = [...resolutions(word)];
    const isCoded = all.every((x) => wordText(encode(decode(x, code), code, 5)) === wordText(x));
    const values = all.map((x) => Number(decode(x, code)));
    expect(precision(word, code)).toBe(
      isCoded ? BigInt(Math.max(...values) - Math.min(...values)) : undefined,
    );
  }
});

test('a word is written most significant first, with any spelling of M', () => {
  expect(parseWord('10_MmXx')).toEqual([2, 2, 2, 2, 0, 1]);
  expect([parseWord(''), parseWord('012')]).toEqual([undefined, undefined]);
});
