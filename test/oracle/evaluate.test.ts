import { expect, test } from 'vitest';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { functionOf } from '../../src/model/closure.js';
import { M, allWords, resolutions } from '../../src/model/trit.js';
import { OutOfSteps, closureAt, evaluateFunction, meterOf } from '../../src/oracle/evaluate.js';
import { evaluate } from '../../src/oracle/execution.js';
import { forSeeds, randomCircuit } from '../support/random.js';

/** The closure as the paper defines it: the value that all resolutions share, or M. */
function shared(x, f) {
  const values = new Set(Array.from(resolutions(x), f));
  return values.size === 1 ? [...values][0] : M;
}

function gateOf(kind, arity) {
  const builder = new CircuitBuilder('gate');
  const inputs = Array.from({ length: arity }, (_, i) => builder.input(`x${i}`));
  builder.output('y', builder.gate(kind, inputs));
  return builder.build();
}

test.each([
  ['And', (ones, all) => ones === all],
  ['Nand', (ones, all) => ones < all],
  ['Or', (ones) => ones > 0],
  ['Nor', (ones) => ones === 0],
  ['Xor', (ones) => ones % 2 === 1],
  ['Xnor', (ones) => ones % 2 === 0],
])('%s is the closure of its Boolean function', (kind, holds) => {
  for (const arity of [1, 2, 4])
    for (const x of allWords(arity))
      expect(evaluate(gateOf(Gate[kind], arity), x)).toEqual([
        shared(x, (bits) => Number(holds(bits.filter(Boolean).length, arity))),
      ]);
});

test('the closure of a netlist is what its resolutions share, whatever the walk leaves out', () =>
  forSeeds(20, (choose) => {
    const circuit = randomCircuit(choose, {
      inputs: 4,
      gates: choose.pick([10, 400]),
      ideals: choose.chance(20),
    });
    const f = functionOf(circuit).function;
    for (const x of allWords(4)) {
      const value = closureAt(f, x);
      expect([0, 1].map(value)).toEqual([0, 1].map((y) => shared(x, (bits) => evaluate(circuit, bits)[y])));
    }
  }));

test('a function is evaluated through a chain of any depth', () => {
  const builder = new CircuitBuilder('chain');
  let net = builder.input('x');
  for (let k = 0; k < 50_001; k++) net = builder.gate(Gate.Not, [net]);
  builder.output('y', net);
  const f = functionOf(builder.build()).function;
  expect([0, 1].flatMap((x) => evaluateFunction(f, [x]))).toEqual([1, 0]);
});

test('a walk ends with its steps', () => {
  const f = functionOf(gateOf(Gate.Xor, 30)).function;
  expect(() => closureAt(f, new Array(30).fill(M), meterOf(100))(0)).toThrow(OutOfSteps);
});
