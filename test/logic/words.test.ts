import { expect, test } from 'vitest';
import { Formula } from '../../src/logic/formula.js';
import * as words from '../../src/logic/words.js';
import { rowsOf, valuesAt } from './support.js';

const numberOf = (holds, bits) =>
  bits.reduce((sum, bit, i) => sum + Number(holds(bit)) * (i === bits.length - 1 ? -1 : 1) * 2 ** i, 0);

test.each([
  ['add', (aig, a, b) => words.add(aig, a, b, 5), (a, b) => a + b],
  ['subtract', (aig, a, b) => words.subtract(aig, a, b, 5), (a, b) => a - b],
  ['multiply', (aig, a, b) => words.multiply(aig, a, b, 7), (a, b) => a * b],
  ['shift left', (aig, a, b) => words.shift(aig, a, words.unsigned(b), 1, 11), (a, b) => a << (b & 7)],
  ['shift right', (aig, a, b) => words.shift(aig, a, words.unsigned(b), -1, 4), (a, b) => a >> (b & 7)],
  ['less', (aig, a, b) => words.unsigned([words.less(aig, a, b)]), (a, b) => a < b],
  ['equal', (aig, a, b) => words.unsigned([words.equal(aig, a, b)]), (a, b) => a === b],
  ['add a constant', (aig, a) => words.add(aig, a, words.integerOf(-9n), 6), (a) => a - 9],
])('%s, on all signed operands of 4 and 3 bits', (_, build, expected) => {
  const aig = new Formula();
  const [a, b] = [aig.variables(4), aig.variables(3)];
  const result = build(aig, a, b);
  for (const holds of rowsOf(7).map((row) => valuesAt(aig, row)))
    expect(numberOf(holds, result)).toBe(Number(expected(numberOf(holds, a), numberOf(holds, b))) + 0);
});

test.each([1, 2, 5, 7])('%i bits are counted and sorted', (width) => {
  const aig = new Formula();
  const bits = aig.variables(width);
  const [binary, unary] = [words.countOnes(aig, bits), words.countUnary(aig, bits, 4)];
  const row = words.sorted(bits, (a, b) => [aig.and(a, b), aig.or(a, b)]);
  for (const holds of rowsOf(width).map((at) => valuesAt(aig, at))) {
    const count = bits.filter(holds).length;
    expect(numberOf(holds, binary)).toBe(count);
    expect(unary.map(holds)).toEqual([0, 1, 2, 3].map((k) => count > k));
    expect(row.map(holds)).toEqual(bits.map((_, i) => i >= width - count));
  }
});
