import type { Aig, Literal } from './aig.js';

const MOST_LEAVES = 10;
const MOST_GATES = 60;
const WORDS = 2 ** (MOST_LEAVES - 5);
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** Which of the two literals reach a leaf. */
const [FIRST, SECOND, BOTH] = [1, 2, 3];

/** Gates that stand on some leaves. The leaves count as free, so what holds in a window holds in the graph. */
class Window {
  readonly gates = new Set<number>();
  readonly leaves = new Map<number, number>();

  constructor(private readonly aig: Aig) {}

  reach(node: number, sides: number): void {
    if (node !== 0 && !this.gates.has(node)) this.leaves.set(node, sides | (this.leaves.get(node) ?? 0));
  }

  /** Takes in the best leaf by `merit`, where below 0 means "never". Returns false if there is none. */
  widen(merit: (leaf: number, sides: number) => number): boolean {
    let [best, most] = [0, -1];
    for (const [leaf, sides] of this.leaves) {
      const value = this.aig.isAnd(leaf) ? merit(leaf, sides) : -1;
      if (value > most) [best, most] = [leaf, value];
    }
    if (best === 0 || this.gates.size === MOST_GATES) return false;
    const sides = this.leaves.get(best) as number;
    this.leaves.delete(best);
    this.gates.add(best);
    this.reach(this.aig.left[best] >> 1, sides);
    this.reach(this.aig.right[best] >> 1, sides);
    return true;
  }

  /** By how many the leaves would grow if this one were taken in. */
  growth(leaf: number): number {
    const isNew = (node: number): number => Number(!this.leaves.has(node) && !this.gates.has(node));
    return isNew(this.aig.left[leaf] >> 1) + isNew(this.aig.right[leaf] >> 1) - 1;
  }
}

/** A truth table for the constant, for each leaf and for each gate. */
const tables = new Int32Array((1 + MOST_LEAVES + MOST_GATES) * WORDS);
for (let leaf = 0; leaf < MOST_LEAVES; leaf++)
  for (let word = 0; word < WORDS; word++)
    tables[(leaf + 1) * WORDS + word] = COLUMNS[leaf] ?? -((word >> (leaf - COLUMNS.length)) & 1);

function agree({ left, right }: Aig, { leaves, gates }: Window, a: Literal, b: Literal): boolean {
  if (leaves.size > MOST_LEAVES) return false;
  const words = Math.ceil(2 ** leaves.size / 32);
  const places = new Map([0, ...leaves.keys()].map((node, k) => [node, k * WORDS]));
  const placeOf = (literal: Literal): number => places.get(literal >> 1) as number;
  Int32Array.from(gates)
    .sort()
    .forEach((node, k) => {
      const to = (1 + MOST_LEAVES + k) * WORDS;
      const [x, y] = [placeOf(left[node]), placeOf(right[node])];
      const [flipX, flipY] = [-(left[node] & 1), -(right[node] & 1)];
      for (let word = 0; word < words; word++)
        tables[to + word] = (tables[x + word] ^ flipX) & (tables[y + word] ^ flipY);
      places.set(node, to);
    });
  const [x, y] = [placeOf(a), placeOf(b)];
  for (let word = 0; word < words; word++)
    if ((tables[x + word] ^ tables[y + word]) !== -((a ^ b) & 1)) return false;
  return true;
}

/**
 * Whether two literals have one truth table over a few nodes below them. That is how most nodes of a netlist
 * differ from those of its rewritten twin, and it is far cheaper than a solver. False says nothing.
 */
export function areLocallyEqual(aig: Aig, a: Literal, b: Literal): boolean {
  const start = (): Window => {
    const window = new Window(aig);
    window.reach(a >> 1, FIRST);
    window.reach(b >> 1, SECOND);
    return window;
  };
  // First down to the nodes that both literals stand on; failing that, wherever paths meet again.
  const shared = start();
  while (shared.widen((leaf, sides) => (sides === BOTH ? -1 : leaf)) && shared.leaves.size < 2 * MOST_LEAVES);
  if (agree(aig, shared, a, b)) return true;
  for (const window of [shared, start()]) {
    const merit = (leaf: number): number => {
      const growth = window.growth(leaf);
      return growth > 0 && window.leaves.size >= MOST_LEAVES ? -1 : (1 - growth) * aig.size + leaf;
    };
    while (window.widen(merit));
    if (agree(aig, window, a, b)) return true;
  }
  return false;
}
