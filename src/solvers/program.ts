import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import type { Budget } from './solver.js';
import { watch } from './watch.js';

export interface Command {
  readonly file: string;
  readonly args: readonly string[];
}

const ON_WINDOWS = process.platform === 'win32';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findProgram(name: string): string | undefined {
  const folders = /[/\\]/.test(name) ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = ON_WINDOWS ? [name, `${name}.exe`] : [name];
  return folders.flatMap((folder) => names.map((file) => resolve(folder, file))).find(isExecutable);
}

/** A program, whose path may hold spaces, or else a program and its arguments. No shell ever sees the text. */
export function findCommand(text: string): Command | undefined {
  const whole = findProgram(text);
  if (whole) return { file: whole, args: [] };
  const [name, ...args] = text.trim().split(/\s+/);
  const file = findProgram(name);
  return file === undefined ? undefined : { file, args };
}

export type Outcome =
  | { readonly kind: 'exited'; readonly code: number; readonly output: string; readonly errors: string }
  | { readonly kind: 'broken'; readonly reason: string }
  | { readonly kind: 'stopped' };

const MOST_OUTPUT = 400_000_000;
const KEPT_ERRORS = 300;
/** Milliseconds to wait for the pipes after the program has ended: something that it started may hold them. */
const PIPE_GRACE = 2000;

/** Runs a program in a process group of its own, so that stopping it stops whatever it started. */
export function runProgram({ file, args }: Command, budget: Budget): Promise<Outcome> {
  return new Promise((resolve) => {
    const child = spawn(file, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: !ON_WINDOWS });
    let [output, errors, finished] = ['', '', false];
    const kill = (): void => {
      try {
        if (child.pid !== undefined) process.kill(ON_WINDOWS ? child.pid : -child.pid, 'SIGKILL');
      } catch {
        // The group has ended by itself.
      }
    };
    const finish = (outcome: Outcome): void => {
      if (finished) return;
      finished = true;
      endWatch();
      process.off('exit', kill);
      kill();
      child.stdout.destroy();
      child.stderr.destroy();
      resolve(outcome);
    };
    const ended = (code: number | null, signal: string | null): void =>
      finish(
        code === null
          ? { kind: 'broken', reason: `it was ended by ${signal} ${errors}`.trim() }
          : { kind: 'exited', code, output, errors: errors.trim() },
      );
    const endWatch = watch(budget, () => finish({ kind: 'stopped' }));
    process.on('exit', kill);
    child.on('error', ({ message }) => finish({ kind: 'broken', reason: message }));
    child
      .on('close', ended)
      .on('exit', (code, signal) => setTimeout(ended, PIPE_GRACE, code, signal).unref());
    child.stderr.setEncoding('utf8').on('data', (text) => (errors = (errors + text).slice(-KEPT_ERRORS)));
    child.stdout.setEncoding('latin1').on('data', (text) => {
      output += text;
      if (output.length > MOST_OUTPUT) finish({ kind: 'broken', reason: 'it printed without end' });
    });
  });
}
