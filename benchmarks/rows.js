// A row is one line of figures: { problem, tool, seconds, late, megabytes, result, wrong, target, met }.
// Only `problem` and `result` are always there. Without `tool`, the row is ours.
import { ours, timed } from './measure.js';

export function timeText({ seconds, late }) {
  if (seconds === undefined) return '';
  return late
    ? `> ${Number(seconds.toPrecision(3))} s`
    : `${seconds.toFixed(seconds < 1 ? 3 : seconds < 10 ? 2 : 1)} s`;
}

export const memoryText = ({ megabytes }) => (megabytes === undefined ? '' : `${megabytes} MB`);

export const outcomeText = ({ wrong, target, met }) =>
  wrong ? 'WRONG' : !target ? '' : met ? 'met' : 'missed';

/** Throws unless a result is the right one. */
export function demand(condition, complaint) {
  if (!condition) throw new Error(complaint);
}

/** `read(run)` puts the result into words, and throws if it is not the right one. */
export async function rowOf(problem, run, read) {
  const { seconds, late, megabytes } = run;
  const figures = { problem, seconds: Number(seconds.toFixed(4)), megabytes };
  if (late) return { ...figures, late, result: 'no answer' };
  try {
    return { ...figures, result: await read(run) };
  } catch (error) {
    return { ...figures, wrong: true, result: error.message.split('\n')[0] };
  }
}

/** Holds a row to a most time and, if given, a most memory. */
export function within(row, { seconds, megabytes } = {}) {
  if (seconds === undefined) return row;
  const weighs = megabytes !== undefined && (row.late || row.megabytes !== undefined);
  const met = !row.late && !row.wrong && row.seconds <= seconds && !(weighs && row.megabytes > megabytes);
  return { ...row, target: `${seconds} s${weighs ? `, ${megabytes} MB` : ''}`, met };
}

/** Times us with these arguments. `read(json, run)` is as for `rowOf`; a run is ended at thrice its target. */
export async function ourRow(problem, args, read, target = {}) {
  const limit = target.seconds && Math.max(20, 3 * target.seconds);
  const run = await timed(ours(...args, '--json'), { limit, weigh: true });
  const row = await rowOf(problem, run, () => {
    demand(run.stdout !== '', run.stderr.trim() || 'it printed nothing');
    return read(JSON.parse(run.stdout), run);
  });
  return within(row, target);
}

/** For `ourRow`: the one check has this verdict. */
export const verdictIs =
  (wanted) =>
  ({ checks: [{ verdict }] }) => {
    demand(verdict === wanted, `${verdict}, not ${wanted}`);
    return verdict;
  };

/** For `ourRow`: each check of a `.mc` file ends as it expects. */
export function asExpected({ checks }) {
  for (const { name, verdict, expected } of checks) demand(verdict === expected, `'${name}' is ${verdict}`);
  return checks.length === 1 ? checks[0].verdict : `${checks.length} checks as expected`;
}

/** The row of a target that cannot be measured here. */
export const skipped = (problem, reason) => ({ problem, result: `skipped: ${reason}` });
