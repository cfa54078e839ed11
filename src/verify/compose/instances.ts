import { coneOf, type Circuit, type Dag, type Scope } from '../../model/circuit.js';
import type { Contract } from '../../model/claim.js';
import type { Trit } from '../../model/trit.js';
import { evaluateDag } from '../../oracle/evaluate.js';
import { isAssumed, metered } from '../trial.js';

type Ports = NonNullable<Scope['ports']>;

/** Nodes of a circuit at which a contract is known to hold: if its assumptions do, so do its `ensures`. */
export interface Instance extends Ports {
  /** The names of the instances down to this one, joined with dots. */
  readonly path: string;
  readonly contract: Contract;
}

/** The node that a variable of the contract stands for. */
export const pinOf = ({ inputs, outputs }: Ports, variable: number): number =>
  variable < inputs.length ? inputs[variable] : outputs[variable - inputs.length];

/**
 * Whether the gates between the ports are those of the part, one for one. Names and scopes have no bearing on
 * behaviour, so this is all that a proof relies on.
 */
export function isCopy(dag: Dag, ports: Ports, part: Circuit): boolean {
  const own = part.dag;
  if (part.locals.length > 0 || ports.inputs.length !== own.sources) return false;
  if (ports.outputs.length !== part.outputs.length) return false;
  const images = new Int32Array(own.kinds.length).fill(-1);
  images.set(ports.inputs);
  const maps = (node: number, image: number): boolean => {
    if (images[node] < 0) images[node] = image;
    return images[node] === image;
  };
  if (!part.outputs.every(({ node }, k) => maps(node, ports.outputs[k]))) return false;
  for (let node = images.length - 1; node >= own.sources; node--) {
    const image = images[node];
    if (image < 0) continue;
    const count = own.starts[node + 1] - own.starts[node];
    const [gate, copy] = [own.ideals.get(node), dag.ideals.get(image)];
    if (own.kinds[node] !== dag.kinds[image] || count !== dag.starts[image + 1] - dag.starts[image])
      return false;
    if (gate?.function !== copy?.function || gate?.output !== copy?.output) return false;
    for (let k = 0; k < count; k++)
      if (!maps(own.operands[own.starts[node] + k], dag.operands[dag.starts[image] + k])) return false;
  }
  return true;
}

/**
 * The outermost instances of parts that meet their contracts, but for those on which no output depends.
 * `holds` is asked only about a part that has such an instance.
 */
export async function findInstances(
  { dag, origins, outputs }: Circuit,
  using: readonly Contract[],
  holds: (contract: Contract) => Promise<boolean>,
): Promise<Instance[]> {
  const { scopes } = origins;
  const live = coneOf(
    dag,
    outputs.map(({ node }) => node),
  );
  const pathOf = (scope: Scope): string => {
    const names: string[] = [];
    for (let at = scope; at.parent >= 0; at = scopes[at.parent]) if (at.name) names.unshift(at.name);
    return names.join('.');
  };
  const replaced = new Uint8Array(scopes.length);
  const instances: Instance[] = [];
  for (const [at, scope] of scopes.entries()) {
    const { parent, type, ports } = scope;
    if (parent >= 0) replaced[at] = replaced[parent];
    if (replaced[at] || !ports?.outputs.some((node) => live[node])) continue;
    for (const contract of using) {
      if (type !== contract.circuit.name || !isCopy(dag, ports, contract.circuit)) continue;
      if (!(await holds(contract))) continue;
      replaced[at] = 1;
      instances.push({ ...ports, path: pathOf(scope), contract });
    }
  }
  return instances;
}

/** Those of the instances whose assumptions fail when the gates read `input`. */
export function unmet(dag: Dag, among: readonly Instance[], input: readonly Trit[]): Instance[] {
  const values = among.length > 0 && metered((meter) => evaluateDag(dag, input, meter));
  if (!values) return [];
  const valuesAt = (nodes: readonly number[]): Trit[] => nodes.map((node) => values[node]);
  return among.filter(({ contract, inputs }) => isAssumed(contract.spec, valuesAt(inputs)) === false);
}
