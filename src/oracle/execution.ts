import type { Machine, RegisterType } from '../model/circuit.js';
import { M, partialResolutions, product, type Trit, type Word } from '../model/trit.js';
import { evaluateDag, type Meter } from './evaluate.js';

/** The paper's s = In(s) ∘ Loc(s) ∘ Out(s). */
export interface State {
  readonly inputs: readonly Trit[];
  readonly locals: readonly Trit[];
  readonly outputs: readonly Trit[];
}

/** One round. `read` covers the inputs, then the locals; `evaluated` the locals, then the outputs. */
export interface Step {
  readonly read: readonly Trit[];
  readonly evaluated: readonly Trit[];
  readonly successor: State;
}

/** The solid transitions of a register's state machine. */
function transitions(type: RegisterType, state: Trit): { read: Trit; next: Trit }[] {
  if (state !== M || type === 'simple') return [{ read: state, next: state }];
  return [
    { read: M, next: type === 'mask0' ? 1 : 0 },
    { read: type === 'mask0' ? 0 : 1, next: M },
  ];
}

/** Output registers are never read, so their initial value is of no consequence. */
export const initialState = (machine: Machine, input: Word): State => ({
  inputs: Array.from(input),
  locals: machine.locals.map(({ initial }) => (typeof initial === 'object' ? input[initial.input] : initial)),
  outputs: machine.outputs.map(() => 0),
});

/** The read phase: each possible read, with the state in which it leaves the input registers. */
export function* reads(machine: Machine, state: State): Generator<{ read: Trit[]; inputs: Trit[] }> {
  const choices = [
    ...machine.inputs.map(({ type }, i) => transitions(type, state.inputs[i])),
    ...machine.locals.map(({ type }, i) => transitions(type, state.locals[i])),
  ];
  for (const picked of product(choices))
    yield {
      read: picked.map(({ read }) => read),
      inputs: picked.slice(0, machine.inputs.length).map(({ next }) => next),
    };
}

/** The evaluation phase: the new values of the locals, then of the outputs. */
export function evaluate(machine: Machine, read: Word, meter?: Meter): Trit[] {
  const values = evaluateDag(machine.dag, read, meter);
  return [
    ...machine.locals.map(({ next }) => values[next]),
    ...machine.outputs.map(({ node }) => values[node]),
  ];
}

export const stateOf = (machine: Machine, inputs: readonly Trit[], written: readonly Trit[]): State => ({
  inputs,
  locals: written.slice(0, machine.locals.length),
  outputs: written.slice(machine.locals.length),
});

/** Every round that can follow a state: each read, and each partial resolution in the write phase. */
export function* steps(machine: Machine, state: State, meter?: Meter): Generator<Step> {
  for (const { read, inputs } of reads(machine, state)) {
    const evaluated = evaluate(machine, read, meter);
    for (const written of partialResolutions(evaluated)) {
      meter?.(10 + written.length);
      yield { read, evaluated, successor: stateOf(machine, inputs, written) };
    }
  }
}

/** The paper's S_r(s_0), each state with one execution that reaches it. */
export function executions(machine: Machine, input: Word, rounds: number, meter?: Meter): Step[][] {
  let reached: Step[][] = [[]];
  for (let round = 0; round < rounds; round++) {
    const next = new Map<string, Step[]>();
    for (const execution of reached)
      for (const step of steps(machine, execution.at(-1)?.successor ?? initialState(machine, input), meter)) {
        const { inputs, locals, outputs } = step.successor;
        const key = inputs.join('') + locals.join('') + outputs.join('');
        if (!next.has(key)) next.set(key, [...execution, step]);
      }
    reached = [...next.values()];
  }
  return reached;
}

export const outputOf = (execution: readonly Step[]): readonly Trit[] =>
  execution[execution.length - 1].successor.outputs;

/** The paper's C_r(ι). */
export function possibleOutputs(
  machine: Machine,
  input: Word,
  rounds: number,
  meter?: Meter,
): (readonly Trit[])[] {
  const outputs = executions(machine, input, rounds, meter).map(outputOf);
  return [...new Map(outputs.map((y) => [y.join(''), y])).values()];
}

/**
 * The execution in which nothing resolves early. A masking input that holds M is read as M in round
 * `unmasked[i]` (from 0), and as its mask before.
 */
export function worstExecution(
  machine: Machine,
  input: Word,
  rounds: number,
  unmasked: ArrayLike<number>,
  meter?: Meter,
): Step[] {
  const execution: Step[] = [];
  let state = initialState(machine, input);
  for (let round = 0; round < rounds; round++) {
    const taken = machine.inputs.map(({ type }, i) => {
      const choices = transitions(type, state.inputs[i]);
      return choices.length > 1 && round < unmasked[i] ? choices[1] : choices[0];
    });
    const read = [...taken.map((transition) => transition.read), ...state.locals];
    const evaluated = evaluate(machine, read, meter);
    state = stateOf(
      machine,
      taken.map(({ next }) => next),
      evaluated,
    );
    execution.push({ read, evaluated, successor: state });
  }
  return execution;
}
