import { OUT_OF_CONFLICTS, type Budget, type NoAnswer } from '../../solvers/solver.js';
import type { Demand } from './demands.js';
import type { Examiner } from './examiner.js';
import { tidy, type Network } from './network.js';
import type { Sketch } from './sketch.js';

export type Outcome =
  { readonly status: 'found'; readonly network: Network } | { readonly status: 'refuted' } | NoAnswer;

export const UNVERIFIED: NoAnswer = {
  status: 'unknown',
  cause: 'failure',
  reason: 'a candidate could not be verified',
};

/** Candidates in one turn, so that a long run of easy calls also gives way. */
const CANDIDATES = 50;
export const OUT_OF_CANDIDATES: NoAnswer = { ...OUT_OF_CONFLICTS };

/** One question to a solver, refined by counterexamples. It can be paused and taken up again. */
export class Attempt {
  /** `needed` holds the demands that earlier attempts could not do without. This one adds to it. */
  constructor(
    private readonly sketch: Sketch,
    private readonly examiner: Examiner,
    private readonly needed: Set<Demand>,
  ) {
    for (const demand of needed) sketch.require(demand);
  }

  async resume(budget: Budget): Promise<Outcome> {
    for (let turn = 0; turn < CANDIDATES; turn++) {
      const answer = await this.sketch.solver.solve([], budget);
      if (answer.status !== 'satisfiable')
        return answer.status === 'unknown' ? answer : { status: 'refuted' };
      const network = tidy(this.sketch.network(answer.value));
      const failures = await this.examiner.failures(network);
      if (failures === 'unknown') return UNVERIFIED;
      if (failures.length === 0) return { status: 'found', network };
      // Once its row is there, a further demand at the same input costs next to nothing.
      const { x } = failures[0];
      for (const demand of this.examiner.lanes.demands) {
        if (demand.x !== x) continue;
        this.needed.add(demand);
        this.sketch.require(demand);
      }
    }
    return OUT_OF_CANDIDATES;
  }

  close(): void {
    this.sketch.solver.close();
  }
}
