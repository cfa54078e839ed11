import { expect, test } from 'vitest';
import { parseAiger } from '../../src/formats/aiger.js';
import { namesOf, originOf } from '../../src/model/circuit.js';
import { expectRefusal, outputsAt, readOptions, ternaryTable } from './support.js';

const read = (text, options = readOptions()) => parseAiger(Buffer.from(text, 'latin1'), 'f.aag', options);

test('gates come in any order, and nothing is folded', () => {
  const circuit = read('aag 9 1 0 2 2\n4\n19\n1\n18 6 1\n6 4 5\ni0 s el\nc\nany text');
  expect([namesOf(circuit.inputs), namesOf(circuit.outputs)]).toEqual([['s el'], ['o0', 'o1']]);
  expect(['0', '1', 'M'].map((x) => outputsAt(circuit, x))).toEqual(['11', '11', 'M1']);
  expect(originOf(circuit, 2)).toMatchObject({ net: '6', location: { line: 6 } });
});

test('the binary form equals the ASCII one', () => {
  const ascii = read('aag 4 2 0 1 2\n2\n4\n9\n6 5 2\n8 7 3\n');
  const binary = read('aig 4 2 0 1 2\n9\n\x01\x03\x01\x04i1 b\ncn\0\xff');
  expect(ternaryTable(binary)).toEqual(ternaryTable(ascii));
  expect(namesOf(binary.inputs)).toEqual(['i0', 'b']);
});

test('a distance takes several bytes, and a byte 10 is no line end', () => {
  const { dag, outputs } = read('aig 101 100 0 1 1\n202\n\x0a\xbe\x01');
  expect([...dag.operands.slice(dag.starts[outputs[0].node])]).toEqual([95, 0]);
});

test('a latch resets to 0 unless it says otherwise', () => {
  const circuit = read('aag 4 1 3 3 0\n2\n4 2\n6 2 1\n8 2 8\n4\n6\n8\n');
  expect([outputsAt(circuit, '1M', 1), outputsAt(circuit, '1M', 2)]).toEqual(['01M', '111']);
});

test('bad states are outputs, and the other properties are said to be ignored', () => {
  const options = readOptions();
  const circuit = read('aag 1 1 0 1 0 1 1 1 1\n2\n2\n3\n2\n2\n2\n3\n2\nb0 never\nc0 env\nc\n', options);
  expect(namesOf(circuit.outputs)).toEqual(['o0', 'never']);
  expect(outputsAt(circuit, '1')).toBe('10');
  expect(circuit.notes).toEqual([expect.stringMatching(/1 invariant constraint/)]);
  expect(options.warnings).toEqual([expect.stringMatching(/justice and fairness/)]);
});

test('a repeated symbol gets a name of its own', () => {
  const options = readOptions();
  expect(namesOf(read('aag 2 2 0 0 0\n2\n4\ni0 x[0]\ni1 x[0]\n', options).inputs)).toEqual([
    'x[0]',
    'x_2[0]',
  ]);
  expect(options.warnings).toHaveLength(1);
});

test.each([
  ['module m;\n', /expected an AIGER header/, 1],
  ['<html>\n', /web page/, 1],
  ['aag 1 1 0\n2\n', /header of 5 to 9 numbers/, 1],
  ['aig 2000000000 0 0 0 2000000000\n', /--limit gates=N/, 1],
  ['aig 19000000 19000000 0 0 0\n', /--limit width=N/, 1],
  ['aig 3 1 0 0 1\n', /3 variables for 2/, 1],
  ['aag 2 1 0 1 1\n2\n4\n', /cut off: expected an AND gate/, 4],
  ['aag 1 0 0 0 0 0 0 99999999999\n', /cut off/, 2],
  ['aig 2 1 0 1 1\n4\n\x02', /cut off within the AND gate/, undefined],
  ['aig 2 1 0 1 1\n4\n\x05\x00', /damaged/, undefined],
  ['aig 2 1 0 1 1\n4\n\x00\x00', /combinational loop/, undefined],
  ['aag 1 1 0 1 0\n2\n4\n', /literal 4 is beyond/, 3],
  ['aag 1 1 0 0 0\n3\n', /it is negated/, 2],
  ['aag 2 1 0 1 0\n2\n5\n', /'4' is undriven/, 3],
  ['aag 2 1 0 0 1\n2\n2 1 1\n', /'i0' is driven twice/, 3],
  ['aag 2 0 0 1 2\n2\n2 4 1\n4 3 1\n', /combinational loop/, 4],
  ['aag 2 1 1 0 0\n2\n4 2 2\n', /resets to 0, 1 or its own literal/, 3],
  ['aag 2 1 0 0 0\n2\n4 2 2\n', /after all that the header counts/, 3],
  ['aag 1 1 0 0 0\n2\ni1 x\n', /symbol i1 is beyond/, 3],
  ['aag 1 1 0 0 0\n2\ni0 x\ni0 y\n', /given twice/, 4],
])('refuses %j', (text, message, line) => expectRefusal(() => read(text), message, line));
