import { expect, test } from 'vitest';
import { closure, functionOf } from '../../src/model/closure.js';
import { CONSTRUCTIONS } from '../../src/model/synthesis.js';
import { allWords } from '../../src/model/trit.js';
import { evaluate } from '../../src/oracle/execution.js';
import { implementsSpec } from '../../src/oracle/implements.js';
import { forClosure } from '../../src/synth/construct.js';
import { functionsOf } from '../../src/synth/functions.js';
import { circuitFor } from '../../src/synth/logic.js';
import { proved, realize } from '../../src/synth/realize.js';
import { withAssumptions } from '../../src/jobs/demands.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import { STYLE, settings } from './support.js';

const ASSUMPTIONS = [
  {},
  {},
  { maxMetastable: 1 },
  { stable: ['x[0]', 'x[2]'] },
  { assume: ['precision(x, gray) <= 1'] },
  { assume: ['x[1] == M || x[3] == 1'] },
];

async function problem(choose) {
  const circuit = randomCircuit(choose, {
    inputs: 4,
    outputs: 3,
    gates: 8 + choose.below(10),
    unknowns: true,
  });
  return { circuit, spec: await withAssumptions(closure(functionOf(circuit)), choose.pick(ASSUMPTIONS)) };
}

// The constructions are judged before the proof, which would turn their faults into errors.
test.each(CONSTRUCTIONS)('%s gives the closure', (construction) =>
  forSeeds(40, async (choose) => {
    const { spec } = await problem(choose);
    const logic = await forClosure(
      spec,
      functionsOf(spec).logic,
      spec.outputs,
      { ...STYLE, construction },
      settings,
    );
    expect(implementsSpec(circuitFor(spec, logic), spec, 1)).toBe(true);
  }),
);

test('a repair rebuilds just the outputs that fail, and the proof turns the original down', async () => {
  let repaired = 0;
  await forSeeds(60, async (choose) => {
    const { circuit: original, spec } = await problem(choose);
    const request = { spec, rounds: 1, style: STYLE, original };
    const { circuit, rebuilt } = await realize(request, settings);
    expect(implementsSpec(circuit, spec, 1)).toBe(true);
    const fails = (k) => !implementsSpec(original, { ...spec, ensures: [spec.ensures[k]] }, 1);
    expect(rebuilt).toEqual(spec.outputs.filter((_, k) => fails(k)));
    expect((await proved(request, original, 1, settings)) === undefined).toBe(rebuilt.length > 0);
    repaired += rebuilt.length > 0;
    if (rebuilt.length > 0 || functionOf(original).function.arity > 4) return;
    for (const x of allWords(4)) expect(evaluate(circuit, x)).toEqual(evaluate(original, x));
  });
  expect(repaired).toBeGreaterThan(5);
});
