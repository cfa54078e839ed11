import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Gate, originOf } from '../../../src/model/circuit.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { scratchFolder } from '../../support/outside.js';
import { cycle, readerIn } from './support.js';

const read = readerIn(scratchFolder());
const names = (registers) => registers.map(({ name }) => name);

describe('nothing is folded', () => {
  const expressions = [
    's & ~s', 's | ~s', 's ^ s', 's ~^ s', 's == s', 's != s', 's === s', 's < s', 's - s', 's && !s', 's || !s',
    's ? a : a', "s ? 1'b1 : 1'b1", '&{s, ~s}', '^{s, s}', 'same(s)', 'pair[s]', 'pair[s & ~s]', "2'b11 >> s",
    "(P & s) | (P & ~s)", "P ? s & ~s : 1'b0",
  ]; // prettier-ignore
  const outputs = expressions.length + 5;
  const design = `
    module part #(parameter P = 0) (input s, a, output [${outputs - 1}:0] y);
      function same(input v); same = v | ~v; endfunction
      wire [1:0] pair = {a, 1'b1}, inverse = {2{~s}};
      reg branch, choice, sequence;
      always @* if (s) branch = a; else branch = a;
      always @* case (s) 0: choice = 1; 1: choice = 1; endcase
      always @* begin sequence = s; sequence = sequence ^ s; end
      assign y[2:0] = {branch, choice, sequence};
      and (y[3], s, inverse[0]);
      xnor (y[4], s, s);
      ${expressions.map((expression, i) => `assign y[${i + 5}] = ${expression};`).join('\n')}
    endmodule
    module top(input s, a, output [${outputs - 1}:0] y); part #(1) u(s, a, y); endmodule`;

  test.each([{}, { top: 'top' }, { top: 'part', parameters: { P: '1' } }])('with %o', async (options) => {
    const circuit = await read(design, options);
    expect(cycle(circuit, { s: 'M', a: '1' }).y).toBe('M'.repeat(outputs));
    expect(cycle(circuit, { s: '1', a: '1' }).y).not.toContain('M');
    expect(circuit.notes.join()).toContain('one lowering');
    expect(circuit.warnings).toEqual([]);
  });
});

test('a multiplexer follows the cell model, and plain gates name none', async () => {
  const design = `module m(input s, a, b, output y, z); assign y = s ? b : a, z = s ? a : b; endmodule
    module plain(input a, b, output y); assign y = ~(a & b) ^ a; endmodule`;
  const [formula, ideal] = [
    await read(design, { top: 'm' }),
    await read(design, { top: 'm', cells: 'ideal' }),
  ];
  expect([formula.cells, cycle(formula, { s: 'M', a: '1', b: '1' }).y, formula.notes]).toEqual([
    'formula',
    'M',
    [],
  ]);
  expect([ideal.cells, cycle(ideal, { s: 'M', a: '1', b: '1' }).y]).toEqual(['ideal', '1']);
  expect(new Set([...ideal.dag.ideals.values()].map((gate) => gate.function)).size).toBe(1);
  const plain = await read(design, { top: 'plain' });
  expect([plain.cells, plain.notes]).toEqual([undefined, []]);
});

test('gate primitives, with their names and lines', async () => {
  const circuit = await read(`module m(input a, b, c, output [8:0] y);
    supply1 high;
    nand #1 g1 (y[0], a, b, c);
    nor (y[1], a, b, c), second (y[2], a, a);
    xnor #(1, 2) g3 (y[3], a, b, c);
    not inverter (y[4], y[5], a);
    buf (y[6], y[7], b);
    and (y[8], high, c);
  endmodule`);
  expect(cycle(circuit, { a: '0', b: 'M', c: '1' }).y).toBe('1MM11M101');
  const origin = (bit) => originOf(circuit, circuit.outputs[bit].node);
  expect(origin(0)).toMatchObject({ net: 'y[0]', instance: 'g1', cell: 'nand', location: { line: 3 } });
  expect(origin(1)).toMatchObject({ instance: undefined, location: { line: 4 } });
  expect(origin(2)).toMatchObject({ instance: 'second', cell: 'nor' });
  expect(origin(4)).toMatchObject({ instance: 'inverter', cell: 'not', location: { line: 6 } });
});

test('ranges and escaped names', async () => {
  const circuit = await read(
    `module \\m;x (input [0:2] up, input [5:4] off, input [0:0] one, input \\a"<b> , __proto__, \\é ,
      output [2:0] down, output [-1:0] \\y[7]z );
    assign down = up, \\y[7]z = {off[5], \\a"<b> & __proto__};
  endmodule`,
    { top: 'm;x' },
  );
  expect(circuit.name).toBe('m;x');
  expect(names(circuit.inputs)).toEqual([
    'up[0]',
    'up[1]',
    'up[2]',
    'off[4]',
    'off[5]',
    'one[0]',
    'a"<b>',
    '__proto__',
    'é',
  ]);
  expect(names(circuit.outputs).slice(3)).toEqual(['y[7]z[-1]', 'y[7]z[0]']);
  expect(cycle(circuit, { up: '0M1', off: '10' })).toEqual({ down: '1M0', 'y[7]z': '01' });
});

test('hierarchy over several files keeps instances, files and lines', async () => {
  const circuit = await read({
    'a b; shell é.v': `module top(input [1:0] a, output [1:0] y, output z);
      mid #(.N(2)) m(.a(a), .y(y));
      leaf unsized(.a(0), .y(z));
    endmodule`,
    'mid.sv': `module mid #(parameter int N = 1) (input logic [N-1:0] a, output logic [N-1:0] y);
      for (genvar i = 0; i < N; i++) begin : row leaf l(a[i], y[i]); end
    endmodule`,
    'leaf.v.gz': gzipSync('module leaf(input a, output y);\r\n\r\n  assign y = ~a;\r\nendmodule'),
  });
  expect(cycle(circuit, { a: 'M0' })).toEqual({ y: 'M1', z: '1' });
  const origin = originOf(circuit, circuit.outputs[1].node);
  expect(origin).toMatchObject({ instance: 'm.row[1].l', cell: 'leaf', location: { line: 3 } });
  expect(origin.location.file).toMatch(/leaf\.v\.gz$/);
});

test('includes, defines and parameters', async () => {
  const files = {
    'rtl/top.v': `// \`include "top.v"
      \`include "../common/near.vh"
      \`ifdef NEVER
      \`include "absent.vh"
      \`endif
      \`define BODY "body.vh"
      module top #(parameter W = 1, K = 0, S = "no") (input [W-1:0] a, output [W-1:0] y, output [3:0] k, output s);
        \`include \`BODY
        assign k = K + \`FAR + \`GIVEN + \`FLAG, s = S == "a; b";
      endmodule`,
    'common/near.vh': '`include "far.vh"',
    'elsewhere/far.vh': Buffer.from('\ufeff`define FAR 4', 'utf16le'),
    'rtl/body.vh': '\nassign y = ~a;',
  };
  const options = {
    includeDirectories: ['elsewhere'],
    defines: ['GIVEN=(1 == 1) * 2', 'FLAG'],
    parameters: { W: '3', K: '-1', S: '"a; b"' },
  };
  const circuit = await read(files, options, ['rtl/top.v']);
  expect(cycle(circuit, { a: '0M1' })).toEqual({ y: '1M0', k: '0110', s: '1' });
  expect(circuit.notes).toEqual([]);
  const { location } = originOf(circuit, circuit.outputs[0].node);
  expect([location.file.endsWith('body.vh'), location.line]).toEqual([true, 2]);
});

test('a .v file may use SystemVerilog, or its keywords as names', async () => {
  const modern = await read('module m(input logic a, output logic y); always_comb y = ~a; endmodule');
  const old = await read('module m(input bit, output logic); assign logic = ~bit; endmodule');
  expect([cycle(modern), cycle(old)]).toEqual([{ y: '1' }, { logic: '1' }]);
});

test('interfaces, packages, arrays of instances and memory files', async () => {
  const files = {
    'a.sv': `package sizes; localparam W = 2; endpackage
      interface link; logic [sizes::W-1:0] d; modport sink(input d); endinterface
      module leaf(input a, output y); assign y = ~a; endmodule
      module user(link.sink from, output [1:0] y); leaf row[1:0](from.d, y); endmodule
      module top(input [1:0] a, output [1:0] y, output [3:0] word);
        link l(); assign l.d = a; user u(.from(l), .y);
        reg [3:0] rom[0:3]; initial $readmemh("data/rom.hex", rom); assign word = rom[a];
      endmodule`,
    'data/rom.hex': '1 2 c 0',
  };
  const circuit = await read(files, {}, ['a.sv']);
  expect([cycle(circuit, { a: '10' }), circuit.warnings]).toEqual([{ y: '01', word: '1100' }, []]);
});

test('x and undriven nets are M, with a warning where they are read', async () => {
  const circuit = await read(`module m(input a, inout vdd, inout o, output [3:0] y);
    wire open, unread = 1'bx;
    assign y[0] = a & 1'bx;
    assign y[1] = a | open;
    assign y[3] = 1'bz, o = a;
    filler f(.VDD(vdd), .A(a));
  endmodule`);
  expect(cycle(circuit, { a: '0' })).toEqual({ y: 'MMM0', o: '0' });
  expect(circuit.inputs[1]).toMatchObject({ name: 'vdd', role: 'power' });
  expect(circuit.warnings.map((warning) => warning.replace(/^.*design\.v/, '')).sort()).toEqual(
    [
      ":1: 'y[2]' is undriven, and is read as M",
      ':3: the constant x is read as M',
      ":4: 'open' is undriven, and is read as M",
      ':5: the constant z is read as M',
      "dropped 1 unknown cell driving no logic: 'filler'",
    ].sort(),
  );
});

test('a long chain', async () => {
  const links = Array.from({ length: 5000 }, (_, i) => `wire n${i + 1} = ~n${i};`);
  const circuit = await read(
    `module m(input n0, output y);\n${links.join('\n')}\nassign y = n5000; endmodule`,
  );
  expect(circuit.dag.kinds.filter((kind) => kind === Gate.Not)).toHaveLength(5000);
  expect(cycle(circuit, { n0: '1' }).y).toBe('1');
});

test('an inverter in a generate loop has its name and line', async () => {
  const circuit = await read(`module top(input [1:0] a, output [1:0] y);
    genvar i;
    for (i = 0; i < 2; i = i + 1) begin : row
      not inverter(y[1 - i], a[i]);
    end
  endmodule`);
  for (const { node } of circuit.outputs)
    expect(originOf(circuit, node)).toMatchObject({ instance: 'inverter', location: { line: 4 } });
});

test('a member of an interface and an escaped name with a dot are no hierarchical names', async () => {
  for (const text of [
    'interface link; logic x; endinterface module top(input s, output y); link i(); assign i.x = ~s, y = i.x; endmodule',
    'module top(input s, output y); not (\\i.x , s); assign y = \\i.x ; endmodule',
  ])
    expect(cycle(await read({ 'design.sv': text })).y).toBe('1');
});

test('a whitebox module takes its parameters', async () => {
  const circuit = await read(`(* whitebox *) module part #(P = 0) (input s, output y);
      if (P) assign y = s | ~s; else assign y = 1;
    endmodule
    module top(input s, output y); part #(1) u(s, y); endmodule`);
  expect(cycle(circuit, { s: 'M' }).y).toBe('M');
});

test('recursion and macros that end are not taken for endless', async () => {
  const circuit = await read(`
    \`define UNUSED \`UNUSED
    \`define ONE 1
    \`define TWO (\`ONE + \`ONE) // Not \`TWO, nor [0:1000000000].
    module chain #(N = 0) (input a, output y);
      function automatic integer sum(input integer n); sum = n == 0 ? 0 : n + sum(n - 1); endfunction
      if (N == sum(\`TWO)) assign y = a; else chain #(N + 1) u(~a, y);
    endmodule`);
  expect(cycle(circuit, { a: '1' }).y).toBe('0');
});

describe('errors name their cause', () => {
  const leaf = 'module leaf(input [1:0] a, output y); assign y = ^a; endmodule';
  const top = (body) => `module top(input a, b, output y);\n${body}\nendmodule\n`;
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `module d${i + 1}(input a); d${i} l(a), r(a); endmodule`,
  );
  test.each([
    [top('assign y = a &;'), {}, /design\.v:2: syntax error/],
    ['module top(input a', {}, /design\.v:\d: syntax error/],
    ['<!DOCTYPE html>', {}, /design\.v:1: this is a web page/],
    [top('nmos (y, a, b);'), {}, /design\.v:2: 'nmos' is not supported/],
    [top('assign (weak0, weak1) y = a;'), {}, /design\.v:2: 'weak0' is not supported/],
    [top('and g[0:0] (y, a, b);'), {}, /an array of gate primitives is not supported/],
    [top('initial $finish;'), {}, /design\.v:2: .* name the design with --top/],
    [top('leaf u(.a({a, b}));\nassign y = u.y;') + leaf, {}, /design\.v:3: the hierarchical name 'u\.y'/],
    ['// nothing', {}, /there is no module/],
    [top('assign y = a;\nassign y = b;'), {}, /'y' is driven twice/],
    [top('assign y = 0;\nassign y = 1;'), {}, /design\.v:3: 'y' is driven twice/],
    [top('and (y, a, b);\nor (y, a, b);'), {}, /design\.v:3: 'y' is driven twice \(first on line 2\)/],
    [top('assign a = b, y = a;'), {}, /'a' is driven twice/],
    [top('wire n = y & a;\nassign y = n | b;'), {}, /combinational loop through .*'n'/],
    [
      top('leaf u(a, y);') + leaf,
      {},
      /design\.v:2: width mismatch: port 'a' of 'u' \(leaf\) has 2 bits, but is given 1/,
    ],
    [top('leaf u(4, y);') + leaf, {}, /width mismatch/],
    [top('leaf u({a, b}, y, y);') + leaf, {}, /design\.v:2: port mismatch/],
    [top('leaf u(.a({a, b}), .yy(y));') + leaf, {}, /has no port 'yy'; did you mean 'y'/],
    [
      top('vendor g(.A(a), .Y(y));'),
      {},
      /design\.v:2: the unknown cell 'vendor' \(instance 'g'\) drives logic/,
    ],
    [top('box g(a, y);') + 'module box(input a, output y); endmodule', {}, /unknown cell 'box'/],
    [top('bufif1 (y, a, b);\nbufif0 (y, b, a);'), {}, /design\.v:2: this is a tri-state/],
    [top("assign y = a ? b : 1'bz;"), {}, /design\.v:2: this is a tri-state/],
    [top('reg l; assign y = l;\nalways @* if (a) l = b;'), {}, /design\.v:3: 'l' is a latch/],
    [top('top again(a, b, y);'), {}, /a module, macro or loop expands without end/],
    [
      top('assign y = a;') + leaf,
      {},
      /several top modules: '(top|leaf)', '(top|leaf)'; choose one with --top/,
    ],
    [top(''), { top: 'tpo' }, /there is no module 'tpo'; did you mean 'top'/],
    [top(''), { top: 'top; help' }, /there is no module 'top; help'/],
    [top(''), { parameters: { W: '1' } }, /there is no parameter 'W'/],
    [top(''), { parameters: { W: '1)) x(); //' } }, /must be a Verilog number/],
    [top(''), { defines: ['A=1\nmodule'] }, /must be NAME or NAME=VALUE/],
    ['`include "absent.vh"', {}, /design\.v:1: the included file 'absent\.vh' is not found/],
    [
      top('genvar i; for (i = 0; i < 1; i = i) begin : g end'),
      { limits: { ...DEFAULT_LIMITS, elaboration: 0.2 } },
      /expands without end.*--limit elaboration=N/,
    ],
    [
      '`define A `B\n`define B (`A)\n' + top('assign y = `A;'),
      {},
      /design\.v:2: the macro 'A' expands without end/,
    ],
    [top('function f(input x); f = f(x); endfunction'), {}, /design\.v:2: the function 'f' calls itself/],
    [
      top('r u(a, y);') + 'module r #(N = 0) (input a, output y); r #(N + 1) u(a, y); endmodule',
      { limits: { ...DEFAULT_LIMITS, recursion: 20 } },
      /design\.v:4: the recursion of module 'r' is over the limit of 20/,
    ],
    [top('reg m [0:1000000000];'), {}, /design\.v:2: the range .* --limit width=N/],
    [top('wire [4999:0] p, q = p * p;'), {}, /design\.v:2: the number of gates of this multiplier/],
    ['`include "design.v"', {}, /includes itself/],
    [top('wire [99:0] w;'), { limits: { ...DEFAULT_LIMITS, width: 64 } }, /width of 'w' is over the limit/],
    [
      `module d0(input a); wire n = ~a; endmodule ${doubling.join('\n')}`,
      {},
      /number of gates is over the limit/,
    ],
  ])('%#', async (text, options, message) => {
    const error = await read(text, options).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toMatch(message);
  });
});
