import { FALSE, TRUE, type Literal } from './aig.js';
import { BOTTOM, Bdd, type Edge } from './bdd.js';
import type { Cube, Formula } from './formula.js';
import { Projector } from './projector.js';

/** Below this many nodes, a collection costs more in lost results than it gives back. */
const FIRST_COLLECTION = 900_000;

/** The diagrams of the literals of a formula, built on demand. A call that runs dry loses nothing. */
export class Diagrams {
  /** How many nodes the known roots need, and how many have been built. */
  readonly tally = { needed: 0, built: 0 };
  /** Each node's edge plus one, so that 0 means "not built". */
  private readonly edges: Int32Array;
  /** How many users of each node are not built yet. A collection keeps the nodes that have some. */
  private readonly users: Int32Array;
  private readonly built: number[] = [];
  private readonly cubes = new Map<Cube, CubeDiagrams>();
  private nextCollection = FIRST_COLLECTION;

  /** `roots` are the literals that will be asked for, as far as known. `leaf` gives a variable's edge. */
  constructor(
    private readonly formula: Formula,
    readonly bdd: Bdd,
    private readonly leaf: (node: number) => Edge,
    private readonly roots: readonly Literal[],
  ) {
    this.edges = new Int32Array(formula.size);
    this.edges[0] = FALSE + 1;
    this.users = new Int32Array(formula.size);
    const stack: Literal[] = [...roots];
    for (let literal = stack.pop(); literal !== undefined; literal = stack.pop())
      if (this.users[literal >> 1]++ === 0) {
        this.tally.needed++;
        if (formula.isAnd(literal >> 1)) stack.push(...this.operandsOf(literal >> 1));
      }
  }

  /** The edge holds until the next call. */
  edgeOf(root: Literal): Edge {
    const { edges, bdd } = this;
    const stack = [root >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (edges[node] !== 0) {
        stack.pop();
        continue;
      }
      const isAnd = this.formula.isAnd(node);
      const operands = isAnd ? this.operandsOf(node) : this.argumentsOf(node);
      const missing = operands.find((operand) => edges[operand >> 1] === 0);
      if (missing !== undefined) {
        stack.push(missing >> 1);
        continue;
      }
      const values = operands.map((operand) => this.known(operand));
      edges[node] = (isAnd ? bdd.ite(values[0], values[1], values[2] ?? FALSE) : this.leafEdge(node)) + 1;
      this.built.push(node);
      this.tally.built++;
      if (isAnd) for (const operand of operands) this.users[operand >> 1]--;
      if (bdd.count > this.nextCollection) this.collect(stack);
      bdd.fuel.spend(10);
    }
    return this.known(root);
  }

  /** Says that a root will not be asked for again. */
  release(root: Literal): void {
    this.users[root >> 1]--;
  }

  /** The edges that are still needed: the frontier of the construction. */
  frontier(): Edge[] {
    return this.built.filter((node) => this.users[node] > 0).map((node) => this.edges[node] - 1);
  }

  /** Drops what is no longer needed, but for the nodes in `busy` and their operands. */
  collect(busy: readonly number[] = []): void {
    const kept = new Set(busy);
    for (const node of busy)
      if (this.formula.isAnd(node)) for (const operand of this.operandsOf(node)) kept.add(operand >> 1);
    for (const node of this.built.splice(0))
      if (this.users[node] > 0 || kept.has(node)) this.built.push(node);
      else this.edges[node] = 0;
    this.bdd.collect(this.built.map((node) => this.edges[node] - 1));
    this.nextCollection = Math.max(FIRST_COLLECTION, 2 * this.bdd.count);
  }

  private known(literal: Literal): Edge {
    return (this.edges[literal >> 1] - 1) ^ (literal & 1);
  }

  private operandsOf(node: number): Literal[] {
    return this.formula.asChoice(node) ?? [this.formula.left[node], this.formula.right[node]];
  }

  /** What a projection needs first. Its cube's literals are then kept for good. */
  private argumentsOf(node: number): Literal[] {
    const cube = this.formula.projections.get(node)?.cube;
    if (!cube || this.cubes.has(cube)) return [];
    const missing = [...cube.free, ...cube.value];
    for (const literal of missing) this.users[literal >> 1] = BOTTOM;
    for (const literal of missing) this.edgeOf(literal);
    const siblings = this.formula.cone(this.roots).reduce((roots: Literal[], other) => {
      const projection = this.formula.projections.get(other);
      if (projection?.cube === cube) roots.push(projection.root);
      return roots;
    }, []);
    const known = (literal: Literal): Edge => this.known(literal);
    this.cubes.set(
      cube,
      new CubeDiagrams(cube.body, siblings, this.bdd, cube.free.map(known), cube.value.map(known)),
    );
    return [];
  }

  private leafEdge(node: number): Edge {
    const projection = this.formula.projections.get(node);
    if (!projection) return this.leaf(node);
    return (this.cubes.get(projection.cube) as CubeDiagrams).project(projection.root);
  }
}

/**
 * Gives each variable without a height, such as an output of a spec, that of the nearest variable with one.
 * Left at the bottom, all of them would have to be remembered at once.
 */
function placeByNeighbours(body: Formula, roots: readonly Literal[], heights: number[]): void {
  const gates = body.cone(roots).filter((node) => body.isAnd(node));
  const nearest = new Int32Array(body.size).fill(BOTTOM);
  nearest.set(heights, 1);
  const distances = nearest.map((height) => (height === BOTTOM ? BOTTOM : 0));
  const spread = (from: number, to: number): void => {
    if (distances[from] + 1 >= distances[to]) return;
    distances[to] = distances[from] + 1;
    nearest[to] = nearest[from];
  };
  const operands = (node: number): number[] => [body.left[node] >> 1, body.right[node] >> 1];
  for (const node of gates) for (const operand of operands(node)) spread(operand, node);
  for (const node of gates.reverse()) for (const operand of operands(node)) spread(node, operand);
  heights.forEach((_, i) => (heights[i] = nearest[i + 1]));
}

/** The body of a cube in a diagram of its own, ordered as its arguments are in the enclosing one. */
class CubeDiagrams {
  private readonly diagrams: Diagrams;
  private readonly order: number[];
  private projector: Projector | undefined;
  private generation = 0;

  constructor(
    body: Formula,
    roots: readonly Literal[],
    private readonly outer: Bdd,
    private readonly free: readonly Edge[],
    private readonly value: readonly Edge[],
  ) {
    const heights = free.map((_, i) => Math.min(outer.level(free[i]), outer.level(value[i])));
    if (free.includes(TRUE)) placeByNeighbours(body, roots, heights);
    this.order = free.map((_, i) => i).sort((i, j) => heights[i] - heights[j]);
    const levels = new Int32Array(free.length);
    this.order.forEach((i, level) => (levels[i] = level));
    const bdd = new Bdd(outer.fuel);
    const leaf = (node: number): Edge =>
      free[node - 1] === FALSE && value[node - 1] <= TRUE ? value[node - 1] : bdd.variable(levels[node - 1]);
    this.diagrams = new Diagrams(body, bdd, leaf, roots);
  }

  project(root: Literal): Edge {
    const { outer, order, free, value, diagrams } = this;
    const edge = diagrams.edgeOf(root);
    const generation = outer.generation + diagrams.bdd.generation;
    if (!this.projector || generation !== this.generation)
      this.projector = new Projector(diagrams.bdd, {
        isFree: (level) => free[order[level]] !== FALSE,
        join: (level, low, high, either) =>
          outer.ite(free[order[level]], either, outer.ite(value[order[level]], high, low)),
      });
    this.generation = generation;
    const result = this.projector.project(edge);
    diagrams.release(root);
    return result;
  }
}

/** Variables as nodes of a formula, from the top level down. */
export type Order = readonly number[];

/** Each variable's level. Those that the order leaves out follow it, in the order of first use. */
export class Levels {
  readonly order: number[];
  private readonly levels: Map<number, number>;

  constructor(order: Order) {
    this.order = [...order];
    this.levels = new Map(order.map((node, level) => [node, level]));
  }

  of(node: number): number {
    if (!this.levels.has(node)) this.levels.set(node, this.order.push(node) - 1);
    return this.levels.get(node) as number;
  }
}

/** Diagrams with one level for each variable of the formula. */
export const orderedDiagrams = (formula: Formula, bdd: Bdd, levels: Levels, roots: readonly Literal[]) =>
  new Diagrams(formula, bdd, (node) => bdd.variable(levels.of(node)), roots);
