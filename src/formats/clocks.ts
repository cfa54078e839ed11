import type { CircuitBuilder, Net } from '../model/builder.js';
import { coneOf, Gate, originOf, type Circuit } from '../model/circuit.js';
import { InputError, type Location } from '../model/errors.js';
import { liveNodes } from './live.js';

/** What clocks one or more flip-flops. */
export interface Clocking {
  /** Undefined for the global clock, which is no net. */
  readonly net?: Net;
  readonly falling: boolean;
  readonly flipFlop: string;
  readonly location: Location;
}

/** For each node, twice the node that it copies through buffers and inverters, plus 1 if inverted. */
function copiedLiterals({ dag }: Circuit): Int32Array {
  const literals = new Int32Array(dag.kinds.length);
  dag.kinds.forEach((kind, node) => {
    const copies = kind === Gate.Buffer || kind === Gate.Not;
    literals[node] = copies ? literals[dag.operands[dag.starts[node]]] ^ Number(kind === Gate.Not) : 2 * node;
  });
  return literals;
}

/** A round is one edge of one clock that reaches every flip-flop. */
function requireOneClock(
  circuit: Circuit,
  clockings: readonly Clocking[],
  nodes: (number | undefined)[],
): void {
  const literals = copiedLiterals(circuit);
  const edges = clockings.map(({ falling, flipFlop, location }, k) => {
    const node = nodes[k];
    if (node === undefined) return 'the global clock';
    const source = literals[node] >> 1;
    if (source >= circuit.inputs.length)
      throw new InputError(
        `flip-flop '${flipFlop}' has the gated or derived clock '${originOf(circuit, source).net}', ` +
          'which rounds cannot express; check one cycle instead, without --rounds',
        location,
      );
    const edge = falling === (literals[node] % 2 === 1) ? 'rising' : 'falling';
    return `the ${edge} edge of '${circuit.inputs[source].name}'`;
  });
  const other = edges.findIndex((edge) => edge !== edges[0]);
  if (other >= 0)
    throw new InputError(
      `rounds cannot express several clocks: '${clockings[0].flipFlop}' takes ${edges[0]} and ` +
        `'${clockings[other].flipFlop}' ${edges[other]}; check one cycle instead, without --rounds`,
      clockings[other].location,
    );
}

/** Builds the circuit, and gives the role of a clock to each input that feeds only clock pins. */
export function buildClocked(
  builder: CircuitBuilder,
  clockings: readonly Clocking[],
  clocked = false,
): Circuit {
  // Further outputs show which node each clock net becomes. No net of a file has a space in its name.
  const probed = clockings.map(({ net }, k) => (net === undefined ? undefined : `clock ${k}`));
  clockings.forEach(({ net }, k) => net !== undefined && builder.output(probed[k] as string, net));
  const built = builder.build();
  const count = probed.filter((name) => name !== undefined).length;
  if (count === 0) return built;
  const outputs = built.outputs.slice(0, -count);
  const pins = built.outputs.slice(-count).map(({ node }) => node);
  let next = 0;
  const nodes = probed.map((name) => (name === undefined ? undefined : pins[next++]));
  if (clocked) requireOneClock(built, clockings, nodes);

  const timing = coneOf(built.dag, pins);
  const data = liveNodes({ ...built, outputs });
  const both = clocked ? built.inputs.find((_, i) => timing[i] && data[i]) : undefined;
  return {
    ...built,
    inputs: built.inputs.map((input, i) => (timing[i] && !data[i] ? { ...input, role: 'clock' } : input)),
    outputs,
    notes: both
      ? [...built.notes, `The clock '${both.name}' also feeds logic, where it is held like any other input.`]
      : built.notes,
  };
}
