import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { classesOf } from '../../benchmarks/catalogue/classes.js';
import { circuitFrom, formulaOf } from '../../benchmarks/catalogue/formula.js';
import { pageOf } from '../../benchmarks/catalogue/page.js';
import { M, allWords, resolutions } from '../../src/model/trit.js';
import { outputOf, worstExecution } from '../../src/oracle/execution.js';
import { root, workspace } from '../support/cli.ts';

const read = (...path) => readFileSync(join(...path), 'utf8');
const results = JSON.parse(read(root, 'benchmarks/catalogue.json'));
const portsOf = (inputs) => ({ name: 'F', inputs: [...'abcd'.slice(0, inputs)], outputs: ['y'] });

/** Whether the formula has the class's value at every input whose resolutions all agree. */
function computes(formula, { inputs, table }, kind) {
  const circuit = circuitFrom(formula, portsOf(inputs));
  const valueAt = (bits) => (parseInt(table, 16) >> parseInt(bits.toReversed().join(''), 2)) & 1;
  return [...allWords(inputs)].every((x) => {
    const values = new Set(Array.from(resolutions(x), valueAt));
    if (values.size > 1 || (kind === 'boolean' && x.includes(M))) return true;
    return values.has(outputOf(worstExecution(circuit, x, 1, []))[0]);
  });
}

describe('the catalogue', () => {
  test('has the 14 and the 222 classes, which hold every function', () => {
    const [three, four] = [classesOf(3), classesOf(4)];
    expect([three.length, four.length]).toEqual([14, 222]);
    expect(four.reduce((sum, { functions }) => sum + functions, 0)).toBe(2 ** 16);
    expect(results.classes).toMatchObject([...three, ...four]);
  });

  test.each(['boolean', 'containing'])('has a %s circuit for each upper bound', (kind) => {
    for (const entry of results.classes) {
      const { circuit, gates, lowerBound } = entry[kind];
      expect(computes(circuit, entry, kind), circuit).toBe(true);
      expect(circuit.match(/[&|]/g) ?? [], circuit).toHaveLength(gates);
      expect(lowerBound).toBeLessThanOrEqual(gates);
    }
  });

  test('would not pass a circuit with a hazard for a containing one', () => {
    const multiplexer = { inputs: 3, table: 'ca' };
    expect(computes('!c & a | c & b', multiplexer, 'boolean')).toBe(true);
    expect(computes('!c & a | c & b', multiplexer, 'containing')).toBe(false);
  });

  test('writes a formula as it reads it, and refuses a broken one', () => {
    const formula = 'p = a & b; !p & (c | d & p)';
    expect(formulaOf(circuitFrom(formula, portsOf(4)))).toBe(formula);
    for (const broken of ['a &', '(a | b', 'a b', 'd', 'p = a'])
      expect(() => circuitFrom(broken, portsOf(3))).toThrow('no formula');
  });

  test('is what docs/catalogue.md shows', () => {
    const words = (page) => page.replace(/-{3,}|\s+/g, '');
    expect(words(read(root, 'docs/catalogue.md'))).toBe(words(pageOf(results)));
  });
});

describe('the script', () => {
  const { folder, write, run } = workspace();
  const catalogue = (...args) =>
    spawnSync(process.execPath, [join(root, 'benchmarks/catalogue.js'), '--inputs', '3', ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
  const sizes = ({ classes }) =>
    classes
      .filter(({ inputs }) => inputs === 3)
      .map(({ table, boolean, containing }) => [
        table,
        boolean.lowerBound,
        containing.lowerBound,
        containing.gates,
      ]);

  test('makes it again in shards, which merge only when all have ended', () => {
    for (const k of [1, 2])
      write(`${k}.json`, catalogue('--shard', `${k}/2`, '--file', `state${k}.json`).stdout);
    expect(run('merge', '1.json').stderr).toContain('missing shard: 2/2');
    expect(run('merge', '1.json', 'state2.json').status).toBe(2);
    write('all.json', run('merge', '1.json', '2.json').stdout);
    expect(catalogue('--file', 'all.json', '--page', 'page.md')).toMatchObject({ status: 0, stderr: '' });
    expect(sizes(JSON.parse(read(folder, 'all.json')))).toEqual(sizes(results));
    expect(read(folder, 'page.md')).toContain('## 3 inputs');
  });

  test('leaves a file alone that is not its own', () => {
    write('other.json', '{}');
    expect(catalogue('--file', 'other.json')).toMatchObject({ status: 2, stdout: '' });
    expect(read(folder, 'other.json')).toBe('{}');
  });
});
