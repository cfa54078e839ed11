import { expect, test } from 'vitest';
import { Aig, FALSE, TRUE } from '../../src/logic/aig.js';
import { CLAUSE_STYLES, Cnf } from '../../src/logic/cnf.js';
import { Copier, Formula } from '../../src/logic/formula.js';
import { Simulator } from '../../src/logic/simulator.js';
import { supportsOf } from '../../src/logic/support.js';
import { areLocallyEqual } from '../../src/logic/window.js';
import { loadSolver } from '../../src/solvers/load.js';
import { forSeeds } from '../support/random.js';
import { randomFormula, rowsOf, tableOf, valuesAt } from './support.js';

test('each gate has its truth table, on constants and repeated operands too', () => {
  const formula = new Formula();
  const literals = [FALSE, TRUE, ...formula.variables(3).flatMap((x) => [x, x ^ 1])];
  for (const a of literals)
    for (const b of literals)
      for (const c of literals) {
        const gates = [formula.and(a, b), formula.or(a, b), formula.xor(a, b), formula.ite(a, b, c)];
        for (const row of rowsOf(3)) {
          const holds = valuesAt(formula, row);
          const [x, y, z] = [a, b, c].map(holds);
          expect(gates.map(holds).join()).toBe([x && y, x || y, x !== y, x ? y : z].join());
        }
      }
});

test('equal nodes stay one as the graph grows, and a deep one is copied without recursion', () => {
  const [formula, other] = [new Formula(), new Formula()];
  const variables = formula.variables(100_000);
  const chain = () => variables.reduce((all, x) => formula.and(all, x));
  const root = chain();
  expect(chain()).toBe(root);
  new Copier(formula, other, () => other.variable()).copy(root);
  expect(other.size).toBe(formula.size);
});

test('the simulator agrees with the evaluator', () =>
  forSeeds(30, (choose) => {
    const { formula, literals } = randomFormula(choose);
    const simulator = new Simulator(formula, literals);
    for (let k = 0; k < 5; k++)
      simulator.set(
        k + 1,
        3,
        rowsOf(5).reduce((bits, row) => bits | (((row >> k) & 1) << row), 0),
      );
    simulator.run();
    for (const literal of literals)
      expect(rowsOf(5).map((row) => ((simulator.get(literal, 3) >>> row) & 1) === 1)).toEqual(
        tableOf(formula, literal),
      );
  }));

test('supports are the variables of each cone', () =>
  forSeeds(10, (choose) => {
    const { formula, literals } = randomFormula(choose, 70, 200);
    const cones = literals.map((literal) => formula.cone([literal]).filter((node) => node <= 70));
    expect(supportsOf(formula, literals).map(String)).toEqual(cones.map(String));
  }));

test.each(CLAUSE_STYLES)('%s clauses are satisfiable exactly where their literal is true', async (style) => {
  const makeSolver = await loadSolver('cadical');
  await forSeeds(20, async (choose) => {
    const { formula, literals } = randomFormula(choose, 4, 15);
    const solver = makeSolver();
    const cnf = new Cnf(formula, solver, style);
    for (const literal of literals.slice(-3).map((gate) => gate ^ choose.below(2)))
      for (const row of rowsOf(4)) {
        const point = literals.slice(0, 4).map((x, k) => x ^ (~(row >> k) & 1));
        const { status } = await solver.solve([literal, ...point].map((x) => cnf.literal(x)));
        expect(status).toBe(valuesAt(formula, row)(literal) ? 'satisfiable' : 'unsatisfiable');
      }
    solver.close();
  });
});

test('literals that are locally equal are equal', async () => {
  let found = 0;
  await forSeeds(25, (choose) => {
    const variables = choose.pick([3, 7]);
    const { formula, literals } = randomFormula(choose, variables, 20);
    const tables = new Map(
      [FALSE, ...literals].flatMap((x) => [x, x ^ 1]).map((x) => [x, tableOf(formula, x, variables).join()]),
    );
    for (const [a, first] of tables)
      for (const [b, second] of tables) {
        if (a >= b || !areLocallyEqual(formula, a, b)) continue;
        expect(first).toBe(second);
        found++;
      }
  });
  expect(found).toBeGreaterThan(100);
});

test('a window tells wide conjunctions apart that differ in one row', () => {
  const aig = new Aig();
  const x = aig.variables(10);
  const chain = (literals) => literals.reduce((all, literal) => aig.and(all, literal));
  expect(areLocallyEqual(aig, chain(x), aig.all(x.toReversed()))).toBe(true);
  for (const k of x.keys()) expect(areLocallyEqual(aig, chain(x), aig.all(x.toSpliced(k, 1)))).toBe(false);
});
