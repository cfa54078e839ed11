/** Twice a node's number, plus one if it is negated. Node 0 is false. */
export type Literal = number;
export const FALSE = 0;
export const TRUE = 1;

const LEAF = -1;

export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

export function hashPair(a: number, b: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** An and-inverter graph in which equal nodes are one. A node's operands have smaller numbers than it has. */
export class Aig {
  size = 1;
  /** The operands of each AND node; negative for a variable and for node 0. */
  left = new Int32Array(64).fill(LEAF, 0, 1);
  right = new Int32Array(64).fill(LEAF, 0, 1);
  /** How many nodes have this one as an operand. */
  fanouts = new Int32Array(64);
  private table = new Int32Array(128);
  private visited = new Int32Array(0);
  private visit = 0;

  variable(): Literal {
    return this.append(LEAF, LEAF) * 2;
  }

  variables(count: number): Literal[] {
    return Array.from({ length: count }, () => this.variable());
  }

  isAnd(node: number): boolean {
    return this.left[node] >= 0;
  }

  and(x: Literal, y: Literal): Literal {
    const a = x < y ? x : y;
    const b = x < y ? y : x;
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (this.size === this.left.length) this.grow();
    const { table, left, right } = this;
    const mask = table.length - 1;
    let slot = hashPair(a, b) & mask;
    for (let node = table[slot]; node !== 0; node = table[(slot = (slot + 1) & mask)])
      if (left[node] === a && right[node] === b) return node * 2;
    this.fanouts[a >> 1]++;
    this.fanouts[b >> 1]++;
    return (table[slot] = this.append(a, b)) * 2;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    return this.ite(a & ~1, b | 1, b & ~1) ^ ((a ^ b) & 1);
  }

  ite(condition: Literal, then: Literal, otherwise: Literal): Literal {
    if (then === otherwise) return then;
    if (then === TRUE) return this.or(condition, otherwise);
    if (otherwise === TRUE) return this.or(condition ^ 1, then);
    return this.or(this.and(condition, then), this.and(condition ^ 1, otherwise));
  }

  /** A balanced tree, which is cheap as a diagram whichever end of the list is on top. */
  all(literals: readonly Literal[]): Literal {
    return balanced(literals, (a, b) => this.and(a, b)) ?? TRUE;
  }

  any(literals: readonly Literal[]): Literal {
    return balanced(literals, (a, b) => this.or(a, b)) ?? FALSE;
  }

  /** The condition, then and else of an AND node that is a multiplexer or an XOR. */
  asChoice(node: number): [Literal, Literal, Literal] | undefined {
    const { left, right } = this;
    if ((left[node] & right[node] & 1) === 0) return undefined;
    const p = left[node] >> 1;
    const q = right[node] >> 1;
    if (left[p] < 0 || left[q] < 0) return undefined;
    if (left[p] === (left[q] ^ 1)) return [left[p], right[p] ^ 1, right[q] ^ 1];
    if (left[p] === (right[q] ^ 1)) return [left[p], right[p] ^ 1, left[q] ^ 1];
    if (right[p] === (left[q] ^ 1)) return [right[p], left[p] ^ 1, right[q] ^ 1];
    if (right[p] === (right[q] ^ 1)) return [right[p], left[p] ^ 1, left[q] ^ 1];
    return undefined;
  }

  /** The nodes that the roots depend on, themselves included and node 0 left out, operands first. */
  cone(roots: Iterable<Literal>): Int32Array {
    if (this.visited.length < this.size) this.visited = new Int32Array(this.left.length);
    const { visited, left, right } = this;
    const visit = (visited[0] = ++this.visit);
    const found: number[] = [];
    const reach = (node: number): void => {
      if (visited[node] !== visit) found.push(node);
      visited[node] = visit;
    };
    for (const root of roots) reach(root >> 1);
    for (let k = 0; k < found.length; k++) {
      if (left[found[k]] < 0) continue;
      reach(left[found[k]] >> 1);
      reach(right[found[k]] >> 1);
    }
    const cone = new Int32Array(found);
    if (cone.length * 16 < this.size) return cone.sort();
    for (let node = 1, k = 0; k < cone.length; node++) if (visited[node] === visit) cone[k++] = node;
    return cone;
  }

  private append(a: Literal, b: Literal): number {
    if (this.size === this.left.length) this.grow();
    this.left[this.size] = a;
    this.right[this.size] = b;
    return this.size++;
  }

  private grow(): void {
    const capacity = this.size * (this.size < 1 << 16 ? 4 : 2);
    const left = (this.left = grown(this.left, capacity));
    const right = (this.right = grown(this.right, capacity));
    this.fanouts = grown(this.fanouts, capacity);
    const table = (this.table = new Int32Array(capacity * 2));
    const mask = table.length - 1;
    for (let node = 1; node < this.size; node++) {
      if (left[node] < 0) continue;
      let slot = hashPair(left[node], right[node]) & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = node;
    }
  }
}

/** Joins neighbours until one item is left. Undefined for an empty list. */
export function balanced<T>(items: readonly T[], join: (first: T, second: T) => T): T | undefined {
  const range = (from: number, to: number): T => {
    const middle = (from + to) >> 1;
    return to - from === 1 ? items[from] : join(range(from, middle), range(middle, to));
  };
  return items.length === 0 ? undefined : range(0, items.length);
}
