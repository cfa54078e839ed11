import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { launcher, root, workspace } from '../support/cli.ts';
import { dataFolder } from '../support/outside.ts';

const MUX = `${join(root, 'specs/cmux.mc')}:Mux`;

const { folder, run } = workspace({
  'wide.mc': `
function Less<N> {
  input a[N], b[N]
  output o
  o = a < b
}
function Times<N> {
  input a[N], b[N]
  output p[2 * N]
  p = a * b
}
function Commutes {
  input a[14], b[14]
  output o
  o = a * b == b * a
}
spec Loose {
  input x
  output o
  ensure stable(x) => o == 1
}`,
  'clocked.bench':
    'INPUT(d)\nINPUT(e)\nOUTPUT(y)\nq = DFF(n)\nf = NOT(e)\na = AND(e, d)\nb = AND(f, q)\nn = OR(a, b)\ny = NOT(q)\n',
  'keep.v': 'as it was',
});

test('an M comes with a resolution for each value, and a stable value with none', () => {
  expect(run('closure', MUX, '--input', 'a=1,b=1,s=M', '--json').json).toEqual({
    schema: 1,
    outputs: { o: '1' },
    witnesses: {},
  });
  expect(run('closure', MUX, '--input', 'a=1,b=0', '--default', 'M', '--json').json.witnesses.o).toEqual([
    { inputs: { a: '1', b: '0', s: '1' }, value: '0' },
    { inputs: { a: '1', b: '0', s: '0' }, value: '1' },
  ]);
});

test('a value that only one resolution in 2^63 gives is found, and one that none gives is ruled out', () => {
  const at = (b) => run('closure', 'wide.mc:Less<64>', '--input', `b=${b}`, '--default', 'M', '--json').json;
  expect(Object.values(at(`${'0'.repeat(63)}1`).witnesses.o[1].inputs).join('')).toBe(
    `${'0'.repeat(64)}1${'0'.repeat(63)}`,
  );
  expect(at('0'.repeat(64)).outputs).toEqual({ o: '0' });
});

test('the closure of a spec ranges over partial resolutions', () => {
  const { table } = run('closure', 'wide.mc:Loose', '--json').json;
  expect(table.map(({ inputs, outputs }) => inputs.x + outputs.o)).toEqual(['01', '11', 'MM']);
});

test('a timeout leaves a hard output unknown', () => {
  const { status, json } = run('closure', 'wide.mc:Commutes', '--default', 'M', '--timeout', '0.5', '--json');
  expect([status, json.outputs.o, json.reason]).toEqual([3, 'unknown', 'out of time']);
});

test('primes are streamed, so a list of 2^64 can be begun', () => {
  const { stdout } = spawnSync(
    'sh',
    ['-c', '"$0" "$1" closure "wide.mc:Less<64>" --primes | head -2', process.execPath, launcher],
    {
      cwd: folder,
      encoding: 'utf8',
    },
  );
  expect(stdout).toMatch(new RegExp(`^o: ${2n ** 64n - 1n} prime implicants\n  !a.*\n$`));
  const { status, json } = run('closure', 'wide.mc:Less<64>', '--primes', '--json', '--timeout', '0.3');
  expect([status, json.incomplete]).toEqual([3, 'out of time']);
});

test.each([
  ['wide.mc:Less<32>', 4 * 32],
  [`${join(root, 'specs/std/arithmetic.mc')}:Add<32>`, 11 * 32],
  [`${join(root, 'specs/gray.mc')}:Sort<16>`, 16 * 16],
])('the closure of %s takes a few gates a bit, and the file holds', (design, most) => {
  expect(run('closure', design, '-o', 'wide.aig', '--json').json.gates).toBeLessThanOrEqual(most);
  expect(run('check', 'wide.aig', '--closure-of', design).status).toBe(0);
});

test('a repaired netlist has its flip-flops again', () => {
  expect(run('closure', 'clocked.bench', '-o', 'repaired.bench', '--json').json.rebuilt).toEqual(['q.next']);
  expect(readFileSync(join(folder, 'repaired.bench'), 'utf8')).toMatch(/^q = DFF/m);
  expect(run('check', 'repaired.bench', '--closure-of', 'clocked.bench').status).toBe(0);
});

test.each([
  [['wide.mc:Less<32>', '--construction', 'primes'], `it has ${2 ** 32 - 1} prime implicants`],
  [['wide.mc:Less<32>', '--limit', 'synthesis=50'], 'over the limit of 50 gates'],
  [['wide.mc:Times<16>', '--limit', 'synthesis=100'], "at output 'p["],
])('a circuit that is too large is refused, and no file is touched: %s', (args, reason) => {
  const { status, stderr } = run('closure', ...args, '-o', 'keep.v');
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(readFileSync(join(folder, 'keep.v'), 'utf8')).toBe('as it was');
});

test.each([
  [['wide.mc:Less<8>'], 'a table takes at most 12'],
  [[MUX, '--input', 'a=1'], "no value is given for 'b', 's'"],
  [[MUX, '--primes', '--table'], 'cannot be used with'],
  [[MUX, '--primes', '--stable', 's'], 'give -o FILE'],
  [[MUX, '-o', 'mux.txt'], 'names no format'],
  [[MUX, '-o', 'mux.v', '--assume', 's == 0 && s == 1'], 'no input satisfies'],
])('bad usage is exit 2: %s', (args, message) => {
  const { status, stdout, stderr } = run('closure', ...args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect(existsSync(join(folder, 'mux.v'))).toBe(false);
});

describe.skipIf(!dataFolder)('on outside data', () => {
  test('the synthesised sorter is repaired', () => {
    const design = join(dataFolder, 'cases/sort8-synthesised.blif');
    expect(run('closure', design, '-o', 'sort8.blif', '--json').json.rebuilt).toHaveLength(12);
    expect(run('check', 'sort8.blif', '--closure-of', join(dataFolder, 'cases/sort8.v')).status).toBe(0);
  });
});
