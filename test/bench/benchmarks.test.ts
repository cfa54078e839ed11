import { expect, test } from 'vitest';
import { runOnce } from '../../benchmarks/measure.js';
import { pageText } from '../../benchmarks/page.js';
import { writeProblem } from '../../benchmarks/problems.js';
import { demand, outcomeText, rowOf, within } from '../../benchmarks/rows.js';
import { planChecks } from '../../src/jobs/plan.js';
import { oracleVerdict } from '../language/support.ts';
import { scratchFolder } from '../support/outside.ts';

const folder = scratchFolder();

test.each(['sort3', 'adder3', 'rotator4'])(
  'the generated %s is containing, and its twin is not',
  async (name) => {
    const verdictOf = async (twin, options) => {
      const [check] = await planChecks([writeProblem(folder, `${name}${twin}.bench`)], options);
      return oracleVerdict(await check.claim());
    };
    expect(await verdictOf('-scrambled', {})).toBe('proved');
    expect(await verdictOf('-broken-scrambled', {})).toBe('refuted');
    const closureOf = [writeProblem(folder, `${name}.bench`)];
    expect(await verdictOf('-broken', { closureOf, maxMetastable: 0 })).toBe('proved');
  },
);

test('a target is met only by a right answer within its time and memory', async () => {
  const outcomeOf = async (run, isRight = true) =>
    outcomeText(within(await rowOf('', run, () => demand(isRight, 'no')), { seconds: 2, megabytes: 100 }));
  expect(await outcomeOf({ seconds: 1, megabytes: 50 })).toBe('met');
  expect(await outcomeOf({ seconds: 3, megabytes: 50 })).toBe('missed');
  expect(await outcomeOf({ seconds: 1, megabytes: 500 })).toBe('missed');
  expect(await outcomeOf({ seconds: 1, megabytes: 50 }, false)).toBe('WRONG');
  const endless = await runOnce([process.execPath, '-e', 'for (;;);'], { limit: 0.05, weigh: true });
  expect(await outcomeOf(endless)).toBe('missed');
});

test('the page names the machine of each section, if they differ', () => {
  const sections = ['a', 'b'].map((name) => ({ name, title: name, method: '' }));
  const on = (machine, met) => ({ machine, rows: [{ problem: 'p', result: 'r', target: 't', met }] });
  const page = pageText(sections, { a: on('one', true), b: on('other', false) });
  expect(page).toMatch(/1 of 2 are met[^]*-- a` on one[^]*\*\*missed\*\*[^]*-- b` on other/);
});
