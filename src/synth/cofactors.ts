import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import { copyInto, emptyLogic, type Logic } from './logic.js';
import { memoised } from './memoised.js';
import { containingMux } from './shannon.js';
import { TooLarge } from './stop.js';

const BOTH = 3;

/** Of the variables that may be M and reach the root both plain and inverted, the one with most say in it. */
function pivotOf(aig: Aig, cone: Int32Array, isNeverMeta: (input: number) => boolean): number | undefined {
  const reach = new Map(Array.from(cone, (node) => [node, { signs: 0, weight: 0 }]));
  const at = (node: number) => reach.get(node) as { signs: number; weight: number };
  reach.set(cone[cone.length - 1], { signs: 1, weight: 1 });
  let pivot: number | undefined;
  for (const node of cone.toReversed()) {
    const { signs, weight } = at(node);
    if (aig.isAnd(node))
      for (const operand of [aig.left[node], aig.right[node]]) {
        at(operand >> 1).signs |= operand & 1 && signs !== BOTH ? signs ^ BOTH : signs;
        at(operand >> 1).weight += weight / 2;
      }
    else if (signs === BOTH && !isNeverMeta(node - 1) && (pivot === undefined || weight >= at(pivot).weight))
      pivot = node;
  }
  return pivot;
}

function cofactor(aig: Aig, cone: Int32Array, pivot: number, value: Literal): Literal {
  const copies = new Map([[pivot, value]]);
  const copyOf = (literal: Literal): Literal => (copies.get(literal >> 1) ?? literal & ~1) ^ (literal & 1);
  for (const node of cone)
    if (aig.isAnd(node) && (copies.has(aig.left[node] >> 1) || copies.has(aig.right[node] >> 1)))
      copies.set(node, aig.and(copyOf(aig.left[node]), copyOf(aig.right[node])));
  return copyOf(2 * cone[cone.length - 1]);
}

/**
 * The closure from the function's own gates. Gates that each M reaches in one polarity only are their own
 * closure, because one resolution makes them least and one greatest. Any other input is split on, with a
 * containing multiplexer. That needs no diagram, so it suits any logic with a few asynchronous inputs.
 */
export function byCofactors(
  logic: Logic,
  isNeverMeta: (input: number) => boolean,
  mostVisits: number,
): Logic {
  const result = emptyLogic(logic.inputs);
  const aig = result.formula;
  const closureOf = memoised<Literal, Literal>(function* (root) {
    if (root <= TRUE) return root;
    if (root & 1) return (yield root ^ 1) ^ 1;
    const cone = aig.cone([root]);
    if ((mostVisits -= cone.length) < 0) throw new TooLarge('too many of its inputs may be metastable');
    const pivot = pivotOf(aig, cone, isNeverMeta);
    if (pivot === undefined) return root;
    const [low, high] = [yield cofactor(aig, cone, pivot, FALSE), yield cofactor(aig, cone, pivot, TRUE)];
    return containingMux(aig, 2 * pivot, high, low);
  });
  const roots = copyInto(aig, logic);
  const isPlain = logic.formula
    .cone(logic.roots)
    .every((node) => node > logic.inputs || isNeverMeta(node - 1));
  return { ...result, roots: isPlain ? roots : roots.map(closureOf) };
}
