import { beforeAll, expect, test } from 'vitest';
import { solveSmtLib } from '../../src/solvers/z3-session.js';
import { buildWorkers, pigeonholes } from './support.js';

beforeAll(() => void buildWorkers());

const BYTE = '(declare-const x (_ BitVec 8))';

const HARD = [
  ...Array.from({ length: 16 * 15 }, (_, i) => `(declare-const p${i + 1} Bool)`),
  ...pigeonholes(15).map(
    (clause) => `(assert (or ${clause.map((p) => (p > 0 ? `p${p}` : `(not p${-p})`)).join(' ')}))`,
  ),
].join('\n');

test('gives the values of constants, definitions and terms', async () => {
  const script = `${BYTE} (declare-const |a b| Bool) (define-fun odd () Bool (= ((_ extract 0 0) x) #b1))
    (assert (= (bvmul x #x03) #x0f)) (assert (not |a b|))`;
  const { value } = await solveSmtLib(script, ['|a b|', 'odd', '(= x #x05)', 'odd', 'false']);
  expect([1, 2, 3, 4, 5].map(value)).toEqual([false, true, true, true, false]);
});

test('takes overlapping calls in turn, each with its own declarations', async () => {
  const answers = await Promise.all([
    solveSmtLib(`(set-logic BV) ${BYTE} (assert (forall ((y (_ BitVec 8))) (bvult y x)))`, []),
    solveSmtLib(`${BYTE} (assert (forall ((y (_ BitVec 8))) (bvule y x)))`, []),
    solveSmtLib('(declare-const x Int) (declare-const y Int) (assert (= (+ (* 3 x) (* 6 y)) 2))', []),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(['unsatisfiable', 'satisfiable', 'unsatisfiable']);
});

test('gives no verdict on a script with an error', async () =>
  expect(await solveSmtLib('(assert false) (assert missing)', [])).toMatchObject({
    cause: 'failure',
    reason: expect.stringContaining('missing'),
  }));

test('holds the budgets of the running call and of a waiting one', async () => {
  expect((await solveSmtLib(HARD, [], { conflicts: 50 })).cause).toBe('conflicts');
  const stop = new AbortController();
  const running = solveSmtLib(HARD, [], { signal: stop.signal });
  const last = solveSmtLib('(assert false)', []);
  expect((await solveSmtLib('', [], { deadline: Date.now() + 50 })).cause).toBe('time');
  stop.abort();
  expect([(await running).cause, (await last).status]).toEqual(['time', 'unsatisfiable']);
});
