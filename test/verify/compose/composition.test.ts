import { describe, expect, test } from 'vitest';
import { COPY, PAIR, SORTED, check, checkText, claimOf, expectReal, verdictsOf } from './support.js';

const WORDS = 'input x[7][8]; output y[7][8]';
const SHARP = 'forall i in 0..7: precision(x[i], gray) <= 1';
const ASCENDING = 'forall i in 0..7: y[i] in closure(encode(nth(i, decode(x, gray)), gray, 8))';

describe('ranks prove what no flat check can', () => {
  test.each([
    [
      'a contract that is a closure',
      'check Network<7, 8> implements Ascending<7, 8> using PrefixSort<8> implements closure(Sort<8>)',
    ],
    [
      'the closure of another circuit',
      'check Network<7, 8> implements Ascending<7, 8> using PrefixSort<8> implements closure(SerialSort<8>)',
    ],
    [
      'gates without a contract',
      `circuit Top { ${WORDS}; y = !!Network<7, 8>({x[6:2], SerialSort<8>(x[0], x[1])}) }
       check Top implements Ascending<7, 8> ${SORTED}`,
    ],
    [
      'registers between the parts',
      `circuit Top { ${WORDS}; local q[7][8] = M; q <- Network<7, 8>(x); y = Network<7, 8>(q) }
       check Top implements Ascending<7, 8> in 2 rounds ${SORTED}`,
    ],
    [
      'assumptions in other words',
      `spec S { ${WORDS}; assume metastable(x[6:1]) == 0 && !(precision(x[0], gray) > 1); ensure ${ASCENDING} }
       check Network<7, 8> implements S ${SORTED}`,
    ],
    [
      'a median of minima and maxima, with a constant',
      `circuit Top { input a[8], b[8]; output m[8]; m = Network<3, 8>({a, b, "00000110"})[1] }
       spec S { input a[8], b[8]; output m[8]
         assume precision(a, gray) <= 1 && precision(b, gray) <= 1
         ensure m in closure(encode(max(min(decode(a, gray), decode(b, gray)), min(4, max(decode(a, gray), decode(b, gray)))), gray, 8)) }
       check Top implements S ${SORTED}`,
    ],
    [
      'a change of code that has no contract',
      `circuit Top { input t[5][15]; output o[15]; wire g[5][4]
         for i in 0..5 { g[i] = ToGray<4>(t[i]) }
         o = ToThermometer<4>(Network<5, 4>(g)[2]) }
       spec S { input t[5][15]; output o[15]
         assume forall i in 0..5: precision(t[i], thermometer) <= 1
         ensure o in closure(encode(nth(2, decode(t, thermometer)), thermometer, 15)) }
       check Top implements S using PrefixSort<4> implements Sorted<4>`,
    ],
  ])('%s', async (_, text) => {
    const found = await checkText(text);
    expect(found).toMatchObject({ verdict: 'proved', engine: 'composition' });
    expect(found.obligations.at(-1)).toMatchObject({ kind: 'whole', verdict: 'proved', engine: 'ranks' });
  });
});

test('a part is proved once, from its own parts, and each obligation rests on those before it', async () => {
  const { obligations } = await checkText(`
    circuit Twice { input x[3][8]; output y[3][8]; y = Network<3, 8>(Network<3, 8>(x)) }
    check Twice implements Ascending<3, 8> using Network<3, 8> implements Ascending<3, 8> ${SORTED}`);
  expect(obligations.map(({ kind }) => kind).join(' ')).toBe(
    'part assumption assumption assumption whole part assumption assumption whole',
  );
  expect(obligations.every(({ verdict }) => verdict === 'proved')).toBe(true);
});

test('contracts about single bits need no ranks', async () => {
  const found = await checkText(
    'check MuxTree<Cmux, 2, 1> implements closure(SelectOne<2, 1>) using Cmux<1> implements Containing<1>',
  );
  expect(found).toMatchObject({ verdict: 'proved', engine: 'composition' });
});

describe('broken twins are refuted on the gates', () => {
  test.each([
    ['a missing comparator', 'UnfinishedNetwork<8> implements Ascending<4, 8>', SORTED, undefined],
    ['two swapped wires', 'CrossedNetwork<7, 8> implements Ascending<7, 8>', SORTED, undefined],
    ['one plain multiplexer', 'LeakyNetwork<7, 8> implements Ascending<7, 8>', SORTED, undefined],
    [
      'a part that breaks its contract',
      'Batcher<LeakySort, 7, 8> implements Ascending<7, 8>',
      'using LeakySort<8> implements Sorted<8>',
      'part',
    ],
    ['an assumption that fails', 'Network<7, 8> implements AscendingFromOneM<7, 8>', SORTED, 'assumption'],
  ])('%s', async (_, question, using, culprit) => {
    const claim = await claimOf(`check ${question} ${using}`);
    const found = await check(claim);
    expect(found.verdict).toBe('refuted');
    expect(found.counterexamples).toHaveLength(1);
    expectReal(claim, found.counterexamples[0]);
    if (culprit) expect(verdictsOf(found, culprit)).toContain('refuted');
  });
});

describe('no false alarm from', () => {
  test('a contract that is too weak', async () => {
    const found = await checkText(`${COPY} ${PAIR}
      spec Weak { input a; output o; ensure stable(a) => stable(o) }
      check Pair implements closure(Pair) using Copy implements Weak`);
    expect(found).toMatchObject({ verdict: 'proved', counterexamples: [] });
    expect(found.obligations.at(-1)).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringMatching(/contracts allow/),
    });
  });

  test('a part that breaks its contract where the whole never takes it', async () => {
    const found =
      await checkText(`check Batcher<LeakySort, 2, 3> implements Ascending<2, 3> assuming stable(x)
      using LeakySort<3> implements Sorted<3>`);
    expect(found.verdict).toBe('proved');
    expect(verdictsOf(found, 'part')).toEqual(['refuted']);
    expect(found.notes).toEqual([expect.stringMatching(/^LeakySort<3> keeps its gates/)]);
  });
});

test('a contract that nothing uses is named', async () => {
  const { verdict, notes } = await checkText(`check Network<2, 2> implements Ascending<2, 2> ${SORTED}`);
  expect(verdict).toBe('proved');
  expect(notes).toEqual([expect.stringMatching(/'PrefixSort<8> implements Sorted<8>' is not used/)]);
});

test.each([
  ['out of time', { deadline: 0 }],
  ['interrupted', { signal: AbortSignal.abort() }],
])('%s is unknown', async (reason, settings) => {
  const text = `spec S { ${WORDS}; assume ${SHARP}; ensure ${ASCENDING} } check Network<7, 8> implements S ${SORTED}`;
  expect(await checkText(text, settings)).toMatchObject({ verdict: 'unknown', reason });
});
