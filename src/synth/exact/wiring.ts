import type { Literal } from './network.js';
import { range } from './shapes.js';
import { TRUE, chosen, type Choice, type OpenGate, type Sketch } from './sketch.js';

/** The solver's literals for how one gate of a chain is connected. */
export interface Wiring {
  readonly gate: OpenGate;
  /** By node, whatever the sign: whether it is the lower operand, the higher one, or either. */
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly reads: readonly number[];
  readonly takes: (literal: Literal) => number;
  /** Can be true only if an output or two gates read this gate. */
  readonly shared: number;
}

const eitherSign = (choice: Choice, node: number): number[] => [
  chosen(choice, 2 * node),
  chosen(choice, 2 * node + 1),
];

/** Also requires that the operands of a gate are two nodes, the lower first, and that `read` are all read. */
export function wire(sketch: Sketch, read: Iterable<number>): Wiring[] {
  const wirings = sketch.gates.map((gate): Wiring => {
    const nodes = range(0, gate.node);
    const [low, high] = [gate.low, gate.high].map((choice) =>
      nodes.map((node) => sketch.some(eitherSign(choice, node))),
    );
    for (const node of nodes) {
      sketch.clause([-high[node], ...low.slice(0, node)]);
      sketch.clause([-low[node], ...high.slice(node + 1)]);
    }
    const reads = nodes.map((node) => sketch.some([low[node], high[node]]));
    const taken: number[] = [];
    const takes = (literal: Literal): number =>
      (taken[literal] ??= sketch.some([chosen(gate.low, literal), chosen(gate.high, literal)]));
    return { gate, low, high, reads, takes, shared: sketch.variable() };
  });
  const gatesAt = (node: number): number[] => wirings.map(({ reads }) => reads[node] ?? -TRUE);
  const outputsAt = (node: number): number[] => sketch.outputs.flatMap((output) => eitherSign(output, node));
  for (const node of read) sketch.clause([...gatesAt(node), ...outputsAt(node)]);
  for (const { gate, shared } of wirings) {
    const [gates, outputs] = [gatesAt(gate.node), outputsAt(gate.node)];
    gates.forEach((_, i) => sketch.clause([-shared, ...gates.toSpliced(i, 1), ...outputs]));
  }
  return wirings;
}
