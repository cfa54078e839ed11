/** Clauses as DIMACS lays them out, each ended by 0, for back ends that run elsewhere. */
export class ClauseLog {
  private items = new Int32Array(64);
  length = 0;
  clauses = 0;
  variables = 0;

  add(literals: readonly number[]): void {
    const needed = this.length + literals.length + 1;
    if (needed > this.items.length) {
      const larger = new Int32Array(2 * needed);
      larger.set(this.items);
      this.items = larger;
    }
    for (const literal of literals) {
      this.items[this.length++] = literal;
      this.variables = Math.max(this.variables, Math.abs(literal));
    }
    this.items[this.length++] = 0;
    this.clauses++;
  }

  /** A copy of everything from position `start` on. */
  from(start: number): Int32Array {
    return this.items.slice(start, this.length);
  }
}

export function* clausesOf(literals: Int32Array): Generator<Int32Array> {
  for (let start = 0, end; start < literals.length; start = end + 1) {
    end = literals.indexOf(0, start);
    yield literals.subarray(start, end);
  }
}
