import { FALSE, type Literal } from '../../logic/aig.js';
import { Formula, type Assignment } from '../../logic/formula.js';
import { RandomBits, Simulator, WORDS } from '../../logic/simulator.js';
import { areLocallyEqual } from '../../logic/window.js';
import { giveUpIfBroken, type Run, type Steps } from '../run.js';
import { Session } from '../session.js';
import type { ThreeCopy } from '../three-copy.js';

const ENGINE = 'sweeping';
const FIRST_CONFLICTS = 500;
const NODES_A_STEP = 1000;

const RANDOM_RUNS = 16;
/** A solver is replaced when it has made this many calls and has grown past this many variables. */
const [MOST_CALLS, MOST_VARIABLES] = [100, 3000];

/** The nodes of a cone, in classes that no simulated pattern has told apart, up to complement. */
class Candidates {
  readonly simulator: Simulator;
  /** For each node, the literal of the first node of its class that it seems to equal. */
  readonly leaders: Int32Array;
  private readonly random = new RandomBits();
  private followers: Int32Array;

  constructor(formula: Formula, roots: readonly Literal[], cone: Int32Array) {
    this.simulator = new Simulator(formula, roots);
    this.simulator.run();
    this.leaders = new Int32Array(formula.size);
    for (const node of cone) this.leaders[node] = this.simulator.get(node * 2, 0) & 1;
    this.followers = cone.slice();
    for (let k = 0; k < RANDOM_RUNS; k++) this.refine(() => this.random.sparse(1 + (k >> 2)) ^ -(k & 1));
  }

  /** Splits the classes on a pattern and on its neighbours. */
  learn(assignment: Assignment): void {
    const flips = new Map<number, number>();
    const { variables } = this.simulator;
    for (let lane = 1; lane < 32 * WORDS; lane++) {
      const key = variables[this.random.below(variables.length)] * WORDS + (lane >> 5);
      flips.set(key, (flips.get(key) ?? 0) | (1 << lane));
    }
    this.refine((node, word) => -Number(assignment(node)) ^ (flips.get(node * WORDS + word) ?? 0));
  }

  private refine(bits: (variable: number, word: number) => number): void {
    const { simulator, leaders, followers } = this;
    for (const node of simulator.variables)
      for (let word = 0; word < WORDS; word++) simulator.set(node, word, bits(node, word));
    simulator.run();
    const splinters = new Map<number, Literal>();
    let kept = 0;
    for (let k = 0; k < followers.length; k++) {
      const node = followers[k];
      if (!simulator.agree(node * 2, leaders[node])) {
        const literal = node * 2 + (leaders[node] & 1);
        let hash = leaders[node] >> 1;
        for (let word = 0; word < WORDS; word++)
          hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + simulator.get(literal, word);
        const first = splinters.get(hash >> 1);
        leaders[node] = first === undefined ? node * 2 : first ^ (literal & 1);
        if (first === undefined) {
          splinters.set(hash >> 1, literal);
          continue;
        }
      }
      followers[kept++] = node;
    }
    this.followers = followers.subarray(0, kept);
  }
}

/** A formula into which another is copied with equivalent nodes merged, and a solver for it. */
class Sweep {
  readonly formula = new Formula();
  private readonly copies: Int32Array;
  private session: Session | undefined;
  private calls = 0;

  constructor(
    private readonly run: Run,
    private readonly from: Formula,
  ) {
    this.copies = new Int32Array(from.size);
  }

  copyOf(literal: Literal): Literal {
    return this.copies[literal >> 1] ^ (literal & 1);
  }

  /** Copies a node whose operands are copied. */
  add(node: number): void {
    const { from, formula } = this;
    this.copies[node] = from.isAnd(node)
      ? formula.and(this.copyOf(from.left[node]), this.copyOf(from.right[node]))
      : formula.variable();
  }

  /** Merges a node into a literal if they can be seen to be equal without a solver. */
  mergeLocally(node: number, into: Literal): boolean {
    const [a, b] = [this.copyOf(node * 2), this.copyOf(into)];
    const isEqual = a === b || areLocallyEqual(this.formula, a, b);
    if (isEqual) this.copies[node] = b;
    return isEqual;
  }

  /** Merges a node into a literal if they are equal. Otherwise gives a pattern that parts them, if it can. */
  async merge(node: number, into: Literal, conflicts: number): Promise<Assignment | 'merged' | 'unknown'> {
    const [a, b] = [this.copyOf(node * 2), this.copyOf(into)];
    if (a === b) return 'merged';
    if (!this.session || (++this.calls > MOST_CALLS && this.session.variables > MOST_VARIABLES)) {
      this.close();
      this.session = await Session.open(this.formula, this.run.settings);
      this.calls = 0;
    }
    for (const sign of [0, 1]) {
      if ((b ^ 1 ^ sign) === FALSE) continue;
      const outcome = await this.session.satisfy([a ^ sign, b ^ 1 ^ sign], conflicts);
      if (outcome.status === 'satisfiable')
        return (variable) => this.copies[variable] !== 0 && outcome.assignment(this.copies[variable] >> 1);
      if (outcome.status === 'unknown') {
        giveUpIfBroken(outcome);
        return 'unknown';
      }
      this.session.learn(a ^ sign ^ 1, b ^ sign);
    }
    this.copies[node] = b;
    return 'merged';
  }

  close(): void {
    this.session?.close();
  }
}

/**
 * Whether the circuit equals the function on stable inputs, by SAT sweeping: nodes that simulate alike are
 * proved equal and merged from the inputs up, so that two similar netlists collapse into one.
 */
export async function* proveEquivalence(run: Run, plan: ThreeCopy): Steps {
  const { skeleton, board } = run;
  const open = (): [number, Literal][] => [...plan.unequal].filter(([goal]) => board.isOpen(goal));
  for (let conflicts = FIRST_CONFLICTS; open().length > 0; conflicts *= 8) {
    const roots = open().map(([, literal]) => literal);
    const cone = skeleton.formula.cone(roots);
    const candidates = new Candidates(skeleton.formula, roots, cone);
    const sweep = new Sweep(run, skeleton.formula);
    try {
      for (const node of cone) {
        sweep.add(node);
        for (
          let leader = -1;
          leader !== candidates.leaders[node] && candidates.leaders[node] >> 1 !== node;
        ) {
          leader = candidates.leaders[node];
          if (sweep.mergeLocally(node, leader)) break;
          const outcome = await sweep.merge(node, leader, conflicts);
          if (typeof outcome === 'function') candidates.learn(outcome);

          yield outcome !== 'unknown';
        }
        if (node % NODES_A_STEP === 0) yield true;
      }
      for (const [goal, literal] of open()) {
        const outcome = await sweep.merge(literal >> 1, FALSE ^ (literal & 1), 10 * conflicts);
        if (outcome === 'merged') plan.equal(goal, ENGINE);
        else if (outcome !== 'unknown') board.refute(goal, ENGINE, skeleton.witness(outcome), true);
        yield;
      }
    } finally {
      sweep.close();
    }
  }
}
