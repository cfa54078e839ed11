import { coneOf, namesOf, type Machine } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Spec } from '../model/term.js';
import { M, metastablePositions, product, resolves, type Trit } from '../model/trit.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import { isOver } from '../solvers/solver.js';
import { stopReason, type Settings } from '../verify/settings.js';

/** The most executions that are run one by one, and the most gates that they may evaluate in all. */
const [MOST_EXECUTIONS, MOST_STEPS] = [20_000, 2e8];
/** The most outcomes that are searched for, each of which takes a check of its own. */
const MOST_OUTCOMES = 500;

export interface Outcome {
  readonly output: readonly Trit[];
  /** The rounds in which the masking inputs are read as M, in an execution that ends so. */
  readonly unmasked: readonly number[];
}

export interface Outcomes {
  /** None lies in Res_M of another. Those with the most Ms come first. */
  readonly outcomes: readonly Outcome[];
  /** Why there may be others. */
  readonly reason?: string;
}

const covers = (pattern: Outcome, { output }: Outcome): boolean =>
  output.every((value, i) => resolves(value, pattern.output[i]));

function maximal(found: readonly Outcome[]): Outcome[] {
  const byCount: Map<string, Outcome>[] = [];
  for (const outcome of found)
    (byCount[metastablePositions(outcome.output).length] ??= new Map()).set(outcome.output.join(''), outcome);
  return byCount.reduceRight<Outcome[]>(
    (kept, level) =>
      kept.concat([...level.values()].filter((next) => !kept.some((other) => covers(other, next)))),
    [],
  );
}

/** Says that the circuit has no outcome but these at this input. */
function nothingElse(machine: Machine, input: readonly Trit[], outcomes: readonly Outcome[]): Spec {
  const builder = new TermBuilder();
  const within = ({ output }: Outcome) =>
    builder.and(
      output.flatMap((value, i) =>
        value === M ? [] : builder.is(builder.variable(input.length + i), value),
      ),
    );
  const pinned = builder.and(input.map((value, i) => builder.is(builder.variable(i), value)));
  return {
    kind: 'spec',
    name: 'the outcomes',
    inputs: namesOf(machine.inputs),
    outputs: namesOf(machine.outputs),
    assumes: [{ term: pinned, text: 'the input' }],
    ensures: [{ term: builder.or(outcomes.map(within)), text: 'a known outcome' }],
    terms: builder.terms,
  };
}

/**
 * C_r at one input. An execution in which nothing resolves early covers all others with the same reads, so the
 * only choice is the round in which each masking input is read as M. Without locals, only the last round counts.
 * Where there are too many choices to try, each further outcome is a counterexample to "there is no other".
 */
export async function outcomesOf(
  machine: Machine,
  input: readonly Trit[],
  rounds: number,
  settings: Settings,
): Promise<Outcomes> {
  const { inputs, locals, dag } = machine;
  const run = (unmasked: readonly number[]): Outcome => ({
    output: outputOf(worstExecution(machine, input, rounds, unmasked)),
    unmasked,
  });
  const stored = coneOf(
    dag,
    locals.map(({ next }) => next),
  );
  const everyRound = Array.from({ length: rounds }, (_, round) => round);
  const choices = inputs.map(({ type }, i) =>
    type !== 'simple' && input[i] === M && stored[i] ? everyRound : [rounds - 1],
  );
  const executions = choices.reduce((count, { length }) => count * length, 1);
  if (
    executions === 1 ||
    (executions <= MOST_EXECUTIONS && executions * rounds * dag.kinds.length <= MOST_STEPS)
  )
    return { outcomes: maximal(Array.from(product(choices), run)) };

  const { decide } = await import('../verify/decide.js');
  let outcomes = [run(choices.map(([first]) => first))];
  while (outcomes.length <= MOST_OUTCOMES) {
    if (isOver(settings)) return { outcomes, reason: stopReason(settings) };
    settings.progress?.(`${outcomes.length} outcomes`);
    const task = { machine, spec: nothingElse(machine, input, outcomes), rounds };
    const { goals, decisions, reason } = await decide(task, settings);
    const refutation = [...decisions.values()].find((decision) => decision.verdict === 'refuted');
    if (!refutation) return { outcomes, ...(decisions.size < goals.length && { reason }) };
    const found = run(refutation.witness.unmasked);
    if (outcomes.some((known) => covers(known, found)))
      throw new InternalError('a further outcome does not replay');
    outcomes = maximal([...outcomes, found]);
  }
  return { outcomes, reason: `there are more than ${MOST_OUTCOMES}` };
}
