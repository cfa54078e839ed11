import { GivenUp, type Run, type Steps } from '../run.js';

export function solveSmt(run: Run): Steps {
  throw new GivenUp(`the ${run.settings.engine} engine is not available`);
}
