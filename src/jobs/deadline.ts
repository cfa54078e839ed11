import { runInNewContext } from 'node:vm';

/** The time ran out before a design was read or built. */
export class OutOfTime extends Error {
  constructor() {
    super('out of time while reading');
  }
}

/** Milliseconds that reading always gets, so that even after a short timeout the results know their outputs. */
const GRACE = 1000;
/** The longest delay that a timer can have, in milliseconds. */
const LONGEST = 2 ** 31 - 1;

export const millisecondsUntil = (deadline = Infinity): number => Math.max(GRACE, deadline - Date.now());

/** Parsers never look at the clock, so a script's timeout ends them. It covers `work` up to its first `await`. */
export function beforeDeadline<T>(deadline: number | undefined, work: () => T): T {
  const timeout = Math.ceil(millisecondsUntil(deadline));
  if (timeout > LONGEST) return work();
  try {
    return runInNewContext('work()', { work }, { timeout }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new OutOfTime() : error;
  }
}
