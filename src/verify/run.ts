import { goalsOf, type Goal } from '../encode/goals.js';
import { Problem, type Task } from '../encode/problem.js';
import { RAILS } from '../encode/rails.js';
import { isOver, type NoAnswer } from '../solvers/solver.js';
import { Board, sharedMarks, type Decision, type SharedMarks } from './board.js';
import type { Settings } from './settings.js';

/** Thrown by an engine that can do no more. Its message joins the reason of an "unknown". */
export class GivenUp extends Error {}

/** Returns if the solver only needs more conflicts or time, which the scheduler decides on. */
export function giveUpIfBroken({ cause, reason }: NoAnswer): void {
  if (cause === 'memory' || cause === 'failure') throw new GivenUp(reason);
}

/**
 * An engine's work. It yields after some milliseconds' worth, and ends when it has nothing more to offer. It
 * yields `true` while it is well on its way, though it may have decided nothing yet.
 */
export type Steps = Generator<unknown, void> | AsyncGenerator<unknown, void>;

/** A worker thread's place in a check. The threads begin at different goals, so as to share the work. */
export interface Lane {
  readonly index: number;
  readonly count: number;
  readonly marks: SharedMarks;
  readonly publish: (decision: Decision) => void;
}

/** What the engines of one thread share. */
export class Run {
  readonly goals: readonly Goal[];
  readonly board: Board;
  private ternary: Problem | undefined;
  private boolean: Problem | undefined;

  constructor(
    readonly task: Task,
    readonly settings: Settings,
    readonly lane?: Lane,
  ) {
    this.goals = goalsOf(task.spec);
    const marks = lane?.marks ?? sharedMarks(this.goals.length, task.machine.inputs.length);
    this.board = new Board(settings.eachOutput, marks, lane?.publish);
  }

  get problem(): Problem {
    return (this.ternary ??= new Problem(this.task, { rails: RAILS[this.settings.encoding.rails] }));
  }

  /** The same task on stable inputs only. */
  get skeleton(): Problem {
    return (this.boolean ??= new Problem(this.task, { inputs: 'stable' }));
  }

  get over(): boolean {
    return this.board.finished || isOver(this.settings);
  }

  /** The items in the order in which this thread should take them. */
  rotated<T>(items: readonly T[]): T[] {
    const start = this.lane ? Math.floor((items.length * this.lane.index) / this.lane.count) : 0;
    return [...items.slice(start), ...items.slice(0, start)];
  }
}
