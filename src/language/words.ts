import { encode } from '../model/code.js';
import { plural, type InputError } from '../model/errors.js';
import type { Trit } from '../model/trit.js';
import { bitLength } from './integers.js';
import type { Source } from './source.js';
import type { BitOperator } from './syntax.js';
import {
  bit,
  describe,
  elementOf,
  integerText,
  is,
  stretch,
  widthOf,
  word,
  type Signal,
  type Signals,
  type Value,
} from './value.js';

/** Fitting, selecting and joining words, which is the same for nets and for terms. */
export abstract class Words {
  constructor(readonly source: Source) {}

  protected abstract constant(value: Trit, at: number): Signal;
  protected abstract gate(operator: BitOperator | '!', operands: Signal[], at: number): Signal;

  /** The bits of a value that is neither signals nor a constant. */
  protected convert(value: Value, _width: number | undefined, at: number): readonly Signal[] {
    throw this.error(`expected signals, found ${describe(value)}`, at);
  }

  error(reason: string, at: number): InputError {
    return this.source.error(reason, at);
  }

  integer(value: Value, what: string, at: number): bigint {
    if (typeof value === 'bigint') return value;
    throw this.error(`${what} must be a constant number, not ${describe(value)}`, at);
  }

  size(value: Value, at: number): number {
    const size = this.integer(value, 'a width', at);
    if (size < 0n) throw this.error(`a width cannot be negative, but this is ${integerText(size)}`, at);
    this.source.enforce('width', size, 'this width', at);
    return Number(size);
  }

  /** A value at its own width. The numbers 0 and 1 are bits. */
  signals(value: Value, at: number): Signals {
    if (is(value, 'signals')) return value;
    if (typeof value === 'bigint' && value !== 0n && value !== 1n)
      throw this.error(`${integerText(value)} has no width here; write its bits between double quotes`, at);
    const bits =
      typeof value !== 'object' || is(value, 'trits')
        ? this.fit(value, widthOf(value) ?? 1, at)
        : this.convert(value, undefined, at);
    return bits.length === 1 ? bit(bits[0]) : word(bits);
  }

  /** A value as exactly `width` signals. */
  fit(value: Value, width: number, at: number, what = 'this'): readonly Signal[] {
    if (typeof value !== 'object' || is(value, 'trits'))
      return this.trits(value, width, at, what).map((trit) => this.constant(trit, at));
    const bits = is(value, 'signals') ? value.bits : this.convert(value, width, at);
    if (bits.length !== width) throw this.mismatch(what, bits.length, width, at);
    return bits;
  }

  /** A constant as exactly `width` trits. */
  protected trits(value: Value, width: number, at: number, what: string): readonly Trit[] {
    if (typeof value === 'bigint') {
      if (value < 0n || bitLength(value) > width)
        throw this.error(`${integerText(value)} does not fit in ${plural(width, 'bit')}`, at);
      const digits = value.toString(2);
      return Array.from({ length: width }, (_, i) => (digits[digits.length - 1 - i] === '1' ? 1 : 0));
    }
    if (typeof value === 'object' && !is(value, 'trits')) throw this.error(`${what} must be a constant`, at);
    const trits = typeof value === 'object' ? value.trits : encode(BigInt(value), 'binary', 1);
    if (trits.length !== width) throw this.mismatch(what, trits.length, width, at);
    return trits;
  }

  /** One gate for each position. A single bit goes to every position of a word. */
  protected bitwise(operator: BitOperator | '!', operands: readonly Value[], at: number): Signals {
    if (operands.every(isOneSignal))
      return bit(
        this.gate(
          operator,
          operands.map(({ bits }) => bits[0]),
          at,
        ),
      );
    let widest: Value | undefined;
    for (const operand of operands)
      if (widthOf(operand) !== undefined && (widest === undefined || isBit(widest))) widest = operand;
    const width = widthOf(widest ?? false) ?? 1;
    const columns = operands.map((operand) =>
      this.fit(operand, isBit(operand) ? 1 : width, at, 'an operand'),
    );
    const bits: Signal[] = [];
    for (let i = 0; i < width; i++)
      bits.push(
        this.gate(
          operator,
          columns.map((column) => column[column.length === 1 ? 0 : i]),
          at,
        ),
      );
    if (widest !== undefined && is(widest, 'signals')) return word(bits, widest.shape);
    return width === 1 ? bit(bits[0]) : word(bits);
  }

  /** `{a, b}`: the first part is the most significant. */
  protected join(parts: readonly Value[], at: number): Value {
    const width = parts.reduce((sum: number, part) => sum + (widthOf(part) ?? 1), 0);
    this.source.enforce('width', width, 'the width of this word', at);
    if (parts.every((part) => part === 0n || part === 1n || is(part, 'trits')))
      return {
        kind: 'trits',
        trits: parts.toReversed().flatMap((part) => this.trits(part, widthOf(part) ?? 1, at, 'this')),
      };
    const bits: Signal[] = [];
    for (let k = parts.length - 1; k >= 0; k--)
      for (const signal of this.signals(parts[k], at).bits) bits.push(signal);
    return word(bits);
  }

  protected element(array: Value, index: bigint, at: number): Value {
    const position = Number(index);
    if (typeof array === 'bigint' && index >= 0n) return (array >> index) & 1n;
    if (is(array, 'trits')) return this.slice(array, index, index, at);
    if (is(array, 'list')) return array.items[this.inRange(index, array.items.length, at)];
    const signals = this.signals(array, at);
    if (!signals.members) return elementOf(signals, this.inRange(index, signals.shape[0] ?? 1, at));
    const member = signals.members.get(position);
    if (member) return member;
    const indices = [...signals.members.keys()];
    throw this.error(
      `this bus has no index ${integerText(index)}; its lowest is ${indices[0]} and its highest ${indices.at(-1)}`,
      at,
    );
  }

  /** `array[high:low]`. It is empty if `high` is `low - 1`. */
  protected slice(array: Value, high: bigint, low: bigint, at: number): Value {
    if (high < low - 1n) throw this.error('a slice names its most significant end first', at);
    if (high < low) return word([]);
    const [from, to] = [Number(low), Number(high) + 1];
    if (is(array, 'trits') || is(array, 'list')) {
      for (const end of [high, low])
        this.inRange(end, (is(array, 'list') ? array.items : array.trits).length, at);
      return is(array, 'list')
        ? { kind: 'list', items: array.items.slice(from, to) }
        : { kind: 'trits', trits: array.trits.slice(from, to) };
    }
    const signals = this.signals(array, at);
    for (const end of [high, low]) this.element(signals, end, at);
    if (!signals.members) return stretch(signals, from, to);
    const members = [...signals.members].filter(([index]) => index >= from && index < to);
    return {
      ...word(
        members.flatMap(([, member]) => member.bits),
        [members.length, ...signals.shape.slice(1)],
      ),
      members: new Map(members.map(([, member], i) => [i, member])),
    };
  }

  private inRange(index: bigint, length: number, at: number): number {
    if (index >= 0n && index < length) return Number(index);
    const valid = length === 0 ? 'there are no elements' : `the last is ${length - 1}`;
    throw this.error(
      `index ${integerText(index)} is out of range: ${index < 0n ? 'the first is 0' : valid}`,
      at,
    );
  }

  private mismatch(what: string, found: number, wanted: number, at: number): InputError {
    return this.error(`width mismatch: ${what} has ${plural(found, 'bit')}, but must have ${wanted}`, at);
  }
}

const isOneSignal = (value: Value): value is Signals => is(value, 'signals') && value.shape.length === 0;

const isBit = (value: Value): boolean =>
  isOneSignal(value) || typeof value === 'boolean' || (is(value, 'trits') && value.trits.length === 1);
