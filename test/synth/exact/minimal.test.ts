import { describe, expect, test } from 'vitest';
import { classesOf } from '../../../benchmarks/catalogue/classes.js';
import { oracleViolation } from '../../../benchmarks/catalogue/problem.js';
import { InternalError } from '../../../src/model/errors.js';
import { loadSolver } from '../../../src/solvers/load.js';
import { BASES, measure } from '../../../src/synth/exact/basis.js';
import { forSeeds } from '../../support/random.ts';
import { fewestGates, specOf, tableNeeding } from './brute-force.ts';
import {
  fullAdder,
  majority,
  minimise,
  multiplexer,
  parity,
  problemOf,
  toGray,
  twoSort,
  withIdleInputs,
} from './support.ts';

/** The result, once its circuit has been seen to be correct and to cost what is claimed. */
async function found({ spec, start }, options = {}) {
  const result = await minimise(spec, { start, ...options });
  expect(result.status).toBe('found');
  expect(await oracleViolation(spec, options.boolean)(result.circuit)).toBe('none');
  expect(measure(result.circuit, options.basis ?? 'aig')).toEqual({
    gates: result.gates,
    depth: result.depth,
  });
  expect(result.depth).toBeLessThanOrEqual(options.maxDepth ?? Infinity);
  return result;
}

const exactly = (gates) => ({ gates, lowerBound: gates, minimal: true });

describe('known sizes', () => {
  test.each([
    ['multiplexer', 4, multiplexer, false],
    ['Boolean multiplexer', 3, multiplexer, true],
    ['majority', 4, majority, false],
    ['three-input parity', 6, () => parity(3), false],
    ['full adder', 8, fullAdder, false],
    ['Boolean full adder', 7, fullAdder, true],
    ['thermometer to Gray converter', 4, toGray, false],
    ['2-bit 2-sort', 10, twoSort, false],
  ])('the %s takes %i gates', async (_, gates, problem, boolean) => {
    expect(await found(problem(), { boolean })).toMatchObject(exactly(gates));
  });

  test.each([
    ['aig', [8, 24, 64, 30, 104, 8, 18]],
    ['xaig', [8, 30, 114, 80, 24]],
  ])('the Boolean functions of three inputs, by their cost in %s', async (basis, published) => {
    const counts = [];
    for (const { table, functions } of classesOf(3)) {
      const problem = problemOf(3, 1, (x) => parseInt(table, 16) >> x);
      const { gates, minimal } = await found(problem, { basis, boolean: true });
      expect(minimal).toBe(true);
      counts[gates] = (counts[gates] ?? 0) + functions;
    }
    expect(counts).toEqual(published);
  });

  test.each(['z3', 'minisat'])('%s finds the same size', async (name) => {
    expect(await found(multiplexer(), { solver: await loadSolver(name) })).toMatchObject(exactly(4));
  });
});

test.each(BASES)('in %s, size and depth agree with brute force', async (basis) => {
  await forSeeds(15, async (choose) => {
    const table = tableNeeding(choose, basis, 2, 3);
    const maxDepth = choose.pick([0, 1, 2, 2, 3]);
    const options = { basis, maxDepth, boolean: table.boolean };
    const gates = fewestGates(table, basis, maxDepth, 3);
    if (gates < Infinity) expect(await found({ spec: specOf(table) }, options)).toMatchObject(exactly(gates));
    else if (maxDepth <= 1) expect(await minimise(specOf(table), options)).toEqual({ status: 'none' });
  });
});

describe('with a limit on depth', () => {
  test('the containing multiplexer needs three levels, and the Boolean one two', async () => {
    const { spec, start } = multiplexer();
    expect(await minimise(spec, { start, maxDepth: 2 })).toEqual({ status: 'none' });
    expect(await found({ spec, start }, { maxDepth: 3 })).toMatchObject(exactly(4));
    expect(await found({ spec, start }, { maxDepth: 2, boolean: true })).toMatchObject(exactly(3));
  });

  test('an inverter that counts is a level', async () => {
    const { spec } = problemOf(2, 1, (x) => Number(x === 3));
    expect(await minimise(spec, { basis: 'nand', maxDepth: 1 })).toEqual({ status: 'none' });
    expect(await found({ spec }, { basis: 'nand', maxDepth: 2 })).toMatchObject(exactly(2));
  });

  test('a limit that no circuit comes near changes nothing', async () => {
    expect(await found({ spec: multiplexer().spec }, { maxDepth: 1e9 })).toMatchObject(exactly(4));
  });
});

test('a spec too wide for a table is learned from counterexamples', async () => {
  const { spec, violation } = withIdleInputs(multiplexer().spec, 20);
  const result = await minimise(spec, { violation });
  expect(result).toMatchObject(exactly(4));
  expect(await violation(result.circuit)).toBe('none');
});

describe('a search that is cut short', () => {
  test('gives the best circuit so far, and a lower bound below it', async () => {
    const stop = new AbortController();
    const progress = (text) => text.startsWith('at least 5') && stop.abort();
    const result = await found(parity(4), { budget: { signal: stop.signal }, progress });
    expect(result).toMatchObject({ lowerBound: 5, minimal: false, reason: 'out of time' });
    expect(result.gates).toBeLessThan(measure(parity(4).start, 'aig').gates);
  });

  test('gives the starting circuit if there is no time at all', async () => {
    const { gates } = measure(fullAdder().start, 'aig');
    expect(await found(fullAdder(), { budget: { deadline: 0 } })).toMatchObject({ gates, minimal: false });
  });

  test('is unknown if it has no circuit yet', async () => {
    const result = await minimise(fullAdder().spec, { budget: { deadline: 0 } });
    expect(result).toMatchObject({ status: 'unknown', reason: 'out of time' });
  });

  test('does not call a circuit minimal for want of conflicts', async () => {
    const result = await found(parity(4), { budget: { conflicts: 1 } });
    expect(result).toMatchObject({ minimal: false, reason: 'out of conflicts' });
    expect(result.lowerBound).toBeLessThan(9);
  });

  test('can be taken up again', async () => {
    const { spec, start } = parity(3);
    const { circuit, lowerBound, minimal } = await found({ spec, start }, { enough: 4 });
    expect([lowerBound, minimal]).toEqual([4, false]);
    expect(await found({ spec, start: circuit }, { lowerBound })).toMatchObject(exactly(6));
  });

  test('takes no candidate that could not be verified', async () => {
    const result = await minimise(majority().spec, { violation: async () => 'unknown' });
    expect(result).toMatchObject({ status: 'unknown', lowerBound: 4 });
  });

  test('keeps its bounds when the solver fails', async () => {
    const failure = { status: 'unknown', cause: 'memory', reason: 'no room' };
    const solver = () => ({ addClause() {}, close() {}, solve: async () => failure });
    expect(await found(majority(), { solver })).toMatchObject({ lowerBound: 2, reason: 'no room' });
  });
});

test('a wrong starting circuit, or a lower bound that a circuit beats, is an internal fault', async () => {
  const { spec, start } = multiplexer();
  await expect(minimise(spec, { start: majority().start })).rejects.toThrow(InternalError);
  await expect(minimise(spec, { start, lowerBound: 6 })).rejects.toThrow('below its lower bound');
});
