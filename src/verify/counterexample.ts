import type { Goal } from '../encode/goals.js';
import type { Task, Witness } from '../encode/problem.js';
import { CircuitBuilder } from '../model/builder.js';
import { namesOf } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import { signalsOf, type Counterexample, type Signals } from '../model/result.js';
import type { TermId } from '../model/term.js';
import { M, TRITS, allWords, type Trit, type Word } from '../model/trit.js';
import { OutOfSteps, meterOf, predicate, type LastClosures, type Meter } from '../oracle/evaluate.js';
import { outputOf, worstExecution, type Step } from '../oracle/execution.js';
import { traceOf } from '../oracle/trace.js';
import type { Settings } from './settings.js';
import { violationAt, type Violation } from './violation.js';

/** What the oracle may spend on the spec's side of a replay: this much, and 100 evaluations of the circuit. */
const REPLAY_STEPS = 3_000_000;
const MOST_ALLOWED = 16;
/** A goal on at most this many bits has all its values tried. */
const NARROW = 4;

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

/** What the oracle makes of one choice of inputs and reads. */
interface Replayed {
  readonly key: string;
  readonly execution: readonly Step[];
  readonly inputs: Signals;
  readonly outputs: Signals;
}

/** Equal for witnesses with one execution up to the last write. Replaying those in a row is fastest. */
export const executionKey = ({ input, unmasked }: Witness): string =>
  Buffer.from(input).toString('latin1') + (unmasked.some((round) => round > 0) ? unmasked.join() : '');

/**
 * Runs violations on the original circuit with the oracle's evaluator, and tests the spec with it too. Only a
 * closure over more resolutions than the oracle can walk is confirmed by a fresh symbolic query instead.
 */
export class Replayer {
  private readonly closures: LastClosures = new Map();
  private last: Replayed | undefined;
  private meter: Meter = () => {};

  constructor(
    private readonly task: Task,
    private readonly settings: Settings,
  ) {}

  async replay({
    goal,
    witness,
    minimal,
  }: Violation & { readonly minimal: boolean }): Promise<Counterexample> {
    const { machine, spec, rounds } = this.task;
    const { input } = witness;
    const { execution, inputs, outputs } = this.execute(witness);
    const evaluated = outputOf(execution);
    const output = evaluated.map((value, i) => (value === M ? (witness.writes[i] ?? M) : value));
    const tests = goal.alternatives.map((id) => this.test([id]));
    const holds = (written: readonly Trit[]): boolean => tests.some((test) => test(input.concat(written)));
    let confirmed: boolean;
    try {
      this.meter = meterOf(100 * REPLAY_STEPS);
      const isAssumed = this.test(spec.assumes.map(({ term }) => term))(input);
      this.meter = meterOf(REPLAY_STEPS + 100 * machine.dag.kinds.length);
      confirmed = isAssumed && !holds(output);
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
      confirmed = (await violationAt(pinned(this.task, output), [goal], input, this.settings)) !== 'none';
    }
    const clause = spec.ensures[goal.clause];
    if (!confirmed) throw new InternalError(`a counterexample to '${clause.text}' does not replay`);
    const bits = goal.outputs.map((bit) => machine.outputs[bit].name);
    const isPlain = rounds === 1 && machine.locals.length === 0;
    const resolves = output.some((value, i) => value !== evaluated[i]);
    return {
      ...(bits.length === 1 && { output: bits[0] }),
      inputs,
      outputs: resolves ? signalsOf(namesOf(machine.outputs), output) : outputs,
      trace: isPlain ? [] : traceOf(machine, execution, output),
      clause: {
        text: clause.text,
        ...(clause.location && { file: clause.location.file, line: clause.location.line }),
      },
      allowed: allowedValues(goal, output, holds).map((values): Signals => signalsOf(bits, values)),
      minimal,
    };
  }

  private test(roots: readonly TermId[]): (variables: Word) => boolean {
    return predicate(this.task.spec.terms, roots, (steps) => this.meter(steps), this.closures);
  }

  private execute(witness: Witness): Replayed {
    const { machine, rounds } = this.task;
    const key = executionKey(witness);
    if (this.last?.key === key) return this.last;
    const execution = worstExecution(machine, witness.input, rounds, witness.unmasked);
    const inputs = signalsOf(namesOf(machine.inputs), witness.input);
    const outputs = signalsOf(namesOf(machine.outputs), outputOf(execution));
    return (this.last = { key, execution, inputs, outputs });
  }
}

/** The task with the circuit replaced by the output that the oracle saw. */
function pinned({ machine, spec }: Task, output: readonly Trit[]): Task {
  const builder = new CircuitBuilder('replayed');
  for (const { name } of machine.inputs) builder.input(name);
  machine.outputs.forEach(({ name }, i) => builder.output(name, builder.constant(output[i])));
  return { machine: builder.build(), spec, rounds: 1 };
}
