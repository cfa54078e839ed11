import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/model/errors.js';
import { check, checkText, claimOf, expectReal, verdictsOf } from './support.js';

const SORTED = 'using PrefixSort<8> implements Sorted<8>';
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
    'check MuxTree<Cmux, 2, 2> implements closure(SelectOne<2, 2>) using Cmux<2> implements Containing<2>',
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

const COPY = 'circuit Copy { input a; output o; o = !!a }';
const PAIR = 'circuit Pair { input a; output o[2]; o = {Copy(a), Copy(a)} }';
const COPIED = 'spec Copies { input a; output o; ensure o in res(a) }';

describe('no false proof from', () => {
  test.each([
    [
      'two instances that assume what the other ensures',
      `circuit Both { input a, b; output o, p; o = !!a; p = !!b }
       spec Calm { input a, b; output o, p; assume stable(a, b); ensure stable(o, p) }
       circuit Top { input x; output y; wire u, v, w
         {u, y} = Both(x, v); {v, w} = Both(u, u) }
       spec S { input x; output y; ensure stable(y) }
       check Top implements S using Both implements Calm`,
    ],
    [
      'outputs that resolve independently',
      `${COPY} ${COPIED}
       circuit Top { input a; output o[2]; let c = Copy(a); o = {c, c} }
       spec S { input a; output o[2]; ensure o[0] == o[1] }
       check Top implements S using Copy implements Copies`,
    ],
    [
      'a contract that would prove itself',
      `${COPY} ${PAIR}
       spec S { input a; output o[2]; ensure stable(o) }
       check Pair implements S using Pair implements S`,
    ],
    [
      'two words that share a bit, so that their maximum is always 3',
      `function Larger { input g[2], t[3]; output o[2]; o = encode(max(decode(g, gray), decode(t, thermometer)), gray, 2) }
       circuit Part { input g[2], t[3]; output o[2]; o = ideal(Larger(g, t)) }
       circuit Top { input x[4]; output o[2]; o = Part(x[3:2], x[2:0]) }
       spec S { input x[4]; output o[2]
         assume precision(x[3:2], gray) <= 1 && precision(x[2:0], thermometer) <= 1
         ensure o in closure(Larger(x[3:2], x[2:0])) }
       check Top implements S using Part implements closure(Larger)`,
    ],
    [
      'a number that wraps in a narrower word',
      `function Cut { input g[3]; output o[2]; o = encode(decode(g, gray), gray, 2) }
       function Widen { input g[2]; output o[3]; o = encode(decode(g, gray), gray, 3) }
       circuit A { input g[3]; output o[2]; o = ideal(Cut(g)) }
       circuit B { input g[2]; output o[3]; o = ideal(Widen(g)) }
       circuit Top { input g[3]; output o[3]; o = B(A(g)) }
       spec S { input g[3]; output o[3]; assume precision(g, gray) <= 1; ensure o in closure(g) }
       check Top implements S using A implements closure(Cut) using B implements closure(Widen)`,
    ],
    [
      'a rank that passes through plain binary',
      `circuit Top { input t[7]; output o[7]; o = FromBinary<3>(ToBinary<3>(t)) }
       spec Counts { input t[7]; output b[3]; assume precision(t, thermometer) <= 1; ensure b in closure(Count<3>(t)) }
       spec S { input t[7]; output o[7]; assume precision(t, thermometer) <= 1; ensure o in closure(t) }
       check Top implements S using ToBinary<3> implements Counts using FromBinary<3> implements closure(Unary<3>)`,
    ],
    [
      'a function that is a maximum only on 0 and 1',
      `circuit Or { input g[2], h[2]; output o[2]; o = g | h }
       circuit Top { input g[2], h[2]; output o[2]; o = Or(g, h) }
       spec S { input g[2], h[2]; output o[2]
         assume precision(g, gray) <= 1 && precision(h, gray) <= 1
         ensure o in closure(encode(max(decode(g, gray), decode(h, gray)), gray, 2)) }
       check Top implements S using Or implements closure(Or)`,
    ],
    [
      'a precision that is ensured only at times',
      `circuit Pass { input g[2], s; output o[2]; o = g ^ s }
       spec Steady { input g[2], s; output o[2]
         assume precision(g, gray) <= 1; ensure precision(o, gray) <= 1 || s != 0 }
       circuit Top { input g[2], s; output o[2]; o = Pass(g, s) }
       spec S { input g[2], s; output o[2]; assume precision(g, gray) <= 1; ensure precision(o, gray) <= 1 }
       check Top implements S using Pass implements Steady`,
    ],
  ])('%s', async (_, text) => expect((await checkText(text)).verdict).toBe('refuted'));

  test('an instance that only bears the name of the part', async () => {
    const files = {
      'other.mc':
        'circuit Gate { input a, b; output o; o = a | b }\ncircuit Top { input a, b; output o; o = Gate(a, b) }',
    };
    const wrong = await claimOf(
      'import "./other.mc"\ncheck Top implements closure(Gate) using Gate implements closure(Gate)',
      files,
    );
    const and = await claimOf(
      'circuit Gate { input a, b; output o; o = a & b }\ncheck Gate implements closure(Gate)',
    );
    const found = await check({ ...wrong, spec: and.spec, using: [and] });
    expect(found.verdict).toBe('refuted');
  });

  test('assumptions that nothing satisfies, in the whole or in a contract', async () => {
    await expect(
      checkText(`check Network<7, 8> implements Ascending<7, 8> assuming x[0] == "M0000000" ${SORTED}`),
    ).rejects.toThrow(InputError);
    await expect(
      checkText(`${COPY} ${PAIR}
        spec Never { input a; output o; assume a == 0 && a == 1; ensure o == 0 }
        check Pair implements closure(Pair) using Copy implements Never`),
    ).rejects.toThrow(/no input satisfies the assumptions of Never/);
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
