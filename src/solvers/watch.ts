import type { Budget } from './solver.js';

/** A longer delay makes `setTimeout` fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Calls `stop` at the deadline or on the signal. Returns a function that ends the watch. */
export function watch({ deadline = Infinity, signal }: Budget, stop: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const wait = (): void => {
    timer = setTimeout(
      () => (Date.now() >= deadline ? stop() : wait()),
      Math.min(deadline - Date.now(), LONGEST_DELAY),
    );
  };
  if (deadline < Infinity) wait();
  signal?.addEventListener('abort', stop);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  };
}

/** The milliseconds that stand in for a number of conflicts, on a back end that cannot count them. */
export const timeForConflicts = (conflicts = Infinity): number => 250 + conflicts / 10;
