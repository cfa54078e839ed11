import { asCircuit } from '../jobs/design.js';
import { settingsOf, type Effort } from '../jobs/effort.js';
import type { Assignment } from '../jobs/inputs.js';
import { simulateBetween, simulateCircuit, type Stimulus } from '../jobs/simulate.js';
import { InputError } from '../model/errors.js';
import type { Pivoted, Simulation } from '../model/result.js';
import { modelOf, type Source } from './design.js';
import {
  EFFORT_RULES,
  frozen,
  GIVEN,
  LOAD_RULES,
  MASK_RULES,
  oneOf,
  validated,
  type Rules,
} from './values.js';

interface CommonOptions extends Stimulus, Pick<Effort, 'timeout' | 'signal'> {}

export interface SimulateOptions extends CommonOptions {
  readonly input?: Assignment;
}

export interface PivotOptions extends CommonOptions {
  readonly from: Assignment;
  readonly to: Assignment;
}

const { timeout, signal } = EFFORT_RULES;
const RULES: Rules = {
  input: GIVEN,
  from: GIVEN,
  to: GIVEN,
  default: oneOf(['0', '1', 'M']),
  timeout,
  signal,
};

/** Between two inputs with disjoint outputs: a pivotal sequence, and an execution that ends in an M. */
export function simulate(source: Source, options: PivotOptions): Promise<Pivoted>;
/** Every outcome of one input, and one execution. */
export function simulate(source: Source, options?: SimulateOptions): Promise<Simulation>;
export async function simulate(
  source: Source,
  options: SimulateOptions & Partial<PivotOptions> = {},
): Promise<Simulation> {
  const { input, from, to } = validated(options, RULES, LOAD_RULES, MASK_RULES);
  const settings = await settingsOf(options);
  const circuit = asCircuit(await modelOf(source, options), 'be simulated');
  if (from === undefined && to === undefined)
    return frozen((await simulateCircuit(circuit, input ?? {}, options, settings)).result);
  if (from === undefined || to === undefined || input !== undefined)
    throw new InputError("give either 'input', or both 'from' and 'to'");
  return frozen((await simulateBetween(circuit, [from, to], options)).result);
}
