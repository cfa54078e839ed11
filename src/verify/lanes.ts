import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { InternalError } from '../model/errors.js';
import type { Decision } from './board.js';
import type { LaneOrder } from './lane-worker.js';
import type { Run } from './run.js';

/** Worker threads that join in on a check. They only ever add decisions, so one that dies costs nothing. */
export interface Lanes {
  /** Takes the decisions that have come in. */
  drain(): void;
  /** Waits until the run is over or every worker has ended. */
  settled(): Promise<void>;
  /** Throws if a worker met a fault of ours. */
  stop(): Promise<void>;
}

export async function startLanes(run: Run): Promise<Lanes> {
  const { Tinypool } = await import('tinypool');
  const { engine, solver, encoding, eachOutput, deadline, jobs } = run.settings;
  const { inputs, locals, outputs, dag } = run.task.machine;
  const pool = new Tinypool({
    filename: new URL('../../dist/lib/lane-worker.cjs', import.meta.url).href,
    minThreads: jobs - 1,
    maxThreads: jobs - 1,
  });
  pool.on('error', () => {});
  const ports: MessagePort[] = [];
  let [working, fault] = [jobs - 1, undefined as Error | undefined];
  for (let index = 1; index < jobs; index++) {
    const { port1, port2: port } = new MessageChannel();
    ports.push(port1);
    const order: LaneOrder = {
      task: { ...run.task, machine: { inputs, locals, outputs, dag } },
      method: { engine, solver, encoding, eachOutput, deadline, jobs },
      lane: { index, count: jobs, marks: run.board.marks },
      port,
    };
    pool
      .run(order, { transferList: [port] })
      .catch((error: Error) => {
        if (!/terminat|memory/i.test(error.message)) fault = error;
      })
      .finally(() => working--);
  }
  const drain = (): void => {
    for (const port of ports)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        run.board.record(next.message as Decision);
  };
  return {
    drain,
    async settled() {
      for (drain(); working > 0 && !run.over; drain()) await sleep(5);
    },
    async stop() {
      const failure = fault;
      await pool.destroy();
      drain();
      for (const port of ports) port.close();
      if (failure) throw new InternalError(`a worker failed: ${failure.message}`);
    },
  };
}
