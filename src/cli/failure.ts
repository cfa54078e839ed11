import { CommanderError } from 'commander';
import { OutOfTime } from '../jobs/deadline.js';
import { InputError, InternalError, type Location } from '../model/errors.js';
import { printable } from '../report/printable.js';
import { Disagreement } from '../verify/disagreement.js';
import { isOutOfMemory } from '../verify/schedule.js';
import { Status, type ExitStatus } from './command.js';
import { tell } from './terminal.js';

/** The most characters of a line that are shown on each side of the caret. */
const MARGIN = 60;

function excerpt({ line, column, text }: Location): string {
  if (text === undefined) return '';
  const shown = (part: string): string => printable(part.replaceAll('\t', '  '));
  const at = (column ?? 1) - 1;
  const before = (at > MARGIN ? '…' : '') + shown(text.slice(Math.max(0, at - MARGIN), at));
  const after = shown(text.slice(at, at + MARGIN)) + (text.length > at + MARGIN ? '…' : '');
  const number = String(line ?? '');
  const caret = `  ${' '.repeat(number.length)} | ${' '.repeat(Array.from(before).length)}^\n`;
  return `  ${number} | ${before}${after}\n${column === undefined ? '' : caret}`;
}

/** Says what went wrong on standard error, and returns the exit status for it. */
export async function reportFailure(error: unknown): Promise<ExitStatus> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? Status.Expected : Status.BadInput;
  if (error instanceof InputError) {
    tell(`error: ${printable(error.message)}\n${error.location ? excerpt(error.location) : ''}`);
    return Status.BadInput;
  }
  if (error instanceof OutOfTime || isOutOfMemory(error)) {
    tell(`error: ${error instanceof OutOfTime ? error.message : 'out of memory'}\n`);
    return Status.Undecided;
  }
  const detail =
    error instanceof InternalError ? printable(error.message) : ((error as Error).stack ?? String(error));
  tell(`internal error: ${detail}\nThis is a fault of metaprove or of a solver, not of the input.\n`);
  if (error instanceof Disagreement) tell((await import('./disagreement.js')).keepDisagreement(error));
  return Status.Fault;
}
