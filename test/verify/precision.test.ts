import { expect, test } from 'vitest';
import { CODES, precision } from '../../src/model/code.js';
import { InputError } from '../../src/model/errors.js';
import { allWords } from '../../src/model/trit.js';
import { predicate } from '../../src/oracle/evaluate.js';
import { possibleOutputs } from '../../src/oracle/execution.js';
import { randomSpec } from '../support/random-spec.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import { check, checkText } from './compose/support.js';

test('the worst precision is that of the worst execution on any allowed input', async () => {
  const seen = new Set();
  await forSeeds(80, async (choose) => {
    const shape = { outputs: 1 + choose.below(4), locals: choose.below(2), masking: true, gates: 5 };
    const circuit = randomCircuit(choose, shape);
    const [rounds, code] = [1 + choose.below(2), choose.pick(CODES)];
    const spec = randomSpec(choose, circuit, rounds);
    const assumptions = spec.assumes.map(({ term }) => term);
    const all = [...allWords(circuit.inputs.length)]
      .filter(predicate(spec.terms, assumptions))
      .flatMap((x) => possibleOutputs(circuit, x, rounds).map((y) => precision(y, code)));
    const worst = all.includes(undefined) ? 'undefined' : String(Math.max(...all.map(Number)));
    const found = await check({ circuit, spec, rounds, using: [] }, {}, { precision: [{ word: 'y', code }] });
    expect(found.precision).toEqual([{ word: 'y', code, precision: worst }]);
    seen.add(worst);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['0', '1', '3', '15', 'undefined']));
});

const NETWORK = 'check Network<7, 8> implements Ascending<7, 8> using PrefixSort<8> implements Sorted<8>';
const MEDIAN = { precision: [{ word: 'y[3]', code: 'gray' }] };

test('it is found by composition too, and adds no obligations', async () => {
  const found = await checkText(NETWORK, {}, MEDIAN);
  expect(found.precision[0].precision).toBe('1');
  expect(found.obligations).toHaveLength((await checkText(NETWORK)).obligations.length);
});

test('it is unknown once the time is up', async () => {
  expect((await checkText(NETWORK, { deadline: 0 }, MEDIAN)).precision[0].precision).toBe('unknown');
});

test('a word that is no output is refused', () =>
  expect(checkText(NETWORK, {}, { precision: [{ word: 'z', code: 'gray' }] })).rejects.toThrow(InputError));
