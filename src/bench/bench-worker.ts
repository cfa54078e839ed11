// A process that makes one measurement, so that no row inherits another's compiled code, caches or memory.
import { existsSync, readFileSync } from 'node:fs';
import { settingsOf } from '../jobs/effort.js';
import { InputError } from '../model/errors.js';
import { checkImplements } from '../verify/check.js';
import type { Order, Reply } from './measure.js';

const controller = new AbortController();
// Ending by the signal, or with the parent, would leave an outside solver running.
for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, () => controller.abort());

/** On Linux, `maxRSS` is at least what the parent held when it started this process. */
function peakKibibytes(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

async function measure({ claim, method, timeout }: Order): Promise<Reply> {
  const statistics = { variables: 0, clauses: 0, nodes: 0 };
  const started = performance.now();
  const settings = await settingsOf({ ...method, timeout, jobs: 1, signal: controller.signal });
  const found = await checkImplements(claim, { ...settings, statistics });
  return {
    ...(found.verdict === 'unknown'
      ? { verdict: found.verdict, reason: found.reason }
      : { verdict: found.verdict }),
    ...statistics,
    seconds: Math.round(10 * (performance.now() - started)) / 1e4,
    megabytes: Math.round((1024 * peakKibibytes()) / 1e6),
  };
}

process.once('message', async (order: Order) => {
  const reply = await measure(order).catch((error: Error): Reply =>
    error instanceof InputError
      ? { refusal: error.reason, location: error.location }
      : { fault: error.stack ?? String(error) },
  );
  if (process.connected) process.send?.(reply);
});
