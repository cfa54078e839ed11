import type { MessagePort } from 'node:worker_threads';
import type { Task } from '../encode/problem.js';
import { Run, type Lane } from './run.js';
import { schedule } from './schedule.js';
import type { Method } from './settings.js';
import { contendersFor } from './strategy.js';

export interface LaneOrder {
  readonly task: Task;
  readonly method: Method;
  readonly lane: Omit<Lane, 'publish'>;
  /** Takes each decision to the first thread. */
  readonly port: MessagePort;
}

export default async function work({ task, method, lane, port }: LaneOrder): Promise<void> {
  const run = new Run(task, method, { ...lane, publish: (decision) => port.postMessage(decision) });
  await schedule(run, await contendersFor(run));
}
