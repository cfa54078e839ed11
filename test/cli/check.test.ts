import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { environment, launcher, workspace } from '../support/cli.ts';
import { tool } from '../support/outside.ts';
import { CLOCKED, HARD, MUX, WIDE } from './designs.ts';

const { folder, write, read, run } = workspace({
  'mux.mc': MUX,
  'wide.mc': WIDE,
  'hard.mc': HARD,
  'clocked.bench': CLOCKED,
  'expects.mc': `${MUX}check Mux implements closure(Select) expect refuted`,
  'surprise.mc': `${MUX}check Cmux implements closure(Select) expect refuted`,
  liar: '#!/bin/sh\necho "s UNSATISFIABLE"\nexit 20\n',
});
const verdicts = ({ json }) => json.checks.map(({ verdict }) => verdict);

describe('check', () => {
  test.each([
    [0, 'mux.mc:Cmux'],
    [0, 'expects.mc'],
    [0, 'mux.mc:Mux --stable s'],
    [0, 'mux.mc:Mux --max-metastable 0'],
    [0, 'mux.mc:Mux --assume a!=b'],
    [1, 'mux.mc:Mux --closure-of mux.mc:Select'],
    [1, 'surprise.mc'],
  ])('exits with %i for %s', (status, line) => {
    expect(run('check', ...line.split(' '))).toMatchObject({ status, stderr: '' });
  });

  test('prints the JSON of the contract', () => {
    expect(run('check', 'expects.mc', '--json', '--each-output').json).toMatchObject({
      schema: 1,
      checks: [
        {
          name: 'Mux implements closure(Select)',
          verdict: 'refuted',
          expected: 'refuted',
          engine: expect.any(String),
          seconds: expect.any(Number),
          outputs: { o: 'refuted' },
          counterexamples: [
            { output: 'o', inputs: { a: '1', b: '1', s: 'M' }, outputs: { o: 'M' }, trace: [] },
          ],
        },
      ],
    });
  });

  test('cuts flip-flops open, unless it is given rounds', () => {
    const check = (...args) => run('check', 'clocked.bench', '--json', ...args).json.checks[0];
    expect(check('--each-output').outputs).toEqual({ o: 'proved', 't.next': 'proved', 'o.next': 'refuted' });
    expect(check('--rounds', '3').counterexamples[0].trace.map(({ round }) => round)).toEqual([1, 2, 3]);
  });

  test('writes every report beside the JSON', () => {
    const files = ['--vcd', 'w.vcd', '--html', 'w.html', '--junit', 'w.xml'];
    const result = run('check', 'expects.mc', 'wide.mc:Wide', '--json', ...files);
    expect(verdicts(result)).toEqual(['refuted', 'refuted']);
    expect(read('w.vcd')).toContain('$scope module Wide $end');
    expect(read('w.html').match(/<svg/g)).toHaveLength(2);
    expect(read('w.xml')).toContain('tests="2" failures="1" errors="0"');
  });

  test('says so when there is no counterexample for the waveform', () => {
    expect(run('check', 'mux.mc:Cmux', '--vcd', 'none.vcd').stderr).toContain('none.vcd is not written');
    expect(existsSync(join(folder, 'none.vcd'))).toBe(false);
  });

  test('finds the precision of a word in the checks that have it', () => {
    const args = ['expects.mc', 'wide.mc:Wide', '--json', '--precision'];
    const { checks } = run('check', ...args, 'o:binary').json;
    expect(checks.map(({ precision }) => precision[0].precision)).toEqual(['1', '63']);
    expect(run('check', ...args, 'o[2]:gray').json.checks.map(({ precision }) => precision?.length)).toEqual([
      undefined,
      1,
    ]);
    expect(run('check', ...args, 'p:gray')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no output 'p'"),
    });
  });

  test('names the route that confirmed a proof', () => {
    expect(run('check', 'mux.mc:Cmux', '--cross-check').stdout).toMatch(/cross-check +confirmed by/);
  });

  test('keeps a file that reproduces a disagreement', () => {
    chmodSync(join(folder, 'liar'), 0o755);
    write('gone.mc', MUX);
    const first = run('check', 'gone.mc:Mux', '--engine', 'sat', '--solver', './liar', '--cross-check');
    expect(first).toMatchObject({ status: 4, stdout: '' });
    write('gone.mc', '');
    const commands = first.stderr.match(/(?<=^ {2}metaprove ).*/gm).map((line) => line.split(' '));
    expect(commands.map((args) => run(...args).status)).toEqual([4, 1]);
    write('damaged.claim', read(commands[0][1]).replace(/"claim": "(.{40})...../, '"claim": "$1'));
    expect(run('check', 'damaged.claim')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('damaged,'),
    });
  });
});

describe('a check that does not end', () => {
  test('gives the verdicts so far at the timeout', () => {
    const result = run('check', 'hard.mc', '--json', '--timeout', '2', '--jobs', '1');
    expect(verdicts(result)).toEqual(['proved', 'unknown', 'unknown']);
    expect(result.json.checks[1].reason).toBe('out of time');
    expect(result).toMatchObject({ status: 3, stderr: '' });
  });

  test.each([
    ['slow.mc:Slow', 'circuit Slow {\n input a\n output o\n o = a\n for i in 0..10 ** 12 {}\n}'],
    [
      'slow.v',
      'module slow(output reg o); integer i; always @* for (i = 0; i < 2000000000; i = i + 1) o = 0; endmodule',
    ],
  ])('is unknown if the time runs out while %s is read', (design, text) => {
    write(design.split(':')[0], text);
    const result = run('check', design, '--timeout', '0.1', '--limit', 'gates=1e15', '--json');
    expect([result.status, ...verdicts(result)]).toEqual([3, 'unknown']);
  });

  test.each(['SIGINT', 'SIGTERM'])('gives the verdicts so far at %s', async (signal) => {
    const args = [launcher, 'check', 'hard.mc', '--junit', `${signal}.xml`];
    const child = spawn(process.execPath, args, { cwd: folder, env: environment });
    let printed = '';
    child.stdout.on('data', (text) => (printed += text)).once('data', () => child.kill(signal));
    expect(await once(child, 'close')).toEqual([3, null]);
    expect(printed).toMatch(/proved +first.*\n.*unknown +hard: interrupted.*\n.*unknown +last: interrupted/);
    expect(read(`${signal}.xml`)).toContain('errors="2"');
  });

  test.skipIf(!tool('script') || process.platform !== 'linux')('shows progress on a terminal', () => {
    const command = `'${process.execPath}' '${launcher}' check hard.mc --timeout 3 --jobs 1`;
    const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
      cwd: folder,
      env: { ...environment, TERM: 'xterm' },
      encoding: 'utf8',
    });
    expect(stdout).toMatch(/\r\d+ s {2}hard: /);
    expect(stdout).toContain('\r\x1b[K? unknown  hard');
  });
});
