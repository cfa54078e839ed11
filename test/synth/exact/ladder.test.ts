// The solver alone, without annealing: a circuit found by other means would hide a size wrongly refuted.
import { describe, expect, test } from 'vitest';
import { M } from '../../../src/model/trit.js';
import { forSeeds } from '../../support/random.ts';
import { fewestGates, specOf, tableNeeding } from './brute-force.ts';
import { firstSize, fullAdder, majority, multiplexer, parity, problemOf } from './support.ts';

describe.each([
  ['aig', 4],
  ['xaig', 3],
  ['nand', 5],
  ['demorgan', 4],
])('in the %s basis, up to %i gates', (basis, most) => {
  test('the first size not refuted is the one that brute force finds', async () => {
    const sizes = new Set();
    await forSeeds(60, async (choose) => {
      const table = tableNeeding(choose, basis, choose.pick([0, 2, 3, 3]), most + choose.below(3));
      const maxDepth = choose.pick([Infinity, Infinity, Infinity, Infinity, 1, 2, 2, 3, 3]);
      const size = await firstSize(specOf(table), { basis, boolean: table.boolean, maxDepth }, most);
      expect(size).toBe(fewestGates(table, basis, maxDepth, most));
      sizes.add(size);
    });
    expect(sizes).toContain(most);
    expect(sizes).toContain(Infinity);
  });
});

test.each([
  ['multiplexer', multiplexer, 'aig', 4],
  ['majority', majority, 'aig', 4],
  ['majority', majority, 'nand', 6],
  ['majority', majority, 'demorgan', 4],
  ['parity', () => parity(3), 'aig', 6],
  ['parity', () => parity(4), 'xaig', 3],
  ['parity', () => parity(2), 'nand', 4],
  ['full adder', fullAdder, 'aig', 8],
])('symmetry breaking leaves a smallest %s (%#)', async (_, problem, basis, gates) => {
  expect(await firstSize(problem().spec, { basis }, gates)).toBe(gates);
});

test('a balanced tree is not given up for a chain where depth matters', async () => {
  const { spec } = problemOf(4, 1, (x) => Number(x === 15));
  expect(await firstSize(spec, { basis: 'aig', maxDepth: 2 }, 3)).toBe(3);
});

test('an output that is one gate away from another may still be built shallow', async () => {
  const { spec } = problemOf(4, 3, (x) =>
    [3, 7, 15].reduce((y, all, i) => y | (((x & all) === all) << i), 0),
  );
  expect(await firstSize(spec, { basis: 'aig' }, 4)).toBe(3);
  expect(await firstSize(spec, { basis: 'aig', maxDepth: 2 }, 4)).toBe(4);
});

test('a relation is met by outputs that no demand fixes one by one', async () => {
  // At a = M one output must be stable, and at a stable a they must differ from each other as a says.
  const rows = [
    { x: [0], allowed: ['00', '11'] },
    { x: [1], allowed: ['01', '10'] },
    { x: [M], allowed: ['00', '01', '02'] },
  ].map(({ x, allowed }) => ({ x, allowed: allowed.map((y) => [...y].map(Number)) }));
  expect(await firstSize(specOf({ inputs: 1, outputs: 2, rows }), { basis: 'nand' }, 2)).toBe(0);
});
