import { beforeAll, describe, expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { HARD, MUX, WIDE } from './designs.ts';

const CHECKS = `${MUX}
check Cmux implements closure(Select)
check Mux implements closure(Select) expect refuted
check Mux implements closure(Select) assuming stable(s)`;
const { write, read, run } = workspace({
  'checks.mc': CHECKS,
  'wide.mc': WIDE,
  'copy.mc': WIDE,
  'hard.mc': HARD,
});

function shard(file, ...args) {
  const result = run('check', ...args, '--json');
  write(file, result.stdout);
  return result;
}
const EACH = ['wide.mc:Wide', '--each-output'];

describe('shards and merge', () => {
  let parts;
  beforeAll(() => {
    parts = [1, 2, 3].map((k) => shard(`${k}.json`, ...EACH, '--shard', `${k}/3`));
  });

  test('split the outputs, and no part reads as a proof', () => {
    expect(parts.map(({ status }) => status)).toEqual([0, 1, 0]);
    expect(parts[0].json.checks[0]).toMatchObject({
      verdict: 'unknown',
      share: 'proved',
      outputs: { 'o[0]': 'proved', 'o[1]': 'unknown', 'o[3]': 'proved' },
    });
    expect(run('check', ...EACH, '--shard', '1/3').stdout).not.toContain('✓');
  });

  test('merge in any order to the result of one run', () => {
    const merged = run('merge', '3.json', '1.json', '2.json', '--json', '--junit', 'all.xml');
    const [{ verdict, outputs, counterexamples }] = merged.json.checks;
    expect([merged.status, verdict]).toEqual([1, 'refuted']);
    expect(outputs).toEqual(run('check', ...EACH, '--json').json.checks[0].outputs);
    expect(counterexamples.map(({ output }) => output)).toEqual(['o[1]', 'o[4]']);
    expect(read('all.xml')).toContain('failures="1"');
  });

  test('deal out the checks of a file', () => {
    const shares = [1, 2].map((k) =>
      shard(`c${k}.json`, 'checks.mc', '--shard', `${k}/2`).json.checks.map(({ share }) => share),
    );
    expect(shares).toEqual([
      ['proved', 'none', 'proved'],
      ['none', 'refuted', 'none'],
    ]);
    expect(run('merge', 'c1.json', 'c2.json')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('3 checks: 2 proved, 1 refuted as expected'),
    });
  });

  test('leave unknown what a shard did not decide', () => {
    shard('h1.json', 'hard.mc', '--shard', '1/2');
    expect(shard('h2.json', 'hard.mc', '--shard', '2/2', '--timeout', '0.2').json.finished).toBe(false);
    const merged = run('merge', 'h1.json', 'h2.json', '--json');
    expect(merged.json.checks.map(({ verdict }) => verdict)).toEqual(['proved', 'unknown', 'proved']);
    expect(merged.status).toBe(3);
  });

  test('take a shard from another path and another engine', () => {
    shard('other.json', 'copy.mc:Wide', '--each-output', '--shard', '2/3', '--engine', 'bdd');
    expect(run('merge', '1.json', 'other.json', '3.json').status).toBe(1);
  });

  test.each([
    ['another assumption', /mismatched/, () => shard('x.json', ...EACH, '--shard', '2/3', '--stable', 's')],
    ['another count', /mismatched/, () => shard('x.json', ...EACH, '--shard', '2/4')],
    [
      'another design',
      /mismatched/,
      () => {
        write('copy.mc', WIDE.replace('i == 1 || i == 4', 'i == 9'));
        shard('x.json', 'copy.mc:Wide', '--each-output', '--shard', '2/3');
      },
    ],
    ['a repeated shard', /repeated shard: 1\/3/, () => write('x.json', read('1.json'))],
    ['an empty file', /did not finish/, () => write('x.json', '')],
    ['a cut-off file', /cut off/, () => write('x.json', read('2.json').slice(0, 500))],
    ['an edited file', /changed/, () => write('x.json', read('2.json').replaceAll('refuted', 'proved'))],
    ['a whole run', /not the result of a shard/, () => shard('x.json', ...EACH)],
  ])('refuse %s', (_, cause, make) => {
    make();
    expect(run('merge', '1.json', 'x.json', '3.json')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(cause),
    });
  });

  test('refuse a missing shard', () => {
    expect(run('merge', '1.json', '3.json')).toMatchObject({
      status: 2,
      stderr: 'error: missing shard: 2/3\n',
    });
  });
});
