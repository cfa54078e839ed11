import { FALSE, TRUE, grown } from './aig.js';
import type { Bdd, Edge } from './bdd.js';

/** What a projection is built from: edges of another diagram, literals of an AIG, or nets of a circuit. */
export interface ProjectionTarget {
  /** Whether the variable at this level is ever free. If not, `either` is not worked out. */
  isFree(level: number): boolean;
  /** The result at a variable, from the results where it is 0, where it is 1, and where it is free. */
  join(level: number, low: number, high: number, either: number): number;
}

/**
 * Whether a function holds somewhere in a cube, for all cubes at once, in one memoised pass: at a free
 * variable that is the same question for f₀ ∨ f₁. The results for the constants are 0 and 1.
 */
export class Projector {
  /** Each edge's result plus one, so that 0 means "not yet". Collecting garbage in either diagram voids it. */
  private results: Int32Array = Int32Array.of(FALSE + 1, TRUE + 1);

  constructor(
    private readonly bdd: Bdd,
    private readonly target: ProjectionTarget,
  ) {}

  project(root: Edge): number {
    const { bdd, target } = this;
    const stack = [root];
    while (stack.length > 0) {
      const edge = stack[stack.length - 1];
      if (this.known(edge) >= 0) {
        stack.pop();
        continue;
      }
      const low = this.known(bdd.low(edge));
      const high = this.known(bdd.high(edge));
      if (low < 0 || high < 0) {
        stack.push(low < 0 ? bdd.low(edge) : bdd.high(edge));
        continue;
      }
      const level = bdd.level(edge);
      const merged = target.isFree(level) ? bdd.or(bdd.low(edge), bdd.high(edge)) : FALSE;
      const either = this.known(merged);
      if (either < 0) stack.push(merged);
      else {
        this.results[edge] = target.join(level, low, high, either) + 1;
        bdd.fuel.spend(2);
      }
    }
    return this.known(root);
  }

  private known(edge: Edge): number {
    if (edge >= this.results.length) this.results = grown(this.results, this.bdd.edgeBound);
    return this.results[edge] - 1;
  }
}
