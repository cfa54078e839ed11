import { CircuitBuilder, type Net } from '../../model/builder.js';
import { Gate, operandsOf, type Circuit } from '../../model/circuit.js';
import { InputError } from '../../model/errors.js';
import type { Spec } from '../../model/term.js';
import { builderLike } from '../../model/transform.js';
import { M } from '../../model/trit.js';
import { Gates, costOf, tidy, type Basis, type Cost, type Literal, type Network } from './network.js';

export { BASES, type Basis } from './network.js';

/** Joins neighbours level by level. And, Or and Xor are associative in Kleene's logic too. */
function balanced(operands: Literal[], neutral: Literal, join: (a: Literal, b: Literal) => Literal): Literal {
  for (let i = 0; i + 1 < operands.length; i += 2) operands.push(join(operands[i], operands[i + 1]));
  return operands.at(-1) ?? neutral;
}

/**
 * The logic of a circuit: from its inputs and locals to its outputs and next values. An M constant becomes
 * one further input if it is to be kept, and 0 otherwise.
 */
export function networkOf(circuit: Circuit, basis: Basis, keepsUnknowns: boolean): Network {
  const { dag } = circuit;
  const inputs = dag.sources + Number(keepsUnknowns);
  const gates = new Gates(basis, inputs);
  const literals = new Int32Array(dag.kinds.length);
  const translate = (node: number, operands: Literal[]): Literal => {
    const kind = dag.kinds[node];
    switch (kind) {
      case Gate.Read:
        return 2 * (node + 1);
      case Gate.Meta:
        return keepsUnknowns ? 2 * inputs : 0;
      case Gate.Ideal:
        throw new InputError(`${circuit.name} has an ideal gate, which the ${basis} basis lacks`);
      case Gate.Zero:
      case Gate.Or:
      case Gate.Nor:
        return balanced(operands, 0, (a, b) => gates.or(a, b)) ^ Number(kind === Gate.Nor);
      case Gate.Xor:
      case Gate.Xnor:
        return balanced(operands, 0, (a, b) => gates.xor(a, b)) ^ Number(kind === Gate.Xnor);
      default:
        return (
          balanced(operands, 1, (a, b) => gates.and(a, b)) ^ Number(kind === Gate.Not || kind === Gate.Nand)
        );
    }
  };
  for (let node = 0; node < literals.length; node++)
    literals[node] = translate(
      node,
      Array.from(operandsOf(dag, node), (operand) => literals[operand]),
    );
  const roots = [...circuit.outputs.map(({ node }) => node), ...circuit.locals.map(({ next }) => next)];
  return tidy({ inputs, gates: gates.list, outputs: roots.map((node) => literals[node]) });
}

/** Returns the nets of the network's outputs. An input beyond `sources` is the constant M. */
function emit(network: Network, basis: Basis, builder: CircuitBuilder, sources: readonly Net[]): Net[] {
  const nets = new Array<Net | undefined>(2 * (network.inputs + 1 + network.gates.length));
  sources.forEach((net, i) => (nets[2 * (i + 1)] = net));
  const make = (literal: Literal): Net => {
    if (literal <= 1) return builder.constant(literal ? 1 : 0);
    if (literal % 2 === 0) return builder.constant(M);
    const plain = netOf(literal ^ 1);
    return basis === 'nand' ? builder.gate(Gate.Nand, [plain, plain]) : builder.gate(Gate.Not, [plain]);
  };
  const netOf = (literal: Literal): Net => (nets[literal] ??= make(literal));
  network.gates.forEach(({ kind, low, high }, i) => {
    nets[2 * (network.inputs + 1 + i)] = builder.gate(kind, [netOf(low), netOf(high)]);
  });
  return network.outputs.map(netOf);
}

/** A circuit with the name and the ports of a spec. */
export function circuitOf(network: Network, basis: Basis, spec: Spec): Circuit {
  const builder = new CircuitBuilder(spec.name);
  const nets = emit(
    network,
    basis,
    builder,
    spec.inputs.map((name) => builder.input(name)),
  );
  spec.outputs.forEach((name, i) => builder.output(name, nets[i]));
  return builder.build();
}

/** The same registers and the same ternary function, in the gates of a basis. */
export function toBasis(circuit: Circuit, basis: Basis): Circuit {
  const builder = builderLike(circuit);
  // The builder makes the `start` inputs itself, and no gate reads them.
  const inputs = circuit.inputs.map(({ name, type, role }) =>
    role === 'start' ? -1 : builder.input(name, type, role),
  );
  const locals = circuit.locals.map(({ name, initial, type }) =>
    builder.local(name, typeof initial === 'object' ? 'any' : initial, type),
  );
  const nets = emit(networkOf(circuit, basis, true), basis, builder, [...inputs, ...locals]);
  circuit.outputs.forEach(({ name }, i) => builder.output(name, nets[i]));
  locals.forEach((local, i) => builder.next(local, nets[circuit.outputs.length + i]));
  return { ...builder.build(), notes: circuit.notes };
}

/** The size and depth of `toBasis(circuit, basis)`, with inverters counted as the basis counts them. */
export const measure = (circuit: Circuit, basis: Basis): Cost =>
  costOf(networkOf(circuit, basis, true), basis);
