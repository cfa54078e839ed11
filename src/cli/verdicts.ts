import type { CheckResult } from '../model/result.js';
import { summaryOf, type Checked } from '../report/checked.js';
import { Status, type ExitStatus } from './command.js';
import { writeWhole } from './files.js';
import { JSON_OPTION, option } from './options.js';

// What `check` and `merge` do with their verdicts.

export interface ReportFlags {
  readonly json?: boolean;
  readonly html?: string;
  readonly junit?: string;
}

export const REPORT_OPTIONS = [
  JSON_OPTION,
  option('--html <file>', 'write one page with the verdicts and their counterexamples'),
  option('--junit <file>', 'write the verdicts as JUnit XML'),
];

export async function writeReports(checks: readonly Checked[], { html, junit }: ReportFlags): Promise<void> {
  if (junit !== undefined)
    writeWhole(junit, (await import('../report/junit.js')).junitXml(checks.map(({ result }) => result)));
  if (html !== undefined) writeWhole(html, await (await import('../report/html.js')).htmlPage(checks));
}

/** A precision that was asked for and not found leaves the run undecided too. */
export function statusOf(results: readonly CheckResult[]): ExitStatus {
  const { outcome } = summaryOf(results);
  if (outcome === 'fail') return Status.Refuted;
  const isOpen = results.some(({ precision = [] }) => precision.some((word) => word.precision === 'unknown'));
  return outcome === 'unknown' || isOpen ? Status.Undecided : Status.Expected;
}
