import { InputError, plural } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import type { ReadOptions } from './options.js';
import { Lines, quoted } from './source.js';

export interface PlaRow {
  /** `0`, `1` or `-` for each input. */
  readonly cube: string;
  /** For each output, the set that the cube joins: `1` on, `0` off, `-` don't-care, `~` none. */
  readonly sets: string;
  readonly line: number;
}

export interface Pla {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Which sets the rows list: `f` on, `d` don't-care, `r` off. Marks for any other set mean nothing. */
  readonly type: string;
  readonly rows: readonly PlaRow[];
}

/** Espresso's digits for `-`, `~` and `1`. */
const SYNONYMS: Readonly<Record<string, string>> = { 2: '-', 3: '~', 4: '1' };

/** As ABC names them, so that its netlists match by name. */
const defaultNames = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, k) => prefix + String(k).padStart(String(count - 1).length, '0'));

/** The search for contradictions is quadratic. Beyond this, a contradictory spec just cannot be met. */
const MOST_ROWS_COMPARED = 10_000;

/** Two rows that put one point in both the on-set and the off-set of an output. */
function contradiction(
  rows: readonly PlaRow[],
  inputs: number,
): { on: PlaRow; off: PlaRow; output: number } | undefined {
  const offRows = rows.filter(({ sets }) => sets.includes('0'));
  for (let first = 0; first < offRows.length; first += 32) {
    const block = offRows.slice(first, first + 32);
    const among = (test: (row: PlaRow) => boolean): number =>
      block.reduce((bits, row, k) => (test(row) ? bits | (1 << k) : bits), 0);
    const admitting = (excluded: string): Int32Array =>
      Int32Array.from({ length: inputs }, (_, pin) => among(({ cube }) => cube[pin] !== excluded));
    const [admitZero, admitOne] = [admitting('1'), admitting('0')];
    const offAt = Int32Array.from(block[0].sets, (_, output) => among(({ sets }) => sets[output] === '0'));
    for (const on of rows) {
      let meeting = -1;
      for (let pin = 0; pin < inputs && meeting !== 0; pin++)
        if (on.cube[pin] !== '-') meeting &= on.cube[pin] === '1' ? admitOne[pin] : admitZero[pin];
      for (let output = 0; output < offAt.length && meeting !== 0; output++)
        if (on.sets[output] === '1' && meeting & offAt[output])
          return { on, off: block[31 - Math.clz32(meeting & offAt[output])], output };
    }
  }
  return undefined;
}

class PlaParser {
  private readonly counts = new Map<string, number>();
  private readonly labels = new Map<string, { names: string[]; line: number }>();
  private readonly rows: PlaRow[] = [];
  private type = 'fd';

  constructor(
    private readonly lines: Lines,
    private readonly options: ReadOptions,
  ) {}

  read(): Pla {
    const { lines, rows } = this;
    let ended = false;
    for (let first = true; !ended && lines.next(); first = false) {
      if (/^\.e(nd)?$/i.test(lines.text)) ended = true;
      else if (lines.text.startsWith('.')) this.command();
      else if (first && /[^\s|~\d-]/.test(lines.text))
        continue; // A title.
      else rows.push(this.row());
    }
    const inputs = this.names('.ilb', '.i', 'x');
    const outputs = this.names('.ob', '.o', 'z');
    const stated = this.counts.get('.p') ?? rows.length;
    const mismatch = `.p announces ${plural(stated, 'row')}, but the file has ${rows.length}`;
    if (stated > rows.length && !ended) throw lines.error(`the file is cut off: ${mismatch}`);
    if (stated !== rows.length) this.options.warn(`${lines.file}: ${mismatch}`);
    if (ended && lines.next())
      this.options.warn(`${lines.file}:${lines.number}: the text after .e is skipped`);
    const found =
      /f.*r/.test(this.type) && rows.length <= MOST_ROWS_COMPARED && contradiction(rows, inputs.length);
    if (found)
      throw new InputError(
        `this row sets '${outputs[found.output]}' to 1 at an input where line ${found.off.line} sets it to 0`,
        { file: lines.file, line: found.on.line },
      );
    return { inputs, outputs, type: this.type, rows };
  }

  private command(): void {
    const { lines } = this;
    const [word, ...values] = lines.text.split(/\s+/);
    const command = word.toLowerCase();
    const value = values.join(' ').toLowerCase();
    if (command === '.i' || command === '.o' || command === '.p') {
      if (!/^\d+$/.test(value)) throw lines.error(`${command} takes one number, not ${quoted(value)}`);
      if (this.counts.has(command)) throw lines.error(`${command} is given twice`);
      const place = { file: lines.file, line: lines.number };
      enforce(this.options.limits, command === '.p' ? 'gates' : 'width', Number(value), lines.text, place);
      this.counts.set(command, Number(value));
    } else if (command === '.ilb' || command === '.ob') {
      const labels = this.labels.get(command) ?? { names: [], line: lines.number };
      for (const name of values) labels.names.push(name);
      this.labels.set(command, labels);
    } else if (command === '.type') {
      if (!/^(fd?r?|d?r)$/.test(value))
        throw lines.error(`the type is one of f, fd, fr, fdr, r and dr, not ${quoted(value)}`);
      this.type = value;
    } else if (/^\.(mv|kiss|label|symbolic|symbolic-output)$/.test(command))
      throw lines.error(`${command} belongs to a multiple-valued PLA; only binary ones are read`);
    // .phase and .pair steer a minimiser, and leave the function as it is.
    else if (!/^\.(phase|pair|model|name)$/.test(command))
      throw lines.error(`unknown command ${quoted(word)}`);
  }

  private count(command: '.i' | '.o'): number {
    const count = this.counts.get(command);
    if (count === undefined)
      throw this.lines.error(
        `expected ${command} with the number of ${command === '.i' ? 'inputs' : 'outputs'}`,
      );
    return count;
  }

  /** A row may run over several lines, but ends with one. */
  private row(): PlaRow {
    const { lines } = this;
    const [inputs, outputs, line] = [this.count('.i'), this.count('.o'), lines.number];
    const misfit = (): Error =>
      lines.error(`the row does not have ${plural(inputs, 'input')} and ${plural(outputs, 'output')}`, line);
    let marks = '';
    for (;;) {
      const stray = /[^\s|~0-4-]/u.exec(lines.text);
      if (stray) throw lines.error(`${quoted(stray[0])} cannot stand in a row: ${quoted(lines.text)}`);
      marks += lines.text.replace(/[\s|]+/g, '').replace(/[234]/g, (digit) => SYNONYMS[digit]);
      if (marks.length >= inputs + outputs) break;
      if (!lines.next()) throw lines.error('the file is cut off within this row', line);
      if (lines.text.startsWith('.')) throw misfit();
    }
    if (marks.length > inputs + outputs) throw misfit();
    const cube = marks.slice(0, inputs);
    if (cube.includes('~')) throw lines.error("an input is 0, 1 or -, not '~'", line);
    return { cube, sets: marks.slice(inputs), line };
  }

  private names(command: string, counter: '.i' | '.o', prefix: string): string[] {
    const count = this.count(counter);
    const labels = this.labels.get(command);
    if (!labels) return defaultNames(prefix, count);
    const { names, line } = labels;
    if (names.length !== count)
      throw this.lines.error(
        `${command} has ${plural(names.length, 'name')}, but ${counter} says ${count}`,
        line,
      );
    const seen = new Set<string>();
    for (const name of names) {
      if (seen.has(name)) throw this.lines.error(`'${name}' is declared twice`, line);
      seen.add(name);
    }
    return names;
  }
}

/** Espresso's format, for binary functions. */
export const scanPla = (text: string, file: string, options: ReadOptions): Pla =>
  new PlaParser(new Lines(text, file), options).read();
