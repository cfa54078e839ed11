import type { Machine } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import { M, type Trit, type Word } from '../model/trit.js';
import { outputOf, worstExecution, type Step } from './execution.js';

/** Definition 13: one bit changes at a time, from or to M. The least significant bit goes first. */
export function pivotalSequence(from: Word, to: Word): Trit[][] {
  let word = Array.from(from);
  const sequence = [word];
  for (let pivot = 0; pivot < word.length; pivot++)
    while (word[pivot] !== to[pivot])
      sequence.push((word = word.with(pivot, word[pivot] === M ? to[pivot] : M)));
  return sequence;
}

/** What Theorem 16 promises. */
export interface MetastableExecution {
  /** A pivotal sequence of inputs. */
  readonly sequence: readonly (readonly Trit[])[];
  /** The element of the sequence on which the execution runs. */
  readonly position: number;
  readonly execution: readonly Step[];
  /** An output that is 0 at one end of the sequence and 1 at the other, and that the execution leaves at M. */
  readonly output: number;
}

/** An element of the sequence, whose `pivot` is read as M in `round`. Any other M is read so at once. */
interface Link {
  readonly position: number;
  readonly pivot?: number;
  readonly round?: number;
}

/**
 * Executions of which any two neighbours read what can resolve to the same. A register that masks with b
 * gets from b to M by dropping its mask one round earlier at a time.
 */
function chainOf({ inputs }: Machine, sequence: readonly Word[], rounds: number): Link[] {
  const chain: Link[] = [{ position: 0 }];
  for (let position = 1, pivot = 0; position < sequence.length; position++) {
    while (sequence[position - 1][pivot] === sequence[position][pivot]) pivot++;
    const mask = { simple: undefined, mask0: 0, mask1: 1 }[inputs[pivot].type];
    for (let round = 1; round < rounds; round++) {
      if (sequence[position - 1][pivot] === mask) chain.push({ position, pivot, round: rounds - round });
      if (sequence[position][pivot] === mask) chain.push({ position: position - 1, pivot, round });
    }
    chain.push({ position });
  }
  return chain;
}

/**
 * Marino's theorem, made constructive. An output that is stable in two neighbours of the chain is the same in
 * both, so bisection between a 0 and a 1 must meet an M. Undefined if C_r(from) and C_r(to) are seen to meet.
 */
export function metastableExecution(
  machine: Machine,
  from: Word,
  to: Word,
  rounds: number,
): MetastableExecution | undefined {
  const sequence = pivotalSequence(from, to);
  const chain = chainOf(machine, sequence, rounds);
  const run = ({ position, pivot, round = 0 }: Link): Step[] => {
    const unmasked = machine.inputs.map((_, i) => (i === pivot ? round : 0));
    return worstExecution(machine, sequence[position], rounds, unmasked);
  };
  let [low, high] = [0, chain.length - 1];
  const [first, last] = [low, high].map((end) => outputOf(run(chain[end])));
  const output = first.findIndex((value, i) => value !== M && last[i] !== M && value !== last[i]);
  if (output < 0) return undefined;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const execution = run(chain[middle]);
    const value = outputOf(execution)[output];
    if (value === M) return { sequence, position: chain[middle].position, execution, output };
    if (value === first[output]) low = middle;
    else high = middle;
  }
  throw new InternalError('an output changed along a pivotal sequence without being metastable');
}
