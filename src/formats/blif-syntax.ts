import { plural, suggestion } from '../model/errors.js';
import type { Cover } from './cover.js';
import { NameTable } from './name-table.js';
import { designName, Lines, quoted, wordsIn } from './source.js';

/** Nets are numbers in their model's table. */
export type Statement = { readonly line: number } & (
  | {
      readonly kind: 'cover';
      readonly pins: readonly number[];
      readonly output: number;
      readonly cover: Cover;
    }
  | { readonly kind: 'connection'; readonly from: number; readonly output: number }
  | {
      readonly kind: 'latch';
      readonly data: number;
      readonly output: number;
      readonly type?: string;
      readonly control?: number;
      readonly initial: 0 | 1 | 'any';
    }
  | { readonly kind: 'instance'; readonly model: string; readonly pins: Map<string, number>; name?: string }
  /** Something that is an error only if its model is part of the design. */
  | { readonly kind: 'refusal'; readonly reason: string }
);

export interface Model {
  readonly name: string;
  readonly line: number;
  readonly table: NameTable;
  /** The line that declares each. */
  readonly inputs: Map<number, number>;
  readonly outputs: Map<number, number>;
  readonly clocks: Map<number, number>;
  readonly statements: Statement[];
  blackBox: boolean;
}

/** Timing, area and annotations, which have no bearing on the logic. */
const IGNORED = `.area .attr .attrib .clock_event .cycle .default_input_arrival .default_input_drive
.default_max_input_load .default_output_load .default_output_required .delay .gateinit .input_arrival
.input_drive .input_required .latch_order .max_input_load .no_merge .output_arrival .output_load
.output_required .param .wire .wire_load_slope`;
const COMMANDS = '.model .inputs .outputs .clock .names .latch .subckt .conn .cname .blackbox .exdc .end';

class BlifParser {
  readonly models = new Map<string, Model>();
  private readonly ignored = new Set(IGNORED.split(/\s/));
  /** Equal covers are one object, which keeps a netlist of small gates small. */
  private readonly covers = new Map<string, Cover>();
  /** The current command or row, with its continuation lines; empty at the end of the file. */
  private words: string[] = [];
  private line = 0;

  constructor(
    private readonly lines: Lines,
    private readonly warn: (message: string) => void,
  ) {
    this.advance();
    if (this.words.length === 0) throw lines.error('the file holds only comments');
    while (this.words.length > 0) this.model();
  }

  private advance(): void {
    const { lines } = this;
    this.words = [];
    if (!lines.next()) return;
    this.line = lines.number;
    let text = '';
    while (lines.text.endsWith('\\')) {
      text += `${lines.text.slice(0, -1)} `;
      if (!lines.next()) throw this.error('the file is cut off: its last line ends in a backslash');
    }
    this.words = wordsIn(text + lines.text);
  }

  private get command(): string | undefined {
    return this.words[0]?.toLowerCase();
  }

  private error(reason: string): Error {
    return this.lines.error(reason, this.line);
  }

  private model(): void {
    const named = this.command === '.model';
    if (!named && this.models.size > 0)
      throw this.error(`expected .model after .end, not ${quoted(this.words.join(' '))}`);
    const name = (named && this.words.slice(1).join(' ')) || designName(this.lines.file);
    const earlier = this.models.get(name);
    if (earlier) throw this.error(`model '${name}' is defined twice (first on line ${earlier.line})`);
    const model: Model = {
      name,
      line: this.line,
      table: new NameTable(),
      inputs: new Map(),
      outputs: new Map(),
      clocks: new Map(),
      statements: [],
      blackBox: false,
    };
    this.models.set(name, model);
    if (named) this.advance();
    let skipping = false;
    for (let { command } = this; command !== '.model'; { command } = this) {
      if (command === '.end') return this.advance();
      if (command === undefined) {
        if (!model.blackBox)
          this.warn(`${this.lines.file}: model '${name}' has no .end; is the file cut off?`);
        return;
      }
      if (command === '.exdc') {
        this.warn(
          `${this.lines.file}:${this.line}: the .exdc section is no part of the circuit and is skipped`,
        );
        skipping = true;
      }
      if (skipping) this.advance();
      else if (command === '.names') model.statements.push(this.cover(model));
      else {
        this.statement(model, command);
        this.advance();
      }
    }
  }

  private statement(model: Model, command: string): void {
    const { line } = this;
    const { table, statements } = model;
    const words = this.words.slice(1);
    switch (command) {
      case '.inputs':
      case '.outputs':
      case '.clock': {
        const ports =
          command === '.inputs' ? model.inputs : command === '.outputs' ? model.outputs : model.clocks;
        for (const name of words) {
          if (ports === model.inputs && ports.has(table.number(name)))
            throw this.error(`input '${name}' is declared twice`);
          ports.set(table.number(name), line);
        }
        return;
      }
      case '.latch':
        statements.push(this.latch(table, words));
        return;
      case '.subckt':
        statements.push(this.instance(table, words));
        return;
      case '.conn':
      case '.barbuf':
        if (words.length !== 2) throw this.error(`${command} takes two nets, a source and a sink`);
        statements.push({
          kind: 'connection',
          line,
          from: table.number(words[0]),
          output: table.number(words[1]),
        });
        return;
      case '.cname': {
        const last = statements.at(-1);
        if (last?.kind === 'instance') last.name = words[0];
        return;
      }
      case '.blackbox':
        model.blackBox = true;
        return;
      case '.gate':
      case '.mlatch': {
        const reason = `cell ${quoted(words[0] ?? '')} is unknown: a ${command} needs a library, so write it as .names`;
        statements.push({ kind: 'refusal', line, reason });
        return;
      }
      case '.search':
        throw this.error('.search is not followed: join the files into one');
      case '.start_kiss':
        throw this.error('a state table (.start_kiss) has no gates to check');
      default:
        if (this.ignored.has(command)) return;
        throw this.error(
          command.startsWith('.')
            ? `unknown command ${quoted(command)}${suggestion(command, COMMANDS.split(' '))}`
            : `stray text ${quoted(this.words.join(' '))}: expected a command, which starts with a dot`,
        );
    }
  }

  private cover({ table }: Model): Statement {
    const { line, words } = this;
    if (words.length < 2) throw this.error('.names needs an output');
    const pins = new Array<number>(words.length - 2);
    for (let k = 0; k < pins.length; k++) pins[k] = table.number(words[k + 1]);
    const name = words[words.length - 1];
    const cubes: string[] = [];
    let value: string | undefined;
    for (this.advance(); this.words.length > 0 && this.words[0][0] !== '.'; this.advance()) {
      const last = this.words[this.words.length - 1];
      const cube = this.words.length === 2 ? this.words[0] : this.words.slice(0, -1).join('');
      if (cube.length !== pins.length || /[^01-]/.test(cube) || (last !== '0' && last !== '1'))
        throw this.error(
          `a row of '${name}' takes ${plural(pins.length, 'character')} of 0, 1 and -, then 0 or 1, ` +
            `not ${quoted(this.words.join(' '))}`,
        );
      if ((value ??= last) !== last) throw this.error(`the rows of '${name}' mix on-set (1) and off-set (0)`);
      cubes.push(cube);
    }
    if (this.words.length === 0 && cubes.length === 0 && pins.length > 0)
      throw this.error(`the file is cut off before the rows of '${name}'`);
    const key = `${value}${cubes.length === 1 ? cubes[0] : cubes.join()}`;
    let cover = this.covers.get(key);
    if (!cover) {
      cover = { cubes, offSet: value === '0' };
      if (this.covers.size < 10_000) this.covers.set(key, cover);
    }
    return { kind: 'cover', line, pins, output: table.number(name), cover };
  }

  private latch(table: NameTable, words: readonly string[]): Statement {
    const { line } = this;
    const type = words.length > 3 ? words[2].toLowerCase() : undefined;
    const initial = words.length % 2 === 1 ? words[words.length - 1] : '3';
    if (
      words.length < 2 ||
      words.length > 5 ||
      !/^[0-3]$/.test(initial) ||
      !/^([rf]e|a[hls])$/.test(type ?? 're')
    )
      throw this.error('expected .latch INPUT OUTPUT [re|fe|ah|al|as CONTROL] [0|1|2|3]');
    if (type?.startsWith('a')) {
      const kind = type === 'as' ? 'an asynchronous' : 'a level-sensitive';
      return {
        kind: 'refusal',
        line,
        reason: `'${words[1]}' is ${kind} latch; the model has only flip-flops`,
      };
    }
    return {
      kind: 'latch',
      line,
      data: table.number(words[0]),
      output: table.number(words[1]),
      type,
      control: type === undefined || words[3] === 'NIL' ? undefined : table.number(words[3]),
      initial: initial === '0' ? 0 : initial === '1' ? 1 : 'any',
    };
  }

  private instance(table: NameTable, [model, ...connections]: readonly string[]): Statement {
    if (model === undefined) throw this.error('.subckt needs the name of a model');
    const pins = new Map<string, number>();
    for (const connection of connections) {
      const at = connection.indexOf('=');
      if (at < 1 || at === connection.length - 1)
        throw this.error(`expected PORT=NET, not ${quoted(connection)}`);
      const port = connection.slice(0, at);
      if (pins.has(port)) throw this.error(`port '${port}' is connected twice`);
      pins.set(port, table.number(connection.slice(at + 1)));
    }
    return { kind: 'instance', line: this.line, model, pins };
  }
}

/** The models of a BLIF file by name, in the order of the file. There is at least one. */
export const scanBlif = (text: string, file: string, warn: (message: string) => void): Map<string, Model> =>
  new BlifParser(new Lines(text, file), warn).models;
