import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { CLOCKED, MUX, WIDE } from './designs.ts';

const circuit = (body) => `circuit C {\n  input a\n  output o\n${body}\n}\n`;
const { folder, read, run } = workspace({
  'mux.mc': MUX,
  'wide.mc': WIDE,
  'clocked.bench': CLOCKED,
  'loop.bench': 'INPUT(a)\nOUTPUT(o)\no = AND(a, p)\np = NOT(o)\n',
  'undriven.mc': circuit('  wire w\n  o = a & w'),
  'twice.blif': '.model t\n.inputs a\n.outputs o\n.names a o\n1 1\n.names a o\n0 1\n.end\n',
  'cut.aag': 'aag 3 2 0 1 1\n2\n4\n6\n',
  'other.mc': circuit('  o = a'),
  'misspelt.mc': circuit('  wire early\n  early = a\n  o = erly'),
  'kept.html': 'old',
});
mkdirSync(join(folder, 'folder'));
symlinkSync('mux.mc', join(folder, 'link.mc'));

describe('bad input is exit 2 with its cause, and nothing else', () => {
  test.each([
    ['check loop.bench', /loop\.bench:\d+: combinational loop through .*'o'/],
    ['check undriven.mc:C', /undriven\.mc:\d+.*'w' is undriven/],
    ['check twice.blif', /twice\.blif:6: .*driven twice/],
    ['check wide.mc:Wide --closure-of mux.mc:Select', /width mismatch: input 'a'/],
    ['check other.mc:C --closure-of mux.mc:Select', /port mismatch: .*'b', 's'/],
    ['check cut.aag', /cut\.aag.*cut off/],
    ['check mux.mc:Mux --assume a==M --stable a', /no input satisfies the assumptions/],
    ['check mux.mc', /nothing to check/],
    ['check misspelt.mc:C', /misspelt\.mc:6:7: .*did you mean 'early'\?\n {2}6 \| {3}o = erly\n {4}\| {7}\^/],
    ['check absent.bench', /absent\.bench: .*no such file/],
    ['check mux.mc:Select', /is a function/],
    ['check mux.mc:Mux --stable t', /no input 't'/],
    ['check mux.mc:Mux --rounds 0', /--rounds.*at least 1/],
    ['check mux.mc:Mux --timeout soon', /--timeout/],
    ['check mux.mc:Mux --solver ./absent', /absent/],
    ['check mux.mc:Mux --encoding onehot', /did you mean 'one-hot'/],
    ['check mux.mc:Mux --precision o', /WORD:CODE/],
    ['check mux.mc:Mux --shard 3/2', /K from 1 to N/],
    ['check mux.mc:Mux --html folder', /it is a folder/],
    ['check mux.mc:Mux --html a.out --junit a.out', /named for two outputs/],
    ['check clocked.bench --limit gates=3', /--limit gates=N/],
    ['chek', /Did you mean check/],
    ['simulate mux.mc:Mux --input a=1', /no value is given for 'b', 's'/],
    ['simulate mux.mc:Mux --input a=2 --default 0', /0, 1 and M/],
    ['simulate wide.mc:Wide --input a=01 --default 0', /width mismatch/],
    ['simulate mux.mc:Mux --from a=1 --default 0', /go together/],
    ['simulate mux.mc:Mux --from s=0 --to s=1 --default 1', /not disjoint/],
    [
      'simulate wide.mc:Wide --from a=000000,b=000000 --to a=111111,b=111111 --default 0 --limit gates=300',
      /pivotal sequence is over/,
    ],
    ['export mux.mc:Mux -o link.mc', /also an input/],
    ['export mux.mc:Mux -o mux.txt', /names no format/],
    ['export mux.mc:Mux -o mux.v --stable s', /--stable is for a check/],
    ['export clocked.bench -o c.v --rounds 2', /use --unroll/],
    ['export clocked.bench -o c.v --unroll 2 --mask0 s', /cannot be unrolled: a masking register \('s'\)/],
  ])('%s', (line, cause) => {
    const { status, stdout, stderr } = run(...line.split(' '));
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  });

  test('an output file stays as it was', () => {
    expect(run('check', 'loop.bench', '--html', 'kept.html').status).toBe(2);
    expect(read('kept.html')).toBe('old');
  });

  test.skipIf(process.getuid?.() === 0)('a folder without permission is refused before any work', () => {
    chmodSync(join(folder, 'folder'), 0o500);
    expect(run('check', 'mux.mc:Mux', '--html', 'folder/page.html')).toMatchObject({ status: 2, stdout: '' });
  });
});

test("each command's help has an example", () => {
  const commands = run('--help').stdout.match(/(?<=^ {2})\w+(?= {2,}|$)/gm);
  expect(commands.toSorted()).toEqual(['bench', 'check', 'closure', 'export', 'merge', 'simulate', 'synth']);
  for (const command of commands)
    expect(run(command, '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(new RegExp(`Examples:\n[^]*^ {2}metaprove ${command}`, 'm')),
    });
});
