import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Copier, type Cube, type Formula } from '../logic/formula.js';
import { countUnary } from '../logic/words.js';

/** Element k tells whether more than k variables of the cube are free, for each k below `most`. */
export const mostFree = (formula: Formula, cube: Cube, most: number): Literal[] =>
  countUnary(formula, cube.free, most);

/** The 2^bound points of a cube with at most `bound` free variables: point p gives bit k of p to the k-th. */
function pointsOf(formula: Formula, cube: Cube, bound: number): Copier[] {
  let rank: Literal[] = Array.from({ length: bound }, (_, k) => (k === 0 ? TRUE : FALSE));
  const ranks = cube.free.map((free) => {
    const before = rank;
    rank = before.map((here, k) => formula.ite(free, before[k - 1] ?? FALSE, here));
    return before;
  });
  return Array.from({ length: 2 ** bound }, (_, point) =>
    formula.instance(cube, (i) => {
      if (point === 2 ** bound - 1) return TRUE;
      return formula.any(ranks[i].filter((_, k) => (point >> k) & 1));
    }),
  );
}

/**
 * The roots with each projection replaced by Boolean copies of its body, if its cube has a bound. They agree
 * with the originals wherever no cube has more free variables than its bound.
 */
export function expanded(
  formula: Formula,
  roots: readonly Literal[],
  bounds: ReadonlyMap<Cube, number | undefined>,
): Literal[] {
  const points = new Map<Cube, Copier[]>();
  const copier = new Copier(
    formula,
    formula,
    (node) => {
      const projection = formula.projections.get(node);
      const bound = projection && bounds.get(projection.cube);
      if (!projection || bound === undefined) return node * 2;
      const copies = points.get(projection.cube) ?? pointsOf(formula, projection.cube, bound);
      points.set(projection.cube, copies);
      return formula.any(copies.map((point) => point.copy(projection.root)));
    },
    true,
  );
  return roots.map((root) => copier.copy(root));
}
