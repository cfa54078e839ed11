import { FALSE, TRUE } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { M, type Trit } from '../model/trit.js';
import { memoised, paired, unpaired } from './memoised.js';
import { TooLarge } from './stop.js';
import { STEP, type TritSets } from './trits.js';

/** A set of cubes: 0 is none, 1 the cube that is all M, and any other a node. */
type Cubes = number;
const [NONE, WHOLE] = [FALSE, TRUE];
/** About half a gigabyte. */
const MOST_NODES = 3_000_000;

interface Node {
  readonly level: number;
  /** The cubes with 0, with 1 and with M at this signal. They have M at every signal that is skipped. */
  readonly branches: readonly Cubes[];
  readonly count: bigint;
  readonly literals: bigint;
}

/**
 * The prime implicants, as a shared graph after Coudert and Madre, so that they can be counted and listed
 * without being stored. A prime with a literal is one of that cofactor, and not one that needs no literal there.
 */
export class Primes {
  private readonly nodes: Node[] = [0n, 1n].map((count) => ({
    level: Infinity,
    branches: [],
    count,
    literals: 0n,
  }));
  private readonly known = new Map<string, Cubes>();

  /** The maximal words of a set that holds all partial resolutions of its words. */
  readonly of = memoised<Edge, Cubes>(
    function* (this: Primes, set: Edge): Generator<Edge, Cubes, Cubes> {
      if (set <= TRUE) return set;
      const { sets } = this;
      const [at0, at1, atM] = sets.branches(set, sets.top(set));
      const [low, high, free] = [yield at0, yield at1, yield atM];
      const level = sets.bdd.level(set) >> 1;
      return this.node(level, [this.without(paired(low, free)), this.without(paired(high, free)), free]);
    }.bind(this),
  );

  private readonly without = memoised<number, Cubes>(
    function* (this: Primes, key: number): Generator<number, Cubes, Cubes> {
      const [cubes, others] = unpaired(key);
      if (cubes === NONE || cubes === others) return NONE;
      if (others === NONE) return cubes;
      const level = Math.min(this.nodes[cubes].level, this.nodes[others].level);
      const [ours, theirs] = [cubes, others].map((at) =>
        this.nodes[at].level === level ? this.nodes[at].branches : [NONE, NONE, at],
      );
      const branches: Cubes[] = [];
      for (const [value, branch] of ours.entries()) branches.push(yield paired(branch, theirs[value]));
      return this.node(level, branches);
    }.bind(this),
  );

  constructor(private readonly sets: TritSets) {}

  /** How many cubes there are, and how many literals in all. */
  sizeOf(cubes: Cubes): Pick<Node, 'count' | 'literals'> {
    return this.nodes[cubes];
  }

  *list(cubes: Cubes, width: number): Generator<Trit[]> {
    const { order } = this.sets;
    const stack: [Cubes, Trit[]][] = [[cubes, new Array<Trit>(width).fill(M)]];
    for (let entry = stack.pop(); entry; entry = stack.pop()) {
      const [at, x] = entry;
      if (at === WHOLE) yield x;
      const { level, branches } = this.nodes[at];
      for (const value of at > WHOLE ? ([1, 0, M] as const) : [])
        if (branches[value] !== NONE)
          stack.push([branches[value], value === M ? x : x.with(order[level], value)]);
    }
  }

  private node(level: number, branches: readonly Cubes[]): Cubes {
    this.sets.bdd.fuel.spend(4 * STEP);
    if (branches[0] === NONE && branches[1] === NONE) return branches[M];
    const key = `${level} ${branches.join()}`;
    if (!this.known.has(key)) {
      if (this.nodes.length > MOST_NODES)
        throw new TooLarge('the graph of the prime implicants is too large');
      const [low, high, free] = branches.map((branch) => this.nodes[branch]);
      const count = low.count + high.count + free.count;
      const literals = low.literals + high.literals + free.literals + low.count + high.count;
      this.known.set(key, this.nodes.push({ level, branches, count, literals }) - 1);
    }
    return this.known.get(key) as Cubes;
  }
}
