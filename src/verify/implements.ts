import type { Goal } from '../encode/goals.js';
import type { Task } from '../encode/problem.js';
import type { Counterexample, Verdict, VerdictName } from '../model/result.js';
import { metastablePositions } from '../model/trit.js';
import type { Decision } from './board.js';
import { Replayer, executionKey } from './counterexample.js';
import { decide, type Decided } from './decide.js';
import type { Settings } from './settings.js';
import { minimise } from './violation.js';

export type Finding = Verdict & {
  /** The methods that decided it, joined with `+`. */
  readonly engine: string;
  readonly outputs?: Readonly<Record<string, VerdictName>>;
  readonly counterexamples: readonly Counterexample[];
};

type Refutation = Decision & { readonly verdict: 'refuted' };

const METHODS = ['composition', 'structure', 'simulation', 'sweeping', 'bdd', 'sat', 'smt', 'enumerate'];

/** Proves or refutes C_r ⊆ f, on the gates as they are. */
export async function checkFlat(task: Task, settings: Settings): Promise<Finding> {
  return findingOf(task, await decide(task, settings), settings);
}

/** The verdict that the decisions on a task's goals amount to, with minimal counterexamples, replayed. */
export async function findingOf(task: Task, decided: Decided, settings: Settings): Promise<Finding> {
  const { goals, decisions, reason } = decided;
  const refutations = [...decisions.values()].filter((decision) => decision.verdict === 'refuted');
  const verdictOf = (among: readonly number[]): VerdictName => {
    if (among.some((goal) => decisions.get(goal)?.verdict === 'refuted')) return 'refuted';
    return among.every((goal) => decisions.has(goal)) ? 'proved' : 'unknown';
  };
  const replayer = new Replayer(task, settings);
  const explain = async (
    { goal, witness, minimal }: Refutation,
    among: readonly Goal[],
  ): Promise<Counterexample> => {
    const violation = { goal: goals[goal], witness };
    const isDone = (minimal && among.length === 1) || metastablePositions(witness.input).length === 0;
    return replayer.replay(
      isDone ? { ...violation, minimal: true } : await minimise(task, among, violation, settings),
    );
  };

  const name = verdictOf(Array.from(goals.keys()));
  const verdict: Verdict = name === 'unknown' ? { verdict: name, reason } : { verdict: name };
  const deciding =
    name === 'refuted' && !settings.eachOutput ? refutations.slice(0, 1) : [...decisions.values()];
  const used = new Set(deciding.map((decision) => decision.engine));
  const engine =
    METHODS.filter((method) => used.has(method)).join('+') ||
    (name === 'proved' ? 'structure' : settings.engine);
  if (!settings.eachOutput)
    return {
      ...verdict,
      engine,
      counterexamples: name === 'refuted' ? [await explain(refutations[0], goals)] : [],
    };

  // A goal that mentions no output is a demand on all of them.
  const concerning = task.machine.outputs.map((): number[] => []);
  goals.forEach(({ outputs }, goal) => {
    for (const output of outputs.length > 0 ? outputs : concerning.keys()) concerning[output].push(goal);
  });
  const refuted = concerning.flatMap((among, output) => {
    const [narrowest] = among
      .map((goal) => decisions.get(goal))
      .filter((decision) => decision?.verdict === 'refuted')
      .sort((a, b) => goals[a.goal].outputs.length - goals[b.goal].outputs.length);
    return narrowest ? [{ output, narrowest, key: executionKey(narrowest.witness) }] : [];
  });
  const explained = new Map<number, Counterexample>();
  for (const { output, narrowest } of refuted.toSorted(
    (a, b) => Number(a.key > b.key) - Number(a.key < b.key),
  ))
    explained.set(
      output,
      await explain(
        narrowest,
        concerning[output].map((goal) => goals[goal]),
      ),
    );
  const counterexamples = refuted.map(({ output }) => ({
    ...(explained.get(output) as Counterexample),
    output: task.machine.outputs[output].name,
  }));
  const outputs = Object.fromEntries(
    task.machine.outputs.map(({ name }, i) => [name, verdictOf(concerning[i])]),
  );
  return { ...verdict, engine, outputs, counterexamples };
}
