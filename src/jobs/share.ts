import { goalsOf, type Goal } from '../encode/goals.js';
import type { Claim } from '../model/claim.js';
import type { CheckResult, VerdictName } from '../model/result.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Spec } from '../model/term.js';
import type { CheckOptions } from '../verify/check.js';
import { stopReason, type Settings } from '../verify/settings.js';
import { claimOf, judge, undecided, type Judged } from './check.js';
import type { Planned } from './plan.js';
import { owns, type Shard } from './shard.js';

/**
 * A check as one shard sees it. `share` is the verdict on the shard's part of it. The check's own verdict is
 * "proved" only if that part is all of it.
 */
export type SharedResult = CheckResult & { readonly share: VerdictName | 'none' };

const ELSEWHERE = 'left to other shards';
const PARTLY = "this shard's outputs are proved, and the rest is left to other shards";

/** For each output, the number of its group. Outputs that a goal mentions together are in one group. */
function groupsOf(goals: readonly Goal[], count: number): number[] {
  const parents = Array.from({ length: count }, (_, output) => output);
  const rootOf = (output: number): number => {
    while (parents[output] !== output) output = parents[output] = parents[parents[output]];
    return output;
  };
  for (const { outputs } of goals) for (const output of outputs) parents[rootOf(output)] = rootOf(outputs[0]);
  const numbers = new Map<number, number>();
  return Array.from(parents.keys(), rootOf).map((root) => {
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    return numbers.get(root) as number;
  });
}

/** The spec that demands these goals and nothing else. */
function demanding(spec: Spec, goals: readonly Goal[]): Spec {
  const builder = new TermBuilder();
  const roots = [
    ...spec.assumes.map(({ term }) => term),
    ...goals.flatMap(({ alternatives }) => alternatives),
  ];
  const copies = builder.copy(spec.terms, roots, (index) => builder.variable(index));
  let next = 0;
  const assumes = spec.assumes.map((clause) => ({ ...clause, term: copies[next++] }));
  const ensures = goals.map(({ clause, alternatives }) => ({
    ...spec.ensures[clause],
    term: builder.or(copies.slice(next, (next += alternatives.length))),
  }));
  return { ...spec, terms: builder.terms, assumes, ensures };
}

/** A proof by composition and a worst precision are about whole words. */
const isDivisible = (
  claim: Claim,
  { precision = [] }: CheckOptions,
): claim is Claim & { kind: 'implements' } =>
  claim.kind === 'implements' && claim.using.length === 0 && precision.length === 0;

const whole = (judged: Judged): Judged & { result: SharedResult } => ({
  ...judged,
  result: { ...judged.result, share: judged.result.verdict },
});

/**
 * Runs a shard's part of the check at this position among `checks`. Checks are dealt out whole, unless they are
 * too few to go round or every output gets its verdict; then the outputs of each are dealt out. Every goal is
 * some shard's, along with all goals that share an output with it, so the verdicts on a shard's outputs are exact.
 * A check that expects a refutation stays whole, since no part of it could tell whether it went as expected.
 */
export async function runShare(
  checks: readonly Planned[],
  position: number,
  shard: Shard,
  settings: Settings,
  options: CheckOptions,
): Promise<Judged & { result: SharedResult }> {
  const check = checks[position];
  const none = { result: { ...undecided(check, ELSEWHERE), share: 'none' } } as const;
  const splits = check.expected === 'proved' && (settings.eachOutput || checks.length < shard.count);
  if (!splits && !owns(shard, position)) return none;
  const started = process.uptime();
  const claim = await claimOf(check, settings);
  if (!claim) return whole({ result: undecided(check, stopReason(settings)) });
  if (!splits || !isDivisible(claim, options))
    return owns(shard, position) ? whole(await judge(check, claim, settings, options, started)) : none;

  const goals = goalsOf(claim.spec);
  const owned = groupsOf(goals, claim.spec.outputs.length).map((group) => owns(shard, position + group));
  if (!owned.includes(false) && owns(shard, position))
    return whole(await judge(check, claim, settings, options, started));
  if (!owned.includes(true)) return none;
  const part = demanding(
    claim.spec,
    goals.filter(({ outputs }) => outputs.every((output) => owned[output])),
  );
  const { result, circuit } = await judge(check, { ...claim, spec: part }, settings, options, started);
  const others = new Set(claim.spec.outputs.filter((_, output) => !owned[output]));
  const outputs = Object.entries(result.outputs ?? {}).map(([name, verdict]) => [
    name,
    others.has(name) ? 'unknown' : verdict,
  ]);
  return {
    circuit,
    result: {
      ...(result.verdict === 'proved' ? { ...result, verdict: 'unknown', reason: PARTLY } : result),
      ...(result.outputs && {
        outputs: Object.fromEntries(outputs),
        counterexamples: result.counterexamples.filter(({ output = '' }) => !others.has(output)),
      }),
      share: result.verdict,
    },
  };
}
