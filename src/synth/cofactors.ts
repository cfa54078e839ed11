import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import { copyInto, emptyLogic, type Logic } from './logic.js';
import { memoised } from './memoised.js';
import { containingMux } from './shannon.js';
import { TooLarge } from './stop.js';

const [PLAIN, BOTH] = [1, 3];

/** The cone of a node, with operands as literals over its own positions. The node itself is the last. */
class Cone {
  readonly nodes: Int32Array;
  /** Two for each node; negative for a variable. */
  private readonly operands: Int32Array;

  constructor(
    private readonly aig: Aig,
    root: Literal,
    positions: Int32Array,
  ) {
    this.nodes = aig.cone([root]);
    this.operands = new Int32Array(2 * this.nodes.length).fill(-1);
    const placed = (literal: Literal): number => 2 * positions[literal >> 1] + (literal & 1);
    this.nodes.forEach((node, k) => {
      positions[node] = k;
      if (!aig.isAnd(node)) return;
      this.operands[2 * k] = placed(aig.left[node]);
      this.operands[2 * k + 1] = placed(aig.right[node]);
    });
  }

  /** Of the variables that may be M and reach the root both plain and inverted, the one with most say in it. */
  pivot(isNeverMeta: (input: number) => boolean): number | undefined {
    const { nodes, operands } = this;
    const signs = new Uint8Array(nodes.length).fill(PLAIN, -1);
    const weights = new Float64Array(nodes.length).fill(1, -1);
    let best: number | undefined;
    for (let k = nodes.length - 1; k >= 0; k--)
      if (operands[2 * k] >= 0)
        for (let side = 0; side < 2; side++) {
          const operand = operands[2 * k + side];
          signs[operand >> 1] |= operand & 1 && signs[k] !== BOTH ? signs[k] ^ BOTH : signs[k];
          weights[operand >> 1] += weights[k] / 2;
        }
      else if (signs[k] === BOTH && !isNeverMeta(nodes[k] - 1) && weights[k] >= weights[best ?? k]) best = k;
    return best === undefined ? undefined : nodes[best];
  }

  cofactor(pivot: number, value: Literal): Literal {
    const { aig, nodes, operands } = this;
    const copies = new Int32Array(nodes.length);
    const copyOf = (operand: number): Literal => copies[operand >> 1] ^ (operand & 1);
    nodes.forEach((node, k) => {
      if (operands[2 * k] < 0) copies[k] = node === pivot ? value : 2 * node;
      else copies[k] = aig.and(copyOf(operands[2 * k]), copyOf(operands[2 * k + 1]));
    });
    return copies[nodes.length - 1];
  }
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
  const roots = copyInto(aig, logic);
  if (aig.cone(roots).every((node) => aig.isAnd(node) || isNeverMeta(node - 1))) return { ...result, roots };
  let positions = new Int32Array(0);
  const closureOf = memoised<Literal, Literal>(function* (root) {
    if (root <= TRUE) return root;
    if (root & 1) return (yield root ^ 1) ^ 1;
    if (positions.length < aig.size) positions = new Int32Array(2 * aig.size);
    const cone = new Cone(aig, root, positions);
    if ((mostVisits -= cone.nodes.length) < 0) throw new TooLarge('too many of its inputs may be metastable');
    const pivot = cone.pivot(isNeverMeta);
    if (pivot === undefined) return root;
    return containingMux(aig, 2 * pivot, yield cone.cofactor(pivot, TRUE), yield cone.cofactor(pivot, FALSE));
  });
  return { ...result, roots: roots.map(closureOf) };
}
