import type { Task } from '../encode/problem.js';
import { CircuitBuilder } from '../model/builder.js';
import type { Machine } from '../model/circuit.js';
import { bitNames } from '../model/ports.js';
import type { Spec, Term, TermId } from '../model/term.js';
import type { Decision } from './board.js';
import type { Decided } from './decide.js';
import type { Settings } from './settings.js';

/** The engine of a decision that rests on the contracts of parts. */
export const COMPOSITION = 'composition';

/** Decides the goals of a task, as `decide` does. */
export type Decider = (task: Task, settings: Settings) => Promise<Decided>;

/** Whether each of `ensures` holds where `assumes` do, for a circuit whose ports nobody sees. */
export function taskOf(
  machine: Machine,
  terms: readonly Term[],
  assumes: readonly TermId[],
  ensures: readonly TermId[],
): Task {
  const clauses = (roots: readonly TermId[]) => roots.map((term) => ({ term, text: 'a step of the proof' }));
  const spec: Spec = {
    kind: 'spec',
    name: 'a step of the proof',
    inputs: bitNames('x', [machine.inputs.length]),
    outputs: bitNames('y', [machine.outputs.length]),
    terms,
    assumes: clauses(assumes),
    ensures: clauses(ensures),
  };
  return { machine, spec, rounds: 1 };
}

/** A circuit without gates or outputs, for a question about inputs alone. */
export function bareInputs(count: number): Machine {
  const builder = new CircuitBuilder('inputs');
  for (const name of bitNames('x', [count])) builder.input(name);
  return builder.build();
}

/** For each of the spec's `ensures`, a decision that refutes it, or one of those that together prove it. */
export function byClause({ ensures }: Spec, { goals, decisions }: Decided): (Decision | undefined)[] {
  const found = ensures.map((): (Decision | undefined)[] => []);
  goals.forEach(({ clause }, goal) => found[clause].push(decisions.get(goal)));
  return found.map(
    (own) =>
      own.find((decision) => decision?.verdict === 'refuted') ??
      (own.includes(undefined) ? undefined : own[0]),
  );
}

/** Decides some of a task's goals. The decisions bear the numbers that those have in `goals`. */
export async function decideSome(
  decider: Decider,
  task: Task,
  goals: Decided['goals'],
  chosen: readonly number[],
  settings: Settings,
): Promise<Decided> {
  if (chosen.length === goals.length) return decider(task, settings);
  const terms = [...task.spec.terms];
  const ensures = chosen.map((goal) => ({
    ...task.spec.ensures[goals[goal].clause],
    term: terms.push({ op: 'or', args: goals[goal].alternatives }) - 1,
  }));
  const spec = { ...task.spec, terms, ensures };
  const decided = await decider({ ...task, spec }, settings);
  const decisions = new Map<number, Decision>();
  byClause(spec, decided).forEach((decision, k) => {
    if (decision) decisions.set(chosen[k], { ...decision, goal: chosen[k] });
  });
  return { goals, decisions, reason: decided.reason };
}

/** The engines that made the decisions, joined with `+`. */
export const enginesOf = (decisions: Iterable<Decision | undefined>): string =>
  [...new Set(Array.from(decisions).flatMap((decision) => decision?.engine ?? []))].sort().join('+');
