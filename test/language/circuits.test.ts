import { describe, expect, it } from 'vitest';
import { Gate, namesOf, originOf } from '../../src/model/circuit.js';
import { allWords, and, not, or, xor } from '../../src/model/trit.js';
import { designOf, outputsAt, valuesOf } from './support.js';

const circuit = (body, rest = '') => designOf(`${rest}\ncircuit C {\n${body}\n}`, 'C');
const run = async (body, inputs, rest = '', rounds = 1) =>
  valuesOf(await circuit(body, rest), inputs, rounds);

describe('gates', () => {
  it.each([
    ['!a & b', (a, b) => and(not(a), b)],
    ['a | b & c', (a, b, c) => or(a, and(b, c))],
    ['a ^ b & c', (a, b, c) => xor(a, and(b, c))],
    ['a | b ^ c', (a, b, c) => or(a, xor(b, c))],
    ['a & b ^ c | !a', (a, b, c) => or(xor(and(a, b), c), not(a))],
    ['!(a | b) & c', (a, b, c) => and(not(or(a, b)), c)],
    ['a ^ b ^ c', (a, b, c) => xor(xor(a, b), c)],
    ['a | !a', (a) => or(a, not(a))],
    ['a & !a', (a) => and(a, not(a))],
    ['a ^ a', (a) => xor(a, a)],
    ['!!a', (a) => a],
    ['a & 1 | b & 0 | c & M', (a, _, c) => or(a, and(c, 2))],
  ])("%s has Kleene's table", async (expression, expected) => {
    const design = await circuit(`input a, b, c; output o; o = ${expression}`);
    for (const x of allWords(3)) expect(outputsAt(design, x)).toEqual([expected(...x)]);
  });

  it('are neither shared nor dropped', async () => {
    const { dag } = await circuit('input a, b; output o; o = a & b | a & b | 1');
    expect([...dag.kinds].filter((kind) => kind === Gate.And)).toHaveLength(2);
  });

  it('work on words, and give a single bit to every position', async () => {
    const body = 'input w[3], s; output o[3], p[3], q[3]; o = !w & s; p = w ^ 5; q = w | "1"';
    expect(await run(body, { w: '0M1', s: '1' })).toEqual({ o: '1M0', p: '1M0', q: '111' });
  });

  it('ideal(...) is one gate for each output bit, the closure of its function', async () => {
    const f = 'function F { input a, b, s; output o, sum[2]; o = !s & a | s & b; sum = a + b }';
    const body = 'input a, b, s; output o, sum[2]; {o, sum} = ideal(F(a, b, s))';
    expect(await run(body, { a: '1', b: '1', s: 'M' }, f)).toEqual({ o: '1', sum: '10' });
    expect(await run(body, { a: '0', b: 'M', s: '0' }, f)).toEqual({ o: '0', sum: '0M' });
    expect((await circuit(body, f)).dag.ideals.size).toBe(3);
  });
});

describe('words', () => {
  it.each([
    ['w[0]', '1'],
    ['w[3:1]', '00M'],
    ['w[1..4]', '00M'],
    ['{w[0], w[3:2], "M0"}', '100M0'],
    ['{w[0:1], 1, 0}', '10'],
    ['"10M"[2:1]', '10'],
    ['"1_0xXm"', '10MMM'],
    ['encode(2, gray, 3)', '011'],
    ['encode(2, thermometer, 3)', '011'],
    ['0b110', '110'],
    ['0xA', '1010'],
  ])('%s is %s at w = 00M1', async (expression, o) => {
    expect(await run(`input w[4]; output o[${o.length}]; o = ${expression}`, { w: '00M1' })).toEqual({ o });
  });

  it('x[K][N] is K words of N bits, word 0 the least significant', async () => {
    const body = 'input x[2][3]; output first[3], flat[6], bit; first = x[0]; flat = x; bit = x[1][0]';
    expect(namesOf((await circuit(body)).inputs).slice(2, 4)).toEqual(['x[0][2]', 'x[1][0]']);
    expect(await run(body, { 'x[0]': '001', 'x[1]': '11M' })).toEqual({
      first: '001',
      flat: '11M001',
      bit: 'M',
    });
  });

  it('can be driven in parts', async () => {
    const body = 'input w[3]; output o[4]; {o[0], o[3:2]} = w; o[1] = 0';
    expect(await run(body, { w: 'M10' })).toEqual({ o: '100M' });
  });
});

describe('statements', () => {
  it('may stand in any order', async () => {
    const body = 'o = later & w; w = !a; let later = b[N - 1]; wire w; output o; input a, b[N]; let N = 2';
    expect(await run(body, { a: '0', b: 'M0' })).toEqual({ o: 'M' });
  });

  it('may run over lines, with comments', async () => {
    const body = 'input a, # one\n b // two\n output o = a &\n b\n | !a';
    expect(await run(body, { a: '1', b: 'M' })).toEqual({ o: 'M' });
  });

  it('reserve no word, and take any name between backticks', async () => {
    const body = 'input `a.b`, é; output for, M; wire in[1]\nin[0] = `a.b`\nfor = in[0]\nM = é';
    expect(await run(body, { 'a.b': '1', é: '0' })).toEqual({ for: '1', M: '0' });
  });

  it('for leaves out its end, and gives each pass its own names', async () => {
    const body = `input x[3]; output o[3]; o[0] = x[0]
      for i in 1..3 { wire t = x[i] ^ o[i - 1]; let u = t; o[i] = u }
      for i in 3..3 { o[0] = 1 }`;
    expect(await run(body, { x: '011' })).toEqual({ o: '001' });
  });

  it('if takes the first branch that holds, and never elaborates another', async () => {
    const body = `input x[1]; output o[3]
      for i in 0..3 { if i == 0 { o[i] = x[i] } else if i < 2 && i > 0 { o[i] = M } else { o[i] = i < 9 ? 0 : x[i] } }`;
    expect(await run(body, { x: '1' })).toEqual({ o: '0M1' });
  });

  it.each([
    ['2 + 3 * 4', 14],
    ['2 ** 3 ** 2 / 128', 4],
    ['20 - 3 - 4', 13],
    ['1 << 2 + 1', 8],
    ['-7 / 2 + 9', 5],
    ['-7 % 3', 2],
    ['-2 ** 2 + 5', 1],
    ['12 & 10 | 1', 9],
    ['log2(9) + clog2(9) + clog2(8)', 10],
    ['min(5, 3) + max(1, 2) + nth(1, [9, 1, 4])', 9],
    ['(2 ** 100 + 3) - 2 ** 100', 3],
    ['1 & 3 == 1 ? 6 : 7', 6],
    ['((1 < 2) ^ (2 < 3)) == false ? 2 : 3', 2],
  ])('the constant %s is %i', async (expression, width) => {
    expect((await circuit(`input x[${expression}]; output o = 0`)).inputs).toHaveLength(width);
  });

  it('outside a definition, let names a constant', async () => {
    const rest = 'let W = 2 * HALF\nlet HALF = 1\nlet START = "M1"';
    expect(await run('output o[W] = START', {}, rest)).toEqual({ o: 'M1' });
  });
});

describe('instances', () => {
  const half = 'circuit Half { input a, b; output carry, sum; carry = a & b; sum = a ^ b }';

  it('yield their outputs joined in order of declaration', async () => {
    const body = 'input a, b; output o[2], c, s; o = Half(a, b); {c, s} = Half(a, 0)';
    expect(await run(body, { a: '1', b: '1' }, half)).toEqual({ o: '10', c: '0', s: '1' });
  });

  it('take parameters, circuits among them, and may recur', async () => {
    const rest = `circuit Or { input a, b; output o = a | b }
      circuit Tree<circuit Op, N> { input x[N]; output o
        if N == 1 { o = x } else { o = Op(Tree<Op, N / 2>(x[0..N / 2]), Tree<Op, N - N / 2>(x[N / 2..N])) } }`;
    const body = 'input x[5]; output o = Tree<Or, 5>(x)';
    expect(await run(body, { x: '00M00' }, rest)).toEqual({ o: 'M' });
    expect(await run(body, { x: '10M00' }, rest)).toEqual({ o: '1' });
  });

  it('may feed one of their own inputs, if no gate lies on a loop', async () => {
    const rest = 'circuit Two { input a, b; output x = !a, y = !b }';
    expect(await run('input a; output o; wire w; {w, o} = Two(a, w)', { a: '1' }, rest)).toEqual({ o: '1' });
  });

  it('give each gate its instance and line', async () => {
    const design = await circuit('input a[2]; output o[2][2]\nfor i in 0..2 { o[i] = Half(a[i], 1) }', half);
    expect(originOf(design, design.outputs[2].node)).toEqual({
      net: 'sum',
      instance: 'Half_1[1]',
      cell: 'Half',
      location: { file: 'main.mc', line: 1 },
    });
  });

  it('each have their own registers', async () => {
    const rest = 'circuit Delay { input d; local q = 0; q <- d; output o = q }';
    const body = 'input d; output o = Delay(Delay(d))';
    expect(new Set(namesOf((await circuit(body, rest)).locals)).size).toBe(2);
    expect(await run(body, { d: '1' }, rest, 2)).toEqual({ o: '0' });
    expect(await run(body, { d: '1' }, rest, 3)).toEqual({ o: '1' });
  });
});

describe('registers', () => {
  it('have the type that follows their own name', async () => {
    const { inputs } = await circuit('input a, b[2]: mask0, c: mask1; output o: mask1; o = a');
    expect(inputs.map(({ type }) => type)).toEqual(['simple', 'mask0', 'mask0', 'mask1']);
  });

  it('start from a number, a word, or M in every bit', async () => {
    const body = `local a[3] = 6, b[2] = "M1", c[2] = M, d: mask0 = 1; output o[8] = {a, b, c, d}
      {a, b, c, d} <- 0`;
    expect(await run(body, {})).toEqual({ o: '110M1MM1' });
    expect(await run(body, {}, '', 2)).toEqual({ o: '00000000' });
  });
});
