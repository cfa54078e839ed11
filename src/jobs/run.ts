import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../model/errors.js';
import { portFinder } from '../model/ports.js';
import { isOver } from '../solvers/solver.js';
import type { CheckOptions } from '../verify/check.js';
import type { Settings } from '../verify/settings.js';
import { claimOf, runCheck, type Judged } from './check.js';
import type { Planned } from './plan.js';
import type { Shard } from './shard.js';

type Words = NonNullable<CheckOptions['precision']>;

/** For each check, those of the words that it has. Refuses a word that none has. */
async function wordsByCheck(plan: readonly Planned[], words: Words, settings: Settings): Promise<Words[]> {
  const outputs: (readonly string[])[] = [];
  for (const check of words.length > 0 ? plan : []) {
    const claim = await claimOf(check, settings);
    outputs.push(claim?.kind === 'implements' ? claim.spec.outputs : []);
  }
  const findAnywhere = portFinder([...new Set(outputs.flat())], 'output');
  if (!isOver(settings)) for (const { word } of words) findAnywhere(word);
  return outputs.map((names) => {
    const find = portFinder(names, 'output');
    return words.filter(({ word }) => {
      try {
        return find(word).length > 0;
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    });
  });
}

/** The results of a plan's checks, or of a shard's part of them, each as soon as it is there. */
export async function* runChecks(
  plan: readonly Planned[],
  settings: Settings,
  { crossCheck, precision = [], shard }: CheckOptions & { readonly shard?: Shard },
): AsyncGenerator<Judged> {
  const words = await wordsByCheck(plan, precision, settings);
  for (const [position, check] of plan.entries()) {
    // Short checks never wait for anything, and a signal is heard only between turns of the event loop.
    if (position > 0) await nextTurn();
    const options = { crossCheck, precision: words[position] };
    yield shard
      ? (await import('./share.js')).runShare(plan, position, shard, settings, options)
      : runCheck(check, settings, options);
  }
}
