import type { Literal } from './aig.js';
import { Bdd, OutOfNodes } from './bdd.js';
import { Levels, orderedDiagrams, type Diagrams, type Order } from './diagrams.js';
import type { Formula } from './formula.js';
import { Fuel } from './fuel.js';
import { structuralOrders } from './orders.js';
import { sift } from './sifting.js';

const PROBE_NODES = 1 << 21;
const LONGEST_TURN = 400_000;
/** Fuel for each node of the formula that a structural order gets before reordering joins the race. */
const PATIENCE = 600;
/** The part of the leader's fuel that an order gets however far behind it is. */
const LEAST_SHARE = 1 / 12;

/** An attempt to build the diagrams of all roots in one order. */
export class Probe {
  readonly levels: Levels;
  readonly diagrams: Diagrams;
  readonly fuel = new Fuel();
  /** How many of the roots are built. */
  private done = 0;
  failed = false;
  /** Whether at the pace of the last turn the rest would take no more than a few times the fuel so far. */
  promising = true;

  constructor(
    formula: Formula,
    private readonly roots: readonly Literal[],
    order: Order,
  ) {
    this.levels = new Levels(order);
    this.diagrams = orderedDiagrams(formula, new Bdd(this.fuel, PROBE_NODES), this.levels, roots);
  }

  get finished(): boolean {
    return this.done === this.roots.length;
  }

  get built(): number {
    return this.diagrams.tally.built;
  }

  advance(amount: number): void {
    const before = this.built;
    try {
      this.fuel.run(amount, () => {
        for (; !this.finished; this.done++) this.diagrams.edgeOf(this.roots[this.done]);
      });
    } catch (error) {
      if (!(error instanceof OutOfNodes)) throw error;
      this.failed = true;
    }
    const rest = (amount * (this.diagrams.tally.needed - this.built)) / (this.built - before);
    this.promising = rest < 8 * (this.fuel.used + LONGEST_TURN);
  }
}

/** Each step is either an amount of work just done, in units of fuel, or a probe that has finished. */
export type Search = Generator<number | Probe, void>;

/**
 * Finds orders in which the roots have small diagrams, the cheapest first. The structural orders race, and the
 * further one has come the more fuel it gets. When none wins soon, or the winner was not good enough for the
 * caller, reordering joins in. `outlook` tells whether the leader seems near its end.
 */
export function* searchOrders(
  formula: Formula,
  roots: readonly Literal[],
  outlook = { promising: true },
): Search {
  const size = formula.cone(roots).length;
  const turn = Math.min(LONGEST_TURN, 200 + 30 * size);
  let racing: Probe[] = [];
  for (const order of structuralOrders(formula, roots)) {
    const probe = new Probe(formula, roots, order);
    probe.advance(turn);
    if (!probe.finished) racing.push(probe);
    outlook.promising = racing.some(({ promising }) => promising);
    yield probe.finished ? probe : turn;
  }
  let reordering: Search | undefined;
  let reordered = false;
  for (let spent = turn; racing.length > 0 || !reordered; spent += turn) {
    const furthest = Math.max(1, ...racing.map(({ built }) => built));
    let round = 0;
    for (const probe of racing) {
      const share = Math.ceil(turn * Math.max(LEAST_SHARE, (probe.built / furthest) ** 4));
      const leads = probe.built === furthest;
      probe.advance(share);
      if (leads) outlook.promising = probe.promising;
      round += share;
      yield share;
    }
    const finished = racing.filter((probe) => probe.finished).sort((a, b) => a.fuel.used - b.fuel.used);
    yield* finished;
    const leader = finished[0] ?? racing.toSorted((a, b) => b.built - a.built)[0];
    racing = racing.filter((probe) => !probe.finished && !probe.failed);
    if (racing.length === 0 || spent > PATIENCE * size)
      reordering ??= reorder(
        formula,
        roots,
        leader?.levels.order ?? structuralOrders(formula, roots)[0],
        turn,
      );
    for (let share = Math.max(turn, round); reordering && !reordered && share > 0;) {
      const step = reordering.next();
      if (step.done) reordered = true;
      else {
        share -= step.value instanceof Probe ? 0 : step.value;
        yield step.value;
      }
    }
  }
}

/** Builds until the diagrams pass a bound, sifts what there is, and starts again in the better order. */
function* reorder(formula: Formula, roots: readonly Literal[], order: Order, turn: number): Search {
  for (let bound = 4000, polished = false; ; bound *= 2) {
    const probe = new Probe(formula, roots, order);
    const { bdd } = probe.diagrams;
    const step = Math.min(turn, bound);
    while (!probe.finished && !probe.failed && (polished || bdd.count < bound)) {
      probe.advance(step);
      yield step;
    }
    if (probe.failed) return;
    if (polished) return yield probe;
    const known = probe.levels.order;
    order = (yield* sift(bdd, probe.diagrams.frontier(), known.length)).map((level) => known[level]);
    polished = probe.finished;
  }
}

/** The first order that a search finds within the given fuel, with its diagrams. */
export function findOrder(formula: Formula, roots: readonly Literal[], amount: number): Probe | undefined {
  for (const step of searchOrders(formula, roots)) {
    if (step instanceof Probe) return step;
    if ((amount -= step) < 0) break;
  }
  return undefined;
}
