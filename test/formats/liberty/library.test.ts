import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseFormula } from '../../../src/formats/liberty/formula.js';
import { parseLibrary } from '../../../src/formats/liberty/library.js';
import { originOf } from '../../../src/model/circuit.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { scratchFolder } from '../../support/outside.js';
import { forSeeds } from '../../support/random.js';
import { cycle, readerIn, roles } from '../verilog/support.js';

const read = readerIn(scratchFolder());
const output = (name, formula, more = '') =>
  `pin (${name}) { direction : output; function : "${formula}"; ${more} }`;
const cell = (name, inputs, ...rest) =>
  `cell (${name}) { ${inputs && `pin (${inputs}) { direction : input; }`} ${rest.join('\n')} }`;

const LIBRARY = `/* A comment with a } and a " */
library ("small") {
  capacitive_load_unit (1, ff); // another
  revision : 1.0
  ${cell('INV', 'A', output('Y', "A'", 'timing () { related_pin : "A}"; values ("1, 2", \\\n "3, 4"); /* } */ }'))}
  ${cell('BUF', 'A', 'pg_pin (P1) { pg_type : primary_power; }', 'pin (Y) { direction : output\n function : (A) \n }')}
  ${cell('MUX', 'A, B, S', output('Y', '(A !S) + \\\n (B*S)'))}
  ${cell('MUX_STRONG', 'I0, I1, E', output('Z', "I0&E' | I1&E"))}
  ${cell('HALF', 'A, B', output('C', 'A B'), output('S', '(A + B) !C'))}
  ${cell('TIE', '', output('HI', '1'), output('LO', '0'))}
  ${cell('DFF', 'D, CK', 'ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }', output('Q', 'IQ'), output('QN', 'IQN'))}
  ${cell('DFFN', 'D, CK, E', 'ff (IQ, IQN) { clocked_on : "!CK"; next_state : "D E + IQ !E"; }', output('Q', 'IQ'))}
  ${cell(
    'DFFSR',
    'D, CK, R, S',
    'ff ("IQ", "IQN") { clocked_on : CK; next_state : D; clear : "!R"; preset : S; clear_preset_var1 : L; clear_preset_var2 : L; }',
    output('Q', 'IQ'),
    output('QN', 'IQN'),
  )}
  ${cell('DFFX', 'D, CK, R, S', 'ff (IQ, IQN) { clocked_on : CK; next_state : D; clear : R; preset : S; }', output('Q', 'IQ'))}
  ${cell('LATCH', 'D, G', 'latch (IQ, IQN) { enable : G; data_in : D; }', output('Q', 'IQ'))}
  ${cell('TRI', 'A, E', output('Y', 'A', 'three_state : "!E";'))}
  ${cell('BLANK', 'A', 'pin (Y) { direction : output; }')}
  ${cell('TYPO', 'A', output('Y', 'A & B'))}
  ${cell('LOOP', 'A', output('Y', 'A & Y'))}
}`;

const mapped = (ports, body, options) =>
  read({ 'a.v': `module m(${ports});\n${body}\nendmodule`, 'cells.LIB.gz': gzipSync(LIBRARY) }, options);

function shape(text) {
  const { expression, variables } = parseFormula({ text, location: { file: 'f' } }, DEFAULT_LIMITS);
  const show = (part) =>
    part.args ? `${part.op}(${part.args.map(show)})` : (variables[part.index] ?? part.value);
  return show(expression);
}

test.each([
  ['A + B C ^ D', 'or(A,and(B,xor(C,D)))'],
  ["!A B' * (C|1)'&0", 'and(not(A),not(B),not(or(C,1)),0)'],
  ["A'B+!(A)(B)", 'or(and(not(A),B),and(not(A),B))'],
  ['A & !A', 'and(A,not(A))'],
  ['D[1] ^ !D[0]', 'xor(D[1],not(D[0]))'],
])('%s', (text, expected) => expect(shape(text)).toBe(expected));

test.each(['', 'A +', '(A', 'A)', 'A ^ ^ B', '('.repeat(200_000)])('bad function %#', (text) =>
  expect(() => shape(text)).toThrow(/^f: (expected|the nesting)/),
);

test('combinational cells, in both models', async () => {
  const design = [
    'input a, b, s, p, VSS, spare, output y, z, carry, sum, one',
    `BUF u0(.A(a), .Y(n), .P1(p), .VSS(VSS));
    MUX u1(.A(n), .B(b), .S(s), .Y(y));
    MUX_STRONG u2(.I0(n), .I1(1), .E(s), .Z(z));
    HALF u3(.A(a), .B(b), .C(carry), .S(sum));
    TIE u4(.HI(one), .LO());
    FILL f1(.VSS(VSS)); FILL f2(); wire n;`,
  ];
  const [formula, ideal] = [await mapped(...design), await mapped(...design, { cells: 'ideal' })];
  const given = { a: '1', b: '1', s: 'M' };
  expect(cycle(formula, given)).toEqual({ y: 'M', z: 'M', carry: '1', sum: '0', one: '1' });
  expect(cycle(ideal, given)).toEqual({ y: '1', z: '1', carry: '1', sum: '0', one: '1' });
  expect([formula.cells, ideal.cells, formula.notes]).toEqual(['formula', 'ideal', []]);
  const functions = [...ideal.dag.ideals.values()].map((gate) => gate.function);
  expect([functions.length, new Set(functions).size], 'the two multiplexers share one').toEqual([3, 2]);
  expect(roles(formula)).toEqual({ p: 'power', VSS: 'power' });
  expect(formula.warnings).toEqual(["dropped 2 unknown cells driving no logic: 'FILL'"]);
  expect(originOf(formula, formula.outputs[0].node)).toMatchObject({
    net: 'y',
    instance: 'u1',
    cell: 'MUX',
    location: { line: 3 },
  });
});

test('an ideal cell is the closure of its whole function, through its other outputs too', async () => {
  const library = `library (l) { ${cell('C', 'A', output('N', '!A'), output('Y', 'A + N'))} }`;
  const files = { 'a.v': 'module m(input a, output y); C u(.A(a), .Y(y)); endmodule', 'l.lib': library };
  expect(cycle(await read(files), { a: 'M' }).y).toBe('M');
  expect(cycle(await read(files, { cells: 'ideal' }), { a: 'M' }).y).toBe('1');
});

test.each(['formula', 'ideal'])('flip-flops behind a clock tree, with %s cells', async (cells) => {
  const circuit = await mapped(
    'input clk, d, e, r, s, output q, qn, w, v, vn, x',
    `wire c1, c2, c3;
    BUF b(.A(clk), .Y(c1)); INV i1(.A(c1), .Y(c2)); INV i2(.A(c2), .Y(c3));
    DFF f1(.D(d), .CK(c3), .Q(q)); DFF f2(.D(d), .CK(clk), .QN(qn));
    DFFN f3(.D(d), .E(e), .CK(c2), .Q(w));
    DFFSR f4(.D(d), .CK(c1), .R(r), .S(s), .Q(v), .QN(vn));
    DFFX f5(.D(d), .CK(c1), .R(e), .S(s), .Q(x));`,
    { clocked: true, cells },
  );
  expect(circuit.locals.map(({ name }) => name).sort()).toEqual(['f2', 'q', 'v', 'w', 'x']);
  expect(roles(circuit).clk).toBe('clock');
  expect(cycle(circuit, { d: 'M', w: '1', r: '1' })).toMatchObject({
    "q'": 'M',
    qn: '1',
    "w'": '1',
    v: '0',
    vn: '1',
    "v'": 'M',
  });
  expect(cycle(circuit, { r: '1', s: '1' })).toMatchObject({ v: '1', vn: '0', "v'": '1', x: '1' });
  expect(cycle(circuit, { r: '0', s: '1', e: '1' })).toMatchObject({ v: '0', vn: '0', "v'": '0', x: 'M' });
});

test.each([
  ['LATCH u(.D(a), .G(b), .Q(y));', /a\.v:2: 'u' \(LATCH\) is a latch/],
  ['TRI u(.A(a), .E(b), .Y(y));', /a\.v:2: 'u' \(TRI\) is a tri-state/],
  ['BLANK u(.A(a), .Y(y));', /no function for pin 'Y'/],
  ['TYPO u(.A(a), .Y(y));', /cells\.LIB\.gz:\d+: cell 'TYPO' has no pin 'B'/],
  ['LOOP u(.A(a), .Y(y));', /form a loop/],
  ['INV u(a, y);', /by position/],
  ['INV u(.A(a), .Z(y));', /has no pin 'Z'/],
  ['INV u(.A({a, b}), .Y(y));', /width mismatch/],
  ['INV u(.A(a), .Y(y)), v(.A(b), .Y(y));', /'y' is driven twice/],
  ['DFF u(.D(a), .CK(a), .Q(y)), v(.D(b), .CK(b), .Q(y));', /'y' is driven twice/],
])('%s', async (body, message) => {
  await expect(mapped('input a, b, output y', body)).rejects.toThrow(message);
});

test.each([
  ['', /f: the file is empty/],
  ['<!DOCTYPE html>', /f:1: this is a web page/],
  ['cell (a) { }', /f:1: this is no Liberty file/],
  ['library l', /f:1: expected ':' or '\('/],
  ['library (l) {\ncell (a) {\npin (A) {', /f:3: the file ends inside this 'pin' group/],
  ['library (l) {\nother (a) { "', /f:2: the file ends inside a string/],
  ['library (l) {\n\n/* ', /f:3: the file ends inside a comment/],
  ['library (l) {\ncell (a) { }\ncell (a) { } }', /f:3: cell 'a' is defined twice/],
  ['library (l) {'.repeat(200_000), /nesting of groups is over the limit/],
])('bad library %#', (text, message) =>
  expect(() => parseLibrary(text, 'f', DEFAULT_LIMITS)).toThrow(message),
);

test('a damaged library gives cells or a located error', () =>
  forSeeds(2000, (choose) => {
    const at = choose.below(LIBRARY.length);
    const noise = choose.pick(['', ...'{}()";:\\/*!\n', '/*', LIBRARY.slice(choose.below(at), at)]);
    const text = LIBRARY.slice(0, at) + noise + LIBRARY.slice(at + choose.pick([0, 1, 9, LIBRARY.length]));
    try {
      for (const { pins } of parseLibrary(text, 'f', DEFAULT_LIMITS).values())
        for (const pin of pins.values()) if (pin.function) parseFormula(pin.function, DEFAULT_LIMITS);
    } catch (error) {
      expect(error).toMatchObject({ name: 'InputError', location: { file: 'f', line: expect.any(Number) } });
    }
  }));
