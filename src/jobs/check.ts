import type { Circuit } from '../model/circuit.js';
import type { Claim } from '../model/claim.js';
import type { CheckResult } from '../model/result.js';
import { isOver } from '../solvers/solver.js';
import { checkImplements, type CheckOptions } from '../verify/check.js';
import { stopReason, type Settings } from '../verify/settings.js';
import { beforeDeadline, OutOfTime } from './deadline.js';
import type { Planned } from './plan.js';

/** A result, with the circuit that it is about, if it is about one. */
export interface Judged {
  readonly result: CheckResult;
  readonly circuit?: Circuit;
}

type Heading = Pick<Planned, 'name' | 'expected'>;

/** The result of a check that was not begun. */
export const undecided = ({ name, expected }: Heading, reason: string): CheckResult => ({
  name,
  verdict: 'unknown',
  reason,
  expected,
  engine: '',
  seconds: 0,
  rounds: 1,
  counterexamples: [],
});

async function decide(claim: Claim, settings: Settings, options: CheckOptions) {
  if (claim.kind === 'implements') {
    const { cells, notes } = claim.circuit;
    const found = await checkImplements(claim, settings, options);
    const all = [...notes, ...(found.notes ?? [])];
    return { ...found, ...(cells && { cells }), ...(all.length > 0 && { notes: all }) };
  }
  return (await import('../synth/claims.js')).checkSpec(claim, settings, options);
}

/** Decides a claim. `started` is when the work on it began, in the clock of `process.uptime()`. */
export async function judge(
  { name, expected }: Heading,
  claim: Claim,
  settings: Settings,
  options: CheckOptions,
  started: number,
): Promise<Judged> {
  const progress = (text: string): void => settings.progress?.(`${name}: ${text}`);
  progress('started');
  const found = await decide(claim, { ...settings, progress }, options);
  const seconds = Math.round(1e4 * (process.uptime() - started)) / 1e4;
  const rounds = claim.kind === 'natural' ? 1 : claim.rounds;
  // The fields that come first here come first in the JSON.
  const first = { name, verdict: found.verdict, expected, engine: found.engine, seconds, rounds };
  return { result: { ...first, ...found }, ...(claim.kind === 'implements' && { circuit: claim.circuit }) };
}

/** Undefined once the time is up, unless the circuit is there already and can at least name its outputs. */
export async function claimOf(check: Planned, settings: Settings): Promise<Claim | undefined> {
  if (isOver(settings) && !check.uncut) return undefined;
  try {
    return await beforeDeadline(settings.deadline, check.claim);
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

export async function runCheck(check: Planned, settings: Settings, options: CheckOptions): Promise<Judged> {
  const started = process.uptime();
  const claim = await claimOf(check, settings);
  return claim
    ? judge(check, claim, settings, options, started)
    : { result: undecided(check, stopReason(settings)) };
}
