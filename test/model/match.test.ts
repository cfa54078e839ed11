import { expect, test } from 'vitest';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { closure, functionOf } from '../../src/model/closure.js';
import { matchPorts } from '../../src/model/match.js';
import { implementsSpec } from '../../src/oracle/implements.js';

/** `output` is the first input and not the second. The inputs are declared in sorted order. */
function circuitOf(name, inputs, output = 'y') {
  const builder = new CircuitBuilder(name);
  const nets = new Map(inputs.toSorted().map((input) => [input, builder.input(input)]));
  builder.output(
    output,
    builder.gate(Gate.And, [nets.get(inputs[0]), builder.gate(Gate.Not, [nets.get(inputs[1])])]),
  );
  return builder.build();
}

function holds(ours, theirs, output?) {
  const circuit = circuitOf('C', ours);
  return implementsSpec(circuit, matchPorts(circuit, closure(functionOf(circuitOf('S', theirs, output)))), 1);
}

test.each(['g[#]', 'g_#', 'g_#_', 'g<#>', 'g(#)', 'g#'])('%s is a bit of the bus g', (spelling) => {
  const bits = (...indices) => indices.map((index) => spelling.replace('#', index));
  expect(holds(bits(1, 10), ['g[1]', 'g[10]'])).toBe(true);
  expect(holds(bits(10, 1), ['g[1]', 'g[10]'])).toBe(false);
});

test('a mismatch names the port', () => {
  expect(() => holds(['a', 'b'], ['a', 'c'])).toThrow(/port mismatch: closure\(S\) has the input 'c'/);
  expect(() => holds(['a', 'b'], ['a', 'b'], 'z')).toThrow(/has the output 'z'/);
  expect(() => holds(['a', 'b', 'c'], ['a', 'b'])).toThrow(/C has the input 'c'/);
  expect(() => holds(['g[0]', 'g[1]'], ['g[0]', 'g[1]', 'g[2]'])).toThrow(
    /width mismatch: input 'g' has 3 bits/,
  );
});
