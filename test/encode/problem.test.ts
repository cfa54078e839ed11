import { expect, test } from 'vitest';
import { goalsOf } from '../../src/encode/goals.js';
import { Problem } from '../../src/encode/problem.js';
import { RAILS } from '../../src/encode/rails.js';
import { evaluator } from '../../src/logic/formula.js';
import { closure, functionOf } from '../../src/model/closure.js';
import { M } from '../../src/model/trit.js';
import { predicate } from '../../src/oracle/evaluate.js';
import { outputOf, worstExecution } from '../../src/oracle/execution.js';
import { randomSpec } from '../support/random-spec.js';
import { forSeeds, randomCircuit } from '../support/random.js';

/** Random values for all variables, with a trit at each input. */
function pointOf(choose, { formula, inputs }) {
  const values = Array.from({ length: formula.size }, () => choose.chance(60));
  for (const { variables, patterns } of inputs)
    choose.pick(patterns).forEach((bit, k) => (values[variables[k] >> 1] = bit === 1));
  return (node) => values[node];
}

test.each(Object.keys(RAILS))('the rails %s carry the outputs of the execution that they stand for', (name) =>
  forSeeds(60, (choose) => {
    const rounds = 1 + choose.below(4);
    const machine = randomCircuit(choose, {
      locals: 2,
      outputs: 4,
      gates: 10,
      masking: true,
      unknowns: true,
      ideals: true,
    });
    const problem = new Problem(
      { machine, rounds, spec: closure(functionOf(machine, rounds)) },
      { rails: RAILS[name] },
    );
    for (let k = 0; k < 20; k++) {
      const point = pointOf(choose, problem);
      const holds = evaluator(problem.formula, point);
      const { input, unmasked } = problem.witness(point);
      expect(holds(problem.valid)).toBe(true);
      expect(problem.outputs.map(({ is0, is1 }) => [holds(is0), holds(is1)]).join()).toBe(
        outputOf(worstExecution(machine, input, rounds, unmasked))
          .map((y) => [y === 0, y === 1])
          .join(),
      );
    }
  }),
);

test('an assumption and a goal have the values that the oracle gives them', () =>
  forSeeds(600, (choose) => {
    const machine = randomCircuit(choose, { gates: 4 });
    const spec = randomSpec(choose, machine, 1);
    const problem = new Problem({ machine, spec, rounds: 1 });
    for (const goal of goalsOf(spec)) {
      const violated = problem.violated(goal);
      if (problem.formula.isQuantified([violated, problem.assumed])) continue;
      for (let k = 0; k < 8; k++) {
        const point = pointOf(choose, problem);
        const { input, writes } = problem.witness(point, goal);
        const output = outputOf(worstExecution(machine, input, 1, [])).map((y, i) =>
          y === M ? (writes[i] ?? M) : y,
        );
        const isTrue = (term) => predicate(spec.terms, [term])([...input, ...output]);
        expect([problem.assumed, violated].map(evaluator(problem.formula, point)).join()).toBe(
          [spec.assumes.every(({ term }) => isTrue(term)), !goal.alternatives.some(isTrue)].join(),
        );
      }
    }
  }));
