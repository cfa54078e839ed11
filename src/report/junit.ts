import type { CheckResult } from '../model/result.js';
import { outcomeOf, remarkOf } from './checked.js';
import { markup } from './printable.js';
import { linesText } from './table.js';
import { checkText } from './text.js';

function testCase(result: CheckResult): string {
  const outcome = outcomeOf(result);
  const report = checkText({ result }).trimEnd().split('\n').map(markup).join('\n');
  const message = markup(result.verdict + remarkOf(result));
  const tag = { pass: 'system-out', fail: 'failure', unknown: 'error' }[outcome];
  const attributes = outcome === 'pass' ? '' : ` type="${result.verdict}" message="${message}"`;
  return [
    `    <testcase classname="metaprove" name="${markup(result.name)}" time="${result.seconds.toFixed(3)}">`,
    `      <${tag}${attributes}>${report}</${tag}>`,
    '    </testcase>',
  ].join('\n');
}

/** One test case for each check. A verdict other than the expected one is a failure; unknown is an error. */
export function junitXml(results: readonly CheckResult[]): string {
  const count = (outcome: string): number => results.filter((result) => outcomeOf(result) === outcome).length;
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const totals = `name="metaprove" tests="${results.length}" failures="${count('fail')}" errors="${count('unknown')}" time="${time}"`;
  return linesText([
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...results.map(testCase),
    '  </testsuite>',
    '</testsuites>',
  ]);
}
