import type { CircuitBuilder, Net } from '../model/builder.js';
import { coneOf, Gate, type Circuit } from '../model/circuit.js';
import { InputError, type Location } from '../model/errors.js';
import { liveNodes } from './live.js';
import { buildWithProbes } from './probes.js';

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

/** A round is one edge of one clock that reaches every flip-flop, while all other inputs are held. */
function requireOneClock(
  circuit: Circuit,
  clockings: readonly Clocking[],
  nodeOf: (net: Net) => number,
): void {
  const literals = copiedLiterals(circuit);
  const data = liveNodes(circuit);
  let first: { flipFlop: string; edge: string } | undefined;
  for (const { net: pin, falling, flipFlop, location } of clockings) {
    const refuse = (reason: string): InputError =>
      new InputError(
        `${reason}: rounds need one ungated clock; without --rounds, one cycle is checked`,
        location,
      );
    let edge = 'the global clock';
    if (pin !== undefined) {
      const node = nodeOf(pin);
      const source = literals[node] >> 1;
      const net = circuit.origins.net[source];
      if (source >= circuit.inputs.length)
        throw refuse(`'${flipFlop}' has a gated or derived clock, '${net}'`);
      if (data[source]) throw refuse(`the clock '${net}' is also read as data`);
      edge = `the ${falling === (literals[node] % 2 === 1) ? 'rising' : 'falling'} edge of '${net}'`;
    }
    first ??= { flipFlop, edge };
    if (edge !== first.edge)
      throw refuse(
        `there are several clocks, ${first.edge} for '${first.flipFlop}' and ${edge} for '${flipFlop}'`,
      );
  }
}

/** Builds the circuit, and gives the role of a clock to each input that feeds only clock pins. */
export function buildClocked(
  builder: CircuitBuilder,
  clockings: readonly Clocking[],
  clocked = false,
): Circuit {
  const nets = clockings.flatMap(({ net }) => net ?? []);
  if (nets.length === 0) return builder.build();
  const { circuit, nodeOf } = buildWithProbes(builder, nets);
  if (clocked) requireOneClock(circuit, clockings, nodeOf);
  const [timing, data] = [coneOf(circuit.dag, nets.map(nodeOf)), liveNodes(circuit)];
  return {
    ...circuit,
    inputs: circuit.inputs.map((input, i) => (timing[i] && !data[i] ? { ...input, role: 'clock' } : input)),
  };
}
