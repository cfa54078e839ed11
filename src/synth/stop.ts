import { setImmediate as nextTurn } from 'node:timers/promises';
import { OutOfNodes } from '../logic/bdd.js';
import { isOver } from '../solvers/solver.js';
import { BREATH, isOutOfMemory } from '../verify/schedule.js';
import { stopReason, type Settings } from '../verify/settings.js';

/** Ends work that cannot go on. Its message is the reason of an "unknown". */
export class Stopped extends Error {}

/** Ends one method, which has used up its share of effort. Another may do better. */
export class TooLarge extends Stopped {}

let breathed = performance.now();

/** Stops the work if its time is up. */
export async function breathe(settings: Settings): Promise<void> {
  if (performance.now() - breathed > BREATH) {
    await nextTurn();
    breathed = performance.now();
  }
  if (isOver(settings)) throw new Stopped(stopReason(settings));
}

export async function unlessTooLarge<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TooLarge || error instanceof OutOfNodes) return undefined;
    throw error;
  }
}

/** Why the work that threw `error` has no answer. An error of any other kind is thrown on. */
export function reasonOf(error: unknown): string {
  if (error instanceof Stopped) return error.message;
  if (error instanceof OutOfNodes) return 'the diagrams ran out of nodes';
  if (isOutOfMemory(error)) return 'out of memory';
  throw error;
}
