import { expect, test } from 'vitest';
import { checkFlat } from '../../src/verify/implements.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { scriptOf } from '../../src/verify/smt/scope.js';
import { quantifiedMiter } from '../../src/verify/smt/quantified.js';
import { goalsOf } from '../../src/encode/goals.js';
import { load } from '../language/support.ts';

const SMT = { ...DEFAULT_SETTINGS, engine: 'smt' };

async function taskOf(check) {
  const { circuit, spec, rounds } = (await load(`import "std/arithmetic"\n${check}`)).checks[0].claim();
  return { machine: circuit, spec, rounds };
}

test('only the smt engine keeps arithmetic as words; both keep the quantifier', async () => {
  const task = await taskOf('check RippleAdder<4> implements closure(Add<4>)');
  const [words, gates] = ['smt', 'sat'].map((engine) => {
    const { scope, root } = quantifiedMiter(task, goalsOf(task.spec), { ...SMT, engine });
    return [...scriptOf(scope, root).lines].join('');
  });
  expect(words).toMatch(/bvadd[^]*forall/);
  expect(gates).toContain('forall');
  expect(gates).not.toContain('bvadd');
});

test('finds the one output that a shared XOR spoils', async () => {
  const task = await taskOf('check Ripple<XorCarry, 2> implements closure(Add<2>)');
  const { outputs, engine } = await checkFlat(task, { ...SMT, eachOutput: true });
  expect(outputs).toEqual({ 's[0]': 'proved', 's[1]': 'proved', 's[2]': 'refuted' });
  expect(engine).toContain('smt');
});

test('is unknown once the time is up, and when interrupted', async () => {
  const task = await taskOf('check PrefixAdder<64> implements closure(Add<64>)');
  const late = await checkFlat(task, { ...SMT, deadline: Date.now() + 300 });
  expect(late).toMatchObject({ verdict: 'unknown', reason: 'out of time' });
  const stopped = await checkFlat(task, { ...SMT, signal: AbortSignal.timeout(300) });
  expect(stopped).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
});
