import { parentPort } from 'node:worker_threads';
import { clausesOf } from './clause-log.js';
import type { NoAnswer } from './solver.js';

export interface ScriptRequest {
  readonly kind: 'script';
  readonly script: string;
  readonly booleans: readonly string[];
  readonly conflicts?: number;
}

export type Request =
  /** Adds clauses to solver `id`, which is made if it is new, and solves. */
  | {
      readonly kind: 'clauses';
      readonly id: number;
      readonly clauses: Int32Array;
      readonly assumptions: readonly number[];
      readonly conflicts?: number;
    }
  | { readonly kind: 'close'; readonly id: number }
  | ScriptRequest;

export type Reply =
  | { readonly status: 'satisfiable'; readonly model: Uint8Array }
  | { readonly status: 'unsatisfiable' }
  | NoAnswer;

export type Message =
  | Reply
  /** From a back end that cannot count conflicts: the time that stands in for them starts now. */
  | { readonly status: 'searching' }
  | { readonly status: 'crashed'; readonly error: string };

/** A solver as its own thread sees it. It may block for as long as it likes, and throw. */
export interface Instance {
  addClause(literals: Int32Array): void;
  solve(assumptions: readonly number[], conflicts: number | undefined): Reply;
  close?(): void;
}

export interface BackEnd {
  create(): Instance;
  solveScript?(request: ScriptRequest): Reply;
}

export const post = (message: Message): void => parentPort?.postMessage(message);

/** The worker's side of a `SolverThread`. */
export function serve(load: () => Promise<BackEnd>): void {
  const instances = new Map<number, Instance>();
  const handle = (backEnd: BackEnd, request: Request): Reply | undefined => {
    if (request.kind === 'script') return backEnd.solveScript?.(request);
    if (request.kind === 'close') {
      instances.get(request.id)?.close?.();
      instances.delete(request.id);
      return undefined;
    }
    const instance = instances.get(request.id) ?? backEnd.create();
    instances.set(request.id, instance);
    for (const clause of clausesOf(request.clauses)) instance.addClause(clause);
    return instance.solve(request.assumptions, request.conflicts);
  };
  let loading: Promise<BackEnd> | undefined;
  parentPort?.on('message', async (request: Request) => {
    try {
      const reply = handle(await (loading ??= load()), request);
      if (reply) post(reply);
    } catch (error) {
      post({ status: 'crashed', error: error instanceof Error ? error.message : String(error) });
    }
  });
}
