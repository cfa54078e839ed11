import type { Source } from './source.js';

export interface Token {
  /** A `word` may be a keyword where the grammar has one; a `quoted` name never is. */
  readonly kind: 'word' | 'quoted' | 'number' | 'string' | 'symbol' | 'end';
  /** Without quotes. */
  readonly text: string;
  readonly at: number;
  readonly end: number;
  readonly startsLine: boolean;
}

const PAIRS = new Set(['**', '<<', '>>', '<=', '>=', '==', '!=', '&&', '||', '=>', '<-', '..']);
const SINGLES = '(){}[]<>,;:?=!&|^+-*/%';
const HINTS: Readonly<Record<string, string>> = {
  '~': "; negation is written '!'",
  "'": '; words are written between double quotes, as in "01M"',
  '.': "; a range is written 'a..b', and a name with a dot goes between backticks",
};

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLineEnd = (code: number): boolean => code === 10 || code === 13;
const isNamePart = (code: number): boolean =>
  (code >= 97 && code <= 122) ||
  (code >= 65 && code <= 90) ||
  isDigit(code) ||
  code === 95 ||
  (code > 127 && /[\p{L}\p{M}\p{N}]/u.test(String.fromCharCode(code)));
const isBlank = (code: number): boolean =>
  code === 32 || code === 9 || code === 12 || (code > 127 && /\s/.test(String.fromCharCode(code)));

/** The first token at or after `from`. */
export function scan(source: Source, from: number): Token {
  const { text } = source;
  let at = from;
  let startsLine = false;
  let code = text.charCodeAt(at);
  for (; ; code = text.charCodeAt(at)) {
    if (isLineEnd(code)) startsLine = true;
    else if (code === 35 || (code === 47 && text[at + 1] === '/'))
      while (at + 1 < text.length && !isLineEnd(text.charCodeAt(at + 1))) at++;
    else if (!isBlank(code)) break;
    at++;
  }
  if (at >= text.length) return { kind: 'end', text: '', at: from, end: from, startsLine: true };

  let end = at + 1;
  if (isNamePart(code)) {
    while (isNamePart(text.charCodeAt(end))) end++;
    return { kind: isDigit(code) ? 'number' : 'word', text: text.slice(at, end), at, end, startsLine };
  }
  const first = text[at];
  if (first === '"' || first === '`') {
    for (; text[end] !== first || (first === '`' && text[++end] === '`'); end++)
      if (end >= text.length || isLineEnd(text.charCodeAt(end)))
        throw source.error(`this ${first} is not closed on its line`, at);
    if (first === '"') return { kind: 'string', text: text.slice(at + 1, end), at, end: end + 1, startsLine };
    if (end === at + 2) throw source.error('a name cannot be empty', at);
    return { kind: 'quoted', text: text.slice(at + 1, end - 1).replaceAll('``', '`'), at, end, startsLine };
  }
  if (first === '/' && text[end] === '*') throw source.error("a comment starts with '#' or '//'", at);
  if (text.charCodeAt(end) > 32 && PAIRS.has(first + text[end]))
    return { kind: 'symbol', text: first + text[end], at, end: end + 1, startsLine };
  if (SINGLES.includes(first)) return { kind: 'symbol', text: first, at, end, startsLine };
  const shown =
    code > 32 && code < 127 ? `'${first}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  throw source.error(`unexpected character ${shown}${HINTS[first] ?? ''}`, at);
}

/** The tokens between two offsets as written, on one line and without comments. */
export function excerpt(source: Source, from: number, to: number): string {
  let text = '';
  for (let at = from; at < to;) {
    const token = scan(source, at);
    if (token.kind === 'end' || token.at >= to) break;
    text += (text && token.at > at ? ' ' : '') + source.text.slice(token.at, token.end);
    at = token.end;
  }
  return text;
}
