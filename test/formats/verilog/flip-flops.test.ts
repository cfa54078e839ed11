import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/outside.js';
import { cycle, readerIn, roles } from './support.js';

const read = readerIn(scratchFolder());

test('registers keep their names and initial values, and other variables are none', async () => {
  const circuit = await read(
    `module stage(input clk, d, output q); reg r; always @(posedge clk) r <= d; assign q = r; endmodule
    module top(input clk, enable, input [1:0] d, output reg [1:0] q = 2'b10, output late);
      parameter P = 2;
      integer i;
      reg scratch, start = P - 1;
      wire inverse = ~clk, again = !inverse;
      always @(posedge clk) for (i = 0; i < 2; i = i + 1) begin scratch = d[i]; if (enable) q[i] <= scratch; end
      always @(negedge inverse) start <= 0;
      stage u(again, start, late);
    endmodule`,
    { clocked: true },
  );
  const initials = circuit.locals.map(({ name, initial }) => [
    name,
    typeof initial === 'object' ? 'any' : initial,
  ]);
  expect(Object.fromEntries(initials)).toEqual({ 'q[0]': 0, 'q[1]': 1, start: 1, 'u.r': 'any' });
  expect(roles(circuit)).toEqual({ clk: 'clock', 'u.r': 'start' });
  expect(cycle(circuit, { q: '01', d: 'M0', enable: '1', start: '1' })).toMatchObject({
    "q'": 'M0',
    "u.r'": '1',
  });
  expect(cycle(circuit, { q: '01', d: 'M0', enable: '0' })["q'"]).toBe('01');
  expect(circuit.warnings).toEqual([]);
});

test('a register that reaches no output is kept, and a temporary only if its old value is read', async () => {
  const circuit = await read(`module m(input clk, s, output reg y);
    reg [1:0] scratch; integer i; reg toggle;
    reg unseen = 0; always @(posedge clk) begin : step
      reg inner;
      for (i = 0; i <= 1; i = i + 1) scratch[i] = s;
      inner = scratch[1];
      toggle = ~toggle;
      y <= inner & toggle;
      unseen <= s | ~s; // Not unseen = 1.
    end
  endmodule`);
  expect(circuit.locals.map(({ name }) => name).sort()).toEqual(['toggle', 'unseen', 'y']);
  expect(cycle(circuit, { s: 'M' })["unseen'"]).toBe('M');
});

test('asynchronous resets force the output and the next state, in their order', async () => {
  const circuit = await read(`module m(input clk, clear_n, set, d, output reg q, held);
    always @(posedge clk or negedge clear_n or posedge set)
      if (!clear_n) q <= 0; else if (set) begin q <= 1; held <= 1; end else begin q <= d; held <= d; end
  endmodule`);
  expect(cycle(circuit, { clear_n: '0', set: '1', q: '1', d: '1' })).toEqual({
    q: '0',
    "q'": '0',
    held: '0',
    "held'": '0',
  });
  expect(cycle(circuit, { clear_n: '1', set: '1' })).toEqual({ q: '1', "q'": '1', held: '1', "held'": '1' });
  expect(cycle(circuit, { clear_n: 'M', q: '1', d: '0' })).toMatchObject({ q: 'M', "q'": '0' });
  expect(circuit.notes.join()).toContain('Asynchronous');
});

test('a case that covers every value, or a branch that parameters decide, makes no latch', async () => {
  const circuit = await read(`module m(input [1:0] s, input a, output reg x, y, z);
    parameter P = 2;
    reg unread;
    always @* casez (s) 2'b1?: x = a; 2'b?1: x = 1; 2'b00: x = 0; endcase
    always @* if (P == 1) y = 0; else if (P == 2) y = a;
    always @* if (s[0]) begin unread = a; z <= unread; end else z <= 0;
  endmodule`);
  expect(cycle(circuit, { s: '01', a: 'M' })).toEqual({ x: '1', y: 'M', z: 'M' });
  expect(circuit.warnings.filter((warning) => warning.includes('read as M'))).toEqual([]);
});

test.each([
  ['always @(posedge other) r <= q;', /several clocks.*'clk'.*'other'|several clocks.*'other'.*'clk'/],
  ['always @(negedge clk) r <= q;', /several clocks.*falling edge/],
  ['wire gated = clk & other; always @(posedge gated) r <= q;', /'r' has .*gated or derived clock.*'gated'/],
  ['reg open; always @* if (!clk) open = other; always @(posedge (clk & open)) r <= q;', /gated or derived/],
])('only rounds refuse: %s', async (body, message) => {
  const design = `module m(input clk, other, d, output reg q, r); always @(posedge clk) q <= d; ${body} endmodule`;
  await expect(read(design, { clocked: true })).rejects.toThrow(message);
  expect(roles(await read(design)).clk).toBe('clock');
});

test.each([
  ['always @(posedge a) q <= 0; always @(posedge a) q <= b;', /'q' is driven twice/],
  ['always @(posedge a or posedge b) q <= ~q;', /several clocks/],
  ['always @* case ({a, b}) 0, 1: q = 0; 2: q = 1; endcase', /'q' is a latch/],
  ['pll p(.in(a), .out(fast)); always @(posedge fast) q <= b;', /unknown cell 'pll'/],
])('always refused: %s', async (body, message) => {
  await expect(read(`module m(input a, b, output reg q); wire fast; ${body} endmodule`)).rejects.toThrow(
    message,
  );
});
