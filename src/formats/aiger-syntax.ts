import { isUtf8 } from 'node:buffer';
import { InputError } from '../model/errors.js';
import { IntList } from '../model/int-list.js';
import { enforce, type Limits } from '../model/limits.js';
import { quoted, refuseImpostor } from './source.js';
import { decodeText } from './text.js';

/** Literals are twice a variable, plus 1 for its negation. Variable 0 is the constant 0. */
export interface AigerFile {
  readonly inputs: readonly Entry[];
  readonly latches: readonly (Entry & { readonly next: number; readonly reset: number })[];
  readonly outputs: readonly Entry[];
  readonly bad: readonly Entry[];
  /** Four numbers a gate: its literal, its two operands, and its line or 0. */
  readonly gates: IntList;
  readonly variables: number;
  readonly constraints: number;
  /** Justice and fairness properties together. */
  readonly liveness: number;
  /** By kind and position: `i0`, `l3`. */
  readonly symbols: ReadonlyMap<string, string>;
}

export interface Entry {
  readonly literal: number;
  readonly line: number;
}

const [TAB, NEWLINE, SPACE, ZERO, NINE] = [9, 10, 32, 48, 57];

/** Reads both forms: they share everything but the inputs, the first number of a latch, and the gates. */
class Scanner {
  /** 0 once binary data has made lines meaningless. */
  line = 1;
  variables = 0;
  position = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  error(reason: string): InputError {
    return new InputError(reason, { file: this.file, line: this.line || undefined });
  }

  /** Moves to the next thing in the file, if there is one. */
  skipBlank(): boolean {
    for (; this.skipSpaces() === NEWLINE; this.position++) if (this.line > 0) this.line++;
    return this.position < this.bytes.length;
  }

  restOfLine(): string {
    const end = this.bytes.indexOf(NEWLINE, this.position);
    const rest = this.bytes.subarray(this.position, end < 0 ? undefined : end);
    this.position += rest.length;
    return rest.toString(isUtf8(rest) ? 'utf8' : 'latin1').trim();
  }

  /** The numbers of the next line. It leaves the line's end unread, so that errors still name this line. */
  numbers(what: string, least: number, most = least): number[] {
    const { bytes } = this;
    this.skipBlank();
    const start = this.position;
    const numbers: number[] = [];
    while (this.skipSpaces() >= ZERO && bytes[this.position] <= NINE && numbers.length < most) {
      let value = 0;
      while (bytes[this.position] >= ZERO && bytes[this.position] <= NINE)
        value = value * 10 + bytes[this.position++] - ZERO;
      numbers.push(value);
    }
    const ended = this.position >= bytes.length;
    if (ended && numbers.length < least) throw this.error(`the file is cut off: expected ${what}`);
    if (numbers.length >= least && (ended || bytes[this.position] === NEWLINE)) return numbers;
    this.position = start;
    throw this.error(`expected ${what}, not ${quoted(this.restOfLine())}`);
  }

  literals(what: string, least: number, most = least): number[] {
    const literals = this.numbers(what, least, most);
    for (const literal of literals)
      if (literal > 2 * this.variables + 1)
        throw this.error(`literal ${literal} is beyond the header's largest variable, ${this.variables}`);
    return literals;
  }

  definition(literal: number): number {
    if (literal < 2 || literal % 2 === 1)
      throw this.error(`literal ${literal} cannot be defined: it is ${literal < 2 ? 'constant' : 'negated'}`);
    return literal;
  }

  /** The literal below `from` by a distance given in groups of seven bits, the lowest first. */
  below(from: number, gate: number): number {
    let distance = 0;
    for (let weight = 1; weight < 2 ** 35; weight *= 128) {
      if (this.position >= this.bytes.length)
        throw this.error(`the file is cut off within the AND gate of literal ${gate}`);
      const byte = this.bytes[this.position++];
      distance += (byte & 127) * weight;
      if (distance > from) break;
      if (byte < 128) return from - distance;
    }
    throw this.error(`the binary data is damaged: the AND gate of literal ${gate} has an operand below 0`);
  }

  private skipSpaces(): number {
    while (this.bytes[this.position] === SPACE || this.bytes[this.position] === TAB) this.position++;
    return this.bytes[this.position];
  }
}

/** Grows only as entries are read, whatever count a header claims. */
function repeat<T>(count: number, read: (position: number) => T): T[] {
  const entries: T[] = [];
  while (entries.length < count) entries.push(read(entries.length));
  return entries;
}

function readGates(scanner: Scanner, count: number, binary: boolean): IntList {
  const gates = new IntList();
  if (binary) {
    scanner.position++;
    scanner.line = 0;
  }
  for (let k = 0; k < count; k++) {
    let literal, left, right: number;
    if (binary) {
      literal = 2 * (scanner.variables - count + k + 1);
      left = scanner.below(literal, literal);
      right = scanner.below(left, literal);
    } else [literal, left, right] = scanner.literals('an AND gate of three literals', 3);
    gates.push(scanner.definition(literal));
    gates.push(left);
    gates.push(right);
    gates.push(scanner.line);
  }
  return gates;
}

function readSymbols(scanner: Scanner, counts: Readonly<Record<string, number>>): Map<string, string> {
  const symbols = new Map<string, string>();
  while (scanner.skipBlank()) {
    const text = scanner.restOfLine();
    // ABC puts data of its own right behind the comment mark.
    if (/^c(?!\d)/.test(text)) break;
    const symbol = /^([ilobcjf])(\d+)\s+(.+)$/s.exec(text);
    if (!symbol)
      throw scanner.error(
        `expected a symbol or the comment mark 'c' after all that the header counts, not ${quoted(text)}`,
      );
    const key = symbol[1] + Number(symbol[2]);
    if (Number(symbol[2]) >= counts[symbol[1]])
      throw scanner.error(`symbol ${key} is beyond the ${counts[symbol[1]]} that the header counts`);
    if (symbols.has(key)) throw scanner.error(`symbol ${key} is given twice`);
    symbols.set(key, symbol[3]);
  }
  return symbols;
}

/** AIGER 1.9. The header, not the file's ending, says whether it is binary. */
export function scanAiger(content: Uint8Array, file: string, limits: Limits): AigerFile {
  let bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const binary = bytes.toString('latin1', 0, 4) === 'aig ';
  if (!binary) {
    const text = decodeText(bytes, file);
    refuseImpostor(text, file);
    bytes = Buffer.from(text);
  }
  const scanner = new Scanner(bytes, file);
  scanner.skipBlank();
  if (!binary && !/^aag\s/i.test(bytes.toString('latin1', scanner.position, scanner.position + 4)))
    throw scanner.error(`expected an AIGER header, 'aag' or 'aig', not ${quoted(scanner.restOfLine())}`);
  scanner.position += 3;
  const [variables, i, l, o, a, b = 0, c = 0, j = 0, f = 0] = scanner.numbers(
    'a header of 5 to 9 numbers',
    5,
    9,
  );
  const header = { file, line: scanner.line };
  enforce(limits, 'gates', Math.max(variables, a), 'the number of gates in the header', header);
  enforce(limits, 'width', Math.max(i + l, o + b), 'the number of ports and latches in the header', header);
  if (variables >= 2 ** 29) throw scanner.error('the header has more variables than can be numbered');
  if (binary ? variables !== i + l + a : variables < i + l + a)
    throw scanner.error(`the header has ${variables} variables for ${i + l + a} inputs, latches and gates`);
  scanner.variables = variables;

  const entry = (what: string): Entry => ({ literal: scanner.literals(what, 1)[0], line: scanner.line });
  const inputs = repeat(i, (k) => ({
    literal: binary ? 2 * (k + 1) : scanner.definition(entry('the literal of an input').literal),
    line: scanner.line,
  }));
  const latches = repeat(l, (k) => {
    const [literal, next, reset = 0] = binary
      ? [2 * (i + k + 1), ...scanner.literals('a latch of one or two literals', 1, 2)]
      : scanner.literals('a latch of two or three literals', 2, 3);
    if (reset > 1 && reset !== literal)
      throw scanner.error(`a latch resets to 0, 1 or its own literal, ${literal}, not to ${reset}`);
    return { literal: scanner.definition(literal), next, reset, line: scanner.line };
  });
  const outputs = repeat(o, () => entry('the literal of an output'));
  const bad = repeat(b, () => entry('the literal of a bad state'));
  repeat(c, () => entry('the literal of a constraint'));
  for (const size of repeat(j, () => scanner.numbers('the size of a justice property', 1)[0]))
    repeat(size, () => entry('a literal of a justice property'));
  repeat(f, () => entry('the literal of a fairness constraint'));
  const gates = readGates(scanner, a, binary);
  const symbols = readSymbols(scanner, { i, l, o, b, c, j, f });
  return { inputs, latches, outputs, bad, gates, variables, constraints: c, liveness: j + f, symbols };
}
