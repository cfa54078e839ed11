import { setImmediate as nextTurn } from 'node:timers/promises';
import { loadHeap, type Heap } from './cadical-heap.js';
import {
  OUT_OF_CONFLICTS,
  OUT_OF_TIME,
  UNSATISFIABLE,
  isOver,
  type Answer,
  type Budget,
  type Solver,
  type SolverFactory,
  type Tuning,
} from './solver.js';

/** Milliseconds between turns of the event loop, while a signal may be waiting for one. */
const SLICE = 200;
/** Resuming costs time in step with the formula, so a large one gets a millisecond more for each of these. */
const LITERALS_PER_MILLISECOND = 10_000;
const LARGEST_INTEGER = 2 ** 31 - 1;
/** A module never gives memory back, so one that has grown past this is dropped with its last solver. */
const KEPT_BYTES = 256 * 2 ** 20;

/** The module for new solvers, and its successor while that is loading. */
let shared: Heap | undefined;
let loading: Promise<Heap> | undefined;
let lastTurn = 0;

async function sharedHeap(): Promise<Heap> {
  if (shared && !shared.fault) return shared;
  loading ??= loadHeap().finally(() => (loading = undefined));
  return (shared = await loading);
}

class CadicalSolver implements Solver {
  private heap: Heap | undefined;
  private pointer = 0;
  /** Clauses, each ended by 0, that came while there was no module to take them. */
  private waiting: number[] = [];
  private literals = 0;
  private hasModel = false;
  private closed = false;

  constructor(private readonly tuning: Tuning) {
    if (shared && !shared.fault) this.attach(shared);
  }

  addClause(literals: readonly number[]): void {
    const { heap, pointer } = this;
    this.hasModel = false;
    this.literals += literals.length;
    if (!heap) {
      for (const literal of literals) this.waiting.push(literal);
      this.waiting.push(0);
    } else if (!heap.fault) {
      try {
        for (let i = 0; i < literals.length; i++) heap.add(pointer, literals[i]);
        heap.add(pointer, 0);
      } catch (error) {
        heap.fail(error);
      }
    }
  }

  async solve(assumptions: readonly number[] = [], budget: Budget = {}): Promise<Answer> {
    const { deadline = Infinity, signal } = budget;
    const heap = this.heap ?? this.attach(await sharedHeap());
    let conflicts = budget.conflicts ?? Infinity;
    this.hasModel = false;
    for (let resumed = false; ; resumed = true) {
      if (signal && Date.now() - lastTurn >= SLICE) {
        await nextTurn();
        lastTurn = Date.now();
      }
      if (heap.fault) return heap.fault;
      if (this.closed || isOver(budget)) return OUT_OF_TIME;
      const pause = signal ? Date.now() + SLICE + this.literals / LITERALS_PER_MILLISECOND : Infinity;
      heap.stopAt = Math.min(deadline, pause);
      heap.learned = 0;
      try {
        const answer = this.run(heap, assumptions, conflicts, resumed);
        if (answer) return answer;
      } catch (error) {
        return heap.fail(error);
      }
      conflicts -= heap.learned;
      if (Date.now() < heap.stopAt || conflicts <= 0) return OUT_OF_CONFLICTS;
    }
  }

  close(): void {
    const { heap, pointer } = this;
    [this.heap, this.closed, this.hasModel, this.waiting] = [undefined, true, false, []];
    if (!heap) return;
    if (!heap.fault) heap.release(pointer);
    if (--heap.solvers === 0 && heap === shared && heap.bytes() > KEPT_BYTES) shared = undefined;
  }

  private attach(heap: Heap): Heap {
    if (this.closed) return heap;
    this.heap = heap;
    heap.solvers++;
    try {
      this.pointer = heap.create(this.tuning);
      for (const literal of this.waiting) heap.add(this.pointer, literal);
    } catch (error) {
      heap.fail(error);
    }
    this.waiting = [];
    return heap;
  }

  /** CaDiCaL does not tell how many conflicts it has used, so a resumed call counts learned clauses. */
  private run(
    heap: Heap,
    assumptions: readonly number[],
    conflicts: number,
    resumed: boolean,
  ): Answer | undefined {
    const { pointer } = this;
    const limited = conflicts <= LARGEST_INTEGER;
    if (limited) heap.limitConflicts(pointer, Math.max(0, conflicts));
    if (limited && resumed) heap.countLearned(pointer, true);
    for (let i = 0; i < assumptions.length; i++) heap.assume(pointer, assumptions[i]);
    const status = heap.solve(pointer);
    if (limited && resumed) heap.countLearned(pointer, false);
    if (status !== 10) return status === 20 ? UNSATISFIABLE : undefined;
    this.hasModel = true;
    return { status: 'satisfiable', value: this.value };
  }

  /** CaDiCaL aborts the whole module when asked for a value that it does not have. */
  private readonly value = (variable: number): boolean => {
    if (!this.hasModel || !this.heap) throw new Error('a model was read after its solver had moved on');
    return this.heap.value(this.pointer, variable) > 0;
  };
}

export async function loadCadical(): Promise<SolverFactory> {
  await sharedHeap();
  return (tuning = {}) => new CadicalSolver(tuning);
}
