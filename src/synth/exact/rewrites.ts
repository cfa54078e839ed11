// Patterns that the canonical network lacks where inverters are free. See canonical.ts for the argument.
//
// Boolean identities are no guide here: `(a & b) | (!a & b)` is not `b`, and a consensus term is not
// redundant. Each rule rests on a law of Kleene's logic, or on a change that only settles Ms.
import { Gate } from '../../model/circuit.js';
import type { Literal } from './network.js';
import { range } from './shapes.js';
import { TRUE, chosen, type Sketch } from './sketch.js';
import type { Wiring } from './wiring.js';

/** Rules about three gates take clauses in the fourth power of the size, so they stop here. */
const MOST_GATES_FOR_TRIPLES = 16;

const isAnd = ({ gate }: Wiring): number => gate.kinds.get(Gate.And) ?? -TRUE;

/** The first `fixed` gates are never changed. */
export function forbidRewrites(
  sketch: Sketch,
  wirings: readonly Wiring[],
  fixed: number,
  depthMatters: boolean,
): void {
  for (let i = fixed; i < wirings.length; i++) {
    const outer = wirings[i];
    const earlier = wirings.slice(0, i);
    for (const inner of earlier) {
      noReapplication(sketch, inner, outer);
      if (!depthMatters) leftAssociated(sketch, inner, outer);
      if (i >= MOST_GATES_FOR_TRIPLES) continue;
      for (const other of earlier) {
        if (other !== inner) noSharedOperand(sketch, inner, other, outer);
        if (other.gate.node >= inner.gate.node) continue;
        noMaskedOperand(sketch, other, inner, outer);
        factored(sketch, other, inner, outer);
      }
    }
  }
}

/**
 * No gate reads both `inner` and one of its operands. It would be a function of inner's two operands that one
 * gate on those computes as well (an And of an And is never an Xor), and a single gate is its own closure.
 */
function noReapplication(sketch: Sketch, inner: Wiring, outer: Wiring): void {
  inner.reads.forEach((read, node) => sketch.clause([-outer.high[inner.gate.node], -outer.low[node], -read]));
}

/**
 * In `(a & b) & g`, the gate g, inverted or not, does not read a's node. Where a is 0 the result is 0 anyway.
 * Elsewhere g may take a as 1: for a = M the result then stays 0 if it was 0, since g is monotone, and is never
 * 1. That turns g into a constant or a literal of its other operand, an earlier node.
 */
function noSharedOperand(sketch: Sketch, inner: Wiring, other: Wiring, outer: Wiring): void {
  const [plain, beside] = [inner.gate.node, other.gate.node];
  const pattern = [-isAnd(outer), -isAnd(inner), -outer.takes(2 * plain), -outer.reads[beside]];
  for (const node of range(1, Math.min(plain, beside)))
    sketch.clause([...pattern, -inner.reads[node], -other.reads[node]]);
}

/**
 * In `a & g`, where nothing else reads g, no operand h of g reads a's node. As above, g may read h with a
 * taken as 1, which is a constant or an earlier node than h.
 */
function noMaskedOperand(sketch: Sketch, h: Wiring, g: Wiring, outer: Wiring): void {
  const pattern = [-isAnd(outer), -outer.high[g.gate.node], g.shared, -g.reads[h.gate.node]];
  h.reads.forEach((read, node) => sketch.clause([...pattern, -outer.low[node], -read]));
}

/**
 * Kleene's logic is distributive, so `(a & b) | (a & c)` is `a & (b | c)`, which is no deeper. It is smaller if
 * nothing else reads the two Ands.
 */
function factored(sketch: Sketch, first: Wiring, second: Wiring, outer: Wiring): void {
  const inverse = ({ gate }: Wiring): Literal => 2 * gate.node + 1;
  const [{ low, high }, ands] = [outer.gate, [first, second, outer].map((wiring) => -isAnd(wiring))];
  const pattern = [...ands, -chosen(low, inverse(first)), -chosen(high, inverse(second))];
  for (const a of range(2, 2 * first.gate.node))
    sketch.clause([...pattern, -first.takes(a), -second.takes(a), first.shared, second.shared]);
}

/**
 * And and Xor are associative under M too. So in `(a & b) & c`, where nothing else reads the inner gate, c is
 * the latest of the three, or exchanging it would lessen the inner gate's code. This may deepen the network.
 */
function leftAssociated(sketch: Sketch, inner: Wiring, outer: Wiring): void {
  const pattern = [-chosen(outer.gate.high, 2 * inner.gate.node), inner.shared];
  for (const [kind, isKind] of outer.gate.kinds) {
    const alike = [-isKind, -(inner.gate.kinds.get(kind) ?? -TRUE)];
    inner.high.forEach((latest, node) =>
      sketch.clause([...pattern, ...alike, -latest, ...outer.low.slice(node + 1)]),
    );
  }
}
