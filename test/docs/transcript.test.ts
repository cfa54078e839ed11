import { expect, test } from 'vitest';
import { blocksOf, commandsOf, fits } from './transcript.ts';

test.each([
  ['a\nb\n', 'a  \nb\n\n', true],
  ['a\n', 'a\nb\n', false],
  ['', 'a\n', false],
  ['a\n...\nd\n', 'a\nb\nc\nd\n', true],
  ['a\n...\nd\n', 'a\nd\n', true],
  ['a\n...\nd\n', 'a\nd\ne\n', false],
  ['x\n...\n', 'a\n', false],
  ['a ... (z)\n', 'a b c (z)\n', true],
  ['✓ proved  A  (bdd, 3 ms)\n', '✓ proved  A  (simulation+sat, 1.2 s)\n', true],
  ['✓ proved  A  (bdd, 3 ms)\n', '✗ refuted  A  (bdd, 3 ms)\n', false],
])('the page %j and the output %j fit: %s', (shown, printed, expected) => {
  expect(fits(shown, printed)).toBe(expected);
});

test('blocks carry their files, needs and commands', () => {
  const page = '```verilog file=a.v\nmodule\n```\n\n```console needs=x,y\n$ a \\\n  b\nout\n$ c\n```\n';
  const [input, transcript] = blocksOf(page);
  expect(input).toMatchObject({ file: 'a.v', text: 'module\n' });
  expect(transcript).toMatchObject({ language: 'console', line: 5, needs: ['x', 'y'] });
  expect(commandsOf(transcript.text)).toEqual([
    { command: 'a \\\n  b', output: 'out\n' },
    { command: 'c', output: '' },
  ]);
});
