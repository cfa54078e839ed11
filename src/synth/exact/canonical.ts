// Clauses that spare the solver all but a few of the cheapest circuits.
//
// Give each gate the code (higher operand's node, lower operand's node, kind, their two signs). Among the
// cheapest correct networks that begin with the forced prefix, and then those with the fewest two-input gates,
// in all their gate orders, take the one whose list of codes is lexicographically least. Each rule here and in
// rewrites.ts holds of that network: breaking it would allow a change that keeps the prefix, keeps the network
// correct and within its depth, and makes it cheaper or its list less.
//
// A change keeps a network correct if it *refines* a gate: leaves each stable value and at most settles an M.
// Gates are monotone, so the outputs are refined too, and then they can write only what they could before.
// That is why no gate reads a constant, or one node twice: a constant or a literal would refine it.
//
// The rules say nothing of a network that is not cheapest. So a refutation shows that the least cost is not
// this one, and a lower bound needs every smaller cost refuted.
import { Gate } from '../../model/circuit.js';
import type { Prefix } from './forced.js';
import { RULES, type Kind, type Literal, type NetworkGate } from './network.js';
import { forbidRewrites } from './rewrites.js';
import { TRUE, chosen, type Choice, type OpenGate, type Sketch } from './sketch.js';
import type { Renaming } from './symmetry.js';
import { wire, type Wiring } from './wiring.js';

/** Few lists of codes agree with their image for longer than this. */
const GATES_UNDER_SYMMETRY = 4;

interface Knowledge {
  /** Inputs that every correct circuit reads. */
  readonly essential: Iterable<number>;
  readonly symmetries: readonly Renaming[];
  readonly prefix: Prefix;
  readonly depthMatters: boolean;
}

/** For a sketch in the shape of a chain, no shorter than the prefix. */
export function requireCanonical(
  sketch: Sketch,
  { essential, symmetries, prefix, depthMatters }: Knowledge,
): void {
  const fixed = prefix.gates.length;
  const free = sketch.gates.slice(fixed);
  prefix.gates.forEach((gate, i) => {
    for (const literal of being(sketch.gates[i], gate)) sketch.clause([literal]);
    for (const other of free) sketch.clause(being(other, gate).map((literal) => -literal));
  });
  for (const [output, literal] of prefix.outputs) sketch.clause([chosen(sketch.outputs[output], literal)]);
  // An unread gate can go.
  const wirings = wire(sketch, [
    ...Array.from(essential, (input) => input + 1),
    ...free.map(({ node }) => node),
  ]);
  for (const gate of free) plainXor(sketch, gate);
  for (let i = fixed + 1; i < wirings.length; i++) ascending(sketch, wirings[i - 1], wirings[i]);
  for (const renaming of symmetries) {
    const images = imagesUnder(renaming, prefix);
    if (images) leastUnder(sketch, free.slice(0, GATES_UNDER_SYMMETRY), images);
  }
  if (RULES[sketch.basis].inverter === 0) forbidRewrites(sketch, wirings, fixed, depthMatters);
}

const being = (open: OpenGate, { kind, low, high }: NetworkGate): number[] => [
  open.kinds.get(kind) ?? -TRUE,
  chosen(open.low, low),
  chosen(open.high, high),
];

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

/** The operands in order once each node is replaced by its image. Later nodes stay as they are. */
const operandsUnder = (images: readonly Literal[], low: Literal, high: Literal): Literal[] =>
  [low, high].map((literal) => (images[literal >> 1] ?? literal & ~1) ^ (literal & 1)).sort((a, b) => a - b);

/** What the constant, each input and each gate of the prefix becomes, if the prefix maps onto itself. */
function imagesUnder(renaming: Renaming, prefix: Prefix): Literal[] | undefined {
  const images = [0, ...renaming.map((to) => to + 2)];
  for (const { kind, low, high } of prefix.gates) {
    const [a, b] = operandsUnder(images, low, high);
    const handedOn = Number(kind === Gate.Xor);
    const position = prefix.gates.findIndex(
      (gate) => gate.kind === kind && gate.low === (a & ~handedOn) && gate.high === (b & ~handedOn),
    );
    if (position < 0) return undefined;
    images.push(2 * (renaming.length + 1 + position) + ((a ^ b) & handedOn));
  }
  return images;
}

/** The first gate that a symmetry of the spec changes does not get a lesser code by it. */
function leastUnder(sketch: Sketch, gates: readonly OpenGate[], images: readonly Literal[]): void {
  const compare = (kind: Kind, low: Literal, high: Literal): number | undefined => {
    const [a, b] = operandsUnder(images, low, high);
    const byNodes = (b >> 1) - (high >> 1) || (a >> 1) - (low >> 1);
    // An Xor hands an inversion on to its readers, so its code stays while later ones change.
    if (kind === Gate.Xor && byNodes === 0 && (a ^ b) & 1) return undefined;
    return byNodes || (kind === Gate.Xor ? 0 : b - high || a - low);
  };
  let unchanged = TRUE;
  for (const gate of gates) {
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
