import { fstatSync, statSync, writeSync } from 'node:fs';
import { chunksOf } from '../formats/text.js';
import { InputError } from '../model/errors.js';
import { jsonPieces } from '../report/json.js';
import { printable } from '../report/printable.js';

const [STDOUT, STDERR] = [1, 2];
/** Milliseconds before progress shows, and between two updates. */
const [QUIET, REFRESH] = [1000, 100];

const closed = new Set<number>();
let activity: string | undefined;
let ticker: NodeJS.Timeout | undefined;
let progressShown = false;
let nextProgress = QUIET;

/** Node's streams take longer to set up than a small check takes, so this writes to the descriptor. */
function write(descriptor: number, text: string | Uint8Array): void {
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  for (let done = 0; done < bytes.length && !closed.has(descriptor);) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else closed.add(descriptor);
      if (descriptor === STDOUT && code !== 'EAGAIN' && code !== 'EPIPE')
        throw new InputError(`cannot write to standard output: ${message}`);
    }
  }
}

/** Node's own test loads all its streams. No device but the null device is a likely place for our output. */
function isTerminal(descriptor: number): boolean {
  const device = fstatSync(descriptor);
  if (process.env.TERM === 'dumb' || !device.isCharacterDevice()) return false;
  return device.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

export function clearProgress(): void {
  activity = undefined;
  if (progressShown) write(STDERR, '\r\x1b[K');
  progressShown = false;
}

/** Writes a result. False once the reader has closed the pipe, so that an endless listing can stop. */
export function print(text: string | Uint8Array): boolean {
  clearProgress();
  write(STDOUT, text);
  return !closed.has(STDOUT);
}

/** The one object of `--json`. */
export function printJson(result: object): void {
  for (const chunk of chunksOf(jsonPieces({ schema: 1, ...result }))) print(chunk);
}

/** Writes to standard error, as it is. */
export function tell(text: string): void {
  clearProgress();
  write(STDERR, text);
}

export const warn = (message: string): void => tell(`warning: ${printable(message)}\n`);

/** One line on a terminal, from the first second on. It is gone before anything else is written. */
export function progress(text: string): void {
  activity = text;
  // The clock must run on while a solver works in another thread or process.
  ticker ??= setInterval(() => activity !== undefined && progress(activity), QUIET).unref();
  const now = 1000 * process.uptime();
  if (now < nextProgress) return;
  nextProgress = isTerminal(STDERR) ? now + REFRESH : Infinity;
  if (nextProgress === Infinity) return;
  const line = `${(now / 1000).toFixed(0)} s  ${printable(text)}`;
  write(STDERR, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  progressShown = true;
}

/** The options of the text reports: colour on a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function textStyle(): { color: boolean } {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return { color: false };
  return { color: FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : isTerminal(STDOUT) };
}

/**
 * Runs work that ends with its results so far when the signal fires, which Ctrl-C and SIGTERM make it do.
 * Outside such work, and at a second signal, they end the process as usual.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => void process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  const interrupt = (): void => {
    release();
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
