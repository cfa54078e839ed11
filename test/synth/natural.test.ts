import { expect, test } from 'vitest';
import { M, TRITS, allWords, product, resolutions } from '../../src/model/trit.js';
import { allowedOutputs } from '../../src/oracle/evaluate.js';
import { checkSpec } from '../../src/synth/claims.js';
import { confirmNatural } from '../../src/synth/confirm.js';
import { replayUnnatural } from '../../src/synth/replay.js';
import { forSeeds } from '../support/random.js';
import { settings, smallSpec, tableSpec } from './support.js';

const decide = (spec) => checkSpec({ kind: 'natural', spec }, settings);

/** The first property of the paper's definition that fails. */
function failingProperty(spec) {
  const inputs = [...allWords(spec.inputs.length)];
  const sets = new Map(inputs.map((x) => [String(x), allowedOutputs(spec, x)]));
  const f = (x) => sets.get(String(x));
  const components = (x) => spec.outputs.map((_, i) => [...new Set(f(x).map((y) => y[i]))].sort());
  if (inputs.some((x) => [...product(components(x))].length !== f(x).length)) return 'bit-wise';
  if (inputs.some((x) => components(x).some((set) => !['0', '1', `0,1,${M}`].includes(String(set)))))
    return 'closed';
  const isWithin = (x, z) => f(z).every((y) => f(x).map(String).includes(String(y)));
  return inputs.every((x) => [...resolutions(x)].every((z) => isWithin(x, z))) ? undefined : 'specific';
}

const indexOf = (x) => x.reduce((sum, value, i) => sum + value * 3 ** i, 0);
const specOf = (inputs, sets) => tableSpec(inputs, 1, (x) => sets[indexOf(x)].map((value) => [value]));

async function countNatural(inputs, tables) {
  let count = 0;
  for (const sets of tables) count += (await decide(specOf(inputs, sets))).verdict === 'proved';
  return count;
}

test('11 of the 512 set-valued functions of one input are natural', async () => {
  const subsets = [...product(TRITS.map((value) => [[], [value]]))].map((parts) => parts.flat());
  expect(await countNatural(1, product([subsets, subsets, subsets]))).toBe(11);
});

test('the 227 natural functions of two inputs are proved, and a sample of the other closed ones refuted', async () => {
  const tables = [...product(new Array(9).fill([[0], [1], TRITS]))];
  const isSpecific = (sets) =>
    [...allWords(2)].every((x) =>
      [...resolutions(x)].every((z) => sets[indexOf(z)].every((value) => sets[indexOf(x)].includes(value))),
    );
  expect(await countNatural(2, tables.filter(isSpecific))).toBe(227);
  expect(
    await countNatural(
      2,
      tables.filter((sets, k) => k % 97 === 0 && !isSpecific(sets)),
    ),
  ).toBe(0);
});

test('the property that is named is the first that fails', async () => {
  const seen = new Set();
  await forSeeds(200, async (choose) => {
    const spec = smallSpec(choose);
    const property = failingProperty(spec);
    const { verdict, conflict } = await decide(spec);
    expect([verdict, conflict?.property]).toEqual([property ? 'refuted' : 'proved', property]);
    seen.add(property);
  });
  expect(seen.size).toBe(4);
});

test('the second route confirms just the natural specs, among those that are never empty', () =>
  forSeeds(60, async (choose) => {
    const spec = smallSpec(choose);
    if ([...allWords(2)].some((x) => allowedOutputs(spec, x).length === 0)) return;
    if (failingProperty(spec)) await expect(confirmNatural(spec, settings)).rejects.toThrow('disagree');
    else
      expect((await checkSpec({ kind: 'natural', spec }, settings, { crossCheck: true })).crossCheck).toMatch(
        'sat',
      );
  }));

test.each(['bit-wise', 'closed', 'specific'])('a false report of "not %s" does not replay', (property) => {
  expect(() => replayUnnatural(specOf(1, [[0], [1], TRITS]), property, [[M], [0]])).toThrow(
    'does not replay',
  );
});
