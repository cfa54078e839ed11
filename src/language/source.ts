import { InputError, type Location } from '../model/errors.js';
import { enforce, type Limits } from '../model/limits.js';

/** A text in the language. Syntax refers to it by offset, and only messages need lines and columns. */
export class Source {
  private readonly lineStarts = [0];

  constructor(
    readonly file: string,
    readonly text: string,
    readonly limits: Limits,
  ) {
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) this.lineStarts.push(lineEnd.lastIndex);
  }

  lineOf(offset: number): number {
    let low = 1;
    let high = this.lineStarts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  locate(offset: number): Location {
    const line = this.lineOf(offset);
    const column = offset - this.lineStarts[line - 1] + 1;
    return { file: this.file, line, column, text: this.lineText(line) };
  }

  error(reason: string, offset: number): InputError {
    return new InputError(reason, this.locate(offset));
  }

  enforce(limit: keyof Limits, amount: number | bigint, what: string, offset: number): void {
    if (amount > this.limits[limit]) enforce(this.limits, limit, amount, what, this.locate(offset));
  }

  /**
   * Gives a full location to an error from outside the language. One that names a line of this file is put
   * at the name that it quotes, and one that names no line at `offset`.
   */
  place(error: unknown, offset: number): unknown {
    if (!(error instanceof InputError)) return error;
    const { reason, location } = error;
    if (!location) return this.error(reason, offset);
    if (location.line === undefined)
      return this.error(location.file === this.file ? reason : error.message, offset);
    if (location.file !== this.file || location.column !== undefined) return error;
    if (location.line > this.lineStarts.length) return this.error(reason, offset);
    const from = location.line === this.lineOf(offset) ? offset : this.lineStarts[location.line - 1];
    const text = this.text.slice(from, this.lineStarts[location.line]);
    const quoted = /'(\w+)/.exec(reason);
    const mention = quoted ? text.search(new RegExp(`\\b${quoted[1].slice(0, 200)}\\b`)) : -1;
    return this.error(reason, from + (mention >= 0 ? mention : Math.max(0, text.search(/\S/))));
  }

  /** Runs `action`, and places any error as {@link place} does. */
  placing<T>(offset: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.place(error, offset);
    }
  }

  private lineText(line: number): string {
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]).replace(/\r?\n?$/, '');
  }
}
