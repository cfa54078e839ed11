import { closedOver, closureValue, primeOf, type Point } from '../jobs/closure.js';
import type { LoadOptions } from '../jobs/design.js';
import { settingsOf, type Effort } from '../jobs/effort.js';
import type { ClosureValue, Prime } from '../model/synthesis.js';
import { primeImplicants } from '../synth/closure-sets.js';
import { breathe } from '../synth/stop.js';
import { modelOf, type Source } from './design.js';
import { EFFORT_RULES, frozen, GIVEN, LOAD_RULES, oneOf, validated } from './values.js';

export interface ClosureOptions extends Point, Effort {}

const { timeout, signal } = EFFORT_RULES;

/** The closure of a function, circuit or spec at one input, with the resolutions that witness each M. */
export async function closure(source: Source, options: ClosureOptions): Promise<ClosureValue> {
  validated(options, { input: GIVEN, default: oneOf(['0', '1', 'M']) }, LOAD_RULES, EFFORT_RULES);
  const settings = await settingsOf(options);
  return frozen(await closureValue(await modelOf(source, options), options, settings));
}

/** The prime implicants, output by output, as they are asked for. A list that cannot be finished throws. */
export async function* primes(
  source: Source,
  options: LoadOptions & Pick<Effort, 'timeout' | 'signal'> = {},
): AsyncGenerator<Prime, void> {
  const settings = await settingsOf(validated(options, { timeout, signal }, LOAD_RULES));
  const f = closedOver(await modelOf(source, options), options);
  for await (const { output, cubes } of primeImplicants(f, settings))
    for (const cube of cubes) {
      await breathe(settings);
      yield frozen(primeOf(f.inputs, output, cube));
    }
}
