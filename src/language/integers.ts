import { ARITHMETIC } from '../model/term-builder.js';
import type { Source } from './source.js';
import type { Arithmetic, BitOperator, Comparison } from './syntax.js';

/** The number of binary digits of the magnitude. */
export function bitLength(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return digits.length * 4 - (Math.clz32(parseInt(digits[0], 16)) - 28);
}

export const COMPARISONS: Readonly<Record<Comparison, (a: bigint, b: bigint) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export const BITWISE: Readonly<Record<BitOperator, (a: bigint, b: bigint) => bigint>> = {
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
};

export const TERM_OPERATIONS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
} as const;

/** Refuses an operation whose result is too wide, given operands of the largest magnitude that can occur. */
export function enforceWidth(source: Source, operator: Arithmetic, a: bigint, b: bigint, at: number): void {
  let width: number | bigint = 0;
  if (operator === '*') width = bitLength(a) + bitLength(b);
  else if (operator === '<<') width = BigInt(bitLength(a)) + b;
  else if (operator === '**') width = BigInt(Math.max(0, bitLength(a) - 1)) * b;
  source.enforce('width', width, 'the width of this number', at);
}

/** Division rounds down, so a remainder has the sign of the divisor. */
export function calculate(source: Source, operator: Arithmetic, a: bigint, b: bigint, at: number): bigint {
  if (operator === '/' || operator === '%') {
    if (b === 0n) throw source.error('division by zero', at);
    const remainder = ((a % b) + b) % b;
    return operator === '%' ? remainder : (a - remainder) / b;
  }
  if (b < 0n && operator.length === 2) throw source.error(`the right side of '${operator}' is negative`, at);
  enforceWidth(source, operator, a, b, at);
  if (operator !== '**') return ARITHMETIC[TERM_OPERATIONS[operator]](a, b);
  // The powers of 0, 1 and -1 repeat, and the runtime refuses a huge exponent even for them.
  return a ** (bitLength(a) <= 1 && b > 2n ? 2n - (b % 2n) : b);
}
