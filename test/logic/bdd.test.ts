import { expect, test } from 'vitest';
import { FALSE, TRUE } from '../../src/logic/aig.js';
import { Bdd, OutOfNodes } from '../../src/logic/bdd.js';
import { Levels, orderedDiagrams } from '../../src/logic/diagrams.js';
import { Formula } from '../../src/logic/formula.js';
import { Fuel } from '../../src/logic/fuel.js';
import { findOrder } from '../../src/logic/order-search.js';
import { sift } from '../../src/logic/sifting.js';
import { forSeeds } from '../support/random.js';
import { randomFormula, rowsOf, tableOf } from './support.js';

function diagramsOf(formula, roots, order, mostNodes?) {
  const bdd = new Bdd(new Fuel(), mostNodes);
  const diagrams = orderedDiagrams(formula, bdd, new Levels(order), roots);
  const edgeOf = (literal, fuel = 1e8) => {
    for (;;) {
      const edge = bdd.fuel.run(fuel, () => diagrams.edgeOf(literal));
      if (edge !== undefined) return edge;
    }
  };
  return { bdd, diagrams, edgeOf };
}

function tableOfEdge(bdd, root, variables) {
  return rowsOf(variables).map((row) => {
    let edge = root;
    while (edge > TRUE) edge = (row >> bdd.level(edge)) & 1 ? bdd.high(edge) : bdd.low(edge);
    return edge === TRUE;
  });
}

const nodesUpTo = (count) => Array.from({ length: count }, (_, k) => k + 1);

/** x₁y₁ ∨ x₂y₂ ∨ …, which is exponential in the order of its nodes and linear when they are interleaved. */
function pairs(count) {
  const formula = new Formula();
  const [x, y] = [formula.variables(count), formula.variables(count)];
  return { formula, root: formula.any(x.map((bit, i) => formula.and(bit, y[i]))) };
}

test('diagrams are right and canonical, through pauses and collections', () =>
  forSeeds(40, (choose) => {
    const { formula, literals } = randomFormula(choose, 6, 30);
    const { bdd, diagrams, edgeOf } = diagramsOf(formula, literals, nodesUpTo(6));
    for (const literal of literals.toReversed()) {
      expect(tableOfEdge(bdd, edgeOf(literal, 1 + choose.below(20)), 6)).toEqual(
        tableOf(formula, literal, 6),
      );
      if (choose.chance(30)) diagrams.collect();
    }
    const tables = new Set(literals.map((literal) => tableOf(formula, literal, 6).join()));
    expect(new Set(literals.map((literal) => edgeOf(literal))).size).toBe(tables.size);
  }));

test('results from before a collection are not taken for those of the nodes that replace theirs', () =>
  forSeeds(20, (choose) => {
    const { formula, literals } = randomFormula(choose, 6, 30);
    const { bdd, diagrams, edgeOf } = diagramsOf(formula, [], nodesUpTo(6));
    for (const literal of literals) {
      expect(tableOfEdge(bdd, edgeOf(literal), 6)).toEqual(tableOf(formula, literal, 6));
      diagrams.collect();
    }
  }));

test('a projection holds where its root holds somewhere in the cube, through collections', () =>
  forSeeds(30, (choose) => {
    const { formula: body, literals } = randomFormula(choose, 3, 10);
    const formula = new Formula();
    const [free, value] = [formula.variables(3), formula.variables(3)];
    const cube = { body, free, value };
    const roots = literals.map((literal) => formula.project(cube, literal));
    const { bdd, diagrams, edgeOf } = diagramsOf(formula, roots, nodesUpTo(6));
    roots.forEach((root, k) => {
      const table = tableOf(body, literals[k], 3);
      expect(tableOfEdge(bdd, edgeOf(root), 6)).toEqual(
        rowsOf(6).map((row) =>
          table.some((holds, point) => holds && ((point ^ (row >> 3)) & ~row & 7) === 0),
        ),
      );
      diagrams.release(root);
      diagrams.collect();
    });
  }));

test('a path has the fewest dear levels of any', () =>
  forSeeds(60, (choose) => {
    const { formula, literals } = randomFormula(choose);
    const [root, dear] = [literals.at(-1), choose.below(32)];
    const { bdd, edgeOf } = diagramsOf(formula, [root], nodesUpTo(5));
    if (edgeOf(root) === FALSE) return;
    const row = [...bdd.path(edgeOf(root), (level) => ((dear >> level) & 1) === 1)].reduce(
      (sum, level) => sum + 2 ** level,
      0,
    );
    const cost = (at) => (at & dear).toString(2).replaceAll('0', '').length;
    const table = tableOf(formula, root);
    expect(table[row]).toBe(true);
    expect(cost(row)).toBe(
      Math.min(
        ...rowsOf(5)
          .filter((at) => table[at])
          .map(cost),
      ),
    );
  }));

test('a diagram stops at its budget of nodes', () => {
  const { formula, root } = pairs(12);
  expect(() => diagramsOf(formula, [root], nodesUpTo(24), 1024).edgeOf(root)).toThrow(OutOfNodes);
});

test('sifting finds the linear order', () => {
  const { formula, root } = pairs(8);
  const sizeIn = (order) => {
    const { bdd, edgeOf } = diagramsOf(formula, [root], order);
    bdd.collect([edgeOf(root)]);
    return bdd.count;
  };
  const { bdd, edgeOf } = diagramsOf(formula, [root], nodesUpTo(16));
  const sifting = sift(bdd, [edgeOf(root)], 16);
  let step = sifting.next();
  while (!step.done) step = sifting.next();
  expect([sizeIn(nodesUpTo(16)), sizeIn(step.value.map((level) => level + 1))]).toEqual([511, 17]);
});

test('an order is read from the structure', () => {
  const { formula, root } = pairs(200);
  const { diagrams } = findOrder(formula, [root], 1e7);
  diagrams.collect();
  expect(diagrams.bdd.count).toBe(401);
});
