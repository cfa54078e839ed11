import { beforeEach, describe, expect, test, vi } from 'vitest';
import { implementsSpec } from '../../src/oracle/implements.js';
import { Disagreement } from '../../src/verify/disagreement.js';
import { randomTask } from '../support/random-spec.js';
import { forSeeds } from '../support/random.js';
import { check, checkText, claimOf, expectReal } from './compose/support.js';

/** The planted faults: an engine that proves everything, one that decides nothing, and ranks that prove all. */
const faults = vi.hoisted(() => ({}));
beforeEach(() => void Object.assign(faults, { lying: undefined, mute: [], ranks: false }));

vi.mock('../../src/verify/decide.js', async (original) => {
  const real = await original();
  const { goalsOf } = await import('../../src/encode/goals.js');
  const decide = async (task, settings) => {
    const { engine } = settings;
    const goals = goalsOf(task.spec);
    if (faults.mute.includes(engine)) return { goals, decisions: new Map(), reason: 'out of memory' };
    if (engine !== faults.lying) return real.decide(task, settings);
    return { goals, decisions: new Map(goals.map((_, goal) => [goal, { goal, engine, verdict: 'proved' }])) };
  };
  return { ...real, decide };
});

vi.mock('../../src/verify/compose/by-rank.js', async (original) => {
  const real = await original();
  const { goalsOf } = await import('../../src/encode/goals.js');
  const proveByRank = async (circuit, spec, ...rest) => {
    const found = await real.proveByRank(circuit, spec, ...rest);
    return faults.ranks ? { ...found, proved: [...goalsOf(spec).keys()] } : found;
  };
  return { proveByRank };
});

const CROSS = { crossCheck: true };
const WIDE = 'check PrefixSort<6> implements Sorted<6>';
const network = (name, size) =>
  `check ${name} implements Ascending<4, ${size}> using PrefixSort<${size}> implements Sorted<${size}>`;

test('it changes no verdict, and names a second route for each proof', () =>
  forSeeds(60, async (choose) => {
    const { machine: circuit, spec, rounds } = randomTask(choose);
    const engine = choose.pick(['auto', 'sat', 'bdd', 'enumerate']);
    const { verdict, crossCheck } = await check({ circuit, spec, rounds, using: [] }, { engine }, CROSS);
    expect(verdict).toBe(implementsSpec(circuit, spec, rounds) ? 'proved' : 'refuted');
    const route = engine === 'enumerate' ? 'sat with cadical' : 'the oracle';
    expect(crossCheck).toBe(verdict === 'proved' ? route : undefined);
  }));

test.each([
  ['bdd', [], 'sat with cadical'],
  ['sat', [], expect.stringMatching(/^bdd/)],
  ['sat', ['bdd'], 'sat with z3'],
])('past the oracle, a proof by %s is confirmed by other means (without %j)', async (engine, mute, route) => {
  faults.mute = mute;
  expect(await checkText(WIDE, { engine }, CROSS)).toMatchObject({ verdict: 'proved', crossCheck: route });
});

test('a proof that nothing confirms is unknown', async () => {
  faults.mute = ['sat'];
  const found = await checkText(WIDE, { engine: 'bdd', eachOutput: true }, CROSS);
  expect(found).toMatchObject({ verdict: 'unknown', reason: 'the cross-check did not end: out of memory' });
  expect(Object.values(found.outputs)).not.toContain('proved');
  expect(found.crossCheck).toBeUndefined();
});

test('a proof by composition is confirmed step by step, and then on the gates', async () => {
  const found = await checkText(network('Network<4, 6>', 6), { engine: 'bdd' }, CROSS);
  expect(found).toMatchObject({
    verdict: 'proved',
    crossCheck: 'sat with cadical, the oracle, the oracle on samples',
  });
});

describe('a false proof is a disagreement', () => {
  async function expectCaught(text, settings) {
    const claim = await claimOf(text);
    expect((await check(claim, settings)).verdict).toBe('proved');
    const error = await check(claim, settings, CROSS).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Disagreement);
    expect(error.claim).toBe(claim);
    return error;
  }

  test.each([
    ['bdd', 3, 'enumerate'],
    ['bdd', 6, 'sat'],
    ['sat', 6, 'bdd'],
  ])('by %s, at %i bits', async (engine, size, refuting) => {
    faults.lying = engine;
    const error = await expectCaught(`check LeakySort<${size}> implements Sorted<${size}>`, { engine });
    expect([error.proving.engine, error.refuting.engine]).toEqual([engine, refuting]);
    expectReal(error.claim, error.counterexample);
  });

  test('of a part', async () => {
    faults.lying = 'bdd';
    const text =
      'check Batcher<LeakySort, 4, 6> implements Ascending<4, 6> using LeakySort<6> implements Sorted<6>';
    expect((await expectCaught(text, { engine: 'bdd' })).message).toMatch(/of Sorted<6> is proved by bdd/);
  });

  test.each([2, 8])('by composition, at %i bits', async (size) => {
    faults.ranks = true;
    const error = await expectCaught(network(`UnfinishedNetwork<${size}>`, size), {});
    expectReal(error.claim, error.counterexample);
  });
});
