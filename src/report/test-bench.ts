import { namesOf, type Circuit } from '../model/circuit.js';
import { wordOf, type Counterexample, type Round } from '../model/result.js';
import { splitName } from '../model/ports.js';
import { dataPinName } from '../model/transform.js';
import { M, type Trit } from '../model/trit.js';
import { verilogPorts, type VerilogPort, type VerilogPorts } from '../model/verilog-names.js';
import { readsOf, suspectsOf, valuesAt } from './explain.js';
import { printable, shortened } from './printable.js';
import { linesText } from './table.js';

/** Simulators bound the length of a token. */
const LONGEST_LITERAL = 1024;

/** Of values with the least significant first. */
function literal(values: readonly Trit[]): string {
  const pieces: string[] = [];
  for (let start = 0; start < values.length; start += LONGEST_LITERAL) {
    const digits = values.slice(start, start + LONGEST_LITERAL).map((value) => '01x'[value]);
    pieces.push(`${digits.length}'b${digits.reverse().join('')}`);
  }
  return pieces.length === 1 ? pieces[0] : `{${pieces.reverse().join(', ')}}`;
}

/** Text that `$display` prints as it is, when it stands in its format. */
function inFormat(text: string): string {
  const octal = (character: string): string =>
    Array.from(new TextEncoder().encode(character), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(
      '',
    );
  return shortened(printable(text), 200)
    .replace(/[^ -~]|["\\`]/gu, octal)
    .replaceAll('%', '%%');
}

/** What the parts of a test bench share. */
interface Bench {
  readonly circuit: Circuit;
  readonly ports: VerilogPorts;
  /** The name of the design's instance. */
  readonly instance: string;
  /** The counter of outputs that differ from the counterexample. */
  readonly differing: string;
  /** The constant at which clocks rest. A circuit does not say on which edge its source samples. */
  readonly idle: string;
}

/** Statements about a local. In the source of a hierarchical design it lies within instances. */
function aboutLocals(
  { circuit, ports, instance }: Bench,
  locals: readonly number[],
  statements: (path: string, local: number) => string[],
): string[] {
  const instances = new Set(
    circuit.origins.scopes.filter(({ parent }) => parent === 0).map(({ name }) => name),
  );
  const flatPath = (local: number): string => ports.locals[local].expression;
  const nestedPath = (local: number): string => {
    const { name } = circuit.locals[local];
    const steps = name.split('.');
    const isPath = steps.every((step) => /^[A-Za-z_][\w$]*$/.test(splitName(step).base));
    const isNested = steps.some((_, k) => k > 0 && instances.has(steps.slice(0, k).join('.')));
    return isPath && isNested ? name : flatPath(local);
  };
  const [flat, nested] = [flatPath, nestedPath].map((path) =>
    locals.flatMap((local) => statements(`${instance}.${path(local)}`, local)),
  );
  return flat.every((line, i) => line === nested[i])
    ? flat
    : ['`ifdef FLAT', ...flat, '`else', ...nested, '`endif'];
}

function comparison({ differing }: Bench, name: string, expression: string, value: Trit): string[] {
  return [
    `$display("${inFormat(name)} is %b; in the counterexample it is ${'01x'[value]}", ${expression});`,
    `if (${expression} !== ${literal([value])}) ${differing} = ${differing} + 1;`,
  ];
}

const isSupply = ({ inputs }: Circuit, { bits }: VerilogPort): boolean =>
  bits.every((bit) => inputs[bit].role === 'power');

/** The bench alone moves the clocks, whatever the counterexample says of them. */
const inputValues = ({ inputs }: Circuit, read: Round['read']): Trit[] =>
  wordOf(namesOf(inputs), read.inputs).map((value, i) => (inputs[i].role === 'clock' ? 0 : value));

function declarations(
  { circuit, ports, instance, differing, idle }: Bench,
  first: readonly Trit[],
): string[] {
  const initial = ({ bits }: VerilogPort): string =>
    bits.every((bit) => circuit.inputs[bit].role === 'clock')
      ? `{${bits.length}{${idle}}}`
      : literal(bits.map((bit) => first[bit]));
  const clock = ports.clock?.added ? [ports.clock.expression] : [];
  const connected = [
    ...clock,
    ...[...ports.inputPorts, ...ports.outputPorts].map(({ identifier }) => identifier),
  ];
  return [
    ...(ports.clock || circuit.inputs.some(({ role }) => role === 'clock')
      ? ['`ifdef FALLING', `localparam ${idle} = 1'b1;`, '`else', `localparam ${idle} = 1'b0;`, '`endif']
      : []),
    ...clock.map((name) => `reg ${name} = ${idle};`),
    ...ports.inputPorts.map(
      (port) =>
        `${isSupply(circuit, port) ? 'wire' : 'reg'} ${port.range}${port.identifier} = ${initial(port)};`,
    ),
    ...ports.outputPorts.map(({ range, identifier }) => `wire ${range}${identifier};`),
    `integer ${differing} = 0;`,
    '',
    `${ports.module} ${instance} (`,
    ...connected.map((name, i) => `  .${name}(${name})${i < connected.length - 1 ? ',' : ''}`),
    ');',
  ];
}

/**
 * Sets the ports whose values change. A circuit does not say whether its source declares `[3:0]` or `[0:3]`, so
 * one bit that tells the two apart is read back from within the instance.
 */
function driving(
  { circuit, ports, instance }: Bench,
  values: readonly Trit[],
  before?: readonly Trit[],
): string[] {
  return ports.inputPorts.flatMap((port) => {
    if (isSupply(circuit, port) || port.bits.every((bit) => values[bit] === before?.[bit])) return [];
    const word = port.bits.map((bit) => values[bit]);
    const assignment = before ? [`${port.identifier} = ${literal(word)};`] : [];
    const telling = port.bits.find((bit, k) => values[bit] !== word[word.length - 1 - k]);
    if (telling === undefined) return assignment;
    const isAscending = `${instance}.${ports.inputs[telling]?.expression} !== ${literal([values[telling]])}`;
    return [
      ...assignment,
      `#1 if (${isAscending}) ${port.identifier} = ${literal(word.reverse())}; // an ascending range`,
    ];
  });
}

/** `released` runs once the flip-flops have sampled their data, and before they change. */
function clockPulse({ circuit, ports, idle }: Bench, released: readonly string[]): string[] {
  const given = ports.inputs.filter((_, i) => circuit.inputs[i].role === 'clock');
  const clocks = (given.length > 0 ? given : [ports.clock]).flatMap((bit) => (bit ? [bit.expression] : []));
  const set = (level: string): string => clocks.map((clock) => `${clock} = ${level};`).join(' ');
  return clocks.length === 0
    ? []
    : [set(`!${idle}`), ...(released.length > 0 ? ['#0;', ...released] : []), `#10 ${set(idle)}`];
}

function statementsOf(
  bench: Bench,
  counterexample: Counterexample,
  reads: readonly Round['read'][],
  blamed: ReadonlySet<string>,
): string[] {
  const { circuit, ports, instance, differing } = bench;
  const { locals, outputs } = circuit;
  const isCut = counterexample.trace.length === 0;
  const start = wordOf(namesOf(locals), reads[0].locals);
  const preset = Array.from(locals.keys()).filter(
    (i) => isCut || (typeof locals[i].initial === 'object' && start[i] !== M),
  );
  const released = aboutLocals(bench, preset, (path) => [`release ${path};`]);
  const steps: string[][] = [];
  let before: Trit[] | undefined;
  reads.forEach((read, round) => {
    const values = inputValues(circuit, read);
    steps.push(
      round > 0
        ? clockPulse(bench, round === 1 ? released : [])
        : aboutLocals(bench, preset, (path, i) => [`force ${path} = ${literal([start[i]])};`]),
      driving(bench, values, before),
      [`#10 $display("round ${round + 1}");`],
      ports.outputPorts.map(
        ({ identifier }) =>
          `$display("  ${inFormat(identifier.replace(/^\\| $/g, ''))} = %b", ${identifier});`,
      ),
    );
    before = values;
  });

  const values = valuesAt(circuit, reads[reads.length - 1]);
  const checked = Array.from(outputs.keys()).filter((i) => blamed.has(outputs[i].name));
  const pins = Array.from(locals.keys()).filter((i) => isCut && blamed.has(dataPinName(locals[i].name)));
  for (const i of checked)
    steps.push(
      comparison(
        bench,
        outputs[i].name,
        `${instance}.${ports.outputs[i].expression}`,
        values[outputs[i].node],
      ),
    );
  if (pins.length > 0)
    steps.push(
      clockPulse(bench, released),
      aboutLocals(bench, pins, (path, i) =>
        comparison(bench, dataPinName(locals[i].name), path, values[locals[i].next]),
      ),
    );
  const nodes = [...checked.map((i) => outputs[i].node), ...pins.map((i) => locals[i].next)];
  const what = nodes.some((node) => values[node] === M) ? 'the x' : 'the wrong value';
  return [
    ...steps.flat(),
    `if (${differing} == 0) $display("REPRODUCED: the simulation shows ${what} of the counterexample");`,
    `else $display("NOT REPRODUCED: the simulation does not show ${what} of the counterexample");`,
    '$finish;',
  ];
}

/**
 * A Verilog test bench for the design's source or its export. The circuit has its flip-flops. If the check cut
 * them open, they are forced to the state of the counterexample, and read again after one clock edge.
 */
export function testBench(circuit: Circuit, counterexample: Counterexample): string {
  const isCut = counterexample.trace.length === 0;
  const reads = readsOf(counterexample).map((read) => (isCut ? { ...read, locals: read.inputs } : read));
  const blamed = new Set(suspectsOf(counterexample));
  const ports = verilogPorts(circuit);
  const bench = {
    circuit,
    ports,
    instance: ports.names.fresh('dut'),
    differing: ports.names.fresh('differing'),
    idle: ports.names.fresh('idle'),
  };
  const statements = statementsOf(bench, counterexample, reads, blamed);
  return linesText([
    '// A counterexample from metaprove, with x for M. Compile it with the design: iverilog BENCH.v DESIGN.v',
    '// A simulator can hide an x at `if`, `case`, `?:` and library primitives; it cannot in an exported design.',
    ...(ports.clock
      ? ['// A round ends with a rising edge of the clock. For a falling one: iverilog -DFALLING']
      : []),
    ...(statements.includes('`ifdef FLAT')
      ? ['// For an exported or flattened design, define FLAT: iverilog -DFLAT']
      : []),
    `module ${ports.module === 'counterexample' ? 'counterexample_bench' : 'counterexample'};`,
    ...declarations(bench, inputValues(circuit, reads[0])).map((line) => line && `  ${line}`),
    '',
    '  initial begin',
    ...statements.map((line) => `    ${line}`),
    '  end',
    'endmodule',
  ]);
}
