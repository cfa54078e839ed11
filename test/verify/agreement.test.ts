import { describe, expect, test } from 'vitest';
import { RAILS } from '../../src/encode/rails.js';
import { CLAUSE_STYLES } from '../../src/logic/cnf.js';
import { namesOf } from '../../src/model/circuit.js';
import { wordOf } from '../../src/model/result.js';
import { metastablePositions } from '../../src/model/trit.js';
import { allows } from '../../src/oracle/evaluate.js';
import { possibleOutputs } from '../../src/oracle/execution.js';
import { forbiddenOutput, implementsSpec } from '../../src/oracle/implements.js';
import { checkFlat } from '../../src/verify/implements.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { tool } from '../support/outside.js';
import { randomTask } from '../support/random-spec.js';
import { forSeeds } from '../support/random.js';

const SCALE = Number(process.env.METAPROVE_SCALE ?? 1);

/** The verdict is the oracle's, and a counterexample is a real one in which no M can be settled. */
async function agree(runs, settingsOf) {
  const seen = new Set();
  await forSeeds(runs * SCALE, async (choose) => {
    const task = randomTask(choose);
    const { machine, spec, rounds } = task;
    const finding = await checkFlat(task, { ...DEFAULT_SETTINGS, ...settingsOf(choose) });
    expect(finding.verdict).toBe(implementsSpec(machine, spec, rounds) ? 'proved' : 'refuted');
    seen.add(finding.verdict);
    expect(finding.counterexamples).toHaveLength(finding.verdict === 'refuted' ? 1 : 0);
    for (const { inputs, outputs, minimal } of finding.counterexamples) {
      const [x, y] = [wordOf(spec.inputs, inputs), wordOf(spec.outputs, outputs)];
      expect(possibleOutputs(machine, x, rounds)).toContainEqual(y);
      expect(allows(spec)(x, y)).toBe(false);
      expect(minimal).toBe(true);
      for (const at of metastablePositions(x))
        for (const value of [0, 1])
          expect(forbiddenOutput(machine, spec, rounds, x.with(at, value))).toBeUndefined();
    }
  });
  expect([...seen].sort()).toEqual(['proved', 'refuted']);
}

const encodingOf = (choose, closure) => ({
  rails: choose.pick(Object.keys(RAILS)),
  clauses: choose.pick(CLAUSE_STYLES),
  closure,
});

describe('agrees with the oracle on random circuits, specs and rounds', () => {
  test.each(['auto', 'bdd', 'enumerate'])('engine %s', (engine) =>
    agree(250, (choose) => ({ engine, encoding: encodingOf(choose, 'three-copy') })),
  );

  test.each(['three-copy', 'expansion', 'refinement'])('SAT by %s, on all rails and clauses', (closure) =>
    agree(300, (choose) => ({ engine: 'sat', encoding: encodingOf(choose, closure) })),
  );

  test.each(['smt', 'sat'])('%s with a quantified closure', (engine) =>
    agree(engine === 'smt' ? 60 : 25, (choose) => ({ engine, encoding: encodingOf(choose, 'quantified') })),
  );

  test.each(['z3', 'minisat'])('solver %s', (solver) => agree(15, () => ({ engine: 'sat', solver })));

  test.skipIf(!tool('cadical'))('a DIMACS solver', () =>
    agree(30, () => ({ engine: 'sat', solver: tool('cadical') })),
  );
});

test.each(['auto', 'sat', 'bdd'])('%s gives each output the verdict that enumeration gives it', (engine) =>
  forSeeds(100 * SCALE, async (choose) => {
    const task = randomTask(choose);
    const settings = { ...DEFAULT_SETTINGS, eachOutput: true };
    const { outputs, counterexamples } = await checkFlat(task, { ...settings, engine });
    expect(outputs).toEqual((await checkFlat(task, { ...settings, engine: 'enumerate' })).outputs);
    const refuted = namesOf(task.machine.outputs).filter((name) => outputs[name] === 'refuted');
    expect(counterexamples.map(({ output }) => output)).toEqual(refuted);
  }),
);
