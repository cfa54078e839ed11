import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from './settings.js';

/**
 * Runs pieces of work side by side on this thread, each of which lets the event loop turn now and then. Each
 * starts when the one before has ended, or has run for `headStart` milliseconds. When one ends with `isDone`
 * true, or throws, the others are interrupted and awaited.
 */
export async function race(
  settings: Settings,
  runners: readonly ((settings: Settings) => Promise<void>)[],
  isDone: () => boolean,
  headStart: number,
): Promise<void> {
  const over = new AbortController();
  const signal = AbortSignal.any([over.signal, ...(settings.signal ? [settings.signal] : [])]);
  const failures: unknown[] = [];
  const running: Promise<void>[] = [];
  for (const runner of runners) {
    if (over.signal.aborted || isDone()) break;
    const ended = new AbortController();
    const end = (): void => {
      if (failures.length > 0 || isDone()) over.abort();
      ended.abort();
    };
    running.push(
      runner({ ...settings, signal })
        .catch((error: unknown) => void failures.push(error))
        .finally(end),
    );
    const patience = Math.max(0, Math.min(headStart, (settings.deadline - Date.now()) / 4));
    await sleep(patience, undefined, { signal: ended.signal }).catch(() => {});
  }
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
