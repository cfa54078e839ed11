// Designs that are too wide for the oracle, so that orders, sweeping, budgets and threads come into play.
import { describe, expect, test } from 'vitest';
import { adder, rotator, sorter } from '../../benchmarks/circuits.js';
import { Netlist } from '../../benchmarks/netlist.js';
import { parseBench } from '../../src/formats/bench.js';
import { withAssumptions } from '../../src/jobs/demands.js';
import { closure, functionOf } from '../../src/model/closure.js';
import { matchPorts } from '../../src/model/match.js';
import { checkFlat } from '../../src/verify/implements.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { readOptions } from '../formats/support.js';
import { forSeeds, randomCircuit } from '../support/random.js';

const circuitOf = (text) => parseBench(text, 'wide.bench', readOptions());

async function check(machine, settings = {}, reference = machine, assumptions = {}) {
  const spec = await withAssumptions(matchPorts(machine, closure(functionOf(reference))), assumptions);
  return checkFlat({ machine, spec, rounds: 1 }, { ...DEFAULT_SETTINGS, ...settings });
}

/** The low half of a product, from an array of adders with `xor` for their sums. */
function product({ and, or, xor }, a, b) {
  const sum = a.map((bit) => and(bit, b[0]));
  for (let row = 1; row < a.length; row++)
    for (let i = row, carry; i < a.length; i++) {
      const [x, y] = [sum[i], and(a[i - row], b[row])];
      const differ = xor(x, y);
      sum[i] = carry ? xor(differ, carry) : differ;
      carry = carry ? or(and(x, y), and(differ, carry)) : and(x, y);
    }
  return sum;
}

/** `spoil` may change the top bit. */
function multiplier(bits, xorOf = ({ xor }) => xor, spoil = (_, top) => top) {
  const netlist = new Netlist();
  const { and, or } = netlist;
  const [a, b] = ['a', 'b'].map((name) => netlist.input(name, bits));
  const sum = product({ and, or, xor: xorOf(netlist) }, a, b);
  return circuitOf(netlist.output('p', sum.with(-1, spoil(netlist, sum.at(-1), [...a, ...b]))).bench());
}

const spelledOut =
  ({ and, or, not }) =>
  (x, y) =>
    and(or(x, y), not(and(x, y)));

describe.each([
  ['auto', 32],
  ['bdd', 32],
  ['sat', 4],
])('%s, on netlists with random names and order', (engine, bits) => {
  test.each([sorter, adder, rotator].map((make) => [make.name, make]))(
    'proves the %s and refutes its twin',
    async (_, make) => {
      const [sound, broken] = [false, true].map((twin) => circuitOf(make(bits, twin).scrambledBench(7)));
      expect((await check(sound, { engine })).verdict).toBe('proved');
      expect((await check(broken, { engine })).verdict).toBe('refuted');
    },
  );
});

test('sweeping proves two multipliers equal, and finds the one input on which a third differs', async () => {
  const rare = ({ and, xor }, top, inputs) =>
    xor(
      top,
      inputs.reduce((all, bit) => and(all, bit)),
    );
  const stable = { maxMetastable: 0 };
  const same = await check(multiplier(20, spelledOut), { engine: 'sat' }, multiplier(20), stable);
  expect(same).toMatchObject({ verdict: 'proved', engine: expect.stringContaining('sweeping') });
  const { counterexamples } = await check(
    multiplier(20, spelledOut, rare),
    { engine: 'sat' },
    multiplier(20),
    stable,
  );
  expect(new Set(Object.values(counterexamples[0].inputs))).toEqual(new Set(['1']));
});

test('a hazard that takes many conflicts to find is not cleared when a budget ends', async () => {
  // The data inputs of a plain multiplexer are 1 only at the factors of a product of two primes.
  const netlist = new Netlist();
  const { and, or, not } = netlist;
  const [a, b] = ['a', 'b'].map((name) => netlist.input(name, 15));
  const [select] = netlist.input('s', 1);
  const zero = and(a[0], not(a[0]));
  const wide = (word) => [...word, ...word.map(() => zero)];
  const found = product(netlist, wide(a), wide(b))
    .map((bit, i) => (((28657 * 19583) >> i) & 1 ? bit : not(bit)))
    .reduce((all, bit) => and(all, bit));
  const machine = circuitOf(netlist.output('o', [or(and(select, found), and(not(select), found))]).bench());
  expect((await check(machine, { engine: 'sat' }, machine, { stable: ['a', 'b'] })).verdict).toBe('refuted');
});

test('simulation refutes a multiplier where the three-copy argument does not apply', async () => {
  const machine = multiplier(24);
  const finding = await check(machine, {}, machine, { assume: ['metastable(a) == 1'] });
  expect(finding).toMatchObject({ verdict: 'refuted', engine: 'simulation' });
});

test('the engines agree on each output of random circuits with 12 inputs', () =>
  forSeeds(25, async (choose) => {
    const [machine, other] = [0, 1].map(() => randomCircuit(choose, { inputs: 12, outputs: 4, gates: 60 }));
    const reference = choose.chance(75) ? machine : other;
    const assumptions = choose.pick([{}, { maxMetastable: 1 }, { assume: ['metastable(x) == 2'] }]);
    const verdicts = [];
    for (const engine of ['auto', 'sat', 'bdd'])
      verdicts.push((await check(machine, { engine, eachOutput: true }, reference, assumptions)).outputs);
    expect(verdicts.slice(1)).toEqual([verdicts[0], verdicts[0]]);
  }));

test('threads reach the verdicts of one thread', async () => {
  const broken = circuitOf(adder(40, true).bench());
  const { outputs } = await check(broken, { engine: 'bdd', eachOutput: true });
  expect(new Set(Object.values(outputs))).toEqual(new Set(['proved', 'refuted']));
  expect((await check(broken, { engine: 'sat', eachOutput: true, jobs: 3 })).outputs).toEqual(outputs);
});

test.each(['bdd', 'enumerate'])(
  '%s is unknown when its time is up, and when it is interrupted',
  async (engine) => {
    const hard = (settings) => check(multiplier(40), { engine, eachOutput: true, ...settings });
    const late = await hard({ deadline: Date.now() + 100 });
    expect(late.outputs['p[39]']).toBe('unknown');
    const stopped = await check(multiplier(40), { engine, signal: AbortSignal.abort() });
    expect(stopped).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
  },
);
