import { fork } from 'node:child_process';
import { InputError, InternalError, type Location } from '../model/errors.js';
import type { Verdict } from '../model/result.js';
import { watch } from '../solvers/watch.js';
import type { ImplementsClaim } from '../verify/check.js';
import type { Statistics } from '../verify/settings.js';
import type { Method } from './methods.js';

export interface Order {
  readonly claim: ImplementsClaim;
  readonly method: Method;
  readonly timeout: number;
}

/** A run that was not begun, or whose process had to be ended, has no figures. */
export type Measurement = Verdict &
  Partial<Readonly<Statistics>> & {
    readonly seconds?: number;
    /** The peak resident memory of the whole process. */
    readonly megabytes?: number;
  };

export type Reply =
  Measurement | { readonly refusal: string; readonly location?: Location } | { readonly fault: string };

/** Milliseconds that a process has, to start and to end by itself, before it is killed. */
const GRACE = 3000;

/** Decides the claim in a fresh process, on one thread. */
export function measure(order: Order, signal?: AbortSignal): Promise<Measurement> {
  const child = fork(new URL('../../dist/lib/bench-worker.cjs', import.meta.url), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  let reply: Reply | undefined;
  const end = (last: Reply): void => {
    reply ??= last;
    child.kill('SIGKILL');
  };
  const endings = [
    watch({ deadline: Date.now() + 1000 * order.timeout + GRACE }, () =>
      end({ verdict: 'unknown', reason: 'out of time' }),
    ),
    watch({ signal }, () => {
      child.kill('SIGTERM');
      endings.push(
        watch({ deadline: Date.now() + GRACE }, () => end({ verdict: 'unknown', reason: 'interrupted' })),
      );
    }),
  ];
  // A process that dies before it has read the order is reported when it exits.
  child.send(order, () => {});
  return new Promise((resolve, reject) => {
    child.on('message', end).on('error', reject);
    child.on('exit', (code, cause) => {
      for (const ending of endings) ending();
      reply ??= cause
        ? { verdict: 'unknown', reason: `its process was ended by ${cause}, as for lack of memory` }
        : { fault: `its process ended with status ${code}` };
      if ('verdict' in reply) resolve(reply);
      else if ('refusal' in reply) reject(new InputError(reply.refusal, reply.location));
      else reject(new InternalError(`a measurement failed: ${reply.fault}`));
    });
  });
}
