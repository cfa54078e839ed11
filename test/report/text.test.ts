import { stripVTControlCharacters } from 'node:util';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { M, and } from '../../src/model/trit.js';
import { karnaughText } from '../../src/report/karnaugh.js';
import { linesText, tableLines } from '../../src/report/table.js';
import { checkText, simulationText, summaryText } from '../../src/report/text.js';
import { nameItems, wordItems } from '../../src/report/words.js';
import {
  HAZARD,
  clockedMux,
  mux,
  refuted,
  refutedEverywhere,
  resultOf,
  traceOf,
  wideMux,
} from './results.js';

const textOf = (fields) => checkText({ result: resultOf(fields) });

describe('checkText', () => {
  it.each([
    [{}, '✓ proved   A implements B'],
    [{ expected: 'refuted' }, '✗ proved   A implements B, but a refutation was expected'],
    [{ verdict: 'refuted' }, '✗ refuted  A implements B'],
    [{ verdict: 'refuted', expected: 'refuted' }, '✓ refuted  A implements B, as expected'],
    [
      { verdict: 'unknown', expected: 'refuted', reason: 'timed out' },
      '? unknown  A implements B: timed out',
    ],
  ])('gives %j one line', (fields, line) => expect(textOf(fields)).toBe(`${line}  (enumerate, 12 ms)\n`));

  it('tells a counterexample in full', () => {
    expect(checkText(refuted(mux(), HAZARD))).toMatchInlineSnapshot(`
      "✗ refuted  Mux implements closure(Mux)  (enumerate, 12 ms)

          inputs    a=1 b=1 s=M
          violates  o in closure(Mux)  (spec.mc:52)
          allowed   o=1
          got       o=M

          round   read          evaluate   write
          1       a=1 b=1 s=M   o=M        o=M

          How M reaches o:
          gate        net   source
          input       s     mux.mc:4
          NOT(M)            mux.mc:6
          AND(M, 1)         mux.mc:6
          OR(M, M)    o     mux.mc:6   ← not masked

          M should have been masked at the OR gate that drives o, mux.mc:6.
          That gate gives M, yet it is 1 however s resolves.

      "
    `);
  });

  it('tells a counterexample over rounds', () => {
    expect(checkText(refuted(clockedMux(), HAZARD, { rounds: 3 }))).toMatchInlineSnapshot(`
      "✗ refuted  Clocked implements closure(Clocked)  (enumerate, 12 ms)

          inputs    a=1 b=1 s=M
          violates  o in closure(Clocked)  (spec.mc:52)
          allowed   o=1
          got       o=M

          round   read                           evaluate               write
          1       a=1 b=1 s=1 earlier=0 held=0   earlier=1 held=1 o=0   earlier=1 held=1 o=0
          2       a=1 b=1 s=M earlier=1 held=1   earlier=M held=M o=1   earlier=M held=M o=1
          3       a=1 b=1 s=0 earlier=M held=M   earlier=0 held=M o=M   earlier=0 held=M o=M

          How M reaches o:
          round   gate          net    source
          2       mask1 input   s
          2       AND(M, 1)            clocked.mc:9
          2       OR(0, M)             clocked.mc:9   ← not masked
          3       local         held
          3       AND(M, 1)     o      clocked.mc:10

          M should have been masked at the OR gate in round 2, clocked.mc:9.
          That gate gives M, yet it is 1 however s resolves.

      "
    `);
  });

  it('lists what qualifies a proof', () => {
    const step = { verdict: 'proved', engine: 'sat' };
    expect(
      textOf({
        cells: 'ideal',
        notes: ['The verdict is about one lowering.'],
        obligations: [
          { ...step, kind: 'part', name: 'Sort implements Sorted' },
          { ...step, kind: 'assumption', name: 'u1' },
        ],
        precision: [{ word: 'hi', code: 'gray', precision: '1' }],
        crossCheck: 'bdd',
      }),
    ).toMatchInlineSnapshot(`
      "✓ proved   A implements B  (enumerate, 12 ms)
          cells        ideal (each cell is the closure of its function)
          note         The verdict is about one lowering.
          part         proved: Sort implements Sorted (sat)
          assumption   proved: u1 (sat)
          precision    hi (gray): 1
          cross-check  confirmed by bdd
      "
    `);
  });

  it('never leaves out an obligation that failed', () => {
    const obligations = Array.from({ length: 500 }, (_, i) => ({
      kind: 'assumption',
      name: `u${i}`,
      engine: 'sat',
      verdict: i === 400 ? 'refuted' : 'proved',
    }));
    expect(textOf({ obligations })).toMatch(/refuted: u400 .*\n.*proved: 459 more\n$/);
  });

  it('shows a conflict with its inputs', () => {
    const conflict = { property: 'specific', message: 'No value fits.', inputs: [{ x: 'M' }, { x: '0' }] };
    expect(textOf({ verdict: 'refuted', conflict })).toMatch(
      /not specific +No value fits\.\n +at +x=M\n +at +x=0\n/,
    );
  });

  it('says when an M was written as a stable value, and when a counterexample may not be minimal', () => {
    const { circuit, result } = refuted(mux(), HAZARD);
    const counterexamples = [{ ...result.counterexamples[0], outputs: { o: '0' }, minimal: false }];
    const text = checkText({ circuit, result: { ...result, counterexamples } });
    expect(text).toMatch(/s=M +o=M +o=0\n/);
    expect(text).toContain('o evaluates to M, which may be written as 0.');
    expect(text).toContain('Time ran out');
  });

  it('blames no gate for a warranted M or a wrong stable value', () => {
    expect(checkText(refuted(mux(), [0, 1, M]))).toContain('How M reaches o');
    expect(checkText(refuted(mux(), [0, 1, M]))).not.toContain('masked');
    expect(checkText(refuted(mux(), [0, 1, 0]))).not.toMatch(/How M|masked/);
  });

  it('shows the M among the operands of a wide gate', () => {
    const builder = new CircuitBuilder('Wide');
    builder.output(
      'o',
      builder.gate(
        Gate.And,
        [...'abcdefghi'].map((name) => builder.input(name)),
      ),
    );
    expect(checkText(refuted(builder.build(), [...Array(8).fill(1), M]))).toContain('AND(M, 8 × 1)');
  });

  it('does without the circuit', () => {
    expect(checkText({ result: refuted(mux(), HAZARD).result })).toMatch(/allowed +o=1\n +got +o=M\n\n$/);
  });

  it('stays short for a large design, and still names the instance to blame', () => {
    const text = checkText(refutedEverywhere(wideMux(1000, 10_000, 180_000)));
    expect(text.split('\n').length).toBeLessThan(130);
    for (const part of [
      '1000 refuted',
      'y[999:0]',
      's=M',
      'instance u0 (mux2_1)',
      'cells.v:6',
      '997 more counterexamples',
    ])
      expect(text).toContain(part);
  });

  it('differs only by colour when in colour', () => {
    const checked = refutedEverywhere(wideMux(4, 30));
    const colored = checkText(checked, { color: true });
    expect(colored).not.toBe(checkText(checked));
    expect(stripVTControlCharacters(colored)).toBe(checkText(checked));
  });

  it('loads no layout or page code', async () => {
    const { metafile } = await build({
      entryPoints: ['src/report/text.ts'],
      bundle: true,
      write: false,
      metafile: true,
    });
    expect(Object.keys(metafile.inputs).join()).not.toMatch(/node_modules|html|schematic|scene|style/);
  });
});

it('sums up a run in one line', () => {
  const unknown = { verdict: 'unknown', reason: '' };
  const summary = (...fields) => summaryText(fields.map(resultOf));
  expect(summary({}, { verdict: 'refuted', expected: 'refuted' })).toBe(
    '✓ 2 checks: 1 proved, 1 refuted as expected\n',
  );
  expect(summary({}, unknown)).toBe('? 2 checks: 1 proved, 1 unknown\n');
  expect(summary({ expected: 'refuted' }, unknown)).toBe(
    '✗ 2 checks: 1 proved against expectation, 1 unknown\n',
  );
});

it('shows the outcomes and rounds of a simulation', () => {
  expect(simulationText({ outcomes: [{ o: 'M' }], trace: traceOf(mux(), HAZARD, 1) })).toMatchInlineSnapshot(`
    "outputs  o=M
    Each M may also be written as 0 or as 1.

    round   read          evaluate   write
    1       a=1 b=1 s=M   o=M        o=M
    "
  `);
});

it('writes buses as words, and never lets a part pass for the whole', () => {
  const signals = { 'g[0]': '1', 'g[1]': 'M', 'g[2]': '0', 'h[4]': '1', 'h[5]': '0', 'h[7]': '1' };
  expect(wordItems(signals)).toEqual(['g=0M1', 'h[5:4]=01', 'h[7]=1']);
  expect(wordItems({ 'g[0]': '1', 'g[1]': 'M' }, { among: signals })).toEqual(['g[1:0]=M1']);
  expect(wordItems(signals, { room: 14, focus: 'h[7]' })).toEqual(['g=0M1', 'h[7]=1', '(+2 bits)']);
  expect(nameItems(Object.keys(signals), 10)).toEqual(['g[2:0]', 'h[5:4]', 'and 1 more']);
});

it('aligns a table', () => {
  expect(
    linesText(
      tableLines(
        [
          ['name', 'n'],
          ['é', '100'],
        ],
        { right: [1] },
      ),
    ),
  ).toBe('name    n\né     100\n');
});

it('draws a Karnaugh map with M between its neighbours', () => {
  expect(karnaughText(['a', 'b', 'c'], 'o', ([a, b]) => and(a, b))).toMatchInlineSnapshot(`
    "o │ b c
    a │ 00 0M 01 M1 11 1M 10 M0 MM
    ──┼───────────────────────────
    0 │  0  0  0  0  0  0  0  0  0
    M │  0  0  0  M  M  M  M  M  M
    1 │  0  0  0  M  1  1  1  M  M
    "
  `);
  const asked = new Set();
  karnaughText([...'abcdef'], 'o', (x) => asked.add(x.join('')) && 0);
  expect(asked.size).toBe(3 ** 6);
  expect(() => karnaughText([...'abcdefg'], 'o', () => 0)).toThrow('at most 6 inputs, not 7');
});
