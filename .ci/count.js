// Counts the tests in vitest's JSON report. CI has every outside tool, so a test that skips is a failure.
import { readFileSync } from 'node:fs';

const { testResults: files } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const tests = files.flatMap(({ name, status, assertionResults }) =>
  status === 'failed' && !assertionResults.some((test) => test.status === 'failed')
    ? [{ status, fullName: name }]
    : assertionResults,
);
const passed = tests.filter(({ status }) => status === 'passed');
// Root may read and write anything, so these alone cannot run.
const isExcused = ({ status, title }) => status !== 'failed' && title.includes('without permission');
const failed = tests.filter((test) => test.status !== 'passed' && !isExcused(test));
for (const { status, fullName } of failed) console.log(`${status}: ${fullName}`);
console.log(`${passed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length > 0 || tests.length === 0 ? 1 : 0;
