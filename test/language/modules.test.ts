import { describe, expect, it } from 'vitest';
import { parseBench } from '../../src/formats/bench.js';
import { readOptions } from '../formats/support.js';
import { load, oracleVerdict, valuesOf } from './support.js';

const PARTS = `
circuit Mux { input a, b, s; output o = !s & a | s & b }
circuit Cmux { input s, b, a; output o = Mux(a, b, s) | a & b }
circuit Late { input a, b, s; local q = 0; q <- Cmux(s, b, a); output o = q }
function Select { input a, b, s; output o = s ? b : a }
spec Selecting { input a, b, s; output o; ensure s == 0 => o in res(a); ensure s == 1 => o in res(b) }
spec Ones { input a, b, s; output o; ensure a & b == 1 => o == 1 }
spec Stable { input a, b, s; output o; ensure stable(a, b, s) => o == closure(Select(a, b, s)) }
`;
const checkOf = async (text) => (await load(`${PARTS}check ${text}`)).checks[0];

describe('a check', () => {
  it.each([
    ['Mux implements Selecting', 'proved'],
    ['Mux implements closure(Select)', 'refuted'],
    ['Cmux implements closure(Select)', 'proved'],
    ['Mux implements closure(Mux)', 'refuted'],
    ['Cmux implements closure(Mux)', 'proved'],
    ['Mux implements Stable', 'proved'],
    ['Mux implements closure(Selecting)', 'proved'],
    ['Mux implements closure(Ones)', 'refuted'],
    ['Cmux implements closure(Ones)', 'proved'],
    ['Mux implements closure(Select) assuming stable(s)', 'proved'],
    ['Mux implements closure(Select) assuming a == 1', 'refuted'],
    ['Mux implements closure(Select) assuming a == 1 assuming b in [0]', 'proved'],
    ['Mux implements closure(Select) assuming a == 1, b == 0', 'proved'],
    ['Late implements closure(Select) in 1 round', 'refuted'],
    ['Late implements closure(Select) assuming a == b in 1 + 1 rounds', 'proved'],
    ['Late implements closure(Late)\n  in 2 rounds\n  assuming a == 1', 'proved'],
  ])('%s is %s', async (text, verdict) => {
    expect(oracleVerdict((await checkOf(text)).claim())).toBe(verdict);
  });

  it('is named by its title, or else by its words without the expected verdict', async () => {
    expect(await checkOf('"plain": Mux implements Selecting')).toMatchObject({
      name: 'plain',
      expected: 'proved',
    });
    expect(await checkOf('Mux  implements Selecting expect refuted\n in 2 rounds')).toMatchObject({
      name: 'Mux implements Selecting in 2 rounds',
      expected: 'refuted',
      location: { file: 'main.mc', line: 9 },
    });
  });

  it.each([
    ['Selecting is natural', { kind: 'natural' }],
    ['closure(Select) is realizable', { kind: 'realizable', rounds: 1, masking: false }],
    ['Selecting is realizable with masking in 3 rounds', { kind: 'realizable', rounds: 3, masking: true }],
    [
      'Cmux implements Selecting using Mux implements Selecting, Mux implements Stable',
      { using: ['Selecting', 'Stable'].map((name) => ({ circuit: { name: 'Mux' }, spec: { name } })) },
    ],
  ])('%s makes its claim', async (text, claim) => {
    expect((await checkOf(text)).claim()).toMatchObject(claim);
  });
});

describe('a design', () => {
  const text = 'let W = 3\ncircuit Wide<N> { input x[N]; output o = x[0] }\nspec S { input x; output o }';

  it('is named with its parameters', async () => {
    expect((await load(text)).design('Wide<W + 1>')).toMatchObject({
      name: 'Wide<4>',
      inputs: { length: 4 },
    });
  });

  it('needs no name where the file has one circuit', async () => {
    expect((await load('circuit A { output o = 1 }\nspec S { output o }')).design().name).toBe('A');
    const several = await load(PARTS);
    expect(() => several.design()).toThrow("name one definition, as in 'main.mc:Mux'");
  });

  it('is refused under the name of its file', async () => {
    const module = await load(text);
    expect(() => module.design('Wid<2>')).toThrow("main.mc: unknown definition 'Wid'; did you mean 'Wide'?");
    expect(() => module.design('Wide')).toThrow('main.mc: Wide<N> takes 1 parameter, not 0');
  });
});

describe('an import', () => {
  const files = {
    'lib/not.mc': 'circuit Not { input a; output o = !a }\ncheck Not implements closure(Not)',
    'lib/twice.mc': 'import "./not.mc"\ncircuit Twice { input a; output o = Not(Not(a)) }',
    'lib/broken.mc': '\ncircuit B { output o = b }',
    'lib/cycle.mc': 'import "../main.mc"',
    'flop.bench': parseBench(
      'INPUT(d)\nINPUT(e)\nOUTPUT(q)\nq = DFF0(n)\nn = AND(d, e)',
      'flop.bench',
      readOptions(),
    ),
  };

  it('brings definitions but no checks, relative to its file, and each file once', async () => {
    const text =
      'import "./lib/twice.mc"\nimport "lib/not.mc"\ncircuit C { input a; output o = Twice(Not(a)) }';
    const module = await load(text, files);
    expect(module.checks).toEqual([]);
    expect(valuesOf(module.design(), { a: '1' })).toEqual({ o: '0' });
  });

  it("lets a user's name hide one of the standard library, which still sees its own", async () => {
    const module = await load('import "std/mux"\ncircuit MaskingCmux { output o = 1 }');
    expect(module.design('MaskingCmux').inputs).toEqual([]);
    expect(module.design('MaskingCmuxTree<1, 1>').locals).toHaveLength(1);
  });

  it('brings a netlist in as a circuit, with its flip-flops', async () => {
    const module = await load(
      'import Flop from "./flop.bench"\ncircuit C { input a; output o = !Flop(a, 1) }',
      files,
    );
    expect([1, 2].map((rounds) => valuesOf(module.design('C'), { a: '1' }, rounds).o)).toEqual(['1', '0']);
  });

  it.each([
    ['import "./none.mc"', 'main.mc:1:8: none.mc: there is no such file'],
    ['import "std/srot"', "main.mc:1:8: there is no library 'std/srot'; did you mean 'std/sort'?"],
    ['import "./lib/broken.mc"', "lib/broken.mc:2:24: unknown name 'b'"],
    ['import "./lib/cycle.mc"', 'the imports form a cycle: main.mc -> lib/cycle.mc -> main.mc'],
    ['import "./lib/not.mc"\nspec Not { }', "'Not' is defined twice, at lib/not.mc:1 and at main.mc:2"],
    ['import "./flop.bench"', 'a netlist is imported under a name: import Name from "./flop.bench"'],
    ['import Not from "./lib/not.mc"', 'a .mc file is imported whole'],
  ])('%s is refused', (text, message) => expect(load(text, files)).rejects.toThrow(message));
});
