import { expect, test } from 'vitest';
import { parseBench } from '../../src/formats/bench.js';
import { Gate, namesOf, originOf } from '../../src/model/circuit.js';
import { expectRefusal, outputsAt, readOptions } from './support.js';

const read = (text, options) => parseBench(text, 'my.design.bench', readOptions(options));
const over = (gates, options) => read(`INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n${gates}\n`, options);

test('gates stay as written, in any order, with their names and lines', () => {
  const circuit = over('y = OR(a, __proto__) # always 1?\n\t__proto__ = not( a )');
  expect(outputsAt(circuit, 'M00')).toBe('M');
  expect([...circuit.dag.kinds.slice(3)]).toEqual([Gate.Not, Gate.Or]);
  expect(originOf(circuit, 3)).toMatchObject({ net: '__proto__', location: { line: 6 } });
  expect(circuit.name).toBe('my.design');
  expect(circuit.cells).toBeUndefined();
});

test.each([
  ['AND(a, b, c)', '0001'],
  ['NAND(a, b, c)', '1110'],
  ['OR(a, b, c)', '0111'],
  ['NOR(a, b, c)', '1000'],
  ['XOR(a, b, c)', '0101'],
  ['XNOR(a, b, c)', '1010'],
  ['BUFF(b)', '0011'],
  ['AND(a, a, vdd)', '0111'],
  ['vdd', '1111'],
  ['gnd', '0000'],
  ['MUX(a, b, c)', '0011'],
  ['MUX(b, c, a)', '0101'],
  ['LUT 0x2 ( a, b )', '0100'],
  ['LUT 0x81 (a, b, c)', '1001'],
])('y = %s', (gate, values) => {
  const circuit = over(`y = ${gate}`);
  expect(['000', '100', '110', '111'].map((x) => outputsAt(circuit, x)).join('')).toBe(values);
});

test.each(['MUX(a, b, c)', 'LUT 0xd8 (a, b, c)'])('%s follows the cell model', (cell) => {
  expect(outputsAt(over(`y = ${cell}`), 'M11')).toBe('M');
  const ideal = over(`y = AND(p, q)\np = ${cell}\nq = ${cell}`, { cells: 'ideal' });
  expect([outputsAt(ideal, 'M11'), outputsAt(ideal, 'M10'), ideal.cells]).toEqual(['1', 'M', 'ideal']);
  expect(new Set(Array.from(ideal.dag.ideals.values(), (gate) => gate.function)).size).toBe(1);
});

test('flip-flops are locals, which start from an input unless they state a value', () => {
  const circuit = over('y = DFF(p)\np = DFF1(q)\nq = DFFRSE(a, gnd, gnd, gnd, gnd)');
  expect(circuit.locals.map(({ initial }) => initial)).toEqual([{ input: 3 }, 1, { input: 4 }]);
  expect([1, 2, 3, 4].map((rounds) => outputsAt(circuit, '1000M', rounds))).toEqual(['0', '1', 'M', '1']);
});

test('an input can be an output, and an undriven net that reaches nothing does no harm', () => {
  expect(namesOf(read('INPUT(1)\nOUTPUT(1)\nOUTPUT(1)\n2 = NOT(3)').outputs)).toEqual(['1']);
});

test.each([
  ['y = AND(a, d)', /'d' is undriven/, 5],
  ['', /'y' is undriven/, 4],
  ['y = NOT(a)\ny = NOT(b)', /'y' is driven twice \(first on line 5\)/, 6],
  ['a = NOT(b)', /'a' is driven twice/, 5],
  ['INPUT(a)', /'a' is declared twice/, 5],
  ['y = AND(a, z)\nz = NOT(y)', /combinational loop through 'z', 'y'/, 6],
  ['y = NANDD(a, b)', /unknown gate 'NANDD'; did you mean 'NAND'/, 5],
  ['y = NOT(a, b)', /NOT takes 1 input, not 2/, 5],
  ['y = AND()', /at least 1 input/, 5],
  ['y = AND(a b)', /one name between commas/, 5],
  ['y = LUT 0x18 (a, b)', /too long/, 5],
  ['y = LUT (a, b)', /hexadecimal/, 5],
  [`y = LUT 0x1 (${'a,'.repeat(40)}a)`, /over the limit/, 5],
  ['y = DFFRSE(a, b, gnd, gnd, gnd)', /reset, set or enable/, 5],
])('refuses %j', (gates, message, line) => expectRefusal(() => over(gates), message, line));

test('refuses what is no whole netlist', () => {
  expectRefusal(() => read('INPUT(a)\nOUTPUT(y)\ny = AND(a,'), /cut off/, 3);
  expectRefusal(() => read('\n<!DOCTYPE html>\n<html>'), /web page/, 1);
  expectRefusal(() => read('version https://git-lfs.github.com/spec/v1\n'), /Git LFS/, 1);
  expectRefusal(() => read(' \n'), /empty/, undefined);
  expectRefusal(() => read('# nothing\n'), /only comments/, 1);
});

test('a chain far deeper than the call stack is read from its far end', () => {
  const depth = 50_000;
  const gates = Array.from({ length: depth }, (_, k) => `n${k} = NOT(n${k + 1})\n`).join('');
  const text = `OUTPUT(n0)\n${gates}INPUT(n${depth})\n`;
  expect(outputsAt(read(text), '1')).toBe('1');
  expect(() => read(text, { limits: { gates: 1000 } })).toThrow(/--limit gates=N/);
});
