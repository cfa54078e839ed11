import { CircuitBuilder } from '../../model/builder.js';
import { operandsOf, type Circuit, type Dag, type GateKind } from '../../model/circuit.js';

/** The given nodes and all that they depend on, down to and including the first nodes that are cut. */
export function reachedFrom(dag: Dag, roots: readonly number[], isCut: (node: number) => boolean): number[] {
  const reached = new Set(roots);
  for (const node of reached)
    if (!isCut(node)) for (const operand of operandsOf(dag, node)) reached.add(operand);
  return [...reached];
}

/** The gates between the given nodes and a cut that no source lies above, operands first. */
export const gatesAbove = (
  dag: Dag,
  roots: readonly number[],
  isCut: (node: number) => boolean,
): Int32Array => Int32Array.from(reachedFrom(dag, roots, isCut).filter((node) => !isCut(node))).sort();

/** Those gates as a circuit of their own. */
export function cutOut(dag: Dag, inputs: readonly number[], outputs: readonly number[]): Circuit {
  const builder = new CircuitBuilder('gates');
  const nets = new Map(inputs.map((node, k) => [node, builder.input(`x[${k}]`)]));
  const netOf = (node: number): number => nets.get(node) as number;
  for (const node of gatesAbove(dag, outputs, (node) => nets.has(node))) {
    const operands = Array.from(operandsOf(dag, node), netOf);
    const ideal = dag.ideals.get(node);
    nets.set(
      node,
      ideal ? builder.ideal(ideal, operands) : builder.gate(dag.kinds[node] as GateKind, operands),
    );
  }
  outputs.forEach((node, k) => builder.output(`y[${k}]`, netOf(node)));
  return builder.build();
}
