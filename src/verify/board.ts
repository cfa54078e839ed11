import type { Witness } from '../encode/problem.js';
import { InternalError } from '../model/errors.js';

export type Decision = { readonly goal: number; readonly engine: string } & (
  | { readonly verdict: 'proved' }
  /** `minimal` says that settling any one M of the input is known to satisfy this goal. */
  | { readonly verdict: 'refuted'; readonly witness: Witness; readonly minimal: boolean }
);

/** What the threads of one check tell each other, one byte an item. Each byte only ever goes from 0 to 1. */
export interface SharedMarks {
  /** The goals that some thread has decided. */
  readonly decided: Uint8Array;
  /** The inputs at which no goal has a hazard, but for goals that were marked as decided before. */
  readonly cleared: Uint8Array;
}

export const sharedMarks = (goals: number, inputs: number): SharedMarks => ({
  decided: new Uint8Array(new SharedArrayBuffer(goals)),
  cleared: new Uint8Array(new SharedArrayBuffer(inputs)),
});

/** The decisions on the goals of one check, as one thread sees them. */
export class Board {
  readonly decisions = new Map<number, Decision>();
  private refuted = false;

  /** `publish` hears of each decision that this thread makes, before the goal is marked. */
  constructor(
    private readonly eachOutput: boolean,
    readonly marks: SharedMarks,
    private readonly publish?: (decision: Decision) => void,
  ) {}

  get finished(): boolean {
    return this.decisions.size === this.marks.decided.length || (this.refuted && !this.eachOutput);
  }

  isOpen(goal: number): boolean {
    return Atomics.load(this.marks.decided, goal) === 0;
  }

  open(): number[] {
    return Array.from(this.marks.decided.keys()).filter((goal) => this.isOpen(goal));
  }

  prove(goal: number, engine: string): void {
    this.decide({ goal, engine, verdict: 'proved' });
  }

  refute(goal: number, engine: string, witness: Witness, minimal = false): void {
    this.decide({ goal, engine, verdict: 'refuted', witness, minimal });
  }

  /** Takes note of a decision, which may be another thread's. */
  record(decision: Decision): void {
    const earlier = this.decisions.get(decision.goal);
    if (earlier && earlier.verdict !== decision.verdict)
      throw new InternalError(`${earlier.engine} and ${decision.engine} disagree on a goal`);
    if (!earlier) this.decisions.set(decision.goal, decision);
    this.refuted ||= decision.verdict === 'refuted';
  }

  private decide(decision: Decision): void {
    if (!this.isOpen(decision.goal)) return;
    this.record(decision);
    this.publish?.(decision);
    Atomics.store(this.marks.decided, decision.goal, 1);
  }
}
