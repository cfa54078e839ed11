import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readNetlist } from '../../src/formats/read.js';
import { readText } from '../../src/formats/text.js';
import { isWritable, writeNetlist } from '../../src/formats/write.js';
import { loadModule } from '../../src/language/module.js';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate, namesOf } from '../../src/model/circuit.js';
import { allWords, M } from '../../src/model/trit.js';
import { verilogPorts } from '../../src/model/verilog-names.js';
import { scratchFolder, tool } from '../support/outside.js';
import { chooser, forSeeds, randomCircuit } from '../support/random.js';
import { evaluated, readOptions, ternaryTable } from './support.js';

const folder = scratchFolder();
const HOSTILE = [
  ...[
    '<script>',
    'a"b',
    'a b',
    ' a',
    'a\nb',
    'a#b',
    'f(a,b)=c',
    'a\\',
    '`define',
    '``',
    'a//b',
    '/*',
    '(*',
    '%20',
  ],
  ...[
    'é',
    '😀',
    '__proto__',
    'module',
    'input',
    'M',
    'INPUT',
    'gnd',
    '$undef',
    'NIL',
    '.end',
    '1',
    'clk',
    'c',
  ],
  ...[
    'n3',
    'n4',
    'n_5',
    'x',
    'x[0]',
    'x[1]',
    'x[3]',
    'x[-1]',
    'w[0][0]',
    'w[0][1]',
    '[1]',
    'a.b',
    "1'b0",
    '#',
  ],
];
const FORMATS = ['bench', 'blif', 'aag', 'aig.gz', 'mc'];

function write(circuit, ending) {
  const [path, warnings] = [join(folder, `written.${ending}`), []];
  writeNetlist(circuit, path, (message) => warnings.push(message));
  return { path, warnings };
}

async function roundTrip(circuit, ending, options) {
  const { path, warnings } = write(circuit, ending);
  const reading = readOptions({ clocked: true, ...options });
  const host = { ...reading, readText: (file) => readText(file, reading.limits) };
  const copy = ending === 'mc' ? (await loadModule(path, host)).design() : await readNetlist([path], reading);
  return { copy, warnings };
}

/** Outputs draw from the same names as registers do, so some coincide. */
function withHostileNames(choose, circuit) {
  const renamer = () => {
    const left = [...HOSTILE];
    return (port) => ({ ...port, name: left.splice(choose.below(left.length), 1)[0] });
  };
  const [register, output] = [renamer(), renamer()];
  const { inputs, locals, outputs } = circuit;
  const name = choose.pick(HOSTILE);
  return {
    ...circuit,
    name,
    inputs: inputs.map(register),
    locals: locals.map(register),
    outputs: outputs.map(output),
  };
}

/** The ternary function over one to three rounds, with the ports in the order of `like`. */
function behaviour(circuit, like = circuit) {
  const inputs = namesOf(circuit.inputs).map((name) => namesOf(like.inputs).indexOf(name));
  const outputs = namesOf(like.outputs).map((name) => namesOf(circuit.outputs).indexOf(name));
  return [1, 2, 3].flatMap((rounds) =>
    Array.from(allWords(like.inputs.length), (x) => {
      const y = evaluated(
        circuit,
        inputs.map((i) => x[i] ?? 0),
        rounds,
      );
      return outputs.map((k) => y[k]).join('');
    }),
  );
}

/** What no renaming or reordering of ports changes: how often each output is 0, and how often 1. */
function invariants(circuit) {
  const tables = circuit.outputs.map((output) => ternaryTable({ ...circuit, outputs: [output] }, 2));
  const share = (table, value) => table.filter((entry) => entry === value).length / table.length;
  return tables.map((table) => `${share(table, '0')} ${share(table, '1')}`).sort();
}

/** Every kind of gate with 0 to 5 operands, outputs that are inputs, and outputs that share a gate. */
function oddShapes() {
  const builder = new CircuitBuilder('Odd<3>');
  const [a, b, c] = ['a', 'b', 'c'].map((name) => builder.input(name));
  for (const kind of ['And', 'Nand', 'Or', 'Nor', 'Xor', 'Xnor'])
    for (let arity = 0; arity <= 5; arity++)
      builder.output(`${kind}${arity}`, builder.gate(Gate[kind], [a, b, c, a, b].slice(0, arity)));
  const never = builder.gate(Gate.And, [a, builder.gate(Gate.Not, [a])]);
  for (const [name, net] of Object.entries({ first: never, second: never, copy: b }))
    builder.output(name, net);
  return builder.build();
}

function single(make) {
  const builder = new CircuitBuilder('Single');
  builder.output('y', make(builder));
  return builder.build();
}

const delay = (initial, type) =>
  single((builder) => {
    const local = builder.local('q', initial);
    builder.next(local, builder.input('d', type));
    return local;
  });

describe.each([...FORMATS, 'v'])('.%s', (ending) => {
  const runs = ending === 'v' ? 2 : 40;

  test('keeps the ternary function and the names', () =>
    forSeeds(runs, async (choose) => {
      const circuit = randomCircuit(choose, { locals: choose.below(3), outputs: 3, gates: 10 });
      const { copy, warnings } = await roundTrip(circuit, ending, {
        cells: choose.pick(['formula', 'ideal']),
      });
      expect(behaviour(copy, circuit)).toEqual(behaviour(circuit));
      expect(warnings).toEqual([]);
    }));

  test('keeps gates of every width', async () => {
    const circuit = oddShapes();
    expect(behaviour((await roundTrip(circuit, ending)).copy, circuit)).toEqual(behaviour(circuit));
  });

  test('keeps hostile names, or warns of their new spelling', () =>
    forSeeds(runs, async (choose) => {
      const circuit = withHostileNames(
        choose,
        randomCircuit(choose, { locals: choose.below(3), outputs: 4 }),
      );
      const { copy, warnings } = await roundTrip(circuit, ending);
      if (warnings.length === 0) expect(behaviour(copy, circuit)).toEqual(behaviour(circuit));
      else expect(warnings).toEqual([expect.stringMatching(/some names had to change/)]);
      expect(invariants(copy)).toEqual(invariants(circuit));
    }));
});

test('Yosys reads every hostile name as a port of its own', async () => {
  const builder = new CircuitBuilder('a"b');
  for (const name of HOSTILE) builder.output(`${name}y`, builder.gate(Gate.Not, [builder.input(name)]));
  const { copy } = await roundTrip(builder.build(), 'v');
  const spelt = (name) => (name === '%20' ? name : decodeURIComponent(name));
  expect(namesOf(copy.inputs).map(spelt).sort()).toEqual(HOSTILE.toSorted());
});

test.each(['mc', 'v'])('.%s holds a gate of thousands of operands', async (ending) => {
  const wide = single((builder) => builder.gate(Gate.Nand, new Array(5000).fill(builder.input('a'))));
  expect(ternaryTable((await roundTrip(wide, ending)).copy)).toEqual(['1', '0', '2']);
});

test('.mc holds its own words as names', async () => {
  const words =
    `M assume assuming binary check circuit closure decode else ensure exists for forall from function
    gray ideal if import in input let local mask0 max output precision res spec stable wire Single`.split(
      /\s+/,
    );
  for (const name of words)
    for (const ports of ['inputs', 'outputs', 'locals']) {
      const circuit = { ...delay(1), [ports]: [{ ...delay(1)[ports][0], name }] };
      const { copy } = await roundTrip(circuit, 'mc');
      expect([namesOf(copy[ports]), behaviour(copy)]).toEqual([[name], behaviour(circuit)]);
    }
});

describe('what a format lacks', () => {
  const unknown = single((builder) => builder.gate(Gate.And, [builder.input('a'), builder.constant(M)]));

  test.each(['mc', 'blif', 'v'])('.%s holds the constant M', async (ending) => {
    const { copy, warnings } = await roundTrip(unknown, ending);
    expect(ternaryTable(copy)).toEqual(['0', '2', '2']);
    expect(warnings).toHaveLength(ending === 'blif' ? 1 : 0);
  });

  test.each(['bench', 'aag', 'aig'])('.%s refuses the constant M', (ending) => {
    expect(() => write(unknown, `refused.${ending}`)).toThrow(/constant M/);
    expect(existsSync(join(folder, `written.refused.${ending}`))).toBe(false);
  });

  test.each(['bench', 'blif', 'aag', 'aig'])(
    '.%s has any start value, but no masks and no initial M',
    async (ending) => {
      expect(await roundTrip(delay('any'), ending)).toMatchObject({
        copy: { inputs: delay('any').inputs },
        warnings: [],
      });
      const { copy, warnings } = await roundTrip(delay(M, 'mask1'), ending);
      expect(copy.locals[0].initial).toEqual({ input: 1 });
      expect(warnings).toEqual([
        expect.stringMatching(/--mask1 for 'd'/),
        expect.stringMatching(/initial value M.*'q'/),
      ]);
    },
  );

  test('.mc has masks and an initial M, which stands in for any value', async () => {
    const { copy, warnings } = await roundTrip(delay(M, 'mask0'), 'mc');
    expect([copy.inputs[0].type, copy.locals[0].initial, warnings]).toEqual(['mask0', M, []]);
    expect((await roundTrip(delay('any'), 'mc')).warnings).toEqual([expect.stringMatching(/M stands in/)]);
  });

  test('an unknown ending is refused', () => {
    expect(['a.V', 'a.blif.gz', 'a.pla'].map(isWritable)).toEqual([true, true, false]);
    expect(() => write(oddShapes(), 'pla')).toThrow(/names no netlist format to write/);
  });
});

test('an output can bear the name of the input or flip-flop that it shows', async () => {
  const path = join(folder, 'shown.blif');
  const text = '.model m\n.inputs a k\n.outputs a q\n.latch a q re k 1\n.end\n';
  writeFileSync(path, text);
  const circuit = await readNetlist([path], readOptions());
  expect(readFileSync(write(circuit, 'blif').path, 'utf8')).toBe(text);
  const verilog = write(circuit, 'v');
  expect(readFileSync(verilog.path, 'utf8')).toMatch(/output a_2;\s+output reg q.*posedge k\) q <= a;/s);
  expect(verilog.warnings).toEqual([expect.stringMatching(/'a' as 'a_2'/)]);
});

describe.skipIf(!tool('berkeley-abc'))('ABC', () => {
  const abc = (script) =>
    execFileSync(tool('berkeley-abc'), ['-c', script], { cwd: folder, encoding: 'utf8' });

  test('finds the formats equivalent', () => {
    const circuits = [1, 2, 3].map((seed) =>
      randomCircuit(chooser(seed), { inputs: 5, locals: seed - 1, gates: 30 }),
    );
    for (const circuit of [oddShapes(), ...circuits]) {
      for (const ending of ['blif', 'bench', 'aig']) write(circuit, ending);
      const report = abc('cec written.blif written.bench; cec written.blif written.aig');
      expect(report.match(/Networks are equivalent/g), report).toHaveLength(2);
    }
  });

  test('agrees on the pins of a MUX and a LUT', async () => {
    const path = join(folder, 'cells.bench');
    writeFileSync(
      path,
      'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\ny = MUX(a, b, c)\nz = LUT 0x1c (a, b, c)\n',
    );
    write(await readNetlist([path], readOptions()), 'blif');
    expect(abc('cec cells.bench written.blif')).toMatch(/Networks are equivalent/);
  });
});

test.skipIf(!tool('iverilog'))('Icarus gives x where we have M, whatever the names', () => {
  const builder = new CircuitBuilder('a b');
  HOSTILE.forEach((name) => builder.output(name, builder.gate(Gate.Not, [builder.input(name)])));
  const clocked = randomCircuit(chooser(5), { locals: 2, gates: 20 });
  for (const circuit of [builder.build(), oddShapes(), clocked]) {
    const { module, clock, inputs, outputs, inputPorts, outputPorts } = verilogPorts(circuit);
    const x = circuit.inputs.map((_, i) => (i + 2) % 3);
    const declared = (word, ports) => ports.map(({ range, identifier }) => `${word} ${range}${identifier};`);
    const pins = [...inputPorts, ...outputPorts]
      .map(({ identifier }) => identifier)
      .concat(clock?.expression ?? []);
    const bench = [
      'module bench;',
      ...declared('reg', inputPorts),
      ...declared('wire', outputPorts),
      clock ? `reg ${clock.expression} = 0;` : '',
      `${module} dut(${pins.map((pin) => `.${pin}(${pin})`).join(', ')});`,
      'initial begin',
      ...inputs.map(({ expression }, i) => `${expression} = 1'b${'01x'[x[i]]};`),
      clock ? `#1 ${clock.expression} = 1;` : '',
      `#1 $display("%b", {${outputs.map(({ expression }) => expression).join(', ')}});`,
      'end endmodule',
    ];
    writeFileSync(join(folder, 'bench.v'), bench.join('\n'));
    execFileSync(tool('iverilog'), ['-o', 'bench', 'bench.v', write(circuit, 'v').path], { cwd: folder });
    const shown = execFileSync(tool('vvp'), ['bench'], { cwd: folder, encoding: 'utf8' });
    expect(shown.trim()).toBe(evaluated(circuit, x, 2).join('').replaceAll('2', 'x'));
  }
});
