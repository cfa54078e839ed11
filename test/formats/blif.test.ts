import { describe, expect, test } from 'vitest';
import { parseBlif } from '../../src/formats/blif.js';
import { namesOf, originOf } from '../../src/model/circuit.js';
import { allWords, and, M, not, or, resolutions } from '../../src/model/trit.js';
import { forSeeds } from '../support/random.js';
import { evaluated, expectRefusal, outputsAt, readOptions } from './support.js';

const read = (text, options = readOptions()) => parseBlif(text, 'f.blif', options);
const over = (body, options) => read(`.model top\n.inputs a b c\n.outputs y\n${body}\n.end\n`, options);

describe('covers', () => {
  test('each is its formula, or with ideal cells its closure', () =>
    forSeeds(150, (choose) => {
      const cube = () => Array.from({ length: 3 }, () => choose.pick('01-')).join('');
      const cubes = Array.from({ length: 1 + choose.below(4) }, cube);
      const value = choose.below(2);
      const body = `.names a b c y\n${cubes.map((row) => `${row} ${value}`).join('\n')}`;
      const formula = (x) => {
        const literal = (mark, pin) => (mark === '-' ? 1 : mark === '1' ? x[pin] : not(x[pin]));
        const sum = cubes.map((row) => Array.from(row, literal).reduce(and)).reduce(or);
        return value ? sum : not(sum);
      };
      const [written, ideal] = ['formula', 'ideal'].map((cells) => over(body, readOptions({ cells })));
      expect([written.cells, ideal.cells]).toEqual(['formula', 'ideal']);
      for (const x of allWords(3)) {
        const values = new Set(Array.from(resolutions(x), formula));
        expect(evaluated(written, x)).toEqual([formula(x)]);
        expect(evaluated(ideal, x)).toEqual(values.size === 1 ? [...values] : [M]);
      }
    }));

  test.each([
    ['.names y', '0'],
    ['.names y\n1', '1'],
    ['.names y\n0', '0'],
    ['.names a b y', '0'],
    ['.NAMES a \\\n  b y # note\n1\\\n0 1', '1'],
    ['.names a t\n1 1\n.cname lut\n.attr src "a b"\n.param p 1\n.conn t y', '1'],
  ])('%j is %s at 100', (body, value) => expect(outputsAt(over(body), '100')).toBe(value));

  test("Yosys's x is M, with a warning only where it is used", () => {
    const options = readOptions();
    over('.names $undef\n.names a y\n1 1', options);
    expect(options.warnings).toEqual([]);
    expect(outputsAt(over('.names $undef\n.names a $undef y\n11 1', options), '100')).toBe('M');
    expect(options.warnings).toEqual(['f.blif: the constant $undef is read as M']);
  });

  test('.exdc and a missing .end give warnings', () => {
    const options = readOptions();
    const circuit = read('.inputs a\n.outputs y\n.names a y\n1 1\n.exdc\n.names a y\n0 1\n', options);
    expect([circuit.name, outputsAt(circuit, '0')]).toEqual(['f', '0']);
    expect(options.warnings).toEqual([expect.stringMatching(/:5: .*exdc/), expect.stringMatching(/no .end/)]);
  });
});

describe('hierarchy', () => {
  const stage = '.model stage\n.inputs d k\n.outputs q\n.names d n\n0 1\n.latch n q re k 1\n.end\n';
  const top = `.model top\n.inputs a clk\n.outputs y
.subckt stage d=a k=clk q=t\n.cname first\n.subckt stage q=y k=clk d=t\n.end\n`;

  test.each([top + stage, stage + top])('is flattened, with its scopes', (text) => {
    const circuit = read(text, readOptions({ clocked: true }));
    expect(namesOf(circuit.locals).sort()).toEqual(['first.q', 'stage_1.q']);
    expect(circuit.inputs.map(({ role }) => role)).toEqual([undefined, 'clock']);
    expect([1, 2, 3].map((rounds) => outputsAt(circuit, 'M0', rounds))).toEqual(['1', '0', 'M']);
    const { next } = circuit.locals.find(({ name }) => name === 'first.q');
    expect(originOf(circuit, next)).toMatchObject({ net: 'n', instance: 'first', cell: 'stage' });
  });

  test('the top can be chosen, and must be where it is unclear', () => {
    expect(read(top + stage, readOptions({ top: 'stage' })).name).toBe('stage');
    expect(() => read(top + stage, readOptions({ top: 'stag' }))).toThrow(/did you mean 'stage'/);
    expect(() => read(stage + top + top.replace('top', 'other'))).toThrow(/'top', 'other'.*--top/);
  });

  test('one that doubles at each level is refused before it is expanded', () => {
    const level = (k) => `.model m${k}\n${`.subckt m${k + 1}\n`.repeat(k < 60 ? 2 : 0)}.end\n`;
    const text = Array.from({ length: 61 }, (_, k) => level(k)).join('');
    expect(() => read(text)).toThrow(/--limit gates=N/);
    expect(() => read(text, readOptions({ limits: { recursion: 5 } }))).toThrow(/--limit recursion=N/);
  });
});

describe('clocks', () => {
  const clocked = (body) => over(body, readOptions({ clocked: true }));

  test('initial values 2, 3 and none stand for any value', () => {
    const circuit = clocked('.latch a p 0\n.latch p q re NIL 1\n.latch q r 2\n.latch r s 3\n.latch s y');
    expect(circuit.locals.map(({ initial }) => initial)).toEqual([
      0,
      1,
      { input: 3 },
      { input: 4 },
      { input: 5 },
    ]);
  });

  test('buffers and inverters on a clock are seen through', () => {
    const circuit = clocked('.clock k\n.names k n\n0 1\n.latch a q re k 0\n.latch q y fe n 0');
    expect(circuit.inputs[3]).toMatchObject({ name: 'k', role: 'clock' });
    expect(namesOf(circuit.outputs)).toEqual(['y']);
  });

  test.each([
    ['.latch a q re b 0\n.latch q y re c 0', /several clocks.*'b' for 'q'.*'c' for 'y'/, 5],
    ['.latch a q re b 0\n.latch q y fe b 0', /several clocks.*rising.*falling/, 5],
    ['.names b c g\n11 1\n.latch a y re g 0', /'y' has a gated or derived clock, 'g'/, 6],
    ['.latch a y re a 0', /clock 'a' is also read as data/, 4],
  ])('%j is refused only over rounds', (body, message, line) => {
    expectRefusal(() => clocked(body), message, line);
    expect(over(body).inputs[0].role).toBeUndefined();
  });
});

test.each([
  ['left over', /stray text 'left over'/, 4],
  ['.name a y', /unknown command '.name'; did you mean '.names'/, 4],
  ['.names a b y\n1 1', /row of 'y' takes 2 characters/, 5],
  ['.names a b y\n1x 1', /row of 'y'/, 5],
  ['.names a y\n1 1\n0 0', /mix on-set/, 6],
  ['.names a d y\n11 1', /'d' is undriven/, 4],
  ['.names a y\n1 1\n.conn b y', /'y' is driven twice/, 6],
  ['.names a y y\n11 1', /combinational loop through 'y'/, 4],
  ['.inputs a', /'a' is declared twice/, 4],
  ['.gate nand2 A=a B=b O=y', /cell 'nand2' is unknown/, 4],
  ['.subckt adder x=a', /model 'adder' is not defined/, 4],
  ['.subckt top a=a', /'top' instantiates itself/, 4],
  ['.subckt box o=y\n.end\n.model box\n.outputs o\n.blackbox', /'box' is a black box/, 4],
  ['.subckt m oo=y\n.end\n.model m\n.outputs o\n.names o', /no port 'oo'; did you mean 'o'/, 4],
  ['.subckt m o=y\n.end\n.model m\n.inputs i\n.outputs o\n.conn i o', /'i' is undriven/, 9],
  ['.end\n.model top', /'top' is defined twice/, 5],
  ['.end\n.names y', /expected .model after .end/, 5],
  ['.latch a y ah c 0', /'y' is a level-sensitive latch/, 4],
  ['.latch a y 4', /expected .latch/, 4],
])('refuses %j', (body, message, line) => expectRefusal(() => over(body), message, line));

test.each(['.names a y\n', '.names a \\\n', '.names a y\n1'])('refuses a file cut off at %j', (end) => {
  expect(() => read(`.model m\n.inputs a\n.outputs y\n${end}`)).toThrow(/cut off/);
});
