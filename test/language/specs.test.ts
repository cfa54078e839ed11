import { describe, expect, it } from 'vitest';
import { withAssumption } from '../../src/language/assume.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { allWords, parseWord, wordText } from '../../src/model/trit.js';
import { allowedOutputs, allows } from '../../src/oracle/evaluate.js';
import { designOf } from './support.js';

const EVERY = '00 01 0M 10 11 1M M0 M1 MM';
const listed = (words) => words.map(wordText).sort().join(' ');
const spec = (body) =>
  designOf(
    `function And { input a, b; output o = a & b }\nspec S { input x[2]; output y[2]\n${body}\n}`,
    'S',
  );
const allowedAt = (design, x) => listed(allowedOutputs(design, parseWord(x)));

describe('a predicate', () => {
  it.each([
    ['x[0] == M', '0M 1M MM'],
    ['x[0] == x[1]', '00 11 MM'],
    ['x != "0M"', '00 01 10 11 1M M0 M1 MM'],
    ['x == 2', '10'],
    ['x == "x1"', 'M1'],
    ['x in res("1M")', '10 11 1M'],
    ['"01" in res(x)', '01 0M M1 MM'],
    ['x in ["00", "1M"]', '00 1M'],
    ['x[0] in [0, M] && x[1] == 1', '10 1M'],
    ['x[0] & x[1] == M', '1M M1 MM'],
    ['x[0] | !x[0] != 1', '0M 1M MM'],
    ['stable(x)', '00 01 10 11'],
    ['!stable(x[1]) && stable(x[0])', 'M0 M1'],
    ['metastable(x) == 1', '0M 1M M0 M1'],
    ['metastable(x[0], x[1]) + 1 > 2', 'MM'],
    ['precision(x, gray) <= 1', '00 01 0M 10 11 1M M1'],
    ['precision(x, binary) == 1', '0M 1M'],
    ['precision(x, thermometer) <= 1', '00 01 0M 11 M1'],
    ['precision(x, thermometer) <= 9', '00 01 0M 11 M1'],
    ['precision(x, thermometer) > 1', ''],
    ['decode(x, gray) >= 2', '10 11'],
    ['decode(x, gray) != 2', '00 01 10'],
    ['!(x < 3)', '0M 11 1M M0 M1 MM'],
    ['x[1] == 0 || x[1] == 1 && x[0] == 1', '00 01 0M 11'],
    ['x[1] == 0 || x[1] == 1 => x[0] == 1', '01 11 M0 M1 MM'],
    ['x[1] != 0 => x[1] != 1 => false', '00 01 0M 10 11 1M'],
    ['(x[0] == 1) == (x[1] == M)', '00 0M 10 1M M1'],
    ['forall i in 0..2: x[i] != 0', '11 1M M1 MM'],
    ['exists i in 0..2: x[i] == M && i > 0', 'M0 M1 MM'],
    ['(exists i in 0..2: x[i] == 1) && stable(x)', '01 10 11'],
    ['forall i in 0..2, j in 0..i: x[i] == x[j]', '00 11 MM'],
    ['forall i in 0..2: i > 0 => x[i - 1] == 0', '00 10 M0'],
    ['forall i in 0..0: false', EVERY],
    ['exists i in 0..0: true', ''],
    ['M in closure(x[0] | !x[0])', ''],
    ['M in closure(And(x[0], x[1]))', '1M M1 MM'],
    ['closure(x[0] ^ x[1]) == 1', '01 10'],
    ['x[0] == 0\n  => x[1]\n  in res(1)', '01 0M 10 11 1M M1 MM'],
  ])('%s holds of: %s', async (predicate, words) => {
    const holds = allows(await spec(`ensure ${predicate}`));
    expect(listed([...allWords(2)].filter((x) => holds(x, [0, 0])))).toBe(words);
  });
});

describe('a spec', () => {
  it('allows what meets every ensure, and everything where an assume fails', async () => {
    const design = await spec('assume x != "MM"; assume x != "00"; ensure y in res(x); ensure y[0] != 0');
    expect(allowedAt(design, '1M')).toBe('11 1M');
    expect(allowedAt(design, '10')).toBe('');
    expect(allowedAt(design, 'MM')).toBe(EVERY);
    expect(allowedAt(design, '00')).toBe(EVERY);
  });

  it('takes the closure of a number at the width of its left side', async () => {
    expect(allowedAt(await spec('ensure y in closure(x + 2)'), '1M')).toBe('00 01 0M');
  });

  it('reads a let as gates outside a closure, and as a function inside', async () => {
    const design = await spec('let t = x[0] | !x[0]; ensure y[0] == t && y[1] in closure(t)');
    expect(allowedAt(design, '0M')).toBe('1M');
  });

  it('has for and if', async () => {
    const design = await spec(
      'for i in 0..2 { if i == 0 { ensure y[i] == x[1] } else { ensure y[i] == 0 } }',
    );
    expect(allowedAt(design, 'M1')).toBe('0M');
  });

  it("ends a quantifier's body with its line", async () => {
    const design = await spec('ensure forall i in 0..0: false\n && y == x');
    expect(allowedAt(design, 'M1')).toBe('M1');
  });

  it('keeps the text and line of each clause', async () => {
    const { ensures } = await spec('ensure y in   res(x) # why\n || x == 0');
    expect(ensures).toMatchObject([{ text: 'y in res(x) || x == 0', location: { line: 3 } }]);
  });

  it('takes a further assumption about buses that do not start at 0', async () => {
    const design = await designOf('spec S { input `d[4]`, `d[5]`; output y[2]; ensure y == 0 }');
    const assuming = (text) => withAssumption(design, text, '--assume', DEFAULT_LIMITS);
    for (const text of ['d == "1M"', 'd[5] == 1 && d[4] == M', 'd[5:4] == "1M"']) {
      expect(allowedAt(assuming(text), '1M')).toBe('00');
      expect(allowedAt(assuming(text), 'M1')).toBe(EVERY);
    }
    expect(() => assuming('stable(d[0])')).toThrow('its lowest is 4 and its highest 5');
  });
});
