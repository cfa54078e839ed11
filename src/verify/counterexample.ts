import type { Goal } from '../encode/goals.js';
import type { Task } from '../encode/problem.js';
import { CircuitBuilder } from '../model/builder.js';
import { namesOf } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import { signalsOf, type Counterexample, type Signals } from '../model/result.js';
import { M, TRITS, allWords, type Trit } from '../model/trit.js';
import { OutOfSteps, meterOf, predicate } from '../oracle/evaluate.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import { traceOf } from '../oracle/trace.js';
import type { Settings } from './settings.js';
import { violationAt, type Violation } from './violation.js';

/** What the oracle may spend on the spec's side of a replay: this much, and 100 evaluations of the circuit. */
const REPLAY_STEPS = 3_000_000;
const MOST_ALLOWED = 16;
/** A goal on at most this many bits has all its values tried. */
const NARROW = 4;

/** Returns a test of whether the goal holds at an output, for one input. */
function goalTest(
  { spec, machine }: Task,
  goal: Goal,
  input: readonly Trit[],
): (output: readonly Trit[]) => boolean {
  const meter = meterOf(REPLAY_STEPS + 100 * machine.dag.kinds.length);
  const tests = goal.alternatives.map((id) => predicate(spec.terms, [id], meter));
  return (output) => tests.some((holds) => holds([...input, ...output]));
}

/** Values of the goal's bits that meet it, with the other outputs as they are. */
function allowedValues(
  goal: Goal,
  output: readonly Trit[],
  holds: (output: readonly Trit[]) => boolean,
): Trit[][] {
  const now = goal.outputs.map((bit) => output[bit]);
  function* near(): Generator<Trit[]> {
    for (const unstable of [true, false])
      for (const [k, value] of now.entries())
        if ((value === M) === unstable)
          for (const other of TRITS) if (other !== value) yield now.with(k, other);
  }
  const allowed: Trit[][] = [];
  try {
    for (const values of now.length <= NARROW ? allWords(now.length) : near()) {
      if (values.every((value, k) => value === now[k])) continue;
      const changed = [...output];
      goal.outputs.forEach((bit, k) => (changed[bit] = values[k]));
      if (holds(changed)) allowed.push(values);
      // A violated closure allows exactly one value.
      if (allowed.length === (goal.closure === undefined ? MOST_ALLOWED : 1)) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
  }
  return allowed;
}

/**
 * Runs the violation on the original circuit with the oracle's evaluator, and tests the spec with it too. Only
 * a closure over more resolutions than the oracle can walk is confirmed by a fresh symbolic query instead.
 */
export async function replay(
  task: Task,
  { goal, witness, minimal }: Violation & { readonly minimal: boolean },
  settings: Settings,
): Promise<Counterexample> {
  const { machine, spec, rounds } = task;
  const { input } = witness;
  const execution = worstExecution(machine, input, rounds, witness.unmasked);
  const output = outputOf(execution).map((value, i) => (value === M ? (witness.writes[i] ?? M) : value));
  const holds = goalTest(task, goal, input);
  let confirmed: boolean;
  try {
    const assumptions = spec.assumes.map(({ term }) => term);
    confirmed = predicate(spec.terms, assumptions, meterOf(100 * REPLAY_STEPS))(input) && !holds(output);
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
    confirmed = (await violationAt(pinned(task, output), [goal], input, settings)) !== 'none';
  }
  const clause = spec.ensures[goal.clause];
  if (!confirmed) throw new InternalError(`a counterexample to '${clause.text}' does not replay`);
  const outputs = namesOf(machine.outputs);
  const bits = goal.outputs.map((bit) => outputs[bit]);
  const isPlain = rounds === 1 && machine.locals.length === 0;
  return {
    ...(bits.length === 1 && { output: bits[0] }),
    inputs: signalsOf(namesOf(machine.inputs), input),
    outputs: signalsOf(outputs, output),
    trace: isPlain ? [] : traceOf(machine, execution, output),
    clause: {
      text: clause.text,
      ...(clause.location && { file: clause.location.file, line: clause.location.line }),
    },
    allowed: allowedValues(goal, output, holds).map((values): Signals => signalsOf(bits, values)),
    minimal,
  };
}

/** The task with the circuit replaced by the output that the oracle saw. */
function pinned({ machine, spec }: Task, output: readonly Trit[]): Task {
  const builder = new CircuitBuilder('replayed');
  for (const { name } of machine.inputs) builder.input(name);
  machine.outputs.forEach(({ name }, i) => builder.output(name, builder.constant(output[i])));
  return { machine: builder.build(), spec, rounds: 1 };
}
