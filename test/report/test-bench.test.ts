import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readNetlist } from '../../src/formats/read.js';
import { writeNetlist } from '../../src/formats/write.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { cutLocals } from '../../src/model/transform.js';
import { M } from '../../src/model/trit.js';
import { printable } from '../../src/report/printable.js';
import { testBench } from '../../src/report/test-bench.js';
import { scratchFolder, tool } from '../support/outside.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import { HAZARD, awkwardlyNamed, counterexampleAt, mux, wideMux } from './results.js';

const folder = scratchFolder();
const [design, bench, program] = ['design.v', 'bench.v', 'bench.vvp'].map((name) => join(folder, name));
const REPRODUCED = /^REPRODUCED: the simulation shows the x/m;

function simulate(source, circuit, counterexample, flags = []) {
  writeFileSync(design, source);
  writeFileSync(bench, testBench(circuit, counterexample));
  execFileSync('iverilog', [...flags, '-o', program, bench, design]);
  return execFileSync('vvp', [program], { encoding: 'utf8' });
}

function exported(circuit) {
  writeNetlist(circuit, design, () => {});
  return readFileSync(design, 'utf8');
}

const SOURCE = `
module stage(input clk, input d, output reg q);
  always @(posedge clk) q <= d;
endmodule
module top(input clk, input [0:2] up, input [5:4] down, output [0:1] y);
  reg [1:0] held;
  wire s;
  stage u(.clk(clk), .d(up[0]), .q(s));
  always @(posedge clk) held <= {held[0], ~s & up[1] & ~up[2] | s & down[4] & ~down[5]};
  assign y[0] = held[0] & held[1], y[1] = 1'b0;
endmodule`;

describe.skipIf(!tool('iverilog'))('testBench in Icarus', () => {
  it('reproduces the x of a plain multiplexer, and not that of a repaired one', () => {
    const run = (extra) =>
      simulate(
        `module Mux(output o, input s, b, a); assign o = ~s & a | s & b ${extra}; endmodule`,
        mux(),
        counterexampleAt(mux(), HAZARD),
      );
    expect(run('')).toMatch(REPRODUCED);
    expect(run('| a & b')).toMatch(/^o is 1; in the counterexample it is x\nNOT REPRODUCED/m);
  });

  it('agrees with the oracle on exported circuits, over rounds and with flip-flops cut open', () =>
    forSeeds(20, (choose) => {
      const whole = randomCircuit(choose, {
        locals: choose.below(3),
        outputs: 3,
        masking: true,
        unknowns: true,
      });
      const isCut = choose.chance(30);
      const circuit = isCut ? cutLocals(whole) : whole;
      const input = circuit.inputs.map(() => choose.below(3));
      const found = counterexampleAt(circuit, input, { rounds: isCut ? 1 : 1 + choose.below(4) });
      const printed = simulate(exported(whole), whole, { ...found, output: undefined, allowed: [] });
      expect(printed).toMatch(/^REPRODUCED/m);
      for (const [name, value] of Object.entries(found.outputs))
        expect(printed).toContain(`${name} is ${value.replace('M', 'x')};`);
    }));

  it('drives source and export alike: ascending ranges, start values, hierarchy and cut flip-flops', async () => {
    writeFileSync(design, SOURCE);
    const whole = await readNetlist([design], { cells: 'formula', limits: DEFAULT_LIMITS, warn: () => {} });
    const cases = [
      [whole, { 'up[0]': M, 'u.q': 1 }, { rounds: 3, output: 'y[0]' }],
      [cutLocals(whole), { 'u.q': M }, { output: 'held.next[0]' }],
      [cutLocals(whole), { 'held[0]': M, 'held[1]': 1 }, { output: 'y[0]' }],
    ];
    for (const [circuit, given, options] of cases) {
      const values = { 'up[1]': 1, 'down[4]': 1, ...given };
      const found = counterexampleAt(
        circuit,
        circuit.inputs.map(({ name }) => values[name] ?? 0),
        options,
      );
      const counterexample = { ...found, output: undefined, allowed: [] };
      expect(found.outputs[options.output]).toBe('M');
      expect(simulate(SOURCE, whole, counterexample)).toMatch(REPRODUCED);
      expect(simulate(exported(whole), whole, counterexample, ['-DFLAT'])).toMatch(REPRODUCED);
    }
  });

  it('drives a bus that is wider than one literal', () => {
    const { circuit, input } = wideMux(1100, 0);
    const counterexample = counterexampleAt(
      circuit,
      input.map((value, i) => (value === M ? M : Number(i === 1099))),
      { output: 'y[1099]' },
    );
    expect(simulate(exported(circuit), circuit, counterexample)).toContain(`y = x${'0'.repeat(1099)}\n`);
  });

  it('keeps every name as text', () =>
    forSeeds(20, (choose) => {
      const { circuit, result } = awkwardlyNamed(choose);
      const printed = simulate(exported(circuit), circuit, result.counterexamples[0]);
      expect(printed).toMatch(REPRODUCED);
      expect(printed).toContain(`${printable(circuit.outputs[0].name)} is x;`);
    }));
});
