import type { CircuitBuilder, Net } from '../model/builder.js';
import type { Circuit } from '../model/circuit.js';

/** Builds the circuit, and finds the node of each of `nets` by making it an output for the while. */
export function buildWithProbes(
  builder: CircuitBuilder,
  nets: readonly Net[],
): { circuit: Circuit; nodeOf: (net: Net) => number } {
  const probes = [...new Set(nets)];
  // No name in a text file holds a NUL.
  probes.forEach((net, k) => builder.output(`\0${k}`, net));
  const built = builder.build();
  const count = built.outputs.length - probes.length;
  const nodes = new Map(probes.map((net, k) => [net, built.outputs[count + k].node]));
  return {
    circuit: { ...built, outputs: built.outputs.slice(0, count) },
    nodeOf: (net) => nodes.get(net) as number,
  };
}
