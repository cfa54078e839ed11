// Clauses that spare the solver all but a few of the cheapest circuits.
//
// Give each gate the code (higher operand's node, lower operand's node, kind, their two signs). Among the
// cheapest correct networks with the fewest two-input gates, in all their gate orders, take the one whose
// list of codes is lexicographically least. Each rule below holds of that network: breaking it would allow a
// change that keeps the network correct, does not deepen it, and makes it cheaper or its list less.
//
// A change keeps a network correct if it *refines* a gate: leaves each stable value and at most settles an M.
// Gates are monotone, so the outputs are refined too, and then they can write only what they could before.
// That is why no gate reads a constant, or one node twice: a constant or a literal would refine it.
//
// The rules say nothing of a network that is not cheapest. So a refutation shows that the least cost is not
// this one, and a lower bound needs every smaller cost refuted.
import { Gate } from '../../model/circuit.js';
import { RULES, type Kind, type Literal } from './network.js';
import { range } from './shapes.js';
import { TRUE, type Choice, type OpenGate, type Sketch } from './sketch.js';
import type { Renaming } from './symmetry.js';

/** Few lists of codes agree with their image for longer than this. */
const GATES_UNDER_SYMMETRY = 4;

/** Literals by node: whether it is the gate's lower operand, its higher one, or either. */
interface Wiring {
  readonly gate: OpenGate;
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly reads: readonly number[];
  readonly isAnd: number;
}

export interface Knowledge {
  /** Inputs that every correct circuit reads. */
  readonly essential: Iterable<number>;
  readonly symmetries: readonly Renaming[];
  readonly depthMatters: boolean;
}

const chosen = (choice: Choice, literal: Literal): number => choice.get(literal) ?? -TRUE;
const eitherSign = (choice: Choice, node: number): number[] => [
  chosen(choice, 2 * node),
  chosen(choice, 2 * node + 1),
];

/** For a sketch in the shape of a chain. */
export function requireCanonical(sketch: Sketch, { essential, symmetries, depthMatters }: Knowledge): void {
  const wirings = sketch.gates.map((gate): Wiring => {
    const nodes = range(0, gate.node);
    const [low, high] = [gate.low, gate.high].map((choice) =>
      nodes.map((node) => sketch.some(eitherSign(choice, node))),
    );
    for (const node of nodes) {
      sketch.clause([-high[node], ...low.slice(0, node)]);
      sketch.clause([-low[node], ...high.slice(node + 1)]);
    }
    const reads = nodes.map((node) => sketch.some([low[node], high[node]]));
    return { gate, low, high, reads, isAnd: gate.kinds.get(Gate.And) ?? -TRUE };
  });
  const readers = (node: number, except?: Wiring): number[] => [
    ...wirings.map((wiring) => (wiring === except ? -TRUE : (wiring.reads[node] ?? -TRUE))),
    ...sketch.outputs.flatMap((output) => eitherSign(output, node)),
  ];
  // An unread gate can go.
  for (const { node } of sketch.gates) sketch.clause(readers(node));
  for (const input of essential) sketch.clause(readers(input + 1));
  for (const gate of sketch.gates) plainXor(sketch, gate);
  for (let i = 1; i < wirings.length; i++) ascending(sketch, wirings[i - 1], wirings[i]);
  for (const renaming of symmetries) leastUnder(sketch, renaming);
  if (RULES[sketch.basis].inverter > 0) return;
  wirings.forEach((outer, i) => {
    for (const inner of wirings.slice(0, i)) {
      noReapplication(sketch, inner, outer);
      for (const other of wirings.slice(0, i))
        if (other !== inner) noSharedOperand(sketch, inner, other, outer);
      if (!depthMatters) leftAssociated(sketch, inner, outer, sketch.some(readers(inner.gate.node, outer)));
    }
  });
}

/** `!a ^ b` is `!(a ^ b)` under M too, and the gate's readers take the inversion for free. */
function plainXor(sketch: Sketch, { kinds, low, high }: OpenGate): void {
  const isXor = kinds.get(Gate.Xor) ?? -TRUE;
  for (const [literal, variable] of [...low, ...high]) if (literal & 1) sketch.clause([-isXor, -variable]);
}

/** A gate with a lesser code than the one before does not read it, so they can swap. Equal gates can merge. */
function ascending(sketch: Sketch, first: Wiring, second: Wiring): void {
  let tied = TRUE;
  const field = (before: readonly number[], after: readonly number[]): void => {
    const stillTied = sketch.variable();
    before.forEach((value, i) => {
      sketch.clause([-tied, -value, ...after.slice(i)]);
      for (const less of after.slice(0, i)) sketch.clause([-tied, -value, -less]);
      sketch.clause([-tied, -value, -after[i], stillTied]);
    });
    tied = stillTied;
  };
  const signs = (choice: Choice): number[] => {
    const inverted = sketch.some([...choice].map(([literal, variable]) => (literal & 1 ? variable : -TRUE)));
    return [-inverted, inverted];
  };
  field(first.high, second.high);
  field(first.low, second.low);
  field([...first.gate.kinds.values()], [...second.gate.kinds.values()]);
  field(signs(first.gate.high), signs(second.gate.high));
  field(signs(first.gate.low), signs(second.gate.low));
  sketch.clause([-tied]);
}

/**
 * No gate reads both `inner` and one of its operands. It would be a function of inner's two operands that one
 * gate on those computes as well (an And of an And is never an Xor), and a single gate is its own closure.
 */
function noReapplication(sketch: Sketch, inner: Wiring, outer: Wiring): void {
  inner.reads.forEach((read, node) => sketch.clause([-outer.high[inner.gate.node], -outer.low[node], -read]));
}

/**
 * In `(a & b) & g`, the And g, inverted or not, does not read a's node. Where a is 0 the result is 0 anyway.
 * Elsewhere g may take a as 1: for a = M the result then stays 0 if it was 0, since g is monotone, and is never
 * 1. That turns g into a constant or its other operand, an earlier node.
 */
function noSharedOperand(sketch: Sketch, inner: Wiring, other: Wiring, outer: Wiring): void {
  const [plain, beside] = [inner.gate.node, other.gate.node];
  const both =
    plain < beside
      ? [-chosen(outer.gate.low, 2 * plain), -outer.high[beside]]
      : [-chosen(outer.gate.high, 2 * plain), -outer.low[beside]];
  for (const node of range(1, Math.min(plain, beside)))
    sketch.clause([
      ...both,
      -inner.isAnd,
      -other.isAnd,
      -outer.isAnd,
      -inner.reads[node],
      -other.reads[node],
    ]);
}

/**
 * And and Xor are associative under M too. So in `(a & b) & c`, where nothing else reads the inner gate, c is
 * the latest of the three, or exchanging it would lessen the inner gate's code. This may deepen the network.
 */
function leftAssociated(sketch: Sketch, inner: Wiring, outer: Wiring, shared: number): void {
  const nested = chosen(outer.gate.high, 2 * inner.gate.node);
  for (const [kind, isKind] of outer.gate.kinds)
    inner.high.forEach((latest, node) =>
      sketch.clause([
        -nested,
        shared,
        -isKind,
        -(inner.gate.kinds.get(kind) ?? -TRUE),
        -latest,
        ...outer.low.slice(node + 1),
      ]),
    );
}

/** The first gate that a symmetry of the spec changes does not get a lesser code by it. */
function leastUnder(sketch: Sketch, renaming: Renaming): void {
  const image = (literal: Literal): Literal =>
    literal >> 1 > sketch.inputs ? literal : (renaming[(literal >> 1) - 1] + 2) ^ (literal & 1);
  const compare = (kind: Kind, low: Literal, high: Literal): number | undefined => {
    const [a, b] = [image(low), image(high)].sort((p, q) => p - q);
    const byNodes = (b >> 1) - (high >> 1) || (a >> 1) - (low >> 1);
    // An Xor hands an inversion on to its readers, so its code stays while later ones change.
    if (kind === Gate.Xor && byNodes === 0 && (a ^ b) & 1) return undefined;
    return byNodes || (kind === Gate.Xor ? 0 : b - high || a - low);
  };
  let unchanged = TRUE;
  for (const gate of sketch.gates.slice(0, GATES_UNDER_SYMMETRY)) {
    const stillUnchanged = sketch.variable();
    for (const [kind, isKind] of gate.kinds)
      for (const [high, isHigh] of gate.high)
        for (const [low, isLow] of gate.low) {
          if (low >> 1 >= high >> 1 || (kind === Gate.Xor && (low | high) & 1)) continue;
          const order = compare(kind, low, high) ?? 1;
          if (order <= 0)
            sketch.clause([-unchanged, -isKind, -isHigh, -isLow, order < 0 ? -TRUE : stillUnchanged]);
        }
    unchanged = stillUnchanged;
  }
}
