import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Goal } from '../encode/goals.js';
import type { Task, Witness } from '../encode/problem.js';
import type { Spec, Term, TermId } from '../model/term.js';
import type { Trit } from '../model/trit.js';
import { OutOfSteps, meterOf, predicate, type Meter } from '../oracle/evaluate.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import { isOver, type Budget } from '../solvers/solver.js';

/** What the oracle may spend on the spec at one input. A trial that needs more finds nothing. */
const STEPS = 3_000_000;
/** Milliseconds of trials between turns of the event loop. */
const BREATH = 20;

export function metered<T>(work: (meter: Meter) => T): T | undefined {
  try {
    return work(meterOf(STEPS));
  } catch (error) {
    if (error instanceof OutOfSteps) return undefined;
    throw error;
  }
}

/** Whether an input meets a spec's assumptions, if the oracle can tell. */
export function isAssumed({ terms, assumes }: Spec, input: readonly Trit[]): boolean | undefined {
  const roots = assumes.map(({ term }) => term);
  return metered((meter) => predicate(terms, roots, meter)(input));
}

/** The execution that a trial runs: every mask drops at once, and nothing resolves. */
export const witnessAt = (input: readonly Trit[]): Witness => ({
  input,
  unmasked: input.map(() => 0),
  writes: {},
});

/** The next `count` inputs, or as many as there is time for. */
export async function* paced(inputs: Iterator<Trit[], never>, count: number, budget: Budget) {
  let breathed = performance.now();
  for (let k = 0; k < count && !isOver(budget); k++) {
    yield inputs.next().value;
    if (performance.now() - breathed < BREATH) continue;
    await nextTurn();
    breathed = performance.now();
  }
}

/** Tries single inputs on the gates, with the oracle's evaluator. */
export class Trial {
  /** Whether the oracle has been able to judge every input so far. */
  isThorough = true;
  private readonly terms: Term[];
  private readonly roots: TermId[];

  constructor(
    private readonly task: Task,
    goals: readonly Goal[],
  ) {
    this.terms = [...task.spec.terms];
    this.roots = goals.map(({ alternatives }) => this.terms.push({ op: 'or', args: alternatives }) - 1);
  }

  /** Those of the goals that fail: all of them, or the first. Undefined if the input says nothing. */
  broken(among: readonly number[], input: readonly Trit[], all: boolean): number[] | undefined {
    const { machine, spec, rounds } = this.task;
    const assumed = isAssumed(spec, input);
    if (assumed === undefined) this.isThorough = false;
    if (!assumed) return undefined;
    const values = [...input, ...outputOf(worstExecution(machine, input, rounds, []))];
    const roots = among.map((goal) => this.roots[goal]);
    const broken = metered((meter) => {
      // Goals that are tested together share their closures, so halving is cheaper than taking them in turn.
      const failing = (from: number, to: number): number[] => {
        if (predicate(this.terms, roots.slice(from, to), meter)(values)) return [];
        if (to - from === 1) return [among[from]];
        const middle = (from + to) >> 1;
        const first = failing(from, middle);
        return first.length > 0 && !all ? first : [...first, ...failing(middle, to)];
      };
      return failing(0, roots.length);
    });
    if (!broken) this.isThorough = false;
    return broken;
  }
}
