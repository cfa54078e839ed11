import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { CLOCKED, HARD, MUX } from '../cli/designs.ts';
import { workspace } from '../support/cli.ts';

const { check, circuit, InputError, load, simulate } = api;
const { folder } = workspace({ 'mux.mc': MUX, 'clocked.bench': CLOCKED });
const [mux, clocked] = ['mux.mc', 'clocked.bench'].map((name) => join(folder, name));
const verdicts = async (...args) => (await check(...args)).map(({ verdict }) => verdict);

const built = (consensus) =>
  circuit('Built', ({ input, output, and, or, not }) => {
    const [a, b, s] = ['a', 'b', 's'].map((name) => input(name));
    output('o', or(and(not(s), a), and(s, b), ...(consensus ? [and(a, b)] : [])));
  });

test('the exports are these and no others', () => {
  expect(Object.keys(api).sort()).toEqual([
    'InputError',
    'InternalError',
    'check',
    'circuit',
    'closure',
    'load',
    'primes',
    'simulate',
    'synth',
  ]);
});

describe('check', () => {
  test('takes files, text and designs, on either side', async () => {
    const select = await load({ text: MUX, name: 'Select' });
    expect(select).toEqual({ kind: 'function', name: 'Select', inputs: ['a', 'b', 's'], outputs: ['o'] });
    expect(await verdicts([`${mux}:Cmux`, `${mux}:Mux`], { closureOf: select })).toEqual([
      'proved',
      'refuted',
    ]);
    expect(await verdicts(built(true), { spec: `${mux}:Select` })).toEqual(['proved']);
    expect(await verdicts(built(false))).toEqual(['refuted']);
    expect(await verdicts(built(false), { stable: ['s'] })).toEqual(['proved']);
    expect(
      await verdicts({
        text: 'import "./mux.mc"\ncheck Mux implements closure(Select)',
        file: join(folder, 'x.mc'),
      }),
    ).toEqual(['refuted']);
  });

  test('returns plain values that cannot be changed', async () => {
    const results = await check(built(false), { eachOutput: true, precision: { o: 'gray' } });
    expect(JSON.parse(JSON.stringify(results))).toEqual(results);
    expect(results[0].precision).toEqual([{ word: 'o', code: 'gray', precision: '1' }]);
    expect(() => (results[0].counterexamples[0].inputs.s = '0')).toThrow(TypeError);
  });

  test('ends at its signal with the verdicts so far', async () => {
    const controller = new AbortController();
    const progress = (text) => text.startsWith('hard') && controller.abort();
    expect(await verdicts({ text: HARD }, { signal: controller.signal, progress })).toEqual([
      'proved',
      'unknown',
      'unknown',
    ]);
  });

  test.each([
    [{ closureof: 'x.v' }, "did you mean 'closureOf'"],
    [{ rounds: 0 }, "'rounds' must be a whole number of at least 1"],
    [{ stable: 's' }, "'stable' must be an array of strings"],
    [{ timeout: NaN }, "'timeout' must be"],
    [{ limit: { gate: 1 } }, "'limit' must be"],
    [{ spec: { kind: 'spec', name: 'Forged' } }, 'a design is a path'],
  ])('refuses %j', async (options, cause) => {
    const refusal = await check(built(true), options).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toContain(cause);
  });

  test('gives a netlist that is loaded once the meaning that its file has', async () => {
    const loaded = await load(clocked, { rounds: 1 });
    for (const rounds of [undefined, 3]) {
      const outputs = async (source) => (await check(source, { rounds, eachOutput: true }))[0].outputs;
      expect(await outputs(loaded)).toEqual(await outputs(clocked));
    }
    await expect(check(await load(clocked), { rounds: 3 })).rejects.toThrow(
      "load it with the option 'rounds'",
    );
  });
});

describe('simulate', () => {
  test('runs a built circuit with words, locals and masking registers', async () => {
    const fanOut = circuit('FanOut', ({ inputs, local, next, output }) => {
      const [x] = inputs('x', 1, 'mask0');
      const earlier = local('earlier', '0');
      next(earlier, x);
      output('y', [earlier, x]);
    });
    const { outcomes, trace } = await simulate(fanOut, { input: { x: 'M' }, rounds: 2 });
    expect(outcomes).toEqual([
      { 'y[0]': 'M', 'y[1]': '1' },
      { 'y[0]': '0', 'y[1]': 'M' },
    ]);
    expect(trace.map(({ read }) => read.inputs['x[0]'])).toEqual(['M', '1']);
  });

  test('finds the metastable output between two inputs', async () => {
    const found = await simulate(built(true), { from: 'a=0,b=1,s=0', to: { a: '0', b: '1', s: '1' } });
    expect(found).toMatchObject({ output: 'o', outcomes: [{ o: 'M' }] });
    expect(found.sequence[found.position]).toEqual({ a: '0', b: '1', s: 'M' });
  });
});

test("a builder refuses another circuit's wire, and a local without a next value", () => {
  let foreign;
  circuit('First', ({ input }) => (foreign = input('a')));
  expect(() => circuit('Second', ({ output }) => output('o', foreign))).toThrow('no wire of Second');
  expect(() => circuit('Third', ({ local }) => local('q', 'M'))).toThrow("local 'q' is undriven");
});
