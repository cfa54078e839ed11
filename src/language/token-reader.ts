import { suggestion, type InputError } from '../model/errors.js';
import { scan, type Token } from './lexer.js';
import type { Source } from './source.js';
import type { Name } from './syntax.js';

export const isText = (token: Token, text: string): boolean =>
  token.text === text && (token.kind === 'symbol' || token.kind === 'word');

export const isName = (token: Token): boolean => token.kind === 'word' || token.kind === 'quoted';

const alternatives = (texts: readonly string[]): string =>
  texts
    .map((text) => `'${text}'`)
    .join(', ')
    .replace(/, (?='\w+'$)/, ' or ');

/** A position in a text, and what every part of the grammar does with it. */
export class TokenReader {
  protected token: Token;
  /** Where the last token that was taken ends. */
  protected taken = 0;
  private brackets = 0;
  private depth = 0;
  /** The last token that was looked at ahead of its turn, and the offset from which it was read. */
  private ahead: Token | undefined;
  private aheadFrom = -1;

  constructor(protected readonly source: Source) {
    this.token = scan(source, 0);
  }

  /** Reads all of the text with `rule`. */
  whole<T>(rule: () => T): T {
    try {
      const result = rule();
      if (this.token.kind !== 'end') throw this.unexpected('nothing more');
      return result;
    } catch (error) {
      // A raised nesting limit may be more than the call stack holds.
      if (!(error instanceof RangeError)) throw error;
      throw this.source.error('this is nested too deeply to be read', this.token.at);
    }
  }

  protected advance(): Token {
    const { token } = this;
    this.taken = token.end;
    this.token = this.after(token);
    return token;
  }

  protected after(token: Token): Token {
    if (!this.ahead || this.aheadFrom !== token.end)
      this.ahead = scan(this.source, (this.aheadFrom = token.end));
    return this.ahead;
  }

  protected sees(text: string): boolean {
    return isText(this.token, text);
  }

  /** Whether the next token belongs to the statement so far, which a line's end closes outside brackets. */
  protected get continues(): boolean {
    return this.brackets > 0 || !this.token.startsLine;
  }

  protected accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.advance();
    return seen;
  }

  protected acceptOnLine(text: string): boolean {
    return this.continues && this.accept(text);
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.oneOf([text]);
  }

  protected oneOf<T extends string>(texts: readonly T[]): T {
    const found = texts.find((text) => this.accept(text));
    if (found === undefined) throw this.unexpected(alternatives(texts), texts);
    return found;
  }

  protected name(what = 'a name'): Name {
    if (!isName(this.token)) throw this.unexpected(what);
    const { text, at } = this.advance();
    return { name: text, at };
  }

  protected separated<T>(item: () => T): T[] {
    const items = [item()];
    while (this.acceptOnLine(',')) items.push(item());
    return items;
  }

  /** Items up to and including `close`, after an opening bracket. A comma may follow the last. */
  protected listUntil<T>(close: string, item: () => T): T[] {
    return this.bracketed(close, () => {
      const items: T[] = [];
      while (!this.sees(close)) {
        items.push(item());
        if (!this.accept(',')) break;
      }
      return items;
    });
  }

  protected bracketed<T>(close: string, rule: () => T): T {
    const opened = this.open();
    const result = rule();
    this.close(close, opened);
    return result;
  }

  /** Follows an opening bracket, and returns its offset. */
  protected open(): number {
    this.brackets++;
    return this.taken - 1;
  }

  protected close(bracket: string, opened: number): void {
    this.brackets--;
    if (this.token.startsLine && !this.sees(bracket)) throw this.unclosed(opened);
    this.expect(bracket);
  }

  protected unclosed(opened: number): InputError {
    return this.source.error(`this '${this.source.text[opened]}' is never closed`, opened);
  }

  protected descend(): void {
    this.source.enforce('nesting', ++this.depth, 'the depth of nesting', this.token.at);
  }

  protected ascend<T>(result: T): T {
    this.depth--;
    return result;
  }

  protected unexpected(wanted: string, keywords: readonly string[] = []): InputError {
    const { kind, text, at, end } = this.token;
    const written = this.source.text.slice(at, Math.min(end, at + 40));
    const found = kind === 'end' ? 'the end of the text' : `'${written}'`;
    const hint =
      kind === 'word'
        ? suggestion(
            text,
            keywords.filter((keyword) => /^\w/.test(keyword)),
          )
        : '';
    return this.source.error(`expected ${wanted}, found ${found}${hint}`, at);
  }
}
