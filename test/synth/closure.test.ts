import { expect, test } from 'vitest';
import { functionOf } from '../../src/model/closure.js';
import { wordOf } from '../../src/model/result.js';
import { M, allWords, resolves, tritText } from '../../src/model/trit.js';
import { allowedOutputs, closureAt as oracleClosure, evaluateFunction } from '../../src/oracle/evaluate.js';
import { closureAt } from '../../src/synth/closure-at.js';
import { closureFunction, primeImplicants } from '../../src/synth/closure-sets.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import { settings, smallSpec } from './support.js';

const subject = (choose) =>
  choose.chance(50)
    ? smallSpec(choose)
    : functionOf(randomCircuit(choose, { inputs: 4, outputs: 2, gates: 12, unknowns: true, ideals: true }));

const unknownsOf = (f) => new Array((f.function?.arity ?? f.inputs.length) - f.inputs.length).fill(M);

function expected(f, x) {
  const value = oracleClosure(f.function ?? f, [...x, ...unknownsOf(f)]);
  return f.outputs.map((_, output) => value(output));
}

function valuesAt(f, x, output) {
  if (f.function) return [tritText(evaluateFunction(f.function, x)[output])];
  const allowed = allowedOutputs(f, x);
  return allowed.length === 0 ? ['none'] : allowed.map((y) => tritText(y[output]));
}

test('the value at an input is the closure, and each M has witnesses', () =>
  forSeeds(200, async (choose) => {
    const f = subject(choose);
    const x = f.inputs.map(() => choose.below(3));
    const { outputs, witnesses } = await closureAt(f, x, settings);
    expect(Object.values(outputs)).toEqual(expected(f, x).map(tritText));
    f.outputs.forEach((name, output) => {
      expect(name in witnesses).toBe(outputs[name] === 'M');
      const found = witnesses[name] ?? [];
      if (found.length > 0)
        expect(found.map(({ value }) => value).join()).toMatch(f.function ? /^0,1$/ : /0,1|M|none/);
      for (const { inputs, value } of found) {
        const resolution = wordOf(f.inputs, inputs);
        expect(resolution.every((trit, i) => resolves(trit, x[i]))).toBe(true);
        if (unknownsOf(f).length === 0) expect(valuesAt(f, resolution, output)).toContain(value);
      }
    });
  }));

test('the table is the closure, and the primes are its largest cubes of ones', () =>
  forSeeds(80, async (choose) => {
    const f = subject(choose);
    const inputs = [...allWords(f.inputs.length)];
    const table = new Map(inputs.map((x) => [String(x), expected(f, x)]));
    const valueAt = await closureFunction(f, settings);
    expect(inputs.map(valueAt)).toEqual([...table.values()]);
    for await (const { output, count, cubes } of primeImplicants(f, settings)) {
      const implies = (x) => table.get(String(x))[f.outputs.indexOf(output)] === 1;
      const primes = inputs.filter(
        (x) => implies(x) && x.every((value, i) => value === M || !implies(x.with(i, M))),
      );
      expect([...cubes].map(String).sort()).toEqual(primes.map(String).sort());
      expect(count).toBe(BigInt(primes.length));
    }
  }));
