import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, coneOf, operandsOf, type Circuit, type GateKind } from '../model/circuit.js';
import type { Spec } from '../model/term.js';
import { builderLike } from '../model/transform.js';
import { decide } from '../verify/decide.js';
import type { Settings } from '../verify/settings.js';
import { emit, type Logic } from './logic.js';
import { Stopped } from './stop.js';

/** The outputs of a circuit without locals that do not meet the spec. */
export async function failingOutputs(circuit: Circuit, spec: Spec, settings: Settings): Promise<number[]> {
  const task = { machine: circuit, spec, rounds: 1 };
  const { goals, decisions, reason } = await decide(task, { ...settings, eachOutput: true });
  if (decisions.size < goals.length) throw new Stopped(reason);
  return [
    ...new Set(
      goals.flatMap(({ outputs }, goal) => (decisions.get(goal)?.verdict === 'proved' ? [] : outputs)),
    ),
  ];
}

/** A circuit of plain gates, with the roots of `logic` in place of some outputs. The others keep their gates. */
export function patched(circuit: Circuit, outputs: readonly number[], logic: Logic): Circuit {
  const { dag, origins } = circuit;
  const builder = new CircuitBuilder(circuit.name);
  const replaced = new Map(outputs.map((output, k) => [output, k]));
  const kept = coneOf(
    dag,
    circuit.outputs.flatMap(({ node }, output) => (replaced.has(output) ? [] : [node])),
  );
  const nets: Net[] = circuit.inputs.map(({ name }) => builder.input(name));
  const rebuilt = emit(logic, nets, (kind, operands) => builder.gate(kind, operands));
  const ports = new Set(circuit.outputs.map(({ name }) => name));
  for (let node = dag.sources; node < dag.kinds.length; node++) {
    if (!kept[node]) continue;
    // An unknown may be given any value, and not every format can hold one.
    const kind = dag.kinds[node] === Gate.Meta ? Gate.Zero : (dag.kinds[node] as GateKind);
    nets[node] = builder.gate(
      kind,
      operandsOf(dag, node).map((operand) => nets[operand]),
    );
    if (!ports.has(origins.net[node] ?? '')) builder.label(nets[node], origins.net[node]);
  }
  circuit.outputs.forEach(({ name, node }, output) =>
    builder.output(name, rebuilt[replaced.get(output) ?? -1] ?? nets[node]),
  );
  return builder.build();
}

/** The registers of `circuit` around `logic`, which has the ports of `cutLocals(circuit)`. */
export function withLocals(circuit: Circuit, logic: Circuit): Circuit {
  const builder = builderLike(circuit);
  const inputs = circuit.inputs.flatMap(({ name, type, role }) =>
    role === 'start' ? [] : [builder.input(name, type, role)],
  );
  const locals = circuit.locals.map(({ name, initial, type }) =>
    builder.local(name, typeof initial === 'object' ? 'any' : initial, type),
  );
  const nets = builder.copyLogic(logic, [...inputs, ...locals]);
  const results = logic.outputs.map(({ node }) => nets[node]);
  circuit.outputs.forEach(({ name }, output) => builder.output(name, results[output]));
  locals.forEach((local, k) => builder.next(local, results[circuit.outputs.length + k]));
  return builder.build();
}
