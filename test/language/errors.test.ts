import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { load } from './support.js';

const PARTS = `
circuit Gate { input a, b; output o = a & b }
circuit Wide<N> { input x[N]; output o = x[0] }
circuit Held { input a: mask0; local q = 0; q <- a; output o = q }
function Both { input a, b; output o = a & b }
spec Any { input a, b; output o }`;

/** `marked` has an `@` before the character at which the error must point. */
async function expectError(marked, reason, limits = {}) {
  const text = marked.replace('@', '');
  const error = await load(text + PARTS, {}, limits)
    .then((module) => (module.checks.length > 0 ? module.checks[0].claim() : module.design('D')))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.reason).toContain(reason);
  if (text === marked) return;
  const before = marked.slice(0, marked.indexOf('@')).split(/\r?\n/);
  expect(error.location).toEqual({
    file: 'main.mc',
    line: before.length,
    column: before.at(-1).length + 1,
    text: text.split(/\r?\n/)[before.length - 1],
  });
}

const within = (kind) => (body, reason) =>
  expectError(`${kind} D {\r\n  input sel, w[4]; output o\r\n  ${body}\r\n}`, reason);

describe('an error names its cause and points at it', () => {
  it.each([
    ['o = @sle', "unknown name 'sle'; did you mean 'sel'?"],
    ['o = @Gat(sel, sel)', "did you mean 'Gate'?"],
    ['@wrie t', "did you mean 'wire'?"],
    ['input m: @mask2', "did you mean 'mask0'?"],
    ['o = @~sel', "negation is written '!'"],
    ['o = sel @/* why */', "a comment starts with '#' or '//'"],
    ['o = @"2"', 'consists of 0, 1 and M'],
    ['o = @"0', 'is not closed on its line'],
    ['o = @0M1', 'goes between double quotes'],
    ['o = @(sel & sel', "this '(' is never closed"],
    ['o = sel @sel', 'expected the end of the statement'],
    ['wire @sel', "'sel' is declared twice (first on line 2)"],
    ['let @{a, b} = w[1:0]', "declare these with 'wire'"],
    ['for i in 0..2 { @input x }', 'a port cannot be declared inside'],
    ['@ensure o == 1', "a circuit cannot have 'ensure'"],
    ['@sel = 1', 'is an input, so it cannot be driven'],
    ['@o <- sel', 'is no local register'],
    ['local q = 0; @q = sel', "give it its next value with '<-'"],
    ['local @q', 'needs an initial value'],
    ['local q = @sel; q <- 0; o = q', 'the initial value must be a constant'],
    ['local @q = 0; o = q', "local 'q' is undriven"],
    ['wire @t; o = t', "'t' is undriven"],
    ['o = 1\n  @o = sel', "'o' is driven twice (first on line 3)"],
    ['wire t; o = t\n  @t = !t & sel', "combinational loop through 't'"],
    ['wire t; o = t\n  @t = Gate(t, sel)', 'combinational loop through'],
    ['let a = b; let b = @a; o = a', 'it depends on itself'],
    ['@o = w', 'width mismatch: the value has 4 bits, but must have 1'],
    ['@o = 2', '2 does not fit in 1 bit'],
    ['o = (w @& w[1:0])[0]', 'width mismatch'],
    ['o = w[@4]', 'index 4 is out of range: the last is 3'],
    ['o = w[@0:3]', 'most significant end first'],
    ['wire t[1 @- 2]; o = 0', 'a width cannot be negative'],
    ['o = w[1 @/ 0]', 'division by zero'],
    ['o = sel @? 0 : 1', 'does not say which gates to use'],
    ['o = w @== 0', 'does not say which gates to use'],
    ['o = sel @&& sel', "'&&' is no gate"],
    ['if @sel { o = 1 }', 'needs a constant condition'],
    ['o = @Gate(sel)', 'Gate takes 2 arguments, not 1'],
    ['o = Gate(sel, @w)', "the argument for 'b' has 4 bits"],
    ['o = @Wide(w)', 'Wide<N> takes 1 parameter, not 0'],
    ['o = @Both(sel, sel)', 'use ideal(Both(...))'],
    ['o = @Any(sel, sel)', 'is a spec, which cannot be called'],
    ['o = @Held(sel)', "must be an input declared ': mask0'"],
    ['o = ideal(@Held(sel))', 'has local registers'],
    ['o = @D(sel, w)', 'endless recursion: D contains itself'],
  ])('in a circuit: %s', within('circuit'));

  it.each([
    ['@o = M', 'cannot mention M'],
    ['o = @stable(w)', 'belongs in a predicate'],
    ['o = @w ? 0 : 1', 'a condition is one bit, not 4 bits'],
    ['o = decode(w, @grey) > 1', "did you mean 'gray'?"],
    ['o = @decode(w)', 'decode is written decode(word, code)'],
    ['o = 1 < w @< 3', 'comparisons do not chain'],
    ['o = @nth(2, w, w)', 'there is no rank 2 among 2 numbers'],
    ['o = w @% 3', 'a constant power of 2'],
    ['o = 1 @<< w - 1', 'can be negative'],
    ['@local q = 0', "a function cannot have 'local'"],
    ['wire @t; o = t', "'t' is undriven"],
    ['o = 1; @o = 0', "'o' is driven twice"],
    ['@o = !o', "combinational loop through 'o'"],
  ])('in a function: %s', within('function'));

  it.each([
    ['@ensrue o == 1', "did you mean 'ensure'?"],
    ['@o = sel', 'a spec assigns nothing'],
    ['ensure o @= 1', "a comparison is written '=='"],
    ['ensure @sel => o == 1', 'found a bit, which may be M'],
    ['ensure o in @rse(sel)', "did you mean 'res'?"],
    ['ensure w @== M', 'width mismatch'],
    ['ensure o @== 2', '2 does not fit in 1 bit'],
    ['ensure stable(o) @<=> stable(w)', "compared with '=='"],
    ['ensure o == @Both(sel, sel)', 'write closure(Both(...))'],
    ['ensure sel in @closure(!o)', 'this one mentions an output'],
    ['assume @o == 1', 'an assumption is about the inputs'],
  ])('in a spec: %s', within('spec'));

  it.each([
    ['@circiut D { }', "did you mean 'circuit'?"],
    ['circuit D {\n@spec S { }', "is a '}' missing above?"],
    ['circuit D { output @o }', "'o' is undriven"],
    ['let @N = !M', 'names a number or a quoted word'],
    ['let @Gate = 1', 'also the name of a definition'],
    ['check Gate @implments Any', "did you mean 'implements'?"],
    ['check Gate implements @Anny', "did you mean 'Any'?"],
    ['check Gate implements @Both', 'did you mean closure(Both)?'],
    ['check @Both implements Any', 'only a circuit implements a spec'],
    ['circuit D { input a, b }\ncheck @D implements closure(D)', 'has no outputs'],
    ['check Wide<2> implements @Any', 'port mismatch'],
    ['check Wide<2> implements closure(@Wide<3>)', "width mismatch: input 'x' has 3 bits"],
    ['check Gate implements Any in @0 rounds', 'at least 1 round'],
    ['check Gate implements Any assuming @o == 1', "'o' is an output"],
    ['check Gate implements Any expect @refutd', "did you mean 'refuted'?"],
    ['check Any is natural @in 2 rounds', "does not go with 'is natural'"],
  ])('in a file: %s', (text, reason) => expectError(text, reason));
});

describe('a limit', () => {
  const circuit = (body) => `circuit D { input a; output o; ${body} }`;

  it.each([
    ['width', circuit('wire w[10 ** 12]')],
    ['width', circuit('wire w[10 ** 6][10 ** 6]')],
    ['width', circuit('wire w[9 ** 9 ** 9]')],
    ['width', 'function D { input a[40]; output o = 1 << a }'],
    ['nesting', circuit(`o = ${'('.repeat(200_000)}a${')'.repeat(200_000)}`)],
    ['nesting', circuit(`o = ${'!'.repeat(200_000)}a`)],
    ['nesting', circuit('if true {'.repeat(200_000))],
    ['gates', circuit('for i in 0..10 ** 5 { for j in 0..10 ** 5 { } }')],
    ['gates', 'spec D { ensure forall i in 0..10 ** 12: true }'],
    [
      'gates',
      `${circuit('o = E<40>(a)')}\ncircuit E<N> { input a; output o = N == 0 ? !a : E<N - 1>(E<N - 1>(a)) }`,
    ],
    ['recursion', `${circuit('o = E<0>(a)')}\ncircuit E<N> { input a; output o = E<N + 1>(a) }`],
    ['rounds', 'check Gate implements Any in 10 ** 9 rounds'],
  ])('on %s refuses case %#', (limit, text) => expectError(text, `raise it with --limit ${limit}=N`));

  it('can be changed', () => expectError(circuit('wire w[@9]'), 'over the limit of 8', { width: 8 }));

  it('does not bound a chain of names, which takes no room on the call stack', async () => {
    const chain = Array.from({ length: 20_000 }, (_, k) => `let n${k + 1} = !n${k}`).join('\n');
    const module = await load(circuit(`o = n20000; let n0 = a\n${chain}`));
    expect(module.design().dag.kinds).toHaveLength(20_001);
  });
});
