import { describe, expect, test } from 'vitest';
import { CircuitBuilder } from '../../../src/model/builder.js';
import { Gate } from '../../../src/model/circuit.js';
import { allWords } from '../../../src/model/trit.js';
import { possibleOutputs } from '../../../src/oracle/execution.js';
import { measure, toBasis } from '../../../src/synth/exact/basis.js';
import { forSeeds, randomCircuit } from '../../support/random.ts';

const behaviour = (circuit, rounds) =>
  [...allWords(circuit.inputs.length)].map((x) => possibleOutputs(circuit, x, rounds).map(String).sort());

describe.each([
  ['aig', [Gate.And], [Gate.Not]],
  ['xaig', [Gate.And, Gate.Xor], [Gate.Not]],
  ['nand', [Gate.Nand], []],
  ['demorgan', [Gate.And, Gate.Or, Gate.Not], []],
])('a circuit in the %s basis', (basis, counted, free) => {
  test('behaves as before under M, and has just the gates that are counted', async () => {
    await forSeeds(25, (choose) => {
      const circuit = randomCircuit(choose, { locals: choose.below(2), masking: true, unknowns: true });
      const mapped = toBasis(circuit, basis);
      expect(behaviour(mapped, 2)).toEqual(behaviour(circuit, 2));
      const sources = [Gate.Read, Gate.Zero, Gate.One, Gate.Meta];
      const gates = [...mapped.dag.kinds].filter((kind) => ![...sources, ...free].includes(kind));
      expect(counted).toEqual(expect.arrayContaining(gates));
      expect(measure(circuit, basis).gates).toBe(gates.length);
    });
  });

  test('keeps the hazard of s | !s', () => {
    const builder = new CircuitBuilder('Hazard');
    const s = builder.input('s');
    builder.output('o', builder.gate(Gate.Or, [s, builder.gate(Gate.Not, [s])]));
    expect(behaviour(toBasis(builder.build(), basis), 1)).toEqual([['1'], ['1'], ['0', '1', '2']]);
  });
});
