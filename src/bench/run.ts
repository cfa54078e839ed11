import { InputError } from '../model/errors.js';
import { measure, type Measurement } from './measure.js';
import { methodText, type Method } from './methods.js';
import type { Problem } from './problems.js';

export const DEFAULT_TIMEOUT = 10;

export type Row = { readonly problem: string; readonly size?: number } & Method & Measurement;

export interface BenchOptions {
  /** Seconds for each row. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
  readonly progress?: (text: string) => void;
  readonly warn?: (message: string) => void;
  readonly onRow?: (row: Row) => void;
}

export interface Benchmark {
  readonly timeout: number;
  readonly rows: readonly Row[];
  /** One sentence for each problem whose verdicts contradict each other, or the one that it must have. */
  readonly disagreements: readonly string[];
  /** The problems that no method decided. */
  readonly undecided: readonly string[];
  readonly interrupted: boolean;
}

const titleOf = ({ name, size }: Problem): string => (size === undefined ? name : `${name} ${size}`);

function disagreementOn(problem: Problem, rows: readonly Row[]): string[] {
  const [proving, refuting] = (['proved', 'refuted'] as const).map((verdict) => {
    const row = rows.find((row) => row.verdict === verdict);
    return row ? `'${methodText(row)}'` : problem.known === verdict && 'construction';
  });
  return proving && refuting
    ? [`${titleOf(problem)} is proved by ${proving}, but refuted by ${refuting}`]
    : [];
}

function ticking<T>(work: Promise<T>, tick: () => void): Promise<T> {
  const timer = setInterval(tick, 100);
  return work.finally(() => clearInterval(timer));
}

/** Measures each method on each problem, one at a time, so that no row competes with another. */
export async function runBench(
  problems: readonly Problem[],
  methods: readonly Method[],
  { timeout, signal, progress, warn, onRow }: BenchOptions,
): Promise<Benchmark> {
  const [rows, disagreements, undecided]: [Row[], string[], string[]] = [[], [], []];
  /** For a family and a method, the size that it did not finish. */
  const stalled = new Map<string, number>();
  for (const [index, problem] of problems.entries()) {
    if (signal?.aborted) break;
    const { name, size } = problem;
    const claim = await problem.claim();
    if (claim.kind !== 'implements') {
      warn?.(`'${name}' is left out: it is about no circuit`);
      continue;
    }
    const first = rows.length;
    for (const method of methods) {
      const series = `${name} ${methodText(method)}`;
      const status = `problem ${index + 1} of ${problems.length}: ${titleOf(problem)}, ${methodText(method)}`;
      const measured: Measurement = stalled.has(series)
        ? { verdict: 'unknown', reason: `skipped after size ${stalled.get(series)}` }
        : await ticking(measure({ claim, method, timeout }, signal), () => progress?.(status));
      if (signal?.aborted) break;
      if (measured.verdict === 'unknown' && size !== undefined && !stalled.has(series))
        stalled.set(series, size);
      rows.push({ problem: name, ...(size !== undefined && { size }), ...method, ...measured });
      onRow?.(rows[rows.length - 1]);
    }
    const own = rows.slice(first);
    disagreements.push(...disagreementOn(problem, own));
    if (own.length > 0 && own.every(({ verdict }) => verdict === 'unknown')) undecided.push(titleOf(problem));
  }
  const interrupted = signal?.aborted === true;
  if (rows.length === 0 && !interrupted)
    throw new InputError('there is nothing to measure: no check is about a circuit');
  return { timeout, rows, disagreements, undecided, interrupted };
}
