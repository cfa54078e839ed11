import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadSolver } from '../../src/solvers/load.js';
import { scratchFolder, tool } from '../support/outside.js';
import { forSeeds } from '../support/random.js';
import { buildWorkers, pigeonholes, root } from './support.js';

const folder = scratchFolder();
const program = join(folder, 'src/solvers/program.mjs');

/** A user's program, laid out like the package. It solves in its main thread, then in a worker. */
beforeAll(() => {
  buildWorkers();
  mkdirSync(join(folder, 'src/solvers'), { recursive: true });
  for (const name of ['dist', 'node_modules']) symlinkSync(join(root, name), join(folder, name));
  const contents = `
    import { Worker, isMainThread, workerData } from 'node:worker_threads';
    import { loadSolver } from './src/solvers/load.js';
    const name = isMainThread ? process.argv[2] : workerData;
    const solver = (await loadSolver(name))();
    solver.addClause([1]);
    solver.addClause([-1]);
    console.log((await solver.solve([], { deadline: Date.now() + 1e9 })).status);
    solver.close();
    if (isMainThread) new Worker(new URL(import.meta.url), { workerData: name });`;
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false };
  writeFileSync(
    program,
    buildSync({ ...options, stdin: { contents, resolveDir: root } }).outputFiles[0].text,
  );
});

async function solverOf(name, clauses) {
  const solver = (await loadSolver(name))();
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

const satisfies = (value, clauses) =>
  clauses.every((clause) => clause.some((literal) => value(Math.abs(literal)) === literal > 0));

describe.each(['cadical', 'z3', 'minisat', tool('cadical'), tool('minisat')].filter(Boolean))(
  '%s',
  (name) => {
    test('agrees with brute force as clauses and assumptions come and go', () =>
      forSeeds(12, async ({ below, chance }) => {
        const variables = 3 + below(5);
        const some = (count) =>
          Array.from({ length: count }, () => (1 + below(variables)) * (chance(50) ? 1 : -1));
        const solver = await solverOf(name, []);
        const clauses = [];
        for (let call = 0; call < 6; call++) {
          for (let i = below(variables); i > 0; i--) {
            clauses.push(some(1 + below(4)));
            solver.addClause(clauses.at(-1));
          }
          const assumptions = some(below(4));
          const all = [...clauses, ...assumptions.map((literal) => [literal])];
          const rows = Array.from(
            { length: 2 ** variables },
            (_, row) => (v) => ((row >> (v - 1)) & 1) === 1,
          );
          const answer = await solver.solve(assumptions);
          expect(answer.status).toBe(
            rows.some((row) => satisfies(row, all)) ? 'satisfiable' : 'unsatisfiable',
          );
          if (answer.status === 'satisfiable') expect(satisfies(answer.value, all)).toBe(true);
        }
        solver.close();
      }));

    test('satisfies no clauses, and never the empty clause', async () => {
      const solver = await solverOf(name, []);
      expect((await solver.solve()).value(7)).toBeTypeOf('boolean');
      solver.addClause([]);
      expect((await solver.solve()).status).toBe('unsatisfiable');
      solver.addClause([1]);
      expect((await solver.solve([1])).status).toBe('unsatisfiable');
      solver.close();
    });

    test('keeps solvers apart', async () => {
      const solvers = [await solverOf(name, [[1]]), await solverOf(name, [[-1]])];
      const answers = await Promise.all(solvers.map((solver) => solver.solve()));
      expect(answers.map(({ value }) => value(1))).toEqual([true, false]);
      for (const solver of solvers) solver.close();
    });

    test('stops at each kind of budget, and goes on afterwards', async () => {
      const escape = 1000;
      const solver = await solverOf(name, [...pigeonholes(15).map((clause) => [...clause, escape]), [1001]]);
      const causeUnder = async (budget) => (await solver.solve([-escape], budget)).cause;
      expect(await causeUnder({ conflicts: 100 })).toBe('conflicts');
      expect(await causeUnder({ deadline: Date.now() + 100 })).toBe('time');
      expect(await causeUnder({ signal: AbortSignal.timeout(100) })).toBe('time');
      expect(await causeUnder({ signal: AbortSignal.abort() })).toBe('time');
      expect(await causeUnder({ deadline: 0 })).toBe('time');
      expect((await solver.solve([escape], { deadline: Date.now() + 2 ** 32 })).value(1001)).toBe(true);
      solver.close();
    });

    test('stops when it is closed', async () => {
      const solver = await solverOf(name, pigeonholes(15));
      setTimeout(() => solver.close(), 50);
      expect((await solver.solve([], { signal: new AbortController().signal })).status).toBe('unknown');
    });

    test('prints nothing and lets the process end, in a worker thread too', () => {
      const run = spawnSync(process.execPath, [program, name], { encoding: 'utf8', timeout: 100_000 });
      expect(run).toMatchObject({ status: 0, stdout: 'unsatisfiable\nunsatisfiable\n', stderr: '' });
    });
  },
);

describe('out of memory', () => {
  test.each([
    ['cadical', () => [[2 ** 30]]],
    [
      'minisat',
      () => Array.from({ length: 12 }, (_, i) => Array.from({ length: 1e5 }, (_, k) => i * 1e5 + k + 1)),
    ],
  ])('%s says so, and the next solver works', async (name, clauses) => {
    const create = await loadSolver(name);
    const solver = await solverOf(name, clauses());
    expect(await solver.solve()).toMatchObject({ status: 'unknown', cause: 'memory' });
    expect(await solver.solve()).toMatchObject({ status: 'unknown', cause: 'memory' });
    solver.close();
    const next = create();
    next.addClause([-1]);
    next.addClause([1, 2]);
    expect((await next.solve()).value(2)).toBe(true);
    next.close();
  });
});

describe('cadical', () => {
  test('counts conflicts across the pauses that a signal asks for', async () => {
    const solver = await solverOf('cadical', pigeonholes(15));
    const answer = await solver.solve([], { conflicts: 30_000, signal: new AbortController().signal });
    expect(answer.cause).toBe('conflicts');
    solver.close();
  });

  test('sees a signal between short calls', async () => {
    const solver = await solverOf('cadical', [[1]]);
    const signal = AbortSignal.timeout(1);
    let answer;
    do answer = await solver.solve([], { signal });
    while (answer.status === 'satisfiable');
    expect(answer.cause).toBe('time');
    solver.close();
  });

  test('refuses a stale model without harm to the solver', async () => {
    const solver = await solverOf('cadical', [[1]]);
    const { value } = await solver.solve();
    solver.addClause([2]);
    expect(() => value(1)).toThrow('moved on');
    expect((await solver.solve()).value(2)).toBe(true);
    solver.close();
  });
});
