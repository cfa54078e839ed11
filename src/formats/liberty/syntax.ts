import { InputError, type Location } from '../../model/errors.js';
import { enforce, type Limits } from '../../model/limits.js';

/** The value of a simple attribute, without its quotes. */
export interface Attribute {
  readonly text: string;
  readonly location: Location;
}

/** `type (names) { ... }` */
export interface Group {
  readonly type: string;
  readonly names: readonly string[];
  readonly attributes: Map<string, Attribute>;
  readonly groups: Group[];
  readonly location: Location;
}

const [QUOTE, STAR, SLASH, BACKSLASH, OPEN, CLOSE] = [34, 42, 47, 92, 123, 125];
const WORD = /[^\s(){}:;,"\\/]+/y;
const ARGUMENT = /(?:[^\s(){};,"\\/]|\/(?![/*])){1,4096}/y;
const BARE_VALUE = /(?:[^\n;{}"\\/]|\/(?![/*])|\\[ \t\r]*\n){1,65536}/y;
const CONTINUATION = /\\[ \t\r]*\n/g;

class Parser {
  private position = 0;
  private line = 1;
  /** The first line break that `line` does not count yet. */
  private nextBreak: number;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly kept: ReadonlySet<string>,
    private readonly limits: Limits,
  ) {
    this.nextBreak = text.indexOf('\n');
  }

  statements(group: Group, depth: number): void {
    enforce(this.limits, 'nesting', depth, 'the nesting of groups', group.location);
    for (;;) {
      if (this.take(';')) continue;
      if (depth > 0 && this.take('}')) return;
      if (this.position >= this.text.length) {
        if (depth > 0) throw this.cutOff(group.type, group.location);
        return;
      }
      const location = this.here();
      const name = this.match(WORD) ?? this.expected('an attribute or a group');
      if (this.take(':')) group.attributes.set(name, { text: this.value(), location });
      else if (this.take('(')) {
        const names = this.arguments();
        if (!this.take('{')) continue;
        if (this.kept.has(name)) {
          const inner: Group = { type: name, names, attributes: new Map(), groups: [], location };
          group.groups.push(inner);
          this.statements(inner, depth + 1);
        } else this.skipBody(name, location);
      } else this.expected(`':' or '(' after '${name.slice(0, 40)}'`);
    }
  }

  /** Some vendors leave out the semicolon, so a value without quotes also ends with its line. */
  private value(): string {
    return (
      this.quoted() ?? this.match(BARE_VALUE)?.replace(CONTINUATION, '').trim() ?? this.expected('a value')
    );
  }

  private arguments(): string[] {
    const names: string[] = [];
    while (!this.take(')'))
      if (!this.take(',')) names.push(this.quoted() ?? this.match(ARGUMENT) ?? this.expected("')'"));
    return names;
  }

  private quoted(): string | undefined {
    if (!this.take('"')) return undefined;
    const start = this.position;
    this.position = this.stringEnd(start - 1) + 1;
    return this.text.slice(start, this.position - 1).replace(CONTINUATION, '');
  }

  private stringEnd(open: number): number {
    let end = open;
    do end = this.text.indexOf('"', end + 1);
    while (end > 0 && this.text.charCodeAt(end - 1) === BACKSLASH);
    if (end < 0) throw new InputError('the file ends inside a string: it is cut off', this.here(open));
    return end;
  }

  /** The last character of the comment that starts at `start`, or `start` if none does. */
  private commentEnd(start: number): number {
    const second = this.text.charCodeAt(start + 1);
    if (second !== STAR && second !== SLASH) return start;
    const end = this.text.indexOf(second === STAR ? '*/' : '\n', start + 2);
    if (second === SLASH) return end < 0 ? this.text.length - 1 : end;
    if (end < 0) throw new InputError('the file ends inside a comment: it is cut off', this.here(start));
    return end + 1;
  }

  /** Timing and power tables are nearly all of a library, so they are passed over without being parsed. */
  private skipBody(type: string, location: Location): void {
    const { text } = this;
    let depth = 1;
    for (let at = this.position; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) at = this.stringEnd(at);
      else if (code === SLASH) at = this.commentEnd(at);
      else if (code === OPEN) depth++;
      else if (code === CLOSE && --depth === 0) {
        this.position = at + 1;
        return;
      }
    }
    throw this.cutOff(type, location);
  }

  private take(symbol: string): boolean {
    for (; ; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code === SLASH) {
        const end = this.commentEnd(this.position);
        if (end === this.position) break;
        this.position = end;
      } else if (!(code === 32 || code === BACKSLASH || (code >= 9 && code <= 13))) break;
    }
    if (this.text[this.position] !== symbol) return false;
    this.position++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  private expected(what: string): never {
    const found = this.position < this.text.length ? `'${this.text[this.position]}'` : 'the end of the file';
    throw new InputError(`expected ${what}, but found ${found}`, this.here());
  }

  private cutOff(type: string, location: Location): InputError {
    return new InputError(
      `the file ends inside this '${type}' group: it is cut off, or lacks a '}'`,
      location,
    );
  }

  /** Positions are asked for in rising order, so each line break is counted once. */
  private here(position = this.position): Location {
    while (this.nextBreak >= 0 && this.nextBreak < position) {
      this.line++;
      this.nextBreak = this.text.indexOf('\n', this.nextBreak + 1);
    }
    return { file: this.file, line: this.line };
  }
}

/** The groups at the top of a Liberty file. Groups whose type is not in `kept` are left out at every level. */
export function parseGroups(text: string, file: string, kept: ReadonlySet<string>, limits: Limits): Group[] {
  const root: Group = { type: '', names: [], attributes: new Map(), groups: [], location: { file } };
  new Parser(text, file, kept, limits).statements(root, 0);
  return root.groups;
}
