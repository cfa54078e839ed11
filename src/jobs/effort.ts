import { availableParallelism } from 'node:os';
import { RAILS } from '../encode/rails.js';
import { CLAUSE_STYLES } from '../logic/cnf.js';
import { InputError, suggestion } from '../model/errors.js';
import { loadSolver, UnknownSolver } from '../solvers/load.js';
import {
  CLOSURE_METHODS,
  DEFAULT_SETTINGS,
  ENGINES,
  type Encoding,
  type EngineName,
  type Settings,
} from '../verify/settings.js';

/** How to decide, and for how long. */
export interface Effort {
  readonly engine?: EngineName;
  /** `cadical`, `z3`, `minisat`, or the path of a DIMACS solver. */
  readonly solver?: string;
  /** Choices joined with commas, such as `one-hot,tseitin`. */
  readonly encoding?: string;
  /** Seconds for the whole job. There is no limit by default. */
  readonly timeout?: number;
  /** Threads; by default, one for each available core. */
  readonly jobs?: number;
  /** Ends the job as the timeout does. */
  readonly signal?: AbortSignal;
  /** Called now and then with a few words on how far the work is. */
  readonly progress?: (text: string) => void;
}

export const ENCODING_CHOICES: Readonly<Record<keyof Encoding, readonly string[]>> = {
  rails: Object.keys(RAILS),
  clauses: CLAUSE_STYLES,
  closure: CLOSURE_METHODS,
};

/** Reads `can,tseitin` or `rails=can,clauses=tseitin`. What is not named keeps its default. */
export function parseEncoding(text: string): Encoding {
  const aspects = Object.entries(ENCODING_CHOICES);
  const chosen: Record<string, string> = {};
  for (const item of text.split(',').map((part) => part.trim())) {
    const choice = item.slice(item.indexOf('=') + 1);
    const aspect = aspects.find(
      ([name, choices]) => choices.includes(choice) && [choice, `${name}=${choice}`].includes(item),
    )?.[0];
    if (aspect === undefined) {
      const all = aspects.map(([name, choices]) => `${name}: ${choices.join(', ')}`).join('; ');
      const hint = suggestion(choice, Object.values(ENCODING_CHOICES).flat()) || ` (${all})`;
      throw new InputError(`there is no encoding '${item}'${hint}`);
    }
    if ((chosen[aspect] ?? choice) !== choice)
      throw new InputError(`the encodings '${chosen[aspect]}' and '${choice}' exclude each other`);
    chosen[aspect] = choice;
  }
  return { ...DEFAULT_SETTINGS.encoding, ...chosen };
}

/** Starts the clock of the timeout, and refuses a solver that is not there before any work is done. */
export async function settingsOf(effort: Effort): Promise<Settings> {
  const { engine = DEFAULT_SETTINGS.engine, solver = DEFAULT_SETTINGS.solver, timeout = Infinity } = effort;
  const deadline = Date.now() + 1000 * timeout;
  if (!ENGINES.includes(engine))
    throw new InputError(`there is no engine '${engine}'; there are ${ENGINES.join(', ')}`);
  if (solver !== DEFAULT_SETTINGS.solver)
    await loadSolver(solver).catch((error: unknown) => {
      throw error instanceof UnknownSolver ? new InputError(error.message) : error;
    });
  return {
    ...DEFAULT_SETTINGS,
    engine,
    solver,
    ...(effort.encoding !== undefined && { encoding: parseEncoding(effort.encoding) }),
    deadline,
    jobs: effort.jobs ?? availableParallelism(),
    signal: effort.signal,
    progress: effort.progress,
  };
}
