import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { CLOCKED, MUX } from './designs.ts';

const WIDE = `
function Any { input x[64]; output o; o = decode(x, binary) > 4 }
circuit Ideal { input x[64]; output o; o = ideal(Any(x)) }
circuit Agreeing {
  input s[40]: mask1
  local earlier[40] = "${'0'.repeat(40)}"
  output o[40]
  earlier <- s
  o = !s | earlier
}
circuit Copies {
  input s[40]: mask0
  local earlier[40] = "${'0'.repeat(40)}"
  output first[40], second[40]
  earlier <- s
  first = earlier
  second = s
}`.replaceAll('; ', '\n');
const { read, run } = workspace({ 'mux.mc': MUX, 'clocked.bench': CLOCKED, 'wide.mc': WIDE });
const outcomes = (...args) => run('simulate', ...args, '--json').json.outcomes;

test('prints the JSON of the contract, and takes x for M', () => {
  const written = { locals: {}, outputs: { o: 'M' } };
  expect(run('simulate', 'mux.mc:Mux', '--input', 'a=1,b=1', '--input', 's=x', '--json').json).toEqual({
    schema: 1,
    outcomes: [{ o: 'M' }],
    trace: [
      { round: 1, read: { inputs: { a: '1', b: '1', s: 'M' }, locals: {} }, evaluated: written, written },
    ],
  });
});

test('starts a flip-flop from M, unless it is named', () => {
  const args = ['clocked.bench', '--rounds', '2', '--input', 'a=1,b=0,s=0'];
  expect(outcomes(...args, '--vcd', 'run.vcd')).toEqual([{ o: 'M' }]);
  expect(run('simulate', ...args).stdout).toMatch(/^2 +a=1 b=0 s=0 t=0 o=M /m);
  expect(read('run.vcd')).toContain('#20');
  expect(outcomes(...args, '--input', 't=0')).toEqual([{ o: '1' }]);
});

test('does not try the resolutions of many Ms at an ideal gate', () => {
  expect(outcomes('wide.mc:Ideal', '--input', 'x[9]=1', '--default', 'M')).toEqual([{ o: '1' }]);
});

test('does not try the reads of many masking registers', () => {
  const [outcome, ...others] = outcomes('wide.mc:Agreeing', '--default', 'M', '--rounds', '2');
  expect([Object.values(outcome), others]).toEqual([Array(40).fill('1'), []]);
});

test('says so when it could not list every outcome', () => {
  const { status, json } = run(
    'simulate',
    'wide.mc:Copies',
    '--default',
    'M',
    '--rounds',
    '2',
    '--timeout',
    '0.3',
    '--json',
  );
  expect([status, json.incomplete]).toEqual([3, 'out of time']);
});
