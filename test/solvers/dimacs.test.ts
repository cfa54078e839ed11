import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UnknownSolver, loadSolver } from '../../src/solvers/load.js';
import { scratchFolder } from '../support/outside.js';
import { writeScript } from './support.js';

const folder = scratchFolder();
let scripts = 0;

/** Solves (1 ∨ 2) ∧ ¬1 with a shell script for a solver. */
async function answerOf(body, { budget = {}, args = '', file = `solver${scripts++}` } = {}) {
  const solver = (await loadSolver(writeScript(join(folder, file), body) + args))();
  solver.addClause([1, 2]);
  const answer = await solver.solve([-1], budget);
  solver.close();
  return answer;
}

test.each(['no-such-solver', '', folder, import.meta.filename, '__proto__'])("'%s' is no solver", (name) =>
  expect(loadSolver(name)).rejects.toThrow(UnknownSolver),
);

describe.skipIf(process.platform === 'win32')('a DIMACS program', () => {
  test.each([
    ['competition', String.raw`printf 'c UNSATISFIABLE\r\ns SATISFIABLE\r\nv -1\r\nv 2 0\r\n'; exit 10`],
    ['MiniSat', String.raw`echo SATISFIABLE; [ -n "$2" ] && printf 'SAT\n-1 2 0\n' > "$2"; exit 10`],
  ])('may answer in the %s form', async (_, body) => {
    const { value } = await answerOf(body);
    expect([value(1), value(2)]).toEqual([false, true]);
  });

  test('gets the formula, and its arguments as they stand', async () => {
    const copy = join(folder, 'copy');
    const body = `{ echo "$1"; cat "$2"; } > '${copy}'; echo s UNSATISFIABLE; exit 20`;
    expect((await answerOf(body, { args: ' $HOME;x' })).status).toBe('unsatisfiable');
    expect(readFileSync(copy, 'utf8')).toBe('$HOME;x\np cnf 2 2\n1 2 0\n-1 0\n');
  });

  test('may have spaces in its path', async () =>
    expect((await answerOf('echo s UNSATISFIABLE', { file: 'my solver' })).status).toBe('unsatisfiable'));

  test.each([
    ['exit 20', 'no verdict'],
    ['echo s UNSATISF', "answered 'UNSATISF'"],
    ['echo s UNKNOWN', "answered 'UNKNOWN'"],
    ['echo s UNSATISFIABLE; echo s SATISFIABLE', 'two verdicts'],
    ['echo s UNSATISFIABLE; exit 10', 'exit code 10'],
    ['echo s UNSATISFIABLE; echo v 1 0', 'model of an unsatisfiable'],
    ['echo s UNSATISFIABLE; kill -KILL $$', 'SIGKILL'],
    ['echo s SATISFIABLE; echo v 1 2 0', 'does not satisfy'],
    ['echo s SATISFIABLE; echo v -1 two 0', 'not a list'],
    ['echo s SATISFIABLE', 'does not satisfy'],
    ['echo no licence >&2; exit 1', 'no licence'],
  ])('fails with: %s', async (body, reason) =>
    expect(await answerOf(body)).toEqual({
      status: 'unknown',
      cause: 'failure',
      reason: expect.stringContaining(reason),
    }),
  );

  test('may run out of memory', async () =>
    expect((await answerOf('echo std::bad_alloc >&2; exit 1')).cause).toBe('memory'));

  test('is stopped even if it ignores signals, and its file is removed', async () => {
    const note = join(folder, 'note');
    const stop = new AbortController();
    const body = `trap '' TERM INT; printf %s "$1" > '${note}.part'; mv '${note}.part' '${note}'; sleep 600`;
    const answer = answerOf(body, { budget: { signal: stop.signal } });
    await expect.poll(() => existsSync(note), { timeout: 60_000 }).toBe(true);
    stop.abort();
    expect((await answer).cause).toBe('time');
    expect(existsSync(readFileSync(note, 'utf8'))).toBe(false);
  });
});
