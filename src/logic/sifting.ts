import { hashPair } from './aig.js';
import type { Bdd, Edge } from './bdd.js';

/** A variable stops moving in one direction once the diagram has grown by this factor. */
const MOST_GROWTH = 1.2;
const WORK_BETWEEN_PAUSES = 100_000;

/** A copy of some diagrams with reference counts, in which neighbouring levels can trade places. */
class Sifter {
  size = 0;
  work = 0;
  /** The variables from the top down. Each is named by the level that it had at first. */
  readonly order: number[];
  readonly members: number[][];
  private readonly variable = [-1];
  private readonly low = [0];
  private readonly high = [0];
  private readonly references = [1];
  private readonly next = [0];
  private readonly free: number[] = [];
  private readonly buckets: Int32Array;

  constructor(bdd: Bdd, roots: readonly Edge[], levels: number) {
    this.order = Array.from({ length: levels }, (_, level) => level);
    this.members = this.order.map(() => []);
    this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(2 * bdd.count)));
    const nodes = new Set(roots.map((root) => root & ~1));
    for (const edge of nodes) nodes.add(bdd.low(edge) & ~1).add(bdd.high(edge) & ~1);
    const copies = new Map([[0, 0]]);
    const copy = (edge: Edge): Edge => (copies.get(edge & ~1) as Edge) ^ (edge & 1);
    nodes.delete(0);
    for (const edge of [...nodes].sort((a, b) => bdd.level(b) - bdd.level(a)))
      copies.set(edge, this.node(bdd.level(edge), copy(bdd.low(edge)), copy(bdd.high(edge))));
    for (const root of roots) this.references[copy(root) >> 1]++;
  }

  /** Exchanges the variables at `level` and below it. Every node keeps its function. */
  swap(level: number): void {
    const { variable, low, high, references, order, members } = this;
    const [upper, lower] = [order[level], order[level + 1]];
    [order[level], order[level + 1]] = [lower, upper];
    const below = (edge: Edge): boolean => variable[edge >> 1] === lower;
    const child = (edge: Edge, side: number[]): Edge => (below(edge) ? side[edge >> 1] ^ (edge & 1) : edge);
    const moving: number[] = [];
    this.work += 10 + members[upper].length;
    members[upper] = members[upper].filter((node) => {
      const stays = !below(low[node]) && !below(high[node]);
      if (!stays) moving.push(node);
      return stays;
    });
    if (moving.length === 0) return;
    for (const node of moving) {
      const [f0, f1] = [low[node], high[node]];
      this.unlink(node);
      low[node] = this.node(upper, child(f0, low), child(f1, low));
      high[node] = this.node(upper, child(f0, high), child(f1, high));
      variable[node] = lower;
      this.link(node);
      references[f0 >> 1]--;
      references[f1 >> 1]--;
    }
    // Only nodes of the lower variable can die: their children are now held by the new nodes.
    this.work += 8 * moving.length + members[lower].length;
    for (const node of members[lower]) {
      if (references[node] > 0) moving.push(node);
      else {
        this.unlink(node);
        references[low[node] >> 1]--;
        references[high[node] >> 1]--;
        this.free.push(node);
        this.size--;
      }
    }
    members[lower] = moving;
  }

  private node(variable: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const sign = low & 1;
    low ^= sign;
    high ^= sign;
    for (let node = this.buckets[this.bucket(variable, low, high)]; node !== 0; node = this.next[node])
      if (this.low[node] === low && this.high[node] === high && this.variable[node] === variable)
        return node * 2 + sign;
    const node = this.free.pop() ?? this.variable.length;
    this.variable[node] = variable;
    this.low[node] = low;
    this.high[node] = high;
    this.references[node] = 0;
    this.link(node);
    this.members[variable].push(node);
    this.size++;
    return node * 2 + sign;
  }

  private bucket(variable: number, low: Edge, high: Edge): number {
    return hashPair(hashPair(low, high), variable) & (this.buckets.length - 1);
  }

  private link(node: number): void {
    const bucket = this.bucket(this.variable[node], this.low[node], this.high[node]);
    this.next[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
    this.references[this.low[node] >> 1]++;
    this.references[this.high[node] >> 1]++;
  }

  /** Takes a node out of the table, and leaves the counts of its children to the caller. */
  private unlink(node: number): void {
    const { buckets, next } = this;
    const bucket = this.bucket(this.variable[node], this.low[node], this.high[node]);
    if (buckets[bucket] === node) buckets[bucket] = next[node];
    else {
      let before = buckets[bucket];
      while (next[before] !== node) before = next[before];
      next[before] = next[node];
    }
  }
}

/**
 * Rudell's sifting: each variable in turn moves to where the diagrams are smallest. Yields the work done, and
 * returns the old levels in their new order.
 */
export function* sift(bdd: Bdd, roots: readonly Edge[], levels: number): Generator<number, number[]> {
  const sifter = new Sifter(bdd, roots, levels);
  const { order, members } = sifter;
  for (const variable of order.toSorted((a, b) => members[b].length - members[a].length)) {
    if (members[variable].length === 0) break;
    let level = order.indexOf(variable);
    let best = { level, size: sifter.size };
    const start = level;
    for (const goal of level * 2 < levels ? [0, levels - 1, -1] : [levels - 1, 0, -1]) {
      const end = goal < 0 ? best.level : goal;
      while (level !== end) {
        const returning = goal < 0 || (end > level ? level < start : level > start);
        if (!returning && sifter.size > MOST_GROWTH * best.size) break;
        sifter.swap(end > level ? level++ : --level);
        if (sifter.size < best.size) best = { level, size: sifter.size };
        if (sifter.work < WORK_BETWEEN_PAUSES) continue;
        yield sifter.work;
        sifter.work = 0;
      }
    }
  }
  return order;
}
