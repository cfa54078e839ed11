import { masks, type Circuit } from '../../model/circuit.js';
import { DEFAULT_LIMITS } from '../../model/limits.js';
import { CircuitBuilder } from '../../model/builder.js';
import type { TermBuilder } from '../../model/term-builder.js';
import type { TermId } from '../../model/term.js';
import { M, not, type Bit, type Trit } from '../../model/trit.js';

/** A masking register, and the further inputs that stand for what it reads in each round. */
interface Reads {
  readonly input: number;
  readonly mask: Bit;
  readonly rounds: readonly number[];
}

/**
 * All rounds of a circuit as one. Its inputs are the circuit's, then the `reads`. Where those are as
 * {@link readRules} says, it evaluates as the executions in which nothing resolves early, which cover all others.
 */
export interface Unfolded {
  readonly circuit: Circuit;
  readonly reads: readonly Reads[];
}

/** Undefined if that would be too large. */
export function unfold(circuit: Circuit, rounds: number): Unfolded | undefined {
  const masked = masks(circuit, rounds);
  if (circuit.locals.length === 0 && !masked) return { circuit, reads: [] };
  if ((circuit.dag.kinds.length + circuit.origins.scopes.length) * rounds > DEFAULT_LIMITS.gates / 4)
    return undefined;
  const builder = new CircuitBuilder(circuit.name);
  // Inputs come first, so the net of each is its position.
  const input = (): number => builder.input(String(builder.size));
  const inputs = circuit.inputs.map(input);
  const reads = circuit.inputs.flatMap(({ type }, i): Reads[] =>
    masked && type !== 'simple'
      ? [{ input: i, mask: type === 'mask0' ? 0 : 1, rounds: Array.from({ length: rounds }, input) }]
      : [],
  );
  let state = circuit.locals.map(({ initial }) =>
    typeof initial === 'object' ? initial.input : builder.constant(initial),
  );
  for (let round = 0; round < rounds; round++) {
    for (const read of reads) inputs[read.input] = read.rounds[round];
    const nets = builder.copyLogic(circuit, [...inputs, ...state], `round${round + 1}`);
    state = circuit.locals.map(({ next }) => nets[next]);
    if (round === rounds - 1) for (const { name, node } of circuit.outputs) builder.output(name, nets[node]);
  }
  return { circuit: builder.build(), reads };
}

/** A stable register reads its value, and one that holds M reads bⁱ M (1 − b)ʳ⁻¹⁻ⁱ. Variable i is input i. */
export function readRules(builder: TermBuilder, { reads }: Unfolded): TermId[] {
  return reads.map(({ input, mask, rounds }) => {
    const held = builder.variable(input);
    const values = rounds.map((read) => builder.variable(read));
    const is = (round: number, value: Trit): TermId => builder.is(values[round], value);
    // The mask has dropped in a round exactly if the round before did not read it.
    const drops = values.map((_, round) =>
      round === 0
        ? builder.not(is(0, not(mask)))
        : builder.add({ op: 'xor' }, [is(round - 1, mask), is(round, not(mask))]),
    );
    return builder.add({ op: 'if' }, [
      builder.is(held, M),
      builder.and([...drops, builder.not(is(values.length - 1, mask))]),
      builder.and(values.map((value) => builder.add({ op: 'same' }, [value, held]))),
    ]);
  });
}

/** The inputs of the unfolded circuit for an input of the circuit, if every mask drops in the first round. */
export const firstReads = ({ reads }: Unfolded, input: readonly Trit[]): Trit[] => [
  ...input,
  ...reads.flatMap(({ input: i, mask, rounds }) =>
    rounds.map((_, round) => (input[i] === M && round > 0 ? not(mask) : input[i])),
  ),
];
