import type { Aig, Literal } from './aig.js';

/** Words of 32 patterns that one run evaluates. */
export const WORDS = 4;

/** Bit-parallel evaluation of the cone of some roots, laid out densely. */
export class Simulator {
  /** The variables of the cone, as nodes. */
  readonly variables: Int32Array;
  readonly size: number;
  private readonly places: Int32Array;
  private readonly operands: Int32Array;
  private readonly values: Int32Array;

  constructor(aig: Aig, roots: Iterable<Literal>) {
    const cone = aig.cone(roots);
    const { left, right } = aig;
    this.variables = cone.filter((node) => left[node] < 0);
    this.size = cone.length;
    const places = (this.places = new Int32Array(aig.size));
    const operands = (this.operands = new Int32Array(2 * (cone.length - this.variables.length)));
    let place = 0;
    for (const node of this.variables) places[node] = place += WORDS;
    for (let k = 0, next = 0; k < cone.length; k++) {
      const node = cone[k];
      if (left[node] < 0) continue;
      places[node] = place += WORDS;
      operands[next++] = places[left[node] >> 1] | (left[node] & 1);
      operands[next++] = places[right[node] >> 1] | (right[node] & 1);
    }
    this.values = new Int32Array(place + WORDS);
  }

  has(variable: number): boolean {
    return this.places[variable] !== 0;
  }

  /** Does nothing for a variable outside the cone. */
  set(variable: number, word: number, bits: number): void {
    if (this.places[variable] !== 0) this.values[this.places[variable] + word] = bits;
  }

  get(literal: Literal, word: number): number {
    return this.values[this.places[literal >> 1] + word] ^ -(literal & 1);
  }

  /** Whether two literals agree on every pattern. */
  agree(a: Literal, b: Literal): boolean {
    const { values } = this;
    const x = this.places[a >> 1];
    const y = this.places[b >> 1];
    const flip = -((a ^ b) & 1);
    return (
      (values[x] ^ values[y]) === flip &&
      (values[x + 1] ^ values[y + 1]) === flip &&
      (values[x + 2] ^ values[y + 2]) === flip &&
      (values[x + 3] ^ values[y + 3]) === flip
    );
  }

  run(): void {
    const { operands, values } = this;
    for (let k = 0, to = (this.variables.length + 1) * WORDS; k < operands.length; k += 2, to += WORDS) {
      const a = operands[k] & ~1;
      const b = operands[k + 1] & ~1;
      const flipA = -(operands[k] & 1);
      const flipB = -(operands[k + 1] & 1);
      values[to] = (values[a] ^ flipA) & (values[b] ^ flipB);
      values[to + 1] = (values[a + 1] ^ flipA) & (values[b + 1] ^ flipB);
      values[to + 2] = (values[a + 2] ^ flipA) & (values[b + 2] ^ flipB);
      values[to + 3] = (values[a + 3] ^ flipA) & (values[b + 3] ^ flipB);
    }
  }
}

/** Seeded, so that a run can be repeated. */
export class RandomBits {
  constructor(private state = 0x2545f491) {}

  word(): number {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  }

  /** Each bit is set with probability 2^−rarity. */
  sparse(rarity: number): number {
    let bits = -1;
    for (let k = 0; k < rarity; k++) bits &= this.word();
    return bits;
  }

  below(bound: number): number {
    return (this.word() >>> 1) % bound;
  }
}

export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
