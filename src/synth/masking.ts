import { CircuitBuilder, type Net } from '../model/builder.js';
import { coneOf, type Circuit } from '../model/circuit.js';
import { bitNames, splitName } from '../model/ports.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Spec } from '../model/term.js';
import { M, type Trit } from '../model/trit.js';

// In r rounds a circuit can store all r reads of each input, and can learn nothing else. A mask-1 register gives
// the reads of a mask-0 one in reverse, and a simple one reads M wherever those might. So r rounds with masking
// can do just what one round can do on the reads of mask-0 registers. Read k of input i, counted back from the
// last round, is input `i * reads + k` here: an input's reads form a thermometer word.

/** The spec over the reads. An M in the register shows as any word of precision 1 but all 0s and all 1s. */
export function overReads(spec: Spec, reads: number): Spec {
  const builder = new TermBuilder();
  const words = spec.inputs.map((_, i) => builder.variables(reads, i * reads));
  const held = words.map((word) => {
    const agree = builder.add({ op: 'same' }, [word[0], word[reads - 1]]);
    return builder.add({ op: 'if' }, [agree, word[0], builder.constant(M)]);
  });
  const inOrder = words.flatMap((word) =>
    word.slice(1).map((read, k) => builder.or([builder.is(word[k], 1), builder.is(read, 0)])),
  );
  const clauses = [...spec.assumes, ...spec.ensures];
  const roots = builder.copy(
    spec.terms,
    clauses.map(({ term }) => term),
    (index) => held[index] ?? builder.variable(index + held.length * (reads - 1)),
  );
  const copied = clauses.map((clause, k) => ({ ...clause, term: roots[k] }));
  const possible = { term: builder.and(inOrder), text: 'the reads of masking registers' };
  return {
    kind: 'spec',
    name: spec.name,
    inputs: bitNames('read', [spec.inputs.length, reads]),
    outputs: spec.outputs,
    terms: builder.terms,
    assumes: [possible, ...copied.slice(0, spec.assumes.length)],
    ensures: copied.slice(spec.assumes.length),
  };
}

/** An order of a spec's signals, with the reads of each input in its place. */
export const orderOverReads = ({ inputs }: Spec, order: readonly number[], reads: number): number[] =>
  order.flatMap((signal) =>
    signal < inputs.length
      ? Array.from({ length: reads }, (_, k) => signal * reads + k)
      : [signal + inputs.length * (reads - 1)],
  );

/** The input whose registers give these reads. */
export const heldInput = (x: readonly Trit[], reads: number): Trit[] =>
  Array.from({ length: x.length / reads }, (_, i) =>
    x[i * reads] === x[(i + 1) * reads - 1] ? x[i * reads] : M,
  );

/** A circuit for the spec, from one over its reads: each input is shifted through as many locals as are read. */
export function clocked(spec: Spec, logic: Circuit, reads: number): Circuit {
  const builder = new CircuitBuilder(logic.name);
  const live = coneOf(
    logic.dag,
    logic.outputs.map(({ node }) => node),
  );
  const taken = new Set([...spec.inputs, ...spec.outputs].map((name) => splitName(name).base));
  let held = 'held';
  while (taken.has(held)) held += '_';
  let locals = 0;
  const sources = spec.inputs.flatMap((name, i) => {
    const oldest = live.subarray(i * reads, (i + 1) * reads).lastIndexOf(1);
    const nets: Net[] = [builder.input(name, oldest > 0 ? 'mask0' : 'simple')];
    for (let k = 1; k < reads; k++) {
      nets.push(k > oldest ? nets[0] : builder.local(`${held}[${locals++}]`, 0));
      if (k <= oldest) builder.next(nets[k], nets[k - 1]);
    }
    return nets;
  });
  const nets = builder.copyLogic(logic, sources);
  spec.outputs.forEach((name, output) => builder.output(name, nets[logic.outputs[output].node]));
  return builder.build();
}
