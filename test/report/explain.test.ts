import { describe, expect, it } from 'vitest';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { M, resolutions } from '../../src/model/trit.js';
import { evaluateDag } from '../../src/oracle/evaluate.js';
import { worstExecution } from '../../src/oracle/execution.js';
import { explain, feedersOf } from '../../src/report/explain.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import { HAZARD, clockedMux, counterexampleAt, mux } from './results.js';

/** s | !s for each of `count` inputs, all joined by one AND. */
function tautologies(count) {
  const builder = new CircuitBuilder('Tautologies');
  const inputs = Array.from({ length: count }, (_, i) => builder.input(`s[${i}]`));
  const terms = inputs.map((s) => builder.gate(Gate.Or, [s, builder.gate(Gate.Not, [s])]));
  builder.output('o', builder.gate(Gate.And, terms));
  return builder.build();
}

describe('explain', () => {
  it('blames the first steady gate on a connected path of Ms, exactly when the output is steady', async () => {
    let hazards = 0;
    await forSeeds(1500, (choose) => {
      const locals = choose.below(3);
      const circuit = randomCircuit(choose, { locals, outputs: 1, gates: 10, masking: true, ideals: true });
      const rounds = 1 + choose.below(3);
      const input = circuit.inputs.map(() => choose.below(3));
      const seenAt = ({ round, node }) =>
        new Set(
          Array.from(
            resolutions(input),
            (x) => evaluateDag(circuit.dag, worstExecution(circuit, x, rounds, [])[round].read)[node],
          ),
        );
      const atOutput = seenAt({ round: rounds - 1, node: circuit.outputs[0].node });
      const counterexample = counterexampleAt(circuit, input, { rounds, wanted: String([...atOutput][0]) });
      const { path, hazard, values, end } = explain(circuit, counterexample);
      const unstable = counterexample.outputs['y[0]'] === 'M';
      expect(path.at(-1)).toEqual(unstable ? end : undefined);
      path.forEach((place, i) => {
        expect(values.get(place.round)[place.node]).toBe(M);
        if (i > 0) expect(feedersOf(circuit, place)).toContainEqual(path[i - 1]);
        else expect(place.node).toBeLessThan(circuit.inputs.length);
      });
      expect(hazard !== undefined).toBe(unstable && atOutput.size === 1);
      if (!hazard) return;
      hazards++;
      expect(path.findIndex((place) => seenAt(place).size === 1)).toBe(hazard.position);
      expect([...seenAt(path[hazard.position])]).toEqual([hazard.value]);
    });
    expect(hazards).toBeGreaterThan(30);
  });

  it('follows M through a local into the round before', () => {
    const circuit = clockedMux();
    const { path, hazard } = explain(circuit, counterexampleAt(circuit, HAZARD, { rounds: 3 }));
    expect(path.map(({ round }) => round)).toEqual([1, 1, 1, 2, 2]);
    expect(hazard).toEqual({ position: 2, value: 1 });
  });

  it('claims no hazard where the clause would refuse the masked value too', () => {
    expect(explain(mux(), counterexampleAt(mux(), HAZARD, { wanted: '0' })).hazard).toBeUndefined();
  });

  it('claims no hazard where it cannot try every resolution', () => {
    const [few, many] = [8, 40].map((count) => {
      const circuit = tautologies(count);
      return explain(circuit, counterexampleAt(circuit, Array(count).fill(M)));
    });
    expect(few.hazard).toEqual({ position: 1, value: 1 });
    expect(many.hazard).toBeUndefined();
    expect(many.path).toHaveLength(3);
  });

  it('picks the output with the hazard when none is named', () => {
    const builder = new CircuitBuilder('Two');
    const s = builder.input('s');
    builder.output('copy', s);
    builder.output('one', builder.gate(Gate.Or, [s, builder.gate(Gate.Not, [s])]));
    const circuit = builder.build();
    const allowed = ['0', '1', 'M'].map((copy) => ({ copy, one: '1' }));
    expect(explain(circuit, { ...counterexampleAt(circuit, [M]), output: undefined, allowed }).output).toBe(
      'one',
    );
  });
});
