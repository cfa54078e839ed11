import { Worker } from 'node:worker_threads';
import { ClauseLog } from './clause-log.js';
import type { Message, Reply, Request } from './serve.js';
import {
  OUT_OF_CONFLICTS,
  OUT_OF_TIME,
  crash,
  isOver,
  type Answer,
  type Budget,
  type NoAnswer,
  type Solver,
} from './solver.js';
import { timeForConflicts, watch } from './watch.js';

interface Job {
  /** Made when its turn comes, because it depends on what that worker has been told before. */
  readonly request: (worker: Worker) => Request;
  readonly conflicts: number | undefined;
  readonly finish: (reply: Reply) => void;
}

/**
 * A worker thread that solves one request at a time. It starts on demand, keeps Node alive only while it is
 * busy, and is stopped by being terminated, which works however stuck the solver is.
 */
export class SolverThread {
  private worker: Worker | undefined;
  private readonly queue: Job[] = [];
  private running: Job | undefined;
  private endEffort: (() => void) | undefined;

  constructor(
    private readonly name: string,
    private readonly file: URL,
  ) {}

  /** `cancel` makes the answer come at once. */
  ask(request: Job['request'], budget: Budget): { answer: Promise<Answer>; cancel: () => void } {
    if (isOver(budget)) return { answer: Promise.resolve(OUT_OF_TIME), cancel: () => {} };
    let resolve: (answer: Answer) => void;
    const answer = new Promise<Answer>((given) => (resolve = given));
    const job: Job = {
      request,
      conflicts: budget.conflicts,
      finish(reply) {
        endWatch();
        resolve(
          reply.status === 'satisfiable'
            ? { status: reply.status, value: (variable) => reply.model[variable] === 1 }
            : reply,
        );
      },
    };
    const cancel = (): void => {
      if (job === this.running) this.terminate(OUT_OF_TIME);
      else if (this.queue.includes(job)) this.queue.splice(this.queue.indexOf(job), 1)[0].finish(OUT_OF_TIME);
    };
    const endWatch = watch(budget, cancel);
    this.queue.push(job);
    this.advance();
    return { answer, cancel };
  }

  private advance(): void {
    if (this.running) return;
    this.running = this.queue.shift();
    if (!this.running) return this.worker?.unref();
    this.worker ??= this.start();
    this.worker.ref();
    this.worker.postMessage(this.running.request(this.worker));
  }

  private start(): Worker {
    // Asking for the two streams keeps what the solver prints out of ours.
    const worker = new Worker(this.file, {
      stdout: true,
      stderr: true,
      execArgv: [],
      resourceLimits: { stackSizeMb: 64 },
    });
    const lost = (error: unknown): void => {
      if (worker === this.worker) this.terminate(crash(this.name, error));
    };
    worker.on('error', lost).on('exit', () => lost('its thread ended'));
    return worker.on('message', (message: Message) => {
      if (worker !== this.worker) return;
      if (message.status === 'crashed') lost(message.error);
      else if (message.status === 'searching') {
        const deadline = Date.now() + timeForConflicts(this.running?.conflicts);
        this.endEffort = watch({ deadline }, () => this.terminate(OUT_OF_CONFLICTS));
      } else this.finish(message);
    });
  }

  private terminate(answer: NoAnswer): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.finish(answer);
  }

  private finish(reply: Reply): void {
    this.endEffort?.();
    this.running?.finish(reply);
    this.running = undefined;
    this.advance();
  }
}

let solvers = 0;

/** A solver that lives in a thread. It keeps its clauses, to tell them again to the thread's successor. */
export class ThreadSolver implements Solver {
  private readonly id = solvers++;
  private log = new ClauseLog();
  private told: { worker: Worker; length: number } | undefined;
  private fault: NoAnswer | undefined;
  private cancel: (() => void) | undefined;

  constructor(private readonly thread: SolverThread) {}

  addClause(literals: readonly number[]): void {
    this.log.add(literals);
  }

  async solve(assumptions: readonly number[] = [], budget: Budget = {}): Promise<Answer> {
    if (this.fault) return this.fault;
    const call = this.thread.ask((worker) => {
      const clauses = this.log.from(worker === this.told?.worker ? this.told.length : 0);
      this.told = { worker, length: this.log.length };
      return { kind: 'clauses', id: this.id, clauses, assumptions, conflicts: budget.conflicts };
    }, budget);
    this.cancel = call.cancel;
    const answer = await call.answer;
    if (answer.status === 'unknown' && (answer.cause === 'memory' || answer.cause === 'failure'))
      this.fault = answer;
    return answer;
  }

  close(): void {
    this.cancel?.();
    this.told?.worker.postMessage({ kind: 'close', id: this.id } satisfies Request);
    [this.log, this.told, this.fault] = [new ClauseLog(), undefined, OUT_OF_TIME];
  }
}
