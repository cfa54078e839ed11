import { expect, test } from 'vitest';
import { FAMILIES } from '../../src/bench/families.js';
import { problemsOf } from '../../src/bench/problems.js';
import { checkImplements } from '../../src/verify/check.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { oracleVerdict } from '../language/support.ts';

const verdictOf = async ({ claim }) => (await checkImplements(await claim(), DEFAULT_SETTINGS)).verdict;

test.each(FAMILIES.map(({ name }) => name))('%s holds, and its twin fails only under M', async (name) => {
  const smallest = await problemsOf([name], { sizes: [1] });
  expect(smallest.map(({ known }) => known)).toEqual(['proved', 'refuted']);
  for (const { claim, known } of smallest) expect(oracleVerdict(await claim())).toBe(known);
  for (const problem of await problemsOf([name], { sizes: [3, 8] }))
    expect(await verdictOf(problem)).toBe(problem.known);
  const [stable] = await problemsOf([`${name}-broken`], { sizes: [4], maxMetastable: 0 });
  expect([stable.known, await verdictOf(stable)]).toEqual([undefined, 'proved']);
});
