import { runYosys } from '@yowasp/yosys';
import { expect, test } from 'vitest';
import { originOf } from '../../../src/model/circuit.js';
import { scratchFolder } from '../../support/outside.js';
import { chooser, forSeeds } from '../../support/random.js';
import { cycle, readerIn, roles } from './support.js';

const read = readerIn(scratchFolder());

const SOURCE = `
module part #(parameter W = 1) (input [W-1:0] a, b, output [W-1:0] y); assign y = a * b - (a >> b[1:0]); endmodule
module top(input clk, reset, set, enable, input [3:0] a, input [1:4] b, output [3:0] y, output reg [3:0] z, p, q, r, s, t, u);
  part #(4) inner(a, b, y);
  initial p = 5;
  always @* case (a[1:0]) 0: z = b; 1: z = ~b; 2: z = a; default: z = 3; endcase
  always @(posedge clk) if (enable) p <= a;
  always @(posedge clk) if (reset) q <= 6; else if (!enable) q <= a;
  always @(negedge clk) if (enable) r <= reset ? 4'd9 : b;
  always @(posedge clk or negedge reset) if (!reset) s <= 3; else if (enable) s <= a;
  always @(posedge clk or posedge reset or posedge set) if (reset) t <= 0; else if (set) t <= 15; else t <= b;
  always @(posedge clk or posedge set) if (set) u <= b; else u <= a;
endmodule`;

async function synthesise(script) {
  const files = await runYosys(
    ['-q', '-p', `read_verilog a.v; hierarchy -top top; ${script}; write_json a.json`],
    { 'a.v': SOURCE },
    { stdout: null, stderr: null },
  );
  return files['a.json'];
}

test.each([
  'proc',
  'proc; opt',
  'proc; opt; bmuxmap; techmap; opt',
  'proc; opt; techmap; opt; lut2mux; muxcover',
])('after "%s", JSON computes what its source does', async (script) => {
  const [source, circuit] = [await read(SOURCE), await read({ 'a.json': await synthesise(script) })];
  const choose = chooser(7);
  const word = (width) => Array.from({ length: width }, () => choose.below(2)).join('');
  for (let run = 0; run < 40; run++) {
    const given = Object.fromEntries([
      ...[...'abpqrstu'].map((name) => [name, word(4)]),
      ...['reset', 'set', 'enable'].map((name) => [name, word(1)]),
    ]);
    expect(cycle(circuit, given)).toEqual(cycle(source, given));
  }
  expect(roles(circuit).clk).toBe('clock');
  expect(circuit.locals.find(({ name }) => name === 'p[2]').initial).toBe(1);
  expect(originOf(circuit, circuit.outputs[3].node)).toMatchObject({ instance: 'inner', cell: 'part' });
});

const netlist = (cells, inputs = [2, 3, 4]) => ({
  'a.json': JSON.stringify({
    modules: {
      m: { ports: { a: { direction: 'input', bits: inputs }, y: { direction: 'output', bits: [9] } }, cells },
    },
  }),
});

test('a LUT is the sum of its rows, or their closure', async () => {
  const majority = netlist({
    lut: { type: '$lut', parameters: { LUT: '11101000' }, connections: { A: [2, 3, 4], Y: [9] } },
  });
  const [formula, ideal] = [await read(majority), await read(majority, { cells: 'ideal' })];
  expect(['011', '001', 'M11'].map((a) => cycle(formula, { a }).y + cycle(ideal, { a }).y)).toEqual([
    '11',
    '00',
    'M1',
  ]);
});

test('names beyond ASCII survive the escapes that Yosys writes', async () => {
  const circuit = await read({ 'a.json': netlist({})['a.json'].replace('"y"', '"\\uFFFFFFC3\\uFFFFFFA9"') });
  expect(circuit.outputs[0].name).toBe('é');
});

test('Liberty cells can stand in JSON', async () => {
  const library =
    'library(l) { cell(INV) { pin(A) { direction: input; } pin(Y) { direction: output; function: "!A"; } } }';
  const circuit = await read({
    ...netlist({ u: { type: 'INV', connections: { A: [2], Y: [9] } } }),
    'l.lib': library,
  });
  expect(cycle(circuit, { a: '110' }).y).toBe('1');
});

test.each([
  [{ 'a.json': '{\n"modules": {\n' }, /a\.json:3: this is not valid JSON/],
  [{ 'a.json': '{\n"modules": {\n"top": NaN,\n"other": {}}}' }, /a\.json:3: this is not valid JSON/],
  [
    {
      'a.json': JSON.stringify({
        modules: { part: {}, top: { cells: { u: { type: 'part', parameters: { W: 2 } } } } },
      }),
    },
    /the parameters of 'u' \(part\) have not been applied/,
  ],
  [{ 'a.json': '{"name": "x"}' }, /no Yosys netlist: the file has no 'modules'/],
  [netlist({}, [2, 2]), /driven twice/],
  [netlist({}, [2, '0']), /driven twice/],
  [netlist({ c: { type: '$and', connections: { A: [2], Y: [9] } } }), /lacks its pin B/],
  [netlist({ c: { type: '$alu', connections: { A: [2], Y: [9] } } }), /unknown cell '\$alu'.*techmap/],
  [netlist({ c: { type: '$_DLATCH_P_', connections: { D: [2], E: [3], Q: [9] } } }), /'y' is a latch/],
  [netlist({ c: { type: '$_TBUF_', connections: { A: [2], E: [3], Y: [9] } } }), /tri-state/],
  [netlist({ c: { type: '$mem_v2', connections: {} } }), /memory_map/],
])('error %#', async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});

test('a damaged file gives a circuit or a located error', async () => {
  const text = await synthesise('proc; opt');
  const places = (value) =>
    Object.keys(value).flatMap((key) => [
      [value, key],
      ...(typeof value[key] === 'object' ? places(value[key]) : []),
    ]);
  await forSeeds(80, async (choose) => {
    const damaged = JSON.parse(text);
    const [owner, key] = choose.pick(places(damaged));
    owner[key] = choose.pick([
      undefined,
      null,
      [],
      {},
      2,
      -1.5,
      'x',
      '$mux',
      '$bmux',
      '$_DFF_P_',
      '__proto__',
      'top',
      [2, 3],
    ]);
    await read({ 'a.json': JSON.stringify(damaged) }).catch((error) => {
      expect(error, error.stack).toMatchObject({
        name: 'InputError',
        location: { file: expect.any(String) },
      });
    });
  });
});
