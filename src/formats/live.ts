import { coneOf, Gate, type Machine } from '../model/circuit.js';

/** Marks the nodes that reach an output or a local. */
export const liveNodes = ({ dag, outputs, locals }: Machine): Uint8Array =>
  coneOf(dag, [...outputs.map(({ node }) => node), ...locals.map(({ next }) => next)]);

export function hasLiveUnknown(circuit: Machine): boolean {
  const { kinds } = circuit.dag;
  return (
    kinds.includes(Gate.Meta) && liveNodes(circuit).some((live, node) => live && kinds[node] === Gate.Meta)
  );
}
