import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { RandomBits } from '../logic/simulator.js';
import { M, type Word } from '../model/trit.js';
import type { Demands } from './demand.js';
import { emptyLogic, type Logic } from './logic.js';
import { unlessTooLarge } from './stop.js';

/** `a & b`, or its inverse if `sign` is 1. */
type Gate = readonly [a: Literal, b: Literal, sign: number];

/** Sets of inputs: all of them as diagrams, or some samples as the bits of a number. */
interface Algebra<Where> {
  and(a: Where, b: Where): Where;
  or(a: Where, b: Where): Where;
}
const SAMPLES: Algebra<bigint> = { and: (a, b) => a & b, or: (a, b) => a | b };

const FIRST_SAMPLES = 96;
/** The fuel that a pass over the samples costs for each gate. */
const GATE_COST = 12;
/** The most operands among which a pair is sought. */
const MOST_OPERANDS = 60;

/**
 * Replaces gates by earlier signals, or by one gate on two of those, wherever the demands still hold. Samples
 * propose a change and diagrams decide on it. In both, `rails[literal]` is where the literal is a stable 1.
 */
class Pruner {
  private gates: Gate[];
  private roots: Literal[];
  /** The gates are in the order of these, and each keeps its operands below its own: the depth never grows. */
  private readonly levels: readonly number[];
  private readonly first: number;
  private exact: Edge[] = [];
  private sampled: bigint[];
  /** The samples of each output's demand. */
  private readonly wanted: bigint[][];
  private nextSample = 1n;

  constructor(
    logic: Logic,
    private readonly demands: Demands,
  ) {
    const { formula } = logic;
    this.first = logic.inputs + 1;
    const levels = new Int32Array(formula.size);
    const inner = formula.cone(logic.roots).filter((node) => formula.isAnd(node));
    for (const node of inner)
      levels[node] = 1 + Math.max(levels[formula.left[node] >> 1], levels[formula.right[node] >> 1]);
    const nodes = [...new Array<number>(this.first).keys(), ...inner.sort((a, b) => levels[a] - levels[b])];
    const places = new Map(nodes.map((node, place) => [node, place]));
    const placed = (literal: Literal): Literal => 2 * (places.get(literal >> 1) ?? 0) + (literal & 1);
    this.gates = nodes.map((node) => [placed(formula.left[node]), placed(formula.right[node]), 0]);
    this.levels = nodes.map((node) => levels[node]);
    this.roots = logic.roots.map(placed);
    this.sampled = new Array<bigint>(2 * this.first).fill(0n).with(TRUE, -1n);
    this.wanted = this.roots.map(() => [0n, 0n]);
  }

  get logic(): Logic {
    const result = emptyLogic(this.first - 1);
    const copies = this.gates.map((_, node) => 2 * node);
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    this.gates.forEach(([a, b, sign], node) => {
      if (node >= this.first) copies[node] = result.formula.and(copyOf(a), copyOf(b)) ^ sign;
    });
    return { ...result, roots: this.roots.map(copyOf) };
  }

  /** Whether the gates meet the demands to begin with. */
  async start(): Promise<boolean> {
    const { sets, assumed, outputs } = this.demands;
    const rails = [FALSE, TRUE];
    for (let input = 0; input < this.first - 1; input++)
      rails.push(
        ...(await sets.each([1, 0] as const, (value) => sets.bdd.and(assumed, sets.is(input, value)))),
      );
    await sets.run(() => {
      for (let node = rails.length / 2; node < this.gates.length; node++)
        evaluate(sets.bdd, rails, node, this.gates[node]);
    });
    this.exact = rails;
    if (await this.failure(rails)) return false;
    const random = new RandomBits();
    const pools = outputs.flat().filter((set) => set !== FALSE);
    for (let k = 0; k < FIRST_SAMPLES && pools.length > 0; k++)
      this.addSample(
        sets.word(pools[random.below(pools.length)], (values) => values[random.below(values.length)]),
      );
    this.simulate();
    return true;
  }

  async prune(): Promise<void> {
    for (let before = Infinity; this.live().length < before;) {
      before = this.live().length;
      for (let node = this.gates.length - 1; node >= this.first; node--) while (await this.improve(node));
    }
  }

  /** Tries one change. Returns whether the node is worth another try. */
  private async improve(node: number): Promise<boolean> {
    const { sets } = this.demands;
    sets.allowance -= GATE_COST * this.gates.length;
    const gate = await sets.run(() => this.proposal(node));
    if (!gate) return false;
    const rails = await sets.run(() =>
      this.changed(sets.bdd, evaluate(sets.bdd, [...this.exact], node, gate), node),
    );
    const failure = await this.failure(rails);
    if (failure) this.addSample(failure);
    else {
      this.exact = rails;
      const moved = (literal: Literal): Literal =>
        literal >> 1 === node ? gate[0] ^ (literal & 1) : literal;
      if (gate[1] !== TRUE) this.gates[node] = gate;
      else {
        this.gates = this.gates.map(([a, b, sign]) => [moved(a), moved(b), sign]);
        this.roots = this.roots.map(moved);
      }
    }
    this.simulate();
    return true;
  }

  /** By monotonicity, a gate may be anything at a sample where the demands hold with M in its place. */
  private proposal(node: number): Gate | undefined {
    const live = this.live();
    if (!live.includes(node)) return undefined;
    const { sampled } = this;
    const blanked = this.changed(SAMPLES, sampled.toSpliced(2 * node, 2, 0n, 0n), node);
    const needed = this.roots.reduce(
      (union, root, k) =>
        union | (this.wanted[k][1] & ~blanked[root]) | (this.wanted[k][0] & ~blanked[root ^ 1]),
      0n,
    );
    const covers = (rail: bigint, set: bigint): boolean => (rail & set) === set;
    const earlier = [
      ...new Array<number>(this.first).keys(),
      ...live.filter((other) => other < node).reverse(),
    ];
    const literals = earlier.flatMap((other) => [2 * other, 2 * other + 1]);
    const sides = [0, 1].map((sign) => {
      const [on, off] = [needed & sampled[2 * node + sign], needed & sampled[2 * node + 1 - sign]];
      return { sign, off, operands: literals.filter((literal) => covers(sampled[literal], on)) };
    });
    const same = sides[0].operands.find((literal) => covers(sampled[literal ^ 1], sides[0].off));
    if (same !== undefined) return [same, TRUE, 0];
    const saves = (gate: Gate): boolean => this.live(this.gates.with(node, gate)).length < live.length;
    for (const { sign, off, operands } of saves([TRUE, TRUE, 0]) ? sides : []) {
      const few = operands
        .filter(
          (literal) => this.levels[literal >> 1] < this.levels[node] && (sampled[literal ^ 1] & off) !== 0n,
        )
        .slice(-MOST_OPERANDS);
      for (const [k, a] of few.entries())
        for (const b of few.slice(0, k))
          if (covers(sampled[a ^ 1] | sampled[b ^ 1], off) && saves([a, b, sign])) return [a, b, sign];
    }
    return undefined;
  }

  /** The gates that the outputs depend on, last first. */
  private live(gates = this.gates): number[] {
    const marks = new Uint8Array(gates.length);
    for (const root of this.roots) marks[root >> 1] = 1;
    const live: number[] = [];
    for (let node = gates.length - 1; node >= this.first; node--) {
      if (!marks[node]) continue;
      marks[gates[node][0] >> 1] = marks[gates[node][1] >> 1] = 1;
      live.push(node);
    }
    return live;
  }

  /** Brings the rails of the live gates after a node up to date with its own. */
  private changed<Where>(algebra: Algebra<Where>, rails: Where[], from: number): Where[] {
    const stale = new Uint8Array(this.gates.length).fill(1, from, from + 1);
    for (const node of this.live().reverse()) {
      const gate = this.gates[node];
      if (!stale[gate[0] >> 1] && !stale[gate[1] >> 1]) continue;
      const [is1, is0] = [rails[2 * node], rails[2 * node + 1]];
      evaluate(algebra, rails, node, gate);
      stale[node] = Number(rails[2 * node] !== is1 || rails[2 * node + 1] !== is0);
    }
    return rails;
  }

  /** An input, with as many Ms as may be, at which an output misses its demand. */
  private failure(rails: readonly Edge[]): Promise<Word | undefined> {
    const { sets, outputs } = this.demands;
    return sets.run(() => {
      for (const [k, demand] of outputs.entries())
        for (const [value, set] of demand.entries()) {
          const missed = sets.bdd.and(set, rails[this.roots[k] ^ value ^ 1] ^ 1);
          if (missed !== FALSE) return sets.word(missed, (values) => values[values.length - 1]);
        }
      return undefined;
    });
  }

  private addSample(x: Word): void {
    const { sets, outputs } = this.demands;
    const bit = this.nextSample;
    this.nextSample <<= 1n;
    for (let i = 0; i < this.first - 1; i++) if (x[i] !== M) this.sampled[2 * i + 3 - x[i]] |= bit;
    outputs.forEach((demand, k) =>
      demand.forEach((set, value) => sets.has(set, x) && (this.wanted[k][value] |= bit)),
    );
    sets.allowance -= GATE_COST * outputs.length * this.first;
  }

  private simulate(): void {
    for (let node = this.first; node < this.gates.length; node++)
      evaluate(SAMPLES, this.sampled, node, this.gates[node]);
  }
}

function evaluate<Where>(algebra: Algebra<Where>, rails: Where[], node: number, [a, b, sign]: Gate): Where[] {
  const [is1, is0] = [algebra.and(rails[a], rails[b]), algebra.or(rails[a ^ 1], rails[b ^ 1])];
  rails[2 * node + sign] = is1;
  rails[2 * node + 1 - sign] = is0;
  return rails;
}

/** The logic with as few gates as the allowance of the diagrams finds. Undefined unless it meets the demands. */
export async function pruned(logic: Logic, demands: Demands): Promise<Logic | undefined> {
  const pruner = new Pruner(logic, demands);
  if (!(await unlessTooLarge(() => pruner.start()))) return undefined;
  await unlessTooLarge(() => pruner.prune());
  return pruner.logic;
}
