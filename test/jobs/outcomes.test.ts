import { expect, test } from 'vitest';
import { outcomesOf } from '../../src/jobs/outcomes.js';
import { CircuitBuilder } from '../../src/model/builder.js';
import { M, partialResolutions } from '../../src/model/trit.js';
import { possibleOutputs } from '../../src/oracle/execution.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { forSeeds, randomCircuit } from '../support/random.js';

/** The same circuit beside masking inputs that are stored and never used. At M, they are too many to try. */
function padded(circuit, count) {
  const builder = new CircuitBuilder('Padded');
  const inputs = circuit.inputs.map(({ name, type }) => builder.input(name, type));
  builder.instance(circuit, 'part', inputs).forEach((net, i) => builder.output(`y[${i}]`, net));
  for (let i = 0; i < count; i++) builder.next(builder.local(`r${i}`, 0), builder.input(`p${i}`, 'mask0'));
  return builder.build();
}

test.each([
  ['tried one by one', 0, 300],
  ['searched for', 20, 150],
])("outcomes that are %s resolve to the oracle's C_r", async (_, padding, runs) => {
  let most = 0;
  await forSeeds(runs, async (choose) => {
    const circuit = randomCircuit(choose, {
      locals: 2,
      outputs: 3,
      gates: 4,
      masking: true,
      unknowns: choose.chance(20),
    });
    const input = circuit.inputs.map(() => Math.min(choose.below(6), M));
    const rounds = 1 + choose.below(3);
    const all = [...input, ...Array(padding).fill(M)];
    const { outcomes, reason } = await outcomesOf(padded(circuit, padding), all, rounds, DEFAULT_SETTINGS);
    const sets = outcomes.map(({ output }) => Array.from(partialResolutions(output), String));
    expect(reason).toBeUndefined();
    expect(new Set(sets.flat())).toEqual(new Set(possibleOutputs(circuit, input, rounds).map(String)));
    for (const [pattern] of sets) expect(sets.filter((set) => set.includes(pattern))).toHaveLength(1);
    most = Math.max(most, outcomes.length);
  });
  expect(most).toBeGreaterThan(1);
});
