import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wordsOf } from '../../../src/model/ports.js';
import { wordText } from '../../../src/model/trit.js';
import { scratchFolder, tool } from '../../support/outside.js';
import { chooser } from '../../support/random.js';
import { cycle, readPaths, readerIn } from './support.js';

const folder = scratchFolder();
const read = readerIn(folder);
const digits = (value, width) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0');
const seed = Number(process.env.METAPROVE_SEED ?? 1);

test.each(['', 'signed'])(
  'every %s operator agrees with arithmetic on all 4-bit operands',
  async (signed) => {
    const amount = (b) => b & 15;
    const operators = {
      '+': (a, b) => a + b,
      '-': (a, b) => a - b,
      '*': (a, b) => a * b,
      '/': (a, b) => Math.trunc(a / b),
      '%': (a, b) => a % b,
      '**': (a, b) => (b < 0 ? Math.trunc(a ** b) : BigInt(a) ** BigInt(b)),
      '<': (a, b) => a < b,
      '<=': (a, b) => a <= b,
      '>': (a, b) => a > b,
      '>=': (a, b) => a >= b,
      '==': (a, b) => a === b,
      '!=': (a, b) => a !== b,
      '&&': (a, b) => a !== 0 && b !== 0,
      '~^': (a, b) => ~(a ^ b),
      '<<': (a, b) => a << amount(b),
      '>>': (a, b) => (a & 63) >> amount(b),
      '>>>': (a, b) => a >> amount(b),
    };
    const symbols = Object.keys(operators);
    const circuit =
      await read(`module m(input ${signed} [3:0] a, b, output [5:0] ${symbols.map((_, k) => `y${k}`)});
    ${symbols.map((symbol, k) => `assign y${k} = a ${symbol} b;`).join('\n')} endmodule`);
    const values = Array.from({ length: 16 }, (_, i) => (signed ? i - 8 : i));
    for (const a of values)
      for (const b of values) {
        const expected = symbols.map((symbol) => {
          const value = operators[symbol](a, b);
          return typeof value === 'number' && !Number.isFinite(value) ? 'MMMMMM' : digits(value, 6);
        });
        expect(Object.values(cycle(circuit, { a: digits(a, 4), b: digits(b, 4) })), `${a}, ${b}`).toEqual(
          expected,
        );
      }
  },
);

const INPUTS = { a: 4, b: 3, c: 5, d: 1, e: 2 };
const PORTS = 'input [3:0] a, input signed [2:0] b, input signed [4:0] c, input d, input [1:0] e';

function randomExpression(choose, depth, more = []) {
  const inner = () => randomExpression(choose, depth - 1, more);
  if (depth === 0)
    return choose.pick([...Object.keys(INPUTS), ...more, 'a[e]', 'c[e +: 2]', "3'd5", "-4'sd3"]);
  return choose.pick([
    () =>
      `(${inner()} ${choose.pick('+ - * & | ^ ~^ < <= > >= == != && || << >> >>> <<<'.split(' '))} ${inner()})`,
    () => `(${inner()} ${choose.pick(['+', '&', '^', '=='])} ${inner()})`,
    () => `(${choose.pick('- ~ ! & | ^ ~& ~| ~^'.split(' '))}(${inner()}))`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `${choose.pick(['$signed', '$unsigned'])}({${inner()}, ${inner()}})`,
  ])();
}

function randomStatement(choose, depth, variable, arrow) {
  const inner = () => randomStatement(choose, depth - 1, variable, arrow);
  const value = () => randomExpression(choose, choose.below(2), [variable]);
  if (depth === 0)
    return `${variable}${choose.pick(['', '[1]', '[4:2]', '[e]', '[e +: 2]'])} ${arrow} ${value()};`;
  const arms = (patterns) =>
    patterns
      .filter(() => choose.chance(85))
      .map((pattern) => `${pattern}: ${inner()}`)
      .join(' ') || 'default: ;';
  return choose.pick([
    () => `begin if (${value()}) ${inner()} end`,
    () => `if (${value()}) ${inner()} else ${inner()}`,
    () => `begin ${inner()} ${inner()} end`,
    () => `case (e) ${arms(['0', '1, 2', '3', '2', 'default'])} endcase`,
    () => `case (e) ${arms(['0', '1', '2', '3'])} endcase`,
    () => `casez (b) ${arms(["3'b1??", "3'b?1?", "3'b001", "3'b??0"])} endcase`,
    () => `case (1'b1) ${arms(['a[0]', 'a[1]', 'd', 'default'])} endcase`,
  ])();
}

/** Expressions, combinational blocks, registers with each kind of reset, and a memory. */
function randomDesign(choose) {
  const parts = [
    ...Array.from({ length: 60 }, () => (y) => `always @* ${y} = d ? c : ${randomExpression(choose, 3)};`),
    ...Array.from(
      { length: 15 },
      () => (y) => `always @* begin ${y} = c; ${randomStatement(choose, 2, y, '=')} end`,
    ),
    ...Array.from(
      { length: 15 },
      () => (y) =>
        `initial ${y} = 9; always @(posedge clk) ${randomStatement(choose, 2, y, choose.pick(['=', '<=']))}`,
    ),
    (y) =>
      `initial ${y} = 0; always @(posedge clk or negedge d) if (!d) ${y}[3:0] <= 5; else ${y} <= ${y} + c;`,
    (y) =>
      `initial ${y} = 0; always @(posedge clk or posedge e[0]) if (e[0]) ${y} <= 33; else if (d) ${y} <= c;`,
    (y) => `reg [5:0] memory [0:3]; integer i; initial for (i = 0; i < 4; i = i + 1) memory[i] = i + 1;
      always @(posedge clk) if (d) memory[e] <= c; always @* ${y} = memory[a[1:0]];`,
  ];
  const outputs = parts.map((_, k) => `y${k}`);
  const text = `module m(input clk, ${PORTS}, output reg [5:0] ${outputs});
    ${parts.map((part, k) => part(outputs[k])).join('\n')}\nendmodule\n`;
  return { text, outputs };
}

test.skipIf(!tool('iverilog'))('random designs run as they do in Icarus', async () => {
  const choose = chooser(seed);
  const { text, outputs } = randomDesign(choose);
  const rows = Array.from({ length: 30 }, () =>
    Object.fromEntries(
      Object.entries(INPUTS).map(([name, width]) => [name, digits(choose.below(32), width)]),
    ),
  );
  const steps = rows.map((row) => {
    const settings = Object.entries(row).map(([name, value]) => `${name} = 'b${value};`);
    return `#1 ${settings.join(' ')} #1 $display("${outputs.map(() => '%b').join(' ')}", ${outputs.map((y) => `u.${y}`)}); clk = 1; #1 clk = 0;`;
  });
  const bench = `module bench; reg clk = 0; ${Object.entries(INPUTS)
    .map(([name, width]) => `reg [${width - 1}:0] ${name};`)
    .join(' ')}
    m u(.clk(clk), ${Object.keys(INPUTS).map((name) => `.${name}(${name})`)}); initial begin ${steps.join('\n')} end endmodule`;
  const [design, benchFile, program] = ['random.v', 'bench.v', 'bench'].map((name) => join(folder, name));
  writeFileSync(design, text);
  writeFileSync(benchFile, bench);
  execFileSync('iverilog', ['-o', program, design, benchFile], { stdio: 'pipe' });
  const lines = execFileSync('vvp', ['-n', program], { encoding: 'utf8' }).trim().split('\n');
  expect(lines).toHaveLength(rows.length);

  for (const cells of ['formula', 'ideal']) {
    const circuit = await readPaths([design], { cells });
    let state = Object.fromEntries(
      wordsOf(circuit.locals.map(({ name }) => name)).map(({ name, bits }) => [
        name,
        wordText(bits.map((bit) => circuit.locals[bit].initial)),
      ]),
    );
    rows.forEach((row, step) => {
      const values = cycle(circuit, { ...row, ...state });
      lines[step]
        .split(' ')
        .forEach((expected, k) =>
          expect(
            values[outputs[k]],
            `${text.split('\n')[k + 1]} at step ${step}: ${JSON.stringify(row)}`,
          ).toBe(expected),
        );
      state = Object.fromEntries(Object.keys(state).map((name) => [name, values[`${name}'`]]));
    });
  }
});
