import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RAILS } from '../../src/encode/rails.js';
import { scanAiger } from '../../src/formats/aiger-syntax.js';
import { CLAUSE_STYLES } from '../../src/logic/cnf.js';
import { InputError } from '../../src/model/errors.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { M, allWords, resolves } from '../../src/model/trit.js';
import { forbiddenOutput, implementsSpec } from '../../src/oracle/implements.js';
import { loadSolver } from '../../src/solvers/load.js';
import { solveSmtLib } from '../../src/solvers/z3-session.js';
import { exportFormula } from '../../src/verify/export.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { load } from '../language/support.ts';
import { scratchFolder, tool } from '../support/outside.ts';
import { randomTask } from '../support/random-spec.js';
import { forSeeds } from '../support/random.js';

const SCALE = Number(process.env.METAPROVE_SCALE ?? 1);
const folder = scratchFolder();

async function exported(task, format, { engine = 'auto', ...encoding } = {}) {
  const settings = { ...DEFAULT_SETTINGS, engine, encoding: { ...DEFAULT_SETTINGS.encoding, ...encoding } };
  return Buffer.concat(
    Array.from(await exportFormula(task, format, settings), (piece) => Buffer.from(piece)),
  );
}

async function taskOf(text) {
  const { circuit, spec, rounds } = (await load(text)).checks[0].claim();
  return { machine: circuit, spec, rounds };
}

/** The true variables of a model, if there is one. */
async function modelOf(clauses) {
  const solver = (await loadSolver('cadical'))();
  for (const clause of clauses) solver.addClause(clause);
  const answer = await solver.solve();
  const model = answer.status === 'satisfiable' && new Set(clauses.flat().map(Math.abs).filter(answer.value));
  solver.close();
  return model;
}

function solveDimacs(file) {
  const [header, ...lines] = file.toString().match(/^[^c\n].*/gm);
  const clauses = lines.map((line) => line.split(' ').slice(0, -1).map(Number));
  const [variables, count] = header.split(' ').slice(2).map(Number);
  expect(clauses).toHaveLength(count);
  expect(Math.max(...clauses.flat().map(Math.abs))).toBeLessThanOrEqual(variables);
  return modelOf(clauses);
}

function solveAiger(file) {
  const { gates, outputs } = scanAiger(file, 'miter', DEFAULT_LIMITS);
  const signed = (literal) => (literal & 1 ? -1 : 1) * ((literal >> 1) + 1);
  const clauses = [[-1], [signed(outputs[0].literal)]];
  for (let k = 0; k < gates.length; k += 4) {
    const [gate, a, b] = Array.from(gates.items.slice(k, k + 3), signed);
    clauses.push([-gate, a], [-gate, b], [gate, -a, -b]);
  }
  return modelOf(clauses);
}

async function solveScript(file) {
  const { status } = await solveSmtLib(file.toString(), []);
  expect(status).not.toBe('unknown');
  return status === 'satisfiable';
}

const randomEncoding = (choose, closures = ['three-copy', 'expansion']) => ({
  rails: choose.pick(Object.keys(RAILS)),
  clauses: choose.pick(CLAUSE_STYLES),
  closure: choose.pick(closures),
});

describe('is satisfiable exactly when the oracle refutes', () => {
  const anyMethod = (choose) => ({
    ...randomEncoding(choose, ['three-copy', 'expansion', 'refinement', 'quantified']),
    engine: choose.pick(['auto', 'auto', 'smt']),
  });
  test.each([
    ['dimacs', 150, solveDimacs, randomEncoding],
    ['aag', 50, solveAiger, randomEncoding],
    ['aig', 50, solveAiger, randomEncoding],
    ['smtlib', 40, solveScript, anyMethod],
  ])('%s', async (format, runs, solve, methodOf) => {
    const seen = { true: 0, false: 0 };
    await forSeeds(runs * SCALE, async (choose) => {
      const task = randomTask(choose);
      const file = await exported(task, format, methodOf(choose)).catch((error) => {
        if (format === 'smtlib' || !/no formula without quantifiers/.test(error.message)) throw error;
      });
      if (!file) return;
      const refuted = !implementsSpec(task.machine, task.spec, task.rounds);
      expect(!!(await solve(file))).toBe(refuted);
      seen[refuted]++;
    });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(runs / 5);
  });
});

test('a model, read by the legend, gives an input at which the check fails', () =>
  forSeeds(100 * SCALE, async (choose) => {
    const task = randomTask(choose);
    const { machine, spec, rounds } = task;
    const file = await exported(task, 'dimacs', randomEncoding(choose)).catch(() => undefined);
    const model = file && (await solveDimacs(file));
    if (!model) return;
    const input = (file.toString().match(/(?<=^c input \S+ ).*/gm) ?? []).map((line) => {
      const bits = line.match(/\d+(?= )(?<!=\d+)/g).map((variable) => Number(model.has(Number(variable))));
      // With a flag for M, the value beside a true flag is of no account.
      return '01M'.indexOf(new RegExp(`(.)=${bits.join('')}`).exec(line)?.[1] ?? 'M');
    });
    const candidates = /^c pivot/m.test(file.toString())
      ? [...allWords(input.length)].filter((word) => word.every((value, i) => resolves(value, input[i])))
      : [input];
    expect(input.every((value) => value >= 0 && value <= M)).toBe(true);
    expect(candidates.some((word) => forbiddenOutput(machine, spec, rounds, word))).toBe(true);
  }));

const sorter = (name) => taskOf(`import "std/sort"\ncheck ${name}<6> implements Sorted<6>`);

describe.each([
  ['PrefixSort', false],
  ['LeakySort', true],
])('outside tools on %s', (name, refuted) => {
  async function output(program, format, argsOf, closure) {
    const path = join(folder, `${name}.${format}`);
    writeFileSync(path, await exported(await sorter(name), format, { closure }));
    return spawnSync(tool(program), argsOf(path), { encoding: 'utf8' }).stdout;
  }

  test.skipIf(!tool('cadical')).each(['three-copy', 'expansion'])('CaDiCaL, by %s', async (closure) => {
    const said = await output('cadical', 'dimacs', (path) => ['-q', '-n', path], closure);
    expect(said).toBe(refuted ? 's SATISFIABLE\n' : 's UNSATISFIABLE\n');
  });

  test.skipIf(!tool('berkeley-abc'))('ABC', async () => {
    const said = await output('berkeley-abc', 'aig', (path) => ['-c', `read ${path}; dsat`], 'expansion');
    expect(said).toMatch(refuted ? /^SATISFIABLE/m : /^UNSATISFIABLE/m);
  });
});

test('refuses what has no formula, and says what to do', async () => {
  const wide = await taskOf('import "std/arithmetic"\ncheck PrefixAdder<8> implements closure(Add<8>)');
  await expect(exported(wide, 'dimacs', { closure: 'expansion' })).rejects.toThrow(/--max-metastable/);
  await expect(exported(wide, 'aig', { closure: 'refinement' })).rejects.toThrow(/a series of formulas/);
});

test('refuses assumptions that nothing satisfies, since the formula would read as a proof', async () => {
  const task = await taskOf(
    'import "std/mux"\ncheck Mux<1> implements Containing<1> assuming s == 0 && s == 1',
  );
  await expect(exported(task, 'dimacs')).rejects.toThrow(InputError);
});

test.each([
  ['dimacs', solveDimacs],
  ['smtlib', solveScript],
  ['aag', solveAiger],
])('names stay comments in %s', async (format, solve) => {
  const task = await sorter('LeakySort');
  const name = 'a b\n(assert false)\n0\n';
  const inputs = task.machine.inputs.map((input) => ({ ...input, name: name + input.name }));
  const renamed = { ...task, machine: { ...task.machine, inputs }, spec: { ...task.spec, name } };
  expect(await solve(await exported(renamed, format))).toBeTruthy();
});
