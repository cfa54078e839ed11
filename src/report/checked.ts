import type { Circuit } from '../model/circuit.js';
import { plural } from '../model/errors.js';
import type { CheckResult, Obligation, VerdictName } from '../model/result.js';
import { nameItems, wordItems } from './words.js';

/** A result with the circuit that was checked. A claim about a spec alone, or a merged result, has none. */
export interface Checked {
  readonly result: CheckResult;
  readonly circuit?: Circuit;
}

export type Outcome = 'pass' | 'fail' | 'unknown';

export const outcomeOf = ({ verdict, expected }: CheckResult): Outcome =>
  verdict === 'unknown' ? verdict : verdict === expected ? 'pass' : 'fail';

export const MARKS: Readonly<Record<Outcome, string>> = { pass: '✓', fail: '✗', unknown: '?' };

/** What must follow the check's name for its verdict to be read rightly; empty if nothing. */
export function remarkOf(result: CheckResult): string {
  if (result.verdict === 'unknown') return `: ${result.reason}`;
  if (result.expected === 'proved') return '';
  return result.verdict === 'refuted' ? ', as expected' : ', but a refutation was expected';
}

export function effortOf({ engine, seconds }: CheckResult): string {
  const time = seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(1)} s`;
  return engine ? `${engine}, ${time}` : time;
}

/** A label with its text, in pieces between which a line may break. */
export type Entry = readonly [label: string, items: readonly string[]];

export const omissionText = (count: number): string =>
  `${plural(count, 'more counterexample')} not shown; --json gives them all.`;

/** The outputs by verdict, the bad news first, with about `room` characters for the names of each. */
export function outputEntries({ outputs }: CheckResult, room: number): Entry[] {
  if (!outputs) return [];
  const names: Record<VerdictName, string[]> = { refuted: [], unknown: [], proved: [] };
  for (const [name, verdict] of Object.entries(outputs)) names[verdict].push(name);
  const groups = Object.entries(names).filter(([, list]) => list.length > 0);
  const counts = groups.map(([verdict, list]) => `${list.length} ${verdict}`);
  return [
    ['outputs', [counts.join(', ') || 'none']],
    ...groups.map(([verdict, list]): Entry => [verdict, nameItems(list, room)]),
  ];
}

const MOST_CONFLICT_INPUTS = 16;

export function conflictEntries({ conflict }: Pick<CheckResult, 'conflict'>): Entry[] {
  if (!conflict) return [];
  const { property, message, inputs } = conflict;
  const shown = inputs
    .slice(0, MOST_CONFLICT_INPUTS)
    .map((signals): Entry => ['at', wordItems(signals, { room: 240 })]);
  if (inputs.length > shown.length) shown.push(['', [`and ${inputs.length - shown.length} more`]]);
  return [[property ? `not ${property}` : 'conflict', message.split(' ')], ...shown];
}

const CELL_MODELS = {
  formula: 'formula (each cell behaves as its formula is written)',
  ideal: 'ideal (each cell is the closure of its function)',
};

function obligationText(obligation: Obligation): string {
  const reason = obligation.verdict === 'unknown' ? `: ${obligation.reason}` : '';
  return `${obligation.verdict}: ${obligation.name} (${obligation.engine})${reason}`;
}

/** What qualifies a verdict. Only obligations that hold are ever left out. */
export function factsOf(result: Partial<CheckResult>, mostObligations: number): Entry[] {
  const facts: [string, string][] = [];
  if (result.cells) facts.push(['cells', CELL_MODELS[result.cells]]);
  for (const note of result.notes ?? []) facts.push(['note', note]);
  let omitted = 0;
  result.obligations?.forEach((obligation, i) => {
    const routine = obligation.kind === 'assumption' && obligation.verdict === 'proved';
    if (routine && i >= mostObligations) omitted++;
    else facts.push([obligation.kind, obligationText(obligation)]);
  });
  if (omitted > 0) facts.push(['assumption', `proved: ${omitted} more`]);
  for (const { word, code, precision } of result.precision ?? [])
    facts.push(['precision', `${word} (${code}): ${precision}`]);
  if (result.crossCheck) facts.push(['cross-check', `confirmed by ${result.crossCheck}`]);
  return facts.map(([label, text]) => [label, text.split(' ')]);
}

/** The outcome of a whole run, and a sentence that counts its verdicts. */
export function summaryOf(results: readonly CheckResult[]): { outcome: Outcome; text: string } {
  const count = (verdict: VerdictName, expected: string): number =>
    results.filter((result) => result.verdict === verdict && result.expected === expected).length;
  const counts: [number, string][] = [
    [count('proved', 'proved'), 'proved'],
    [count('refuted', 'refuted'), 'refuted as expected'],
    [count('refuted', 'proved'), 'refuted'],
    [count('proved', 'refuted'), 'proved against expectation'],
    [count('unknown', 'proved') + count('unknown', 'refuted'), 'unknown'],
  ];
  const parts = counts.filter(([number]) => number > 0).map((part) => part.join(' '));
  const outcomes = new Set(results.map(outcomeOf));
  return {
    outcome: outcomes.has('fail') ? 'fail' : outcomes.has('unknown') ? 'unknown' : 'pass',
    text: plural(results.length, 'check') + (parts.length > 0 ? `: ${parts.join(', ')}` : ''),
  };
}
