import { crash, type NoAnswer, type Tuning } from './solver.js';

/**
 * One WebAssembly instance of CaDiCaL, shared by many solvers. It binds the C interface directly: the
 * package's own class allocates on every call, and compiles a callback for every solver.
 */
export interface Heap {
  readonly create: (tuning: Tuning) => number;
  readonly release: (solver: number) => void;
  readonly add: (solver: number, literal: number) => void;
  readonly assume: (solver: number, literal: number) => void;
  readonly limitConflicts: (solver: number, conflicts: number) => void;
  readonly countLearned: (solver: number, on: boolean) => void;
  /** 10 for satisfiable, 20 for unsatisfiable, 0 if stopped. */
  readonly solve: (solver: number) => number;
  readonly value: (solver: number, variable: number) => number;
  readonly bytes: () => number;
  /** Records that the instance aborted. Its memory is then in no known state, so all its solvers are lost. */
  readonly fail: (error: unknown) => NoAnswer;
  fault?: NoAnswer;
  /** When the running call must return, in the clock of `Date.now()`. */
  stopAt: number;
  learned: number;
  solvers: number;
}

/** `profile` reads the clock several times a call. */
const OPTIONS = { quiet: 1, profile: 0 };
/** No simplification, none of the aids to finding a model, and few learned clauses kept. */
const DENSE_OPTIONS = {
  ...OPTIONS,
  inprocessing: 0,
  lucky: 0,
  stabilize: 0,
  rephase: 0,
  walk: 0,
  phase: 0,
  chrono: 0,
  reduceint: 10,
  reducetarget: 90,
};

export async function loadHeap(): Promise<Heap> {
  const { createModule } = await import('cadical-wasm');
  let complaint = '';
  const module = await createModule({ print: () => {}, printErr: (text) => (complaint += `${text} `) });
  const bind = (name: string, ...types: string[]): ((...args: (number | string)[]) => number) =>
    module.cwrap(`ccadical_${name}`, 'number', types);
  const [init, setTerminate, setLearn] = [bind('init'), bind('set_terminate'), bind('set_learn')];
  const [setOption, limit] = ['set_option', 'limit'].map((name) => bind(name, 'number', 'string', 'number'));
  const terminate = module.addFunction(
    () => Number(heap.stopAt < Infinity && Date.now() >= heap.stopAt),
    'ii',
  );
  const learn = module.addFunction(() => void heap.learned++, 'vii');
  const heap: Heap = {
    create({ dense }) {
      const solver = init();
      for (const [name, value] of Object.entries(dense ? DENSE_OPTIONS : OPTIONS))
        setOption(solver, name, value);
      setTerminate(solver, 0, terminate);
      return solver;
    },
    release: bind('release'),
    add: bind('add'),
    assume: bind('assume'),
    limitConflicts: (solver, conflicts) => limit(solver, 'conflicts', conflicts),
    countLearned: (solver, on) => setLearn(solver, 0, 2 ** 31 - 1, on ? learn : 0),
    solve: bind('solve'),
    value: bind('val'),
    bytes: () => module.HEAP32.byteLength,
    // A failed allocation aborts without a word; any other abort explains itself first.
    fail: (error) =>
      (heap.fault ??= crash(
        'CaDiCaL',
        complaint.startsWith('Aborted(') ? 'out of memory' : complaint.trim() || error,
      )),
    stopAt: Infinity,
    learned: 0,
    solvers: 0,
  };
  return heap;
}
