import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeScript } from '../solvers/support.ts';
import { launcher, workspace } from '../support/cli.ts';

const { folder, run } = workspace({
  'mux.bench':
    'INPUT(a)\nINPUT(b)\nINPUT(s)\nOUTPUT(o)\nn = NOT(s)\nx = AND(n, a)\ny = AND(s, b)\no = OR(x, y)\n',
  'named.mc':
    'import "std/mux"\ncheck "=<script>,x": Cmux<1> implements Containing<1>\ncheck Containing<1> is natural\n',
});
const read = (name) => readFileSync(join(folder, name), 'utf8');

test('measures each method on a family and its twin', () => {
  const { status, json } = run('bench', 'mux-tree', '--sizes', '3', '--json', '--html', 'tree.html');
  expect(status).toBe(0);
  expect(json).toMatchObject({ schema: 1, disagreements: [], undecided: [], interrupted: false });
  expect(json.rows.map(({ problem, size, engine, verdict }) => [problem, size, engine, verdict])).toEqual([
    ['mux-tree', 4, 'sat', 'proved'],
    ['mux-tree', 4, 'bdd', 'proved'],
    ['mux-tree-broken', 4, 'sat', 'refuted'],
    ['mux-tree-broken', 4, 'bdd', 'refuted'],
  ]);
  const [sat, bdd] = json.rows;
  for (const figure of [sat.variables, sat.clauses, sat.seconds, sat.megabytes, bdd.nodes])
    expect(figure).toBeGreaterThan(0);
  expect(read('tree.html').match(/(?<=role="img" aria-label=")[^"]*/g)).toEqual([
    'Time for one problem',
    'mux-tree',
    'mux-tree-broken',
  ]);
});

test("takes a user's netlist, with the flags of check", () => {
  const verdicts = (...flags) => run('bench', 'mux.bench', '--engine', 'bdd', ...flags).stdout;
  expect(verdicts()).toMatch(/^problem .* verdict\nmux implements .* bdd is .* refuted\n1 row: 1 refuted\n$/);
  expect(verdicts('./mux.bench')).toMatch(/\(mux\) {2}[^]*\(mux\) #2 /);
  expect(verdicts('--stable', 's')).toContain('1 row: 1 proved');
});

test('keeps names as text, and says which checks it leaves out', () => {
  const { status, stderr } = run('bench', 'named.mc', '--engine=bdd', '--csv=n.csv', '--html=n.html');
  expect(status).toBe(0);
  expect(stderr).toMatch(/is natural' is left out/);
  expect(read('n.csv').split('\n')[1]).toMatch(/^"'=<script>,x",,bdd,,is,0,0,\d+,[\d.]+,\d+,proved,$/);
  expect(read('n.html')).not.toContain('<script');
});

test('a solver that lies is an error', () => {
  const liar = writeScript(join(folder, 'liar'), 'echo "s UNSATISFIABLE"; exit 20');
  const against = (...args) => run('bench', ...args, '--encoding', 'refinement');
  const other = against('mux.bench', '--solver', `${liar},cadical`);
  expect(other.status).toBe(4);
  expect(other.stderr).toMatch(/is proved by 'sat \S+liar .*', but refuted by 'sat cadical /);
  const alone = against('mux-tree-broken', '--sizes', '2', '--solver', liar);
  expect(alone.status).toBe(4);
  expect(alone.stderr).toMatch(/mux-tree-broken 2 is proved by .*, but refuted by construction/);
});

test('a method that runs out of time is spared the larger sizes', () => {
  const { status, json } = run(
    'bench',
    'rotator-broken',
    '--sizes=32,64',
    '--engine=enumerate',
    '--timeout=0.001',
    '--json',
  );
  expect(status).toBe(3);
  expect(json.rows.map(({ reason }) => reason)).toEqual(['out of time', 'skipped after size 32']);
});

test('Ctrl-C leaves the rows so far', async () => {
  const args = [
    'bench',
    'rotator',
    '--sizes=32',
    '--engine=bdd,enumerate',
    '--timeout=100',
    '--csv=part.csv',
  ];
  const child = spawn(process.execPath, [launcher, ...args], { cwd: folder });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(3);
  expect(read('part.csv')).toMatch(/^problem.*\nrotator,32,bdd.*proved,\n$/);
});

test.each([
  [['rotater'], "did you mean 'rotator'?"],
  [['--encoding', 'onehot'], "did you mean 'one-hot'?"],
  [['--engine', 'sat,magic'], "no engine 'magic'"],
  [['--solver', './absent'], "no solver './absent'"],
  [['--sizes', '4,0'], 'whole number'],
  [['mux.bench', '--sizes', '4'], 'applies to families'],
  [['fanout', '--rounds', '2'], 'its own spec, rounds and masks'],
  [['mux.bench', '--csv', 'mux.bench'], 'also an input'],
  [['mux.bench', '--assume', 's == 0 && s == 1'], 'no input satisfies'],
])('refuses %j', (args, message) => {
  expect(run('bench', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
