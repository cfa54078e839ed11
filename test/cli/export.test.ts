import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { tool } from '../support/outside.ts';
import { CLOCKED, MUX, WIDE } from './designs.ts';

const LIBRARY = `library(cells) {
  cell(MUX) { pin(A, B, S) { direction: input; } pin(Y) { direction: output; function: "!S A + S B"; } }
  cell(FF) {
    ff(IQ, IQN) { clocked_on: "!C"; next_state: "D"; }
    pin(C, D) { direction: input; } pin(Q) { direction: output; function: "IQ"; }
  }
}`;
const MODELS = `module MUX(input A, B, S, output Y); assign Y = ~S & A | S & B; endmodule
module FF(input C, D, output reg Q); always @(negedge C) Q <= D; endmodule`;
const MAPPED = `module top(input clock, a, b, s, output o);
  wire t, d;
  FF first(.C(clock), .D(s), .Q(t));
  MUX pick(.A(a), .B(b), .S(t), .Y(d));
  FF second(.C(clock), .D(d), .Q(o));
endmodule`;

const { folder, read, run } = workspace({
  'mux.mc': `${MUX}circuit Ideal {\n input a, b, s\n output o\n o = ideal(Select(a, b, s))\n}`,
  'checks.mc':
    'import "./mux.mc"\ncheck "good": Cmux implements closure(Select)\ncheck Mux implements closure(Select)',
  'wide.mc': WIDE,
  'clocked.bench': CLOCKED,
  'gated.blif': '.model g\n.inputs c e d\n.outputs q\n.names c e k\n11 1\n.latch d q re k 0\n.end\n',
  'cells.lib': LIBRARY,
  'cells.v': MODELS,
  'mapped.v': MAPPED,
});
const exported = (...args) => expect(run('export', ...args)).toMatchObject({ status: 0, stderr: '' });
const outside = (name, ...args) => execFileSync(name, args, { cwd: folder, encoding: 'utf8' });

describe('a design', () => {
  test('keeps the behaviour of an ideal gate', () => {
    exported('mux.mc:Ideal', '-o', 'ideal.bench');
    expect(run('check', 'ideal.bench', '--closure-of', 'mux.mc:Select').status).toBe(0);
  });

  test('keeps its flip-flops, or is unrolled', () => {
    exported('clocked.bench', '-o', 'kept.blif');
    expect(read('kept.blif').match(/^\.latch/gm)).toHaveLength(2);
    exported('clocked.bench', '--unroll', '3', '-o', 'flat.blif');
    expect(read('flat.blif')).not.toContain('.latch');
    expect(
      run('simulate', 'flat.blif', '--input', 'a=0,s=1', '--default', '1', '--json').json.outcomes,
    ).toEqual([{ o: '1' }]);
  });

  test('does not lose a gated clock in silence', () => {
    expect(run('export', 'gated.blif', '-o', 'g.v')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/one cycle only.*gated/),
    });
    expect(run('export', 'gated.blif', '-o', 'g.v', '--unroll', '2').status).toBe(2);
  });

  test('is drawn', () => {
    exported('mux.mc:Ideal', '-o', 'ideal.svg');
    expect(read('ideal.svg')).toMatch(/^(<\?xml.*\n)?<svg/);
  });

  test.skipIf(!tool('berkeley-abc'))('is the same to ABC in each format that it reads', () => {
    const files = ['w.blif', 'w.aig', 'w.bench', 'w.v'];
    for (const file of files) exported('wide.mc:Wide', '-o', file);
    for (const file of files.slice(1))
      expect(outside('berkeley-abc', '-c', `cec w.blif ${file}`)).toContain('Networks are equivalent');
  });
});

describe('a check', () => {
  test('must be chosen where a file has several', () => {
    expect(run('export', 'checks.mc', '-o', 'x.cnf').stderr).toContain(
      '--check: 1 (good), 2 (Mux implements',
    );
    exported('checks.mc', '--check', 'good', '-o', 'good.smt2');
    expect(read('good.smt2')).toContain('(check-sat)');
  });

  test.skipIf(!tool('cadical'))('gets our verdict from CaDiCaL', () => {
    const statuses = ['good', '2'].map((check) => {
      exported('checks.mc', '--check', check, '-o', 'check.cnf');
      return spawnSync('cadical', ['check.cnf'], { cwd: folder }).status;
    });
    expect(statuses).toEqual([20, 10]);
  });

  test.skipIf(!tool('berkeley-abc'))('gets our verdict from ABC', () => {
    const answers = [['--stable', 's'], ['--miter']].map((flags) => {
      exported('wide.mc:Wide', ...flags, '-o', 'miter.aig');
      return /\w*SATISFIABLE/.exec(outside('berkeley-abc', '-c', 'read miter.aig; iprove'))[0];
    });
    expect(answers).toEqual(['UNSATISFIABLE', 'SATISFIABLE']);
  });
});

describe('a test bench', () => {
  const icarus = (...args) => {
    outside('iverilog', '-o', 'bench.vvp', 'bench.v', ...args);
    return outside('vvp', 'bench.vvp');
  };

  test('is not written for a proof', () => {
    expect(run('export', 'mux.mc:Cmux', '--test-bench', '-o', 'none.v').status).toBe(1);
    expect(existsSync(join(folder, 'none.v'))).toBe(false);
  });

  test.skipIf(!tool('iverilog'))('shows the x in Icarus, for an exported design', () => {
    exported('clocked.bench', '-o', 'design.v');
    exported('clocked.bench', '--test-bench', '-o', 'bench.v');
    expect(icarus('design.v')).toMatch(/^o.next is x.*\nREPRODUCED/m);
  });

  test.skipIf(!tool('iverilog')).each([[[]], [['--rounds', '3']]])(
    'shows the x in Icarus, for library cells %j',
    (flags) => {
      exported('mapped.v', 'cells.lib', ...flags, '--test-bench', '-o', 'bench.v');
      expect(icarus('-DFALLING', 'mapped.v', 'cells.v')).toMatch(/^REPRODUCED: the simulation shows the x/m);
    },
  );
});
