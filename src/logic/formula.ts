import { Aig, FALSE, TRUE, grown, type Literal } from './aig.js';

/**
 * A set of assignments to the variables of `body`, which are its nodes 1, 2, and so on. Variable i + 1 may be
 * anything where `free[i]` holds, and equals `value[i]` elsewhere. Both are literals of the enclosing formula.
 */
export interface Cube {
  readonly body: Formula;
  readonly free: readonly Literal[];
  readonly value: readonly Literal[];
}

/** True if `root`, a literal of the cube's body, holds somewhere in the cube. */
export interface Projection {
  readonly cube: Cube;
  readonly root: Literal;
}

interface CubeState {
  readonly literals: Map<Literal, Literal>;
  /** Marks the nodes of the body that may depend on a free variable. */
  readonly loose: Uint8Array;
  readonly copier: Copier;
}

/** An AIG with existential quantifiers. To the graph, each projection is one more variable. */
export class Formula extends Aig {
  readonly projections = new Map<number, Projection>();
  private readonly cubes = new Map<Cube, CubeState>();
  /** For the nodes up to the last question: whether a projection is in the node's cone. */
  private readonly quantified: boolean[] = [];

  project(cube: Cube, root: Literal): Literal {
    const { literals, loose, copier } = this.stateOf(cube);
    if (loose[root >> 1] === 0) return copier.copy(root);
    let literal = literals.get(root);
    if (literal === undefined) {
      literals.set(root, (literal = this.variable()));
      this.projections.set(literal >> 1, { cube, root });
    }
    return literal;
  }

  /** The body at one point of the cube, with `choice(i)` for variable i + 1 where that is free. */
  instance(cube: Cube, choice: (index: number) => Literal): Copier {
    return new Copier(cube.body, this, (node) =>
      this.ite(cube.free[node - 1], choice(node - 1), cube.value[node - 1]),
    );
  }

  isQuantified(roots: readonly Literal[]): boolean {
    if (this.projections.size === 0) return false;
    const { quantified, left, right } = this;
    for (let node = quantified.length; node < this.size; node++)
      quantified.push(
        left[node] < 0
          ? this.projections.has(node)
          : quantified[left[node] >> 1] || quantified[right[node] >> 1],
      );
    return roots.some((root) => quantified[root >> 1]);
  }

  private stateOf(cube: Cube): CubeState {
    let state = this.cubes.get(cube);
    if (!state) {
      const { left, right, size } = cube.body;
      const loose = new Uint8Array(size);
      for (let node = 1; node < size; node++)
        loose[node] =
          left[node] < 0
            ? Number(cube.free[node - 1] !== FALSE)
            : loose[left[node] >> 1] | loose[right[node] >> 1];
      if (cube.free.every((free) => free === FALSE)) loose.fill(0);
      state = { literals: new Map(), loose, copier: this.instance(cube, () => FALSE) };
      this.cubes.set(cube, state);
    }
    return state;
  }
}

/** Copies literals into a formula, which may be their own, with `leaf` giving the copy of each variable. */
export class Copier {
  /** Each node's copy plus one, so that 0 means "not yet". */
  private copies: Int32Array;
  private readonly cubes = new Map<Cube, Cube>();

  /** With `opaque`, projections go to `leaf` too. Otherwise each becomes one over the copy of its cube. */
  constructor(
    private readonly from: Formula,
    private readonly to: Formula,
    private readonly leaf: (node: number) => Literal,
    private readonly opaque = false,
  ) {
    this.copies = new Int32Array(from.size);
    this.copies[0] = FALSE + 1;
  }

  copy(root: Literal): Literal {
    if (this.copies.length <= root >> 1) this.copies = grown(this.copies, this.from.left.length);
    const { copies, to } = this;
    const { left, right } = this.from;
    const stack = [root >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (copies[node] !== 0) stack.pop();
      else if (left[node] < 0) this.copyLeaf(node, stack);
      else {
        const a = copies[left[node] >> 1];
        const b = copies[right[node] >> 1];
        if (a === 0) stack.push(left[node] >> 1);
        else if (((a - 1) ^ (left[node] & 1)) === FALSE) copies[node] = FALSE + 1;
        else if (b === 0) stack.push(right[node] >> 1);
        else copies[node] = to.and((a - 1) ^ (left[node] & 1), (b - 1) ^ (right[node] & 1)) + 1;
      }
    }
    return (copies[root >> 1] - 1) ^ (root & 1);
  }

  private copyLeaf(node: number, stack: number[]): void {
    const projection = this.from.projections.get(node);
    if (!projection || this.opaque) {
      this.copies[node] = this.leaf(node) + 1;
      return;
    }
    const { body, free, value } = projection.cube;
    let cube = this.cubes.get(projection.cube);
    if (!cube) {
      const waiting = [...free, ...value].filter((literal) => this.copies[literal >> 1] === 0);
      for (const literal of waiting) stack.push(literal >> 1);
      if (waiting.length > 0) return;
      const copy = (literal: Literal): Literal => this.copy(literal);
      this.cubes.set(projection.cube, (cube = { body, free: free.map(copy), value: value.map(copy) }));
    }
    this.copies[node] = this.to.project(cube, projection.root) + 1;
  }
}

/** The value of each variable, by node. */
export type Assignment = (node: number) => boolean;

export const constant = (value: boolean | number): Literal => (value ? TRUE : FALSE);

/** The value of any literal under an assignment, which gives the projections their values too. */
export function evaluator(formula: Formula, assignment: Assignment): (literal: Literal) => boolean {
  /** Each node's value plus one, so that 0 means "not yet". */
  const values = new Uint8Array(formula.size);
  values[0] = 1;
  return (root) => {
    const stack = [root >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const a = formula.left[node];
      const b = formula.right[node];
      if (values[node] !== 0) stack.pop();
      else if (a < 0) values[node] = assignment(node) ? 2 : 1;
      else if (values[a >> 1] === 0) stack.push(a >> 1);
      else if (values[a >> 1] - 1 === (a & 1)) values[node] = 1;
      else if (values[b >> 1] === 0) stack.push(b >> 1);
      else values[node] = ((values[b >> 1] - 1) ^ (b & 1)) + 1;
    }
    return values[root >> 1] - 1 !== (root & 1);
  };
}
