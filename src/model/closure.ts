import { Gate, coneOf, namesOf, type Circuit, type Dag } from './circuit.js';
import type { Limits } from './limits.js';
import { TermBuilder } from './term-builder.js';
import type { BooleanFunction, Spec } from './term.js';
import { unroll, withInputTypes } from './transform.js';
import { M } from './trit.js';

/** A Boolean function with named ports. Arguments beyond `inputs` are unknowns, always at M. */
export interface NamedFunction {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly function: BooleanFunction;
  readonly optionalInputs?: Spec['optionalInputs'];
}

/** Turns each M constant that the outputs depend on into a further source. */
function liftUnknowns(dag: Dag, outputs: readonly number[]): { dag: Dag; outputs: readonly number[] } {
  if (!dag.kinds.includes(Gate.Meta)) return { dag, outputs };
  const live = coneOf(dag, outputs);
  const nodes = Array.from(dag.kinds.keys());
  const unknowns = nodes.filter((node) => live[node] && dag.kinds[node] === Gate.Meta);
  const gates = nodes.filter((node) => node >= dag.sources && live[node] && dag.kinds[node] !== Gate.Meta);
  const order = [...nodes.slice(0, dag.sources), ...unknowns, ...gates];
  const moved = new Int32Array(nodes.length);
  order.forEach((node, position) => (moved[node] = position));
  const starts = new Int32Array(order.length + 1);
  const operands: number[] = [];
  order.forEach((node, position) => {
    for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) operands.push(moved[dag.operands[k]]);
    starts[position + 1] = operands.length;
  });
  return {
    dag: {
      sources: dag.sources + unknowns.length,
      kinds: Uint8Array.from(order, (node) => (dag.kinds[node] === Gate.Meta ? Gate.Read : dag.kinds[node])),
      starts,
      operands: Int32Array.from(operands),
      ideals: new Map(
        [...dag.ideals].filter(([node]) => live[node]).map(([node, gate]) => [moved[node], gate]),
      ),
    },
    outputs: outputs.map((node) => moved[node]),
  };
}

/** What `rounds` rounds of a circuit compute on stable inputs, where register types make no difference. */
export function functionOf(circuit: Circuit, rounds = 1, limits?: Limits): NamedFunction {
  const simple = withInputTypes(circuit, new Map(circuit.inputs.map((_, i) => [i, 'simple'])));
  const flat = unroll(simple, rounds, limits);
  const { dag, outputs } = liftUnknowns(
    flat.dag,
    flat.outputs.map(({ node }) => node),
  );
  const builder = new TermBuilder();
  const tuple = builder.add({ op: 'logic', dag, outputs }, builder.variables(dag.sources));
  const results = builder.elements(tuple, outputs.length);
  const optional = namesOf(circuit.inputs.filter(({ role }) => role !== undefined));
  return {
    name: circuit.name,
    inputs: namesOf(circuit.inputs),
    outputs: namesOf(circuit.outputs),
    function: { kind: 'function', arity: dag.sources, terms: builder.terms, results },
    ...(optional.length > 0 && { optionalInputs: new Set(optional) }),
  };
}

/** The metastable closure [f]_M of a Boolean function or of a set-valued one, as a spec. */
export function closure(f: NamedFunction | Spec): Spec {
  const builder = new TermBuilder();
  const args = builder.variables(f.inputs.length);
  const of = 'function' in f ? f.function : f;
  while (of.kind === 'function' && args.length < of.arity) args.push(builder.constant(M));
  const values = builder.elements(builder.add({ op: 'closure', of }, args), f.outputs.length);
  const name = `closure(${f.name})`;
  const ensures = f.outputs.map((output, i) => ({
    term: builder.inRes(builder.variable(f.inputs.length + i), values[i]),
    text: `${output} in ${name}`,
  }));
  return {
    kind: 'spec',
    name,
    inputs: f.inputs,
    outputs: f.outputs,
    terms: builder.terms,
    assumes: [],
    ensures,
    ...(f.optionalInputs && { optionalInputs: f.optionalInputs }),
  };
}
