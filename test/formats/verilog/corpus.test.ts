import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLibraries } from '../../../src/formats/liberty/library.js';
import { parseFormula } from '../../../src/formats/liberty/formula.js';
import { readNetlist } from '../../../src/formats/read.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { evaluate } from '../../../src/oracle/execution.js';
import { dataFolder } from '../../support/outside.js';
import { chooser } from '../../support/random.js';
import { cycle, readPaths, roles } from './support.js';

const data = (path) => join(dataFolder ?? '', path);
const corpus = (pattern) =>
  dataFolder ? readdirSync(data('corpus'), { recursive: true }).filter((path) => pattern.test(path)) : [];
const readOther = (path) => readNetlist([path], { cells: 'formula', limits: DEFAULT_LIMITS, warn: () => {} });

/** Random inputs, with from none to a third of their bits at M. */
function* samples(width, count = 200) {
  const choose = chooser(width);
  for (let run = 0; run < count; run++)
    yield Array.from({ length: width }, () => (choose.chance([0, 3, 10, 33][run % 4]) ? 2 : choose.below(2)));
}

/** Matches ports by name, which the ISCAS-85 Verilog files start with an N and may end in _I or _O. */
function expectSameUnderM(circuit, other) {
  const key = ({ name }) => name.replace(/^N(?=\d)|_[IO]$/g, '');
  const positions = (ours, theirs) => theirs.map((port) => ours.map(key).indexOf(key(port)));
  const [inputs, outputs] = [
    positions(circuit.inputs, other.inputs),
    positions(circuit.outputs, other.outputs),
  ];
  expect([...inputs, ...outputs]).not.toContain(-1);
  for (const x of samples(circuit.inputs.length)) {
    const y = evaluate(circuit, x);
    expect(outputs.map((i) => y[i])).toEqual(
      evaluate(
        other,
        inputs.map((i) => x[i]),
      ),
    );
  }
}

describe.skipIf(!dataFolder)('the cases', () => {
  const read = (name, options) => readPaths([data(`cases/${name}.v`)], options);

  test('no-folding', async () =>
    expect(cycle(await read('no-folding'), { s: 'M' })).toEqual({ never: 'M', always_one: 'M' }));

  test('reset-mux', async () => {
    const given = { test_mode: 'M', system_n: '1', test_n: '1' };
    expect(cycle(await read('reset-mux'), given).reset_n).toBe('M');
    expect(cycle(await read('reset-mux', { cells: 'ideal' }), given).reset_n).toBe('1');
  });

  test('unknown-cell', () => expect(read('unknown-cell')).rejects.toThrow(/vendor_gate/));

  test('synthesis keeps the sorter on stable inputs, and breaks all but its top two bits', async () => {
    const [before, after] = [await read('sort8'), await read('sort8-synthesised')];
    expectSameUnderM(after, await readOther(data('cases/sort8-synthesised.blif')));
    const broken = new Set();
    for (const x of samples(16, 20_000)) {
      const [good, bad] = [evaluate(before, x), evaluate(after, x)];
      for (const [i, { name }] of after.outputs.entries())
        if (good[i] !== bad[i]) broken.add(bad[i] === 2 ? name : 'wrong');
    }
    expect([...broken].sort()).toEqual(
      ['hi', 'lo'].flatMap((word) => [0, 1, 2, 3, 4, 5].map((i) => `${word}[${i}]`)),
    );
  });

  test('the harness reads', async () =>
    expect((await read('yosys-harness-sort32')).outputs).toMatchObject([{ name: 'ok' }]));
});

describe.skipIf(!dataFolder)('the corpus', () => {
  test.each(corpus(/^(epfl|iscas85).*\.v$/))('%s agrees with its other form', async (path) => {
    const circuit = await readPaths([data(`corpus/${path}`)]);
    expect([circuit.warnings, circuit.notes]).toEqual([[], []]);
    const other = ['.aig', '.bench']
      .map((ending) => data(`corpus/${path.replace(/\.v$/, ending)}`))
      .find(existsSync);
    expectSameUnderM(circuit, await readOther(other));
  });

  test.each(corpus(/\.lib(\.gz)?$/))('every function of %s parses', (path) => {
    const library = readLibraries([data(`corpus/${path}`)], DEFAULT_LIMITS);
    expect(library.size).toBeGreaterThan(0);
    for (const { pins, flipFlops, unsupported } of library.values()) {
      if (unsupported) continue;
      const known = [...pins.keys(), ...flipFlops.flatMap(({ variables }) => variables)];
      for (const pin of pins.values())
        if (pin.function)
          expect(known).toEqual(expect.arrayContaining(parseFormula(pin.function, DEFAULT_LIMITS).variables));
    }
  });

  test('the OSU netlist', async () => {
    const paths = ['simple.v', 'osu018_stdcells.lib'].map((name) => data(`corpus/liberty/osu018/${name}`));
    const circuit = await readPaths(paths, { clocked: true });
    expect(roles(circuit)).toEqual({ tau2015_clk: 'clock', n3: 'start' });
    expect(cycle(circuit, { inp1: '1', inp2: '1', n3: '0' })).toEqual({ "n3'": '1', out: '0' });
    await expect(readPaths(paths.slice(0, 1))).rejects.toThrow(/unknown cell 'INVX2'/);
  });

  test('the sky130 encoder is at least as defined with ideal cells', async () => {
    const paths = ['flash_adc_encoder_gl.v', 'sky130hd_tt.lib.gz'].map((name) =>
      data(`corpus/liberty/sky130/${name}`),
    );
    const [formula, ideal] = [await readPaths(paths), await readPaths(paths, { cells: 'ideal' })];
    expect(roles(formula)).toEqual({ VGND: 'power', VPWR: 'power' });
    expect(formula.warnings).toEqual([expect.stringContaining('dropped 126 unknown cells')]);
    for (const x of samples(formula.inputs.length)) {
      const [written, best] = [evaluate(formula, x), evaluate(ideal, x)];
      expect(written.map((value, i) => (value === 2 && x.includes(2) ? best[i] : value))).toEqual(best);
      if (!x.includes(2)) expect(best).not.toContain(2);
    }
  });
});
