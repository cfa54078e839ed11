// The files in stored/ were each made with one release, and are never made again: every later one must open them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { metaprove, root } from '../support/cli.ts';

const cwd = join(root, 'test/cli/stored');

test.each([
  [['check', 'version-1.mc', '--each-output']],
  [['merge', 'version-1.shard-1.json', 'version-1.shard-2.json']],
])('%j gives the verdicts that it gave', (args) => {
  const { status, json } = metaprove([...args, '--json'], { cwd });
  expect(status).toBe(0);
  expect(json.checks.map(({ verdict }) => verdict)).toEqual([
    'refuted',
    'proved',
    'proved',
    'refuted',
    'proved',
  ]);
  expect(json.checks[0].outputs).toEqual({ 'o[0]': 'refuted', 'o[1]': 'proved' });
  expect(json.checks[0].counterexamples[0].inputs.s).toBe('M');
});
