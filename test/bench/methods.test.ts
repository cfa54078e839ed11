import { expect, test } from 'vitest';
import { methodText, methodsOf } from '../../src/bench/methods.js';

const textsOf = async (options) => (await methodsOf(options)).map(methodText);

test('choices of one aspect are alternatives, and those of different aspects combine', async () => {
  expect(await textsOf({ encoding: ['flag', 'rails=is', 'clauses', 'expansion'] })).toEqual([
    'sat cadical is,tseitin,expansion',
    'sat cadical is,polarity,expansion',
    'sat cadical flag,tseitin,expansion',
    'sat cadical flag,polarity,expansion',
  ]);
});

test('a choice that an engine ignores makes no further row', async () => {
  const options = { solver: ['cadical', 'minisat'], encoding: ['clauses', 'quantified'] };
  expect(await textsOf({ ...options, engine: ['enumerate', 'bdd', 'smt', 'sat'] })).toEqual([
    'enumerate',
    'bdd is',
    'smt z3 is,quantified',
    'sat z3 is,quantified',
  ]);
  expect(await textsOf({ encoding: ['all'] })).toHaveLength(4 * 2 * 3 + 4);
});
