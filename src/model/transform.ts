import { CircuitBuilder, type Net } from './builder.js';
import type { Circuit, RegisterType } from './circuit.js';
import { InputError, listText } from './errors.js';
import { DEFAULT_LIMITS, enforce, type Limits } from './limits.js';
import { splitName } from './ports.js';

export const builderLike = (circuit: Circuit, limits = DEFAULT_LIMITS): CircuitBuilder =>
  new CircuitBuilder(circuit.name, circuit.origins.scopes[0].file, limits);

/** `q[3]` gives `q.next[3]`, so that the data pins of a register form a word too. */
export function dataPinName(local: string): string {
  const { base } = splitName(local);
  return `${base}.next${local.slice(base.length)}`;
}

/** One cycle from any state: each local becomes a further input, and its data pin a further output. */
export function cutLocals(circuit: Circuit): Circuit {
  if (circuit.locals.length === 0) return circuit;
  const builder = builderLike(circuit, { ...DEFAULT_LIMITS, gates: Infinity });
  const sources = [
    ...circuit.inputs.map(({ name, type, role }) =>
      role === 'start' ? builder.constant(0) : builder.input(name, type, role),
    ),
    ...circuit.locals.map(({ name }) => builder.input(name)),
  ];
  const nets = builder.copyLogic(circuit, sources);
  for (const { name, node } of circuit.outputs) builder.output(name, nets[node]);
  for (const { name, next } of circuit.locals) builder.output(dataPinName(name), nets[next]);
  return builder.build();
}

/** The unrolling theorem: a circuit without locals whose one round equals `rounds` rounds of this one. */
export function unroll(circuit: Circuit, rounds: number, limits: Limits = DEFAULT_LIMITS): Circuit {
  const masking = circuit.inputs.filter(({ type }) => type !== 'simple').map(({ name }) => `'${name}'`);
  if (rounds > 1 && masking.length > 0)
    throw new InputError(
      `${circuit.name} cannot be unrolled: a masking register (${listText(masking)}) reads differently ` +
        'from round to round, which no single round can imitate',
    );
  if (circuit.locals.length === 0) return circuit;
  enforce(limits, 'gates', circuit.dag.kinds.length * rounds, `${circuit.name} unrolled ${rounds} times`);
  const builder = builderLike(circuit, limits);
  const inputs = circuit.inputs.map(({ name, type, role }) => builder.input(name, type, role));
  let state: Net[] = circuit.locals.map(({ initial }) =>
    typeof initial === 'object' ? inputs[initial.input] : builder.constant(initial),
  );
  for (let round = 1; round <= rounds; round++) {
    const nets = builder.copyLogic(circuit, [...inputs, ...state], `round${round}`);
    state = circuit.locals.map(({ next }) => nets[next]);
    if (round === rounds) for (const { name, node } of circuit.outputs) builder.output(name, nets[node]);
  }
  return builder.build();
}

export function withInputTypes(circuit: Circuit, types: ReadonlyMap<number, RegisterType>): Circuit {
  return {
    ...circuit,
    inputs: circuit.inputs.map((input, i) => ({ ...input, type: types.get(i) ?? input.type })),
  };
}
