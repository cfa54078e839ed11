import { expect, test } from 'vitest';
import { Gate } from '../../src/model/circuit.js';
import { allWords } from '../../src/model/trit.js';
import { evaluate } from '../../src/oracle/execution.js';
import { lowerIdeals } from '../../src/synth/lower.js';
import { forSeeds, randomCircuit } from '../support/random.js';

test('plain gates in place of ideal ones leave the ternary function as it is', async () => {
  let ideals = 0;
  await forSeeds(150, (choose) => {
    const circuit = randomCircuit(choose, { locals: 1, gates: 10, ideals: true, unknowns: true });
    const lowered = lowerIdeals(circuit);
    ideals += circuit.dag.ideals.size;
    expect(lowered.dag.kinds).not.toContain(Gate.Ideal);
    const table = (machine) => [...allWords(4)].map((read) => evaluate(machine, read).join(''));
    expect(table(lowered)).toEqual(table(circuit));
  });
  expect(ideals).toBeGreaterThan(100);
});
