import type { Literal } from '../logic/aig.js';
import { OutOfNodes } from '../logic/bdd.js';
import { findOrder } from '../logic/order-search.js';
import { operandsOf, originOf, type Circuit, type IdealGate } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import { IntList } from '../model/int-list.js';
import { DEFAULT_LIMITS, enforce, type Limits } from '../model/limits.js';
import type { BooleanFunction } from '../model/term.js';
import { emit, emptyLogic, logicOf, type Logic } from './logic.js';
import { shannon } from './shannon.js';

/** About a second. */
const FUEL = 100_000_000;

/** Gates for the closure of one root, unless it has no small diagram. */
function closureGates({ formula, inputs }: Logic, root: Literal): Logic | undefined {
  const probe = findOrder(formula, [root], FUEL);
  if (!probe) return undefined;
  const { diagrams, levels, fuel } = probe;
  const gates = emptyLogic(inputs);
  try {
    const variableAt = (level: number): Literal => 2 * levels.order[level];
    const roots = fuel.run(FUEL, shannon(diagrams.bdd, [diagrams.edgeOf(root)], gates.formula, variableAt));
    return roots && { ...gates, roots };
  } catch (error) {
    if (error instanceof OutOfNodes) return undefined;
    throw error;
  }
}

/** The circuit with plain gates in place of each ideal one. Its behaviour under M is unchanged. */
export function lowerIdeals(circuit: Circuit, limits: Limits = DEFAULT_LIMITS): Circuit {
  const { dag, origins } = circuit;
  if (dag.ideals.size === 0) return circuit;
  const known = new Map<BooleanFunction, { logic: Logic; outputs: (Logic | undefined)[] }>();
  const templateOf = (node: number, { function: f, output }: IdealGate): Logic => {
    const entry = known.get(f) ?? { logic: logicOf(f), outputs: [] };
    known.set(f, entry);
    const template = (entry.outputs[output] ??= closureGates(entry.logic, entry.logic.roots[output]));
    if (template) return template;
    throw new InputError(
      `an ideal gate with ${f.arity} inputs is too large to write as plain gates: its function has no small decision diagram`,
      originOf(circuit, node).location,
    );
  };

  const [kinds, starts, operands, sources] = Array.from({ length: 4 }, () => new IntList());
  const moved = new Int32Array(dag.kinds.length);
  starts.push(0);
  dag.kinds.forEach((kind, node) => {
    const add = (newKind: number, nets: Iterable<number>): number => {
      for (const net of nets) operands.push(net);
      starts.push(operands.length);
      sources.push(node);
      kinds.push(newKind);
      return kinds.length - 1;
    };
    const nets = operandsOf(dag, node).map((operand) => moved[operand]);
    const ideal = dag.ideals.get(node);
    moved[node] = ideal ? emit(templateOf(node, ideal), nets, add)[0] : add(kind, nets);
    if (ideal) enforce(limits, 'gates', kinds.length, `${circuit.name} in plain gates`);
  });

  const from = sources.toArray();
  const move = (nodes: readonly number[]): number[] => nodes.map((node) => moved[node]);
  return {
    ...circuit,
    locals: circuit.locals.map((local) => ({ ...local, next: moved[local.next] })),
    outputs: circuit.outputs.map(({ name, node }) => ({ name, node: moved[node] })),
    dag: {
      sources: dag.sources,
      kinds: Uint8Array.from(kinds.toArray()),
      starts: starts.toArray(),
      operands: operands.toArray(),
      ideals: new Map(),
    },
    origins: {
      scopes: origins.scopes.map(({ ports, ...scope }) =>
        ports ? { ...scope, ports: { inputs: move(ports.inputs), outputs: move(ports.outputs) } } : scope,
      ),
      scope: from.map((node) => origins.scope[node]),
      line: from.map((node) => origins.line[node]),
      net: Array.from(from, (node, position) => (moved[node] === position ? origins.net[node] : undefined)),
    },
  };
}
