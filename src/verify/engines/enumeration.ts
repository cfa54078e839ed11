import type { Task, Witness } from '../../encode/problem.js';
import { M, allWords, product, resolves, type Trit } from '../../model/trit.js';
import { OutOfSteps, allows, predicate, type Meter } from '../../oracle/evaluate.js';
import { outputOf, possibleOutputs, worstExecution } from '../../oracle/execution.js';
import { InternalError } from '../../model/errors.js';
import { isOver } from '../../solvers/solver.js';
import { GivenUp, type Run } from '../run.js';

const ENGINE = 'enumerate';
const STEPS_A_TURN = 500_000;
/** The oracle holds all executions on one input in memory, so their number has to be bounded. */
const STEPS_AN_INPUT = 60_000_000;

/** The execution without early resolution that covers a given output. */
function witnessOf({ machine, rounds }: Task, input: Trit[], output: readonly Trit[]): Witness {
  const choices = machine.inputs.map(({ type }, i) =>
    type === 'simple' || input[i] !== M ? [0] : Array.from({ length: rounds }, (_, round) => round),
  );
  for (const unmasked of product(choices)) {
    const evaluated = outputOf(worstExecution(machine, input, rounds, unmasked));
    if (output.every((value, i) => resolves(value, evaluated[i])))
      return { input, unmasked, writes: { ...output } };
  }
  throw new InternalError('an execution of the oracle is covered by no worst-case execution');
}

/** The oracle: every input, every execution. */
export function* enumerate(run: Run): Generator<void, void> {
  const { task, board } = run;
  const { machine, spec, rounds } = task;
  let [steps, paused, started, polled] = [0, 0, 0, 0];
  const meter: Meter = (amount) => {
    if ((steps += amount) - polled < STEPS_A_TURN) return;
    polled = steps;
    if (isOver(run.settings) || steps - started > STEPS_AN_INPUT) throw new OutOfSteps();
  };
  const assumptions = spec.assumes.map(({ term }) => term);
  const isAssumed = predicate(spec.terms, assumptions, meter);
  const allowed = allows(spec, meter);
  try {
    for (const input of allWords(machine.inputs.length)) {
      meter(input.length);
      started = steps;
      for (const output of isAssumed(input) ? possibleOutputs(machine, input, rounds, meter) : []) {
        if (allowed(input, output)) continue;
        const holds = (id: number): boolean => predicate(spec.terms, [id], meter)([...input, ...output]);
        for (const goal of board.open())
          if (!run.goals[goal].alternatives.some(holds))
            board.refute(goal, ENGINE, witnessOf(task, input, output));
        if (board.finished) return;
      }
      if (steps - paused < STEPS_A_TURN) continue;
      paused = steps;
      yield;
    }
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
    throw new GivenUp('one input has too many executions or resolutions to enumerate');
  }
  for (const goal of board.open()) board.prove(goal, ENGINE);
}
