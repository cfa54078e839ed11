import { setImmediate as nextTurn } from 'node:timers/promises';
import { GivenUp, type Run } from './run.js';
import type { Contender } from './strategy.js';

/** Milliseconds between turns of the event loop, in which signals and workers are heard. */
export const BREATH = 40;
/** The part of its time that an engine is let off when the time led to a decision. */
const REWARD = 0.75;
/** How many times its usual share an engine gets while it is well on its way. */
const FAVOUR = 10;

export const isOutOfMemory = (error: unknown): boolean =>
  error instanceof RangeError &&
  /allocation failed|invalid (typed )?array length|maximum size/i.test(error.message);

/**
 * Shares the thread's time among the engines, so that no engine's bad case stalls the rest, until the goals are
 * decided or the time is up. Returns the reasons of the engines that gave up. `onBreath` hears the milliseconds
 * of all steps so far, and of those that neither decided nor promised anything.
 */
export async function schedule(
  run: Run,
  contenders: readonly Contender[],
  onBreath?: (times: { readonly all: number; readonly stuck: number }) => Promise<void>,
): Promise<string[]> {
  const accounts = contenders.map(({ steps, weight, delay = 0 }) => ({
    steps,
    weight,
    debt: delay,
    fruitless: 0,
  }));
  const reasons: string[] = [];
  const times = { all: 0, stuck: 0 };
  let breathed = performance.now();
  try {
    while (accounts.length > 0 && !run.over) {
      const account = accounts.reduce((least, other) => (other.debt < least.debt ? other : least));
      const [started, decided] = [performance.now(), run.board.decisions.size];
      let step: IteratorResult<unknown> | undefined;
      try {
        step = await account.steps.next();
      } catch (error) {
        if (!(error instanceof GivenUp) && !isOutOfMemory(error)) throw error;
        reasons.push(error instanceof GivenUp ? error.message : 'out of memory');
      }
      if (!step || step.done) accounts.splice(accounts.indexOf(account), 1);
      const now = performance.now();
      const charge = (now - started) / account.weight / (step?.value === true ? FAVOUR : 1);
      account.debt += charge;
      account.fruitless += charge;
      times.all += now - started;
      if (run.board.decisions.size > decided) {
        account.debt -= REWARD * account.fruitless;
        account.fruitless = 0;
      } else if (step?.value !== true) times.stuck += now - started;
      if (now - breathed < BREATH) continue;
      await onBreath?.(times);
      await nextTurn();
      breathed = performance.now();
    }
  } finally {
    for (const { steps } of accounts) await steps.return();
  }
  return reasons;
}
