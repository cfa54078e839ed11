import type { Signal } from '../encode/rails.js';
import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Bdd, type Edge } from '../logic/bdd.js';
import { Diagrams } from '../logic/diagrams.js';
import { Formula, constant } from '../logic/formula.js';
import { Fuel } from '../logic/fuel.js';
import { M, TRITS, type Trit, type Word } from '../model/trit.js';
import type { Settings } from '../verify/settings.js';
import { memoised, paired, unpaired } from './memoised.js';
import { TooLarge, breathe } from './stop.js';

/** Fuel between two looks at the clock. */
const TURN = 2_000_000;
/** A step of a memoised walk, in units of fuel. */
export const STEP = 25;

type Branches = readonly [at0: Edge, at1: Edge, atM: Edge];
type Mapping = (set: Edge) => Edge;

/**
 * Sets of ternary words, as decision diagrams. A signal has two levels: the first says 1, and failing that the
 * second says M. A Boolean function is a set that reads the first levels only. No garbage is collected, so an
 * edge holds for good.
 */
export class TritSets {
  readonly bdd = new Bdd(new Fuel());
  /** The fuel that `run` may still use. */
  allowance = Infinity;
  private readonly ranks: number[] = [];

  /** The Boolean function that holds at the resolutions of a set's words. */
  readonly resolutions = this.mapping((signal, at0, at1, atM) =>
    this.bdd.ite(this.is(signal, 1), this.bdd.or(at1, atM), this.bdd.or(at0, atM)),
  );

  /** The words all of whose resolutions a Boolean function holds at: where its closure is 1. */
  readonly implicants = this.mapping((signal, at0, at1) =>
    this.choice(signal, at0, at1, this.isNeverMeta(signal) ? FALSE : this.bdd.and(at0, at1)),
  );

  /**
   * `order` lists every signal, from the top down. Where `isNeverMeta` holds, `implicants` leaves out the words
   * that have an M there.
   */
  constructor(
    readonly order: readonly number[],
    private readonly settings: Settings,
    readonly isNeverMeta: (signal: number) => boolean = () => false,
  ) {
    order.forEach((signal, rank) => (this.ranks[signal] = rank));
  }

  /** The sets that some literals stand for. It must come first, because it may collect garbage. */
  async define(literals: (formula: Formula, signals: readonly Signal[]) => Literal[]): Promise<Edge[]> {
    const formula = new Formula();
    const variables = formula.variables(2 * this.order.length);
    const signals = this.ranks.map((rank) => {
      const [is1, flag] = [variables[2 * rank], variables[2 * rank + 1]];
      return { is0: formula.and(is1 ^ 1, flag ^ 1), is1 };
    });
    const roots = literals(formula, signals);
    const diagrams = new Diagrams(formula, this.bdd, (node) => this.bdd.variable(node - 1), roots);
    return this.each(roots, (root) => diagrams.edgeOf(root));
  }

  /** Work in slices, each of which starts it afresh and finds the earlier results in the caches. */
  async run<T>(work: () => T): Promise<T> {
    const { fuel } = this.bdd;
    for (let amount = TURN; ; amount += TURN / 4) {
      await breathe(this.settings);
      if (this.allowance <= 0) throw new TooLarge('the diagrams are too large');
      const before = fuel.used;
      try {
        const done = fuel.run(amount, () => [work()]);
        if (done) return done[0];
      } finally {
        this.allowance -= fuel.used - before;
        // A small step between two runs need not be metered.
        fuel.left = Infinity;
      }
    }
  }

  async each<Item, T>(items: readonly Item[], work: (item: Item, index: number) => T): Promise<T[]> {
    const results: T[] = [];
    for (const [index, item] of items.entries()) results.push(await this.run(() => work(item, index)));
    return results;
  }

  choice(signal: number, at0: Edge, at1: Edge, atM: Edge): Edge {
    const { bdd } = this;
    const level = 2 * this.ranks[signal];
    return bdd.ite(bdd.variable(level), at1, bdd.ite(bdd.variable(level + 1), atM, at0));
  }

  is(signal: number, value: Trit): Edge {
    return this.choice(signal, constant(value === 0), constant(value === 1), constant(value === M));
  }

  /** The first signal that a set reads. It is no constant. */
  top(set: Edge): number {
    return this.order[this.bdd.level(set) >> 1];
  }

  /** What is left of a set for each value of a signal, above which it reads none. */
  branches(set: Edge, signal: number): Branches {
    const { bdd } = this;
    const level = 2 * this.ranks[signal];
    const [rest, at1] = bdd.level(set) === level ? [bdd.low(set), bdd.high(set)] : [set, set];
    return bdd.level(rest) === level + 1 ? [bdd.low(rest), at1, bdd.high(rest)] : [rest, at1, rest];
  }

  /** Rebuilds sets from the bottom up. `join` must give `e` for three equal branches `e`. */
  mapping(join: (signal: number, ...branches: Branches) => Edge): Mapping {
    return memoised<Edge, Edge>(
      function* (this: TritSets, set: Edge): Generator<Edge, Edge, Edge> {
        if (set <= TRUE) return set;
        this.bdd.fuel.spend(STEP);
        const signal = this.top(set);
        const [at0, at1, atM] = this.branches(set, signal);
        return join(signal, yield at0, yield at1, yield atM);
      }.bind(this),
    );
  }

  /** Existential quantification. */
  forgetting(isForgotten: (signal: number) => boolean): Mapping {
    return this.mapping((signal, at0, at1, atM) =>
      isForgotten(signal) ? this.bdd.or(this.bdd.or(at0, at1), atM) : this.choice(signal, at0, at1, atM),
    );
  }

  /** The words all of whose partial resolutions at the given signals lie in a set. */
  resolving(resolves: (signal: number) => boolean): Mapping {
    return this.mapping((signal, at0, at1, atM) =>
      this.choice(signal, at0, at1, resolves(signal) ? this.bdd.and(this.bdd.and(at0, at1), atM) : atM),
    );
  }

  /** A Boolean function that holds at `on` and not at `off`. It skips each variable that it can, top first. */
  between(on: Edge, off: Edge): Edge {
    return on === (off ^ 1) ? on : this.separating(paired(on, off));
  }

  /** Res_M(x), as far as the given signals go. */
  cube(x: Word, signals: readonly number[] = this.order): Edge {
    return signals.reduceRight(
      (rest, signal) => (x[signal] === M ? rest : this.bdd.and(this.is(signal, x[signal]), rest)),
      TRUE,
    );
  }

  has(set: Edge, x: Word): boolean {
    while (set > TRUE) set = this.branches(set, this.top(set))[x[this.top(set)]];
    return set === TRUE;
  }

  /** A word of a set that is not empty. By default no M of it can be settled without leaving the set. */
  word(set: Edge, pick = (values: readonly Trit[]): Trit => values[0]): Trit[] {
    const x: Trit[] = this.order.map(() => 0);
    for (const signal of this.order) {
      const branches = this.branches(set, signal);
      x[signal] = pick(TRITS.filter((value) => branches[value] !== FALSE));
      set = branches[x[signal]];
    }
    return x;
  }

  /** The words of a set that reads only `signals`, given top first. They are 0 elsewhere. */
  *words(set: Edge, signals: readonly number[]): Generator<Trit[]> {
    const x: Trit[] = this.order.map(() => 0);
    const stack: [rest: Edge, depth: number, last: Trit][] = set === FALSE ? [] : [[set, 0, 0]];
    for (let entry = stack.pop(); entry; entry = stack.pop()) {
      const [rest, depth, last] = entry;
      if (depth > 0) x[signals[depth - 1]] = last;
      if (depth === signals.length) yield [...x];
      else {
        const branches = this.branches(rest, signals[depth]);
        for (const value of TRITS.toReversed())
          if (branches[value] !== FALSE) stack.push([branches[value], depth + 1, value]);
      }
    }
  }

  private readonly separating = memoised<number, Edge>(
    function* (this: TritSets, key: number): Generator<number, Edge, Edge> {
      const { bdd } = this;
      const [on, off] = unpaired(key);
      if (on === FALSE || off === FALSE) return constant(on !== FALSE);
      bdd.fuel.spend(STEP);
      const signal = this.top(bdd.level(on) < bdd.level(off) ? on : off);
      const [[on0, on1], [off0, off1]] = [this.branches(on, signal), this.branches(off, signal)];
      if (bdd.and(on0, off1) === FALSE && bdd.and(on1, off0) === FALSE)
        return yield paired(bdd.or(on0, on1), bdd.or(off0, off1));
      return bdd.ite(this.is(signal, 1), yield paired(on1, off1), yield paired(on0, off0));
    }.bind(this),
  );
}
