import type { Budget, NoAnswer, SolverFactory } from '../../solvers/solver.js';
import { Attempt, type Outcome } from './attempt.js';
import { requireCanonical } from './canonical.js';
import type { Demand } from './demands.js';
import type { Examiner } from './examiner.js';
import { NO_PREFIX, forcedPrefix, type Prefix } from './forced.js';
import { RULES } from './network.js';
import { MOST_CHOICES, chain, limitDepth, limitInverters } from './shapes.js';
import { Sketch } from './sketch.js';

export const TOO_LARGE: NoAnswer = {
  status: 'unknown',
  cause: 'memory',
  reason: 'too large for an exact search',
};

/** A refutation needs most of so few inputs anyway, so they do not wait for a candidate that fails them. */
const FEW_ROWS = 48;

/** Refutes one size after another, from below. The first circuit that it finds is therefore a cheapest one. */
export class Ladder {
  /** Conflicts that the size at `lowerBound` has been given without being refuted. */
  conflicts = 0;
  private readonly prefix: Prefix;
  private readonly needed: Set<Demand>;
  /** Where inverters count, a size is refuted one share of inverters at a time. */
  private inverters = 0;
  private attempt: Attempt | undefined;

  /** No correct circuit within `maxDepth` may be smaller than `refutedBelow`. */
  constructor(
    private readonly examiner: Examiner,
    private readonly solver: SolverFactory,
    private readonly maxDepth: number,
    private refutedBelow: number,
  ) {
    this.prefix = examiner.isSmall
      ? forcedPrefix(examiner.lanes, examiner.basis, maxDepth < Infinity)
      : NO_PREFIX;
    const { demands } = examiner.lanes;
    this.needed = new Set(new Set(demands.map(({ x }) => x.join(''))).size <= FEW_ROWS ? demands : []);
  }

  get lowerBound(): number {
    return Math.max(this.refutedBelow, this.fewestGates);
  }

  /** Works on the size at `lowerBound`. After `refuted` that bound, or the share of inverters, is higher. */
  async step(budget: Budget): Promise<Outcome> {
    if (this.lowerBound > this.refutedBelow) this.raise(this.lowerBound);
    const { spec, basis } = this.examiner;
    const gates = this.refutedBelow - this.inverters;
    if (gates * (spec.inputs.length + gates) > MOST_CHOICES) return TOO_LARGE;
    const outcome = await (this.attempt ??= this.attemptAt(gates)).resume(budget);
    if (outcome.status === 'unknown') this.conflicts += budget.conflicts ?? 0;
    if (outcome.status !== 'refuted') return outcome;
    this.close();
    // Each input and each gate has at most one inverter.
    const mostInverters = RULES[basis].inverter * (spec.inputs.length + gates - 1);
    if (++this.inverters > mostInverters || gates <= this.fewestGates) this.raise(this.refutedBelow + 1);
    return outcome;
  }

  close(): void {
    this.attempt?.close();
    this.attempt = undefined;
  }

  private get fewestGates(): number {
    return Math.max(this.examiner.fewestGates, this.prefix.gates.length);
  }

  private raise(lowerBound: number): void {
    this.close();
    [this.refutedBelow, this.inverters, this.conflicts] = [lowerBound, 0, 0];
  }

  private attemptAt(gates: number): Attempt {
    const { spec, basis, supports, symmetries } = this.examiner;
    const shape = chain(spec.inputs.length, gates, spec.outputs.length);
    const sketch = new Sketch(this.solver, basis, shape);
    const depthMatters = this.maxDepth < this.refutedBelow;
    if (depthMatters) limitDepth(sketch, this.maxDepth);
    if (RULES[basis].inverter > 0) limitInverters(sketch, this.inverters);
    const essential = new Set(supports.flatMap((support) => [...support]));
    requireCanonical(sketch, { essential, symmetries, prefix: this.prefix, depthMatters });
    return new Attempt(sketch, this.examiner, this.needed);
  }
}
