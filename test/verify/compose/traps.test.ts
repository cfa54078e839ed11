// Each claim here would get a wrong answer if composition overlooked the one thing that its title names.
import { expect, test } from 'vitest';
import { goalsOf } from '../../../src/encode/goals.js';
import { CircuitBuilder } from '../../../src/model/builder.js';
import { Gate } from '../../../src/model/circuit.js';
import { closure, functionOf } from '../../../src/model/closure.js';
import { InputError } from '../../../src/model/errors.js';
import { Composer } from '../../../src/verify/compose/composer.js';
import { decide } from '../../../src/verify/decide.js';
import { DEFAULT_SETTINGS } from '../../../src/verify/settings.js';
import { designOf } from '../../language/support.js';
import { COPIED, COPY, PAIR, SORTED, check, checkText, claimOf } from './support.js';

const [A, B] = ['decode(a, gray)', 'decode(b, gray)'];
const gray = (number) => `encode(${number}, gray, 3)`;
const is = (number) => `o in closure(${gray(number)})`;
const MAXIMUM = gray(`max(${A}, ${B})`);
const SHARP = 'precision(a, gray) <= 1 && precision(b, gray) <= 1';
const PRECISE = 'precision(o, gray) <= 1';

/** One instance of a part that is the closure of `body`, between words of three bits. */
function around({
  body = 'a',
  contract = `ensure o in closure(${body})`,
  args = 'a, b',
  assume = SHARP,
  ensure,
}) {
  const ports = 'input a[3], b[3]; output o[3]';
  return `function F { ${ports}; o = ${body} }
    circuit Part { ${ports}; o = ideal(F(a, b)) }
    spec Contract { ${ports}; ${contract} }
    circuit Top { ${ports}; o = Part(${args}) }
    spec S { ${ports}; assume ${assume}; ensure ${ensure} }
    check Top implements S using Part implements Contract`;
}

test('the frame of the traps is proved by rank where it is right', async () => {
  const { obligations } = await checkText(
    around({ body: MAXIMUM, args: '!!a, b', ensure: is(`max(${B}, ${A})`) }),
  );
  expect(obligations.at(-1)).toMatchObject({ verdict: 'proved', engine: 'ranks' });
});

test.each([
  ['a negated comparison', { body: `!(${A} < ${B}) ? a : b`, ensure: is(`min(${A}, ${B})`) }],
  ['a choice that is no selection', { body: gray(`${A} < ${B} ? ${B} : 0`), ensure: is(B) }],
  ['another code', { body: `encode(${A}, binary, 3)`, ensure: is(A) }],
  [
    'a negative number',
    {
      body: gray(`max(decode(${gray(`min(${A}, -1)`)}, gray), ${B})`),
      ensure: is(`max(min(${A}, -1), ${B})`),
    },
  ],
  ['the rank of a constant word', { body: MAXIMUM, args: 'a, "011"', ensure: is(`max(${A}, 4)`) }],
  ['the order of constants', { body: gray(`min(${A}, 2)`), ensure: is(`min(${A}, 2, 1)`) }],
  [
    'stable bits that are no thermometer',
    { assume: 'stable(a, b)', ensure: 'precision(o, thermometer) <= 1' },
  ],
  ['a selection that is not stable', { ensure: 'stable(o)' }],
  ['precision 0', { ensure: 'precision(o, gray) <= 0' }],
  ['a strict bound', { contract: `assume ${SHARP}; ensure precision(o, gray) < 2`, ensure: 'stable(o)' }],
  [
    'a loose bound in a contract',
    { body: 'a ^ b', contract: 'ensure precision(o, gray) <= 7', ensure: PRECISE },
  ],
  ['a loose bound on an input', { assume: 'precision(a, gray) <= 3', ensure: PRECISE }],
  [
    'one assumption of two',
    {
      body: MAXIMUM,
      contract: `assume ${SHARP}; ensure ${PRECISE}`,
      assume: 'precision(a, gray) <= 1',
      ensure: PRECISE,
    },
  ],
  [
    'a function that is a maximum only on 0 and 1',
    { body: 'a | b', assume: 'stable(a, b)', ensure: 'o in closure(encode(max(a, b), binary, 3))' },
  ],
  ['gates that lose precision', { body: MAXIMUM, args: '!a, b', ensure: PRECISE }],
  ['gates that look like others', { body: MAXIMUM, args: '!!a, !b', ensure: PRECISE }],
])('%s', async (_, trap) => expect((await checkText(around(trap))).verdict).toBe('refuted'));

test.each([
  ['a constant M', 'input a', 'o = Copy(M)', 'o == 0'],
  ['the initial value of a register', 'input a', 'local q = 1; q <- q; o = Copy(q)', 'o == 0'],
  ['a mask that drops late', 'input a: mask0', 'o = Copy(a)', 'a == M => o == 1'],
])('%s', async (_, input, body, ensure) => {
  const text = `${COPY} ${COPIED}
    circuit Top { ${input}; output o; ${body} }
    spec S { input a; output o; ensure ${ensure} }
    check Top implements S in 2 rounds using Copy implements Copies`;
  expect((await checkText(text)).verdict).toBe('refuted');
});

test.each([
  ['part', (task) => task.spec.name === 'Sorted<2>'],
  ['step', (task) => task.spec.name !== 'Sorted<2>'],
])('an undecided %s', async (_, isHard) => {
  const claim = await claimOf(
    'check Network<3, 2> implements Ascending<3, 2> using PrefixSort<2> implements Sorted<2>',
  );
  const decider = async (task, settings) =>
    isHard(task) || task.spec.name === claim.spec.name
      ? { goals: goalsOf(task.spec), decisions: new Map(), reason: 'out of memory' }
      : decide(task, settings);
  const { goals, decisions, reason } = await new Composer(claim.using, decider).decide(
    claim,
    1,
    DEFAULT_SETTINGS,
  );
  expect(decisions.size).toBeLessThan(goals.length);
  expect(reason).toBe('out of memory');
});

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

test.each(['Zero', 'One', 'Buffer', 'Not', 'And', 'Nand', 'Or', 'Nor', 'Xor', 'Xnor', 'Ideal'])(
  'a %s gate that feeds an instance keeps its meaning',
  async (name) => {
    const copy = await claimOf(`${COPY} ${COPIED} check Copy implements Copies`);
    const { function: select } = await designOf('function F { input a, b, s; output o; o = s ? b : a }');
    const builder = new CircuitBuilder('Top');
    const inputs = ['a', 'b', 'c'].map((input) => builder.input(input));
    const operands = inputs.slice(0, { Zero: 0, One: 0, Buffer: 1, Not: 1 }[name] ?? 3);
    const gate =
      name === 'Ideal'
        ? builder.ideal({ function: select, output: 0 }, operands)
        : builder.gate(Gate[name], operands);
    builder.output('o', builder.instance(copy.circuit, 'u', [gate])[0]);
    const circuit = builder.build();
    const { obligations } = await check({
      circuit,
      spec: closure(functionOf(circuit)),
      rounds: 1,
      using: [copy],
    });
    expect(obligations.at(-1)).toMatchObject({ kind: 'whole', verdict: 'proved' });
  },
);
