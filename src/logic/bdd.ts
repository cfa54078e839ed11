import { FALSE, TRUE, grown, hashPair } from './aig.js';
import type { Fuel } from './fuel.js';

/** Twice a node's number, plus one if it is complemented. The constants are those of the AIG. */
export type Edge = number;

export class OutOfNodes extends Error {}

/** The level of the constants, below every variable. */
export const BOTTOM = 0x3fffffff;

/** With its share of the tables a node takes 28 bytes, so this is about 470 MB. */
const MOST_NODES = 1 << 24;
/** A new node misses the processor's caches, where a step that finds an old one mostly does not. */
const NODE_COST = 6;
const FRAME = 8;
const UNSET = -1;

const hashTriple = (a: number, b: number, c: number): number => hashPair(a, b + Math.imul(c, 0x2c1b3c6d));

/** Reduced ordered binary decision diagrams with complement edges. Level 0 is on top; low edges are plain. */
export class Bdd {
  /** Nodes in use, garbage included. */
  count = 1;
  /** Rises with each collection, after which an edge that was no root means nothing. */
  generation = 0;
  /** Four numbers a node: level, low edge, high edge, and the next node of its bucket or of the free list. */
  private nodes: Int32Array = new Int32Array(4 * 256);
  private buckets = new Int32Array(256);
  /** Four numbers an entry: three operands and their result. */
  private cache = new Int32Array(4 * 256);
  private end = 1;
  private free = 0;
  private stack: Int32Array = new Int32Array(FRAME * 16);
  private paused: { readonly call: Edge[]; readonly next: Edge[]; readonly stack: Int32Array } | undefined;

  constructor(
    readonly fuel: Fuel,
    private readonly mostNodes = MOST_NODES,
  ) {
    this.nodes[0] = BOTTOM;
  }

  /** One more than the largest edge. */
  get edgeBound(): number {
    return this.nodes.length / 2;
  }

  level(edge: Edge): number {
    return this.nodes[(edge >> 1) * 4];
  }

  low(edge: Edge): Edge {
    return this.nodes[(edge >> 1) * 4 + 1] ^ (edge & 1);
  }

  high(edge: Edge): Edge {
    return this.nodes[(edge >> 1) * 4 + 2] ^ (edge & 1);
  }

  variable(level: number): Edge {
    return this.node(level, FALSE, TRUE);
  }

  and(f: Edge, g: Edge): Edge {
    return this.ite(f, g, FALSE);
  }

  or(f: Edge, g: Edge): Edge {
    return this.ite(f, TRUE, g);
  }

  /** Keeps its own stack: the depth is the number of variables, and a call that runs dry can be resumed. */
  ite(condition: Edge, then: Edge, otherwise: Edge): Edge {
    const { fuel, paused } = this;
    let f = condition;
    let g = then;
    let h = otherwise;
    let top = 0;
    if (paused && paused.call[0] === f && paused.call[1] === g && paused.call[2] === h) {
      [f, g, h] = paused.next;
      this.stack.set(paused.stack);
      top = paused.stack.length;
      this.paused = undefined;
    }
    let { stack } = this;
    for (;;) {
      let result: Edge;
      if (g >> 1 === f >> 1 && f > TRUE) g = g === f ? TRUE : FALSE;
      if (h >> 1 === f >> 1 && f > TRUE) h = h === f ? FALSE : TRUE;
      if (f === TRUE || g === h) result = g;
      else if (f === FALSE) result = h;
      else if (g <= TRUE && h <= TRUE) result = f ^ h;
      else {
        if (--fuel.left < 0) this.pause([condition, then, otherwise], [f, g, h], top);
        // One standard form for all calls that are the same up to complement, so that they share an entry.
        let sign: number;
        if (g <= TRUE || (h > TRUE && f & 1)) {
          const swapped = g;
          g = h;
          h = swapped;
          f ^= 1;
        }
        if (h <= TRUE) {
          sign = h;
          const other = g ^ sign;
          g = f < other ? other : f;
          f = f < other ? f : other;
          h = FALSE;
        } else {
          sign = g & 1;
          g ^= sign;
          h ^= sign;
        }
        const { cache, nodes } = this;
        const entry = (hashTriple(f, g, h) << 2) & (cache.length - 1);
        if (cache[entry] === f && cache[entry + 1] === g && cache[entry + 2] === h)
          result = cache[entry + 3] ^ sign;
        else {
          if (top === stack.length) stack = this.stack = grown(stack, top * 2);
          const atF = (f >> 1) * 4;
          const atG = (g >> 1) * 4;
          const atH = (h >> 1) * 4;
          const level = Math.min(nodes[atF], nodes[atG], nodes[atH]);
          stack[top] = stack[top + 5] = f;
          stack[top + 1] = stack[top + 6] = g;
          stack[top + 2] = stack[top + 7] = h;
          stack[top + 3] = (level << 1) | sign;
          stack[top + 4] = UNSET;
          if (nodes[atF] === level) {
            stack[top + 5] = nodes[atF + 2] ^ (f & 1);
            f = nodes[atF + 1] ^ (f & 1);
          }
          if (nodes[atG] === level) {
            stack[top + 6] = nodes[atG + 2] ^ (g & 1);
            g = nodes[atG + 1] ^ (g & 1);
          }
          if (nodes[atH] === level) {
            stack[top + 7] = nodes[atH + 2] ^ (h & 1);
            h = nodes[atH + 1] ^ (h & 1);
          }
          top += FRAME;
          continue;
        }
      }
      while (top > 0 && stack[top - FRAME + 4] !== UNSET) {
        top -= FRAME;
        result = this.node(stack[top + 3] >> 1, stack[top + 4], result);
        const { cache } = this;
        const entry = (hashTriple(stack[top], stack[top + 1], stack[top + 2]) << 2) & (cache.length - 1);
        cache[entry] = stack[top];
        cache[entry + 1] = stack[top + 1];
        cache[entry + 2] = stack[top + 2];
        cache[entry + 3] = result;
        result ^= stack[top + 3] & 1;
      }
      if (top === 0) return result;
      stack[top - FRAME + 4] = result;
      f = stack[top - FRAME + 5];
      g = stack[top - FRAME + 6];
      h = stack[top - FRAME + 7];
    }
  }

  /** The levels that are true on a path to true with the fewest dear ones. The edge is not false. */
  path(root: Edge, isDear: (level: number) => boolean = () => false): Set<number> {
    const costs = new Map([
      [FALSE, Infinity],
      [TRUE, 0],
    ]);
    const costOf = (edge: Edge): number => costs.get(edge) as number;
    const highCost = (edge: Edge): number => costOf(this.high(edge)) + Number(isDear(this.level(edge)));
    for (const stack = [root]; !costs.has(root);) {
      const edge = stack[stack.length - 1];
      if (!costs.has(this.low(edge))) stack.push(this.low(edge));
      else if (costOf(this.low(edge)) === 0) costs.set(stack.pop() as Edge, 0);
      else if (!costs.has(this.high(edge))) stack.push(this.high(edge));
      else costs.set(stack.pop() as Edge, Math.min(costOf(this.low(edge)), highCost(edge)));
    }
    const levels = new Set<number>();
    for (let edge = root; edge !== TRUE;) {
      const goesLow = costOf(this.low(edge)) === costOf(edge);
      if (!goesLow) levels.add(this.level(edge));
      edge = goesLow ? this.low(edge) : this.high(edge);
    }
    return levels;
  }

  /** Frees every node that the roots do not reach. */
  collect(roots: Iterable<Edge>): void {
    const { nodes } = this;
    const live = new Uint8Array(this.end);
    const stack = Array.from(roots, (root) => root >> 1);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (live[node]) continue;
      live[node] = 1;
      stack.push(nodes[node * 4 + 1] >> 1, nodes[node * 4 + 2] >> 1);
    }
    this.buckets.fill(0);
    this.cache.fill(0);
    this.free = 0;
    this.count = 1;
    for (let node = this.end - 1; node > 0; node--) {
      this.count += live[node];
      if (live[node]) this.link(node);
      else {
        nodes[node * 4 + 3] = this.free;
        this.free = node;
      }
    }
    this.paused = undefined;
    this.generation++;
  }

  private pause(call: Edge[], next: Edge[], top: number): never {
    this.paused = { call, next, stack: this.stack.slice(0, top) };
    return this.fuel.stop();
  }

  private node(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const sign = low & 1;
    low ^= sign;
    high ^= sign;
    if (this.count === this.buckets.length) this.grow();
    const { nodes, buckets } = this;
    const bucket = hashTriple(low, high, level) & (buckets.length - 1);
    for (let node = buckets[bucket]; node !== 0; node = nodes[node * 4 + 3])
      if (nodes[node * 4 + 1] === low && nodes[node * 4 + 2] === high && nodes[node * 4] === level)
        return node * 2 + sign;
    const node = this.free || this.end++;
    if (node === this.free) this.free = nodes[node * 4 + 3];
    nodes[node * 4] = level;
    nodes[node * 4 + 1] = low;
    nodes[node * 4 + 2] = high;
    nodes[node * 4 + 3] = buckets[bucket];
    buckets[bucket] = node;
    this.count++;
    this.fuel.left -= NODE_COST;
    return node * 2 + sign;
  }

  private link(node: number): void {
    const { nodes, buckets } = this;
    const at = node * 4;
    const bucket = hashTriple(nodes[at + 1], nodes[at + 2], nodes[at]) & (buckets.length - 1);
    nodes[at + 3] = buckets[bucket];
    buckets[bucket] = node;
  }

  /** Only called with every node in use, so that the free list is empty. */
  private grow(): void {
    const capacity = this.count * (this.count < 1 << 18 ? 4 : 2);
    if (capacity > this.mostNodes) throw new OutOfNodes();
    const old = this.cache;
    try {
      const entries = Math.min(capacity, Math.max(1 << 18, capacity / 2));
      [this.nodes, this.buckets, this.cache] = [
        grown(this.nodes, capacity * 4),
        new Int32Array(capacity),
        new Int32Array(entries * 4),
      ];
    } catch {
      throw new OutOfNodes();
    }
    for (let node = 1; node < this.end; node++) this.link(node);
    const { cache } = this;
    for (let from = 0; from < old.length; from += 4) {
      const to = (hashTriple(old[from], old[from + 1], old[from + 2]) << 2) & (cache.length - 1);
      for (let k = 0; k < 4; k++) cache[to + k] = old[from + k];
    }
  }
}
