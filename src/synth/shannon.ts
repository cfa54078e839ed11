import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import type { Bdd, Edge } from '../logic/bdd.js';
import { RandomBits } from '../logic/simulator.js';

/** The closure of the multiplexer in four gates: where `select` is M, it is stable if the other two agree. */
export function containingMux(aig: Aig, select: Literal, high: Literal, low: Literal): Literal {
  if (high === (low ^ 1)) return aig.xor(select, low);
  if (high === low || high <= TRUE || low <= TRUE) return aig.ite(select, high, low);
  return aig.or(aig.and(select, high), aig.and(low, aig.or(high, select ^ 1)));
}

/** The nodes below the given edges, as plain edges, lowest level first. */
export function nodesBelow(bdd: Bdd, roots: readonly Edge[]): Edge[] {
  const nodes = new Set(roots.map((root) => root & ~1));
  for (const edge of nodes) nodes.add(bdd.low(edge) & ~1).add(bdd.high(edge) & ~1);
  nodes.delete(FALSE);
  return [...nodes].sort((a, b) => bdd.level(b) - bdd.level(a));
}

/**
 * One multiplexer for each node of a diagram. Where a node's variable is M, the closure of its function is
 * stable exactly if the closures of both cofactors are, and agree. No path reads a variable twice, so by
 * induction every node yields the closure of its function.
 *
 * Returns work for the diagram's fuel, which can be taken up again if it runs dry.
 */
export function shannon(
  bdd: Bdd,
  roots: readonly Edge[],
  aig: Aig,
  variableAt: (level: number) => Literal,
  isNeverMeta: (variable: Literal) => boolean = () => false,
): () => Literal[] {
  const nodes = nodesBelow(bdd, roots).reverse();
  /** With each node's literal go its values at 32 points, which settle most questions of implication. */
  const built = new Map([[FALSE, { literal: FALSE, samples: 0 }]]);
  const at = (edge: Edge) => built.get(edge & ~1) as { literal: Literal; samples: number };
  const literalOf = (edge: Edge): Literal => at(edge).literal ^ (edge & 1);
  const samplesOf = (edge: Edge): number => at(edge).samples ^ -(edge & 1);
  const implies = (f: Edge, g: Edge): boolean =>
    (samplesOf(f) & ~samplesOf(g)) === 0 && bdd.and(f, g ^ 1) === FALSE;

  const gateAt = (node: Edge): Literal => {
    const select = variableAt(bdd.level(node));
    const [low, high] = [bdd.low(node), bdd.high(node)];
    if (implies(low, high)) return aig.or(literalOf(low), aig.and(select, literalOf(high)));
    if (implies(high, low)) return aig.or(literalOf(high), aig.and(select ^ 1, literalOf(low)));
    if (isNeverMeta(select)) return aig.ite(select, literalOf(high), literalOf(low));
    return containingMux(aig, select, literalOf(high), literalOf(low));
  };
  return () => {
    for (; nodes.length > 0; nodes.pop()) {
      const node = nodes[nodes.length - 1];
      bdd.fuel.spend(30);
      const select = new RandomBits(bdd.level(node)).word();
      const samples = (select & samplesOf(bdd.high(node))) | (~select & samplesOf(bdd.low(node)));
      built.set(node, { literal: gateAt(node), samples });
    }
    return roots.map(literalOf);
  };
}
