import { M } from '../model/trit.js';
import type { Value } from './value.js';

/** The built-in calls, with their arguments. A definition of the same name hides one. */
export const BUILTINS: ReadonlyMap<string, readonly string[]> = new Map([
  ['min', ['numbers...']],
  ['max', ['numbers...']],
  ['nth', ['k', 'numbers...']],
  ['log2', ['constant']],
  ['clog2', ['constant']],
  ['decode', ['word', 'code']],
  ['encode', ['number', 'code', 'width']],
  ['precision', ['word', 'code']],
  ['stable', ['signals...']],
  ['metastable', ['signals...']],
  ['closure', ['expression']],
  ['ideal', ['F(...)']],
]);

/** A declaration of the same name hides one. */
export const CONSTANTS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ['M', { kind: 'trits', trits: [M] }],
  ['true', true],
  ['false', false],
]);
