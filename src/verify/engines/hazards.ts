import type { EncodedInput, Problem } from '../../encode/problem.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { Copier, Formula, constant, evaluator, type Assignment } from '../../logic/formula.js';
import { M, TRITS, type Trit } from '../../model/trit.js';
import { giveUpIfBroken, type Run } from '../run.js';
import { Session } from '../session.js';
import type { Rail, ThreeCopy } from '../three-copy.js';

const ENGINE = 'sat';
const FIRST_CONFLICTS = 1000;
/** Rails that are asked about in one call. */
const BATCH = 64;
/** A solver is replaced once it has this many times the variables that its first pivot needed. */
const GROWTH = 3;
const SMALL_SOLVER = 2000;

/** A solver with the copies for some pivots. They share whatever the pivot does not reach. */
class Copies {
  private readonly variables = new Map<number, Literal>();
  private firstSize = 0;

  constructor(
    private readonly problem: Problem,
    private readonly inputOf: ReadonlyMap<number, EncodedInput>,
    readonly session: Session,
  ) {}

  /** Whether the solver has so much in it that a fresh one would be faster. */
  isSpent(): boolean {
    this.firstSize ||= this.session.variables;
    return this.session.variables > SMALL_SOLVER + GROWTH * this.firstSize;
  }

  /** Copies with the pivot at 0, at 1 and at M. */
  at(pivot: number): Copier[] {
    const { variables, patterns } = this.problem.inputs[pivot];
    return TRITS.map((value) =>
      this.copier((node) => {
        const k = variables.indexOf(node * 2);
        return k < 0 ? this.variable(node) : constant(patterns[value][k]);
      }),
    );
  }

  input(assignment: Assignment, pivot: number): Trit[] {
    const zero = (node: number): boolean => {
      const input = this.inputOf.get(node);
      return input?.patterns[0][input.variables.indexOf(node * 2)] === 1;
    };
    const { input } = this.problem.witness((node) => {
      const copy = this.variables.get(node);
      return copy === undefined ? zero(node) : assignment(copy >> 1);
    });
    return input.with(pivot, M);
  }

  private copier(leaf: (node: number) => Literal): Copier {
    return new Copier(this.problem.formula, this.session.formula, leaf);
  }

  private variable(node: number): Literal {
    if (!this.variables.has(node)) {
      const { variables, valid } = this.inputOf.get(node) as EncodedInput;
      for (const variable of variables) this.variables.set(variable >> 1, this.session.formula.variable());
      this.session.require(this.small(valid));
    }
    return this.variables.get(node) as Literal;
  }

  /** Copies a literal of a few gates, for which a copier's table would cost too much. */
  private small(literal: Literal): Literal {
    const { formula } = this.problem;
    const node = literal >> 1;
    if (node === 0) return literal;
    const copy = formula.isAnd(node)
      ? this.session.formula.and(this.small(formula.left[node]), this.small(formula.right[node]))
      : this.variable(node);
    return copy ^ (literal & 1);
  }
}

/** Asks, pivot by pivot and under growing budgets, whether any rail has a hazard there. */
export async function* findHazards(run: Run, plan: ThreeCopy): AsyncGenerator<void, void> {
  const { problem, board } = run;
  const { cleared } = board.marks;
  const inputOf = new Map(
    problem.inputs.flatMap((input) => input.variables.map((v) => [v >> 1, input] as const)),
  );
  const waiting = problem.inputs.map((): Rail[] => []);
  for (const rail of plan.rails)
    if (board.isOpen(rail.goal)) for (const pivot of rail.pivots) waiting[pivot].push(rail);
  let copies: Copies | undefined;

  /** Returns the rails that are still in doubt. */
  async function* examine(pivot: number, rails: Rail[], conflicts: number): AsyncGenerator<void, Rail[]> {
    if (copies?.isSpent() !== false) {
      copies?.session.close();
      copies = new Copies(problem, inputOf, await Session.open(new Formula(), run.settings));
    }
    const { session } = copies;
    const { formula } = session;
    const [at0, at1, atM] = copies.at(pivot);
    const allowed = atM.copy(problem.assumed);
    const hazardOf = ({ literal }: Rail): Literal =>
      allowed === FALSE
        ? FALSE
        : formula.and(formula.and(at0.copy(literal), at1.copy(literal)), atM.copy(literal) ^ 1);
    const batches = Array.from({ length: Math.ceil(rails.length / BATCH) }, (_, k) =>
      rails.slice(k * BATCH, (k + 1) * BATCH),
    );
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      const open = batch.filter(({ goal }) => board.isOpen(goal));
      const hazards = open.map(hazardOf);
      const any = formula.any(hazards);
      const outcome = any === FALSE ? undefined : await session.satisfy([allowed, any], conflicts);
      if (outcome?.status === 'satisfiable') {
        const holds = evaluator(formula, outcome.assignment);
        const found = open.filter((_, k) => holds(hazards[k]));
        const input = copies.input(outcome.assignment, pivot);
        for (const rail of found) await plan.hazard(rail, [...input], ENGINE);
        batches.unshift(open.filter((rail) => !found.includes(rail)));
      } else if (outcome?.status === 'unknown') {
        giveUpIfBroken(outcome);
        const half = open.length >> 1;
        if (half === 0) return [...batches.flat(), ...open];
        batches.unshift(open.slice(0, half), open.slice(half));
      } else for (const rail of open) plan.clear(rail, ENGINE);
      yield;
    }
    return [];
  }

  try {
    let pivots = run.rotated(Array.from(waiting.keys()));
    for (let conflicts = FIRST_CONFLICTS; pivots.length > 0; conflicts *= 4) {
      for (const pivot of pivots) {
        const isCleared = Atomics.load(cleared, pivot) === 1;
        const rails = waiting[pivot].splice(0).filter(({ goal }) => board.isOpen(goal));
        if (isCleared) for (const rail of rails) plan.clear(rail, ENGINE);
        if (isCleared || rails.length === 0) continue;
        waiting[pivot] = yield* examine(pivot, rails, conflicts);
        yield;
        if (waiting[pivot].length === 0) Atomics.store(cleared, pivot, 1);
      }
      pivots = pivots.filter((pivot) => waiting[pivot].length > 0);
    }
  } finally {
    copies?.session.close();
  }
}
