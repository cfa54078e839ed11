// The solver alone, without annealing: a circuit found by other means would hide a size wrongly refuted.
import { describe, expect, test } from 'vitest';
import { oracleViolation } from '../../../benchmarks/catalogue/problem.js';
import { CircuitBuilder } from '../../../src/model/builder.js';
import { Gate } from '../../../src/model/circuit.js';
import { closure, functionOf } from '../../../src/model/closure.js';
import { Examiner } from '../../../src/synth/exact/examiner.js';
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

test('outputs that cannot share a gate each need one, without a search', () => {
  // Twelve Ands of two literals, a thirteenth output that inverts the first, and one that is an input.
  const pairs = [0b011, 0b101, 0b110].flatMap((mask) =>
    [0, 1, 2, 3, 4, 5, 6, 7].filter((value) => (value & mask) === value).map((value) => [mask, value]),
  );
  const { spec } = problemOf(3, 14, (x) => {
    const ands = pairs.reduce((y, [mask, value], i) => y | (((x & mask) === value) << i), 0);
    return ands | ((~ands & 1) << 12) | ((x & 1) << 13);
  });
  expect(new Examiner(spec, 'aig', false, {}, oracleViolation(spec)).fewestGates).toBe(12);
});

test('a wide parity needs a gate for each input but one, without a search', () => {
  const builder = new CircuitBuilder('Parity');
  const inputs = Array.from({ length: 40 }, (_, i) => builder.input(`x[${i}]`));
  builder.output('y', builder.gate(Gate.Xor, inputs));
  const spec = closure(functionOf(builder.build()));
  expect(new Examiner(spec, 'xaig', false, {}, oracleViolation(spec)).fewestGates).toBe(39);
});

test('a symmetry may invert only where inverters are free', () => {
  const { spec } = fullAdder();
  const symmetriesIn = (basis) => new Examiner(spec, basis, false, {}, oracleViolation(spec)).symmetries;
  // Each order of the inputs, with all of them inverted or none. The identity is left out.
  expect(symmetriesIn('aig')).toHaveLength(2 * 6 - 1);
  expect(symmetriesIn('nand')).toHaveLength(6 - 1);
});
