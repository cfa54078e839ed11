import type { Claim } from '../model/claim.js';
import { InternalError } from '../model/errors.js';
import type { Counterexample } from '../model/result.js';
import type { Method } from './settings.js';

/** The choices that make one route to a verdict differ from another. */
export type Route = Pick<Method, 'engine' | 'solver' | 'encoding'>;

/** Two routes to one verdict differ. Checking `claim` by each of them reproduces it. */
export class Disagreement extends InternalError {
  override readonly name = 'Disagreement';

  constructor(
    message: string,
    readonly claim: Claim & { readonly kind: 'implements' },
    readonly proving: Route,
    readonly refuting: Route,
    /** Absent if the second route found no fault in the gates, only in a step of a proof by composition. */
    readonly counterexample?: Counterexample,
  ) {
    super(message);
  }
}
