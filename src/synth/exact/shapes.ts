import { RULES } from './network.js';
import { TRUE, type Choice, type Shape, type Sketch } from './sketch.js';

/** Past this many choices of an operand a formula is too large to build, let alone to solve. */
export const MOST_CHOICES = 5000;

export const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, i) => from + i);

/** Any network of this many gates in which no gate reads a constant. */
export const chain = (inputs: number, gates: number, outputs: number): Shape => ({
  inputs,
  gates: range(inputs + 1, inputs + 1 + gates).map((node) => ({
    low: range(1, node - 1),
    high: range(2, node),
  })),
  outputs: range(0, outputs).map(() => range(0, inputs + 1 + gates)),
});

/**
 * A full binary tree for each output, which may be cut short anywhere. Copying shared gates changes neither
 * the ternary function nor the depth, so there is a circuit of this depth exactly if there is such a forest.
 */
export function forest(inputs: number, depth: number, outputs: number): Shape {
  const leaves = range(0, inputs + 1);
  const gates: Shape['gates'][number][] = [];
  const tree = (levels: number): number[] =>
    levels === 0
      ? leaves
      : [...leaves, inputs + gates.push({ low: tree(levels - 1), high: tree(levels - 1) })];
  return { inputs, outputs: range(0, outputs).map(() => tree(depth)), gates };
}

export function limitInverters(sketch: Sketch, most: number): void {
  const choices = [...sketch.gates.flatMap(({ low, high }) => [low, high]), ...sketch.outputs];
  const inverted = range(1, sketch.inputs + 1 + sketch.gates.length).map((node) =>
    sketch.some(choices.map((choice) => choice.get(2 * node + 1) ?? -TRUE)),
  );
  sketch.atMost(most, inverted);
}

export function limitDepth(sketch: Sketch, most: number): void {
  const { inverter } = RULES[sketch.basis];
  /** `reaches[node][d]` is true if the node's depth is at least d. */
  const reaches = range(0, sketch.inputs + 1).map(() => [TRUE]);
  const read = (choice: Choice, step: number, reader: readonly number[]): void => {
    for (const [literal, chosen] of choice)
      reaches[literal >> 1].forEach((reached, depth) => {
        const total = depth + step + (literal > 1 ? literal & inverter : 0);
        sketch.clause([-chosen, -reached, total > most ? -TRUE : (reader[total] ?? TRUE)]);
      });
  };
  for (const { low, high } of sketch.gates) {
    const levels = range(0, most + 1).map((depth) => (depth <= 1 ? TRUE : sketch.variable()));
    for (let depth = 2; depth < most; depth++) sketch.clause([-levels[depth + 1], levels[depth]]);
    read(low, 1, levels);
    read(high, 1, levels);
    reaches.push(levels);
  }
  for (const output of sketch.outputs) read(output, 0, []);
}
