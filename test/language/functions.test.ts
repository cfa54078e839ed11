import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../src/model/code.js';
import { evaluateFunction } from '../../src/oracle/evaluate.js';
import { designOf } from './support.js';

const gray = (n) => n ^ (n >> 1);
const ofGray = (g) => g ^ (g >> 1) ^ (g >> 2);
const ones = (n) => (n & 1) + ((n >> 1) & 1) + (n >> 2);

/** Compares a function of two 3-bit words and one 6-bit result with `expected`, modulo 64, at every input. */
async function expectTable(body, expected, rest = '') {
  const f = await designOf(`${rest}\nfunction F { input a[3], b[3]; output o[6]\n${body}\n}`, 'F');
  const all = Array.from({ length: 64 }, (_, n) => n);
  const at = (n) => Number(decode(evaluateFunction(f.function, encode(BigInt(n), 'binary', 6)), 'binary'));
  expect(all.map(at)).toEqual(all.map((n) => expected(n & 7, n >> 3) & 63));
}

describe('a function', () => {
  it.each([
    ['a + b', (a, b) => a + b],
    ['a - b', (a, b) => a - b],
    ['-a', (a) => -a],
    ['a + b * 3', (a, b) => a + b * 3],
    ['a * b * b >> 3', (a, b) => (a * b * b) >> 3],
    ['a << b', (a, b) => a << b],
    ['(a - b) >> 1', (a, b) => (a - b) >> 1],
    ['a >> b', (a, b) => a >> b],
    ['2 ** a', (a) => 2 ** a],
    ['(a + b) / 4 + (a - b) % 4', (a, b) => ((a + b) >> 2) + ((a - b) & 3)],
    ['(a + b)[3:1] + (a + b)[0]', (a, b) => ((a + b) >> 1) + ((a + b) & 1)],
    ['(a + b) & 12 | b', (a, b) => ((a + b) & 12) | b],
    ['{a & !b, a ^ b}', (a, b) => ((a & ~b) << 3) | (a ^ b)],
    [
      '{a < b, a <= b, a > b, a >= b, a == b, a != b}',
      (a, b) => (a < b ? 0b110001 : a > b ? 0b001101 : 0b010110),
    ],
    ['a - b < 0 ? b - a : a - b', (a, b) => Math.abs(a - b)],
    ['a + b == 8 ? 1 : a == 9 ? 2 : 3', (a, b) => (a + b === 8 ? 1 : 3)],
    ['a[0] ? {a, b} : 5', (a, b) => (a & 1 ? a * 8 + b : 5)],
    ['(a & 1 == 0) + 0', (a) => 1 - (a & 1)],
    ['(a > 2 && b > 2 || !(a != 0)) + 0', (a, b) => Number((a > 2 && b > 2) || a === 0)],
    ['(a in [1, "110", b]) + 0', (a, b) => Number([1, 6, b].includes(a))],
    ['(exists i in 0..3: a[i] & b[i]) + 0', (a, b) => Number((a & b) !== 0)],
    ['min(a, b, 5) * 8 + max(a, b)', (a, b) => Math.min(a, b, 5) * 8 + Math.max(a, b)],
    ['nth(1, [a, b, 4])', (a, b) => [a, b, 4].sort()[1]],
    ['decode(a, gray) * 8 + decode(b, binary)', (a, b) => ofGray(a) * 8 + b],
    ['decode({a, b}, thermometer)', (a, b) => ones(a) + ones(b)],
    ['encode(a * b, gray, 6)', (a, b) => gray(a * b)],
    ['{encode(a + b, gray, 3), encode(a - b, binary, 3)}', (a, b) => gray((a + b) & 7) * 8 + ((a - b) & 7)],
    ['encode(a - b, thermometer, 6)', (a, b) => 2 ** Math.max(0, Math.min(6, a - b)) - 1],
    ['a[b] + 0', (a, b) => (a >> b) & 1],
    ['[7, 9, a][b] + 0', (a, b) => [7, 9, a][b] ?? 0],
  ])('computes %s', (expression, expected) => expectTable(`o = ${expression}`, expected));

  it('decodes an array of words as a list', () =>
    expectTable(
      'wire x[2][3] = {b, a}; let n = decode(x, gray); o = nth(0, n) * 8 + n[1]',
      (a, b) => Math.min(ofGray(a), ofGray(b)) * 8 + ofGray(b),
    ));

  it('has wires, loops and statements in any order', () =>
    expectTable(
      `o[5:4] = 0; o[3] = c[3]; wire c[4]; c[0] = 0
       for i in 0..3 { o[i] = a[i] ^ b[i] ^ c[i]; c[i + 1] = a[i] + b[i] + c[i] >= 2 }`,
      (a, b) => a + b,
    ));

  it('calls functions and circuits', () =>
    expectTable(
      'o = {Double<2>(a[1:0]), Invert(b)}',
      (a, b) => (a & 3) * 16 + (7 - b),
      `function Double<N> { input x[N]; output y[N + 1] = 2 * x }
       circuit Invert { input x[3]; output y[3] = !x }`,
    ));
});
