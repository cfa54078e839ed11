import { InputError, suggestion } from '../model/errors.js';
import { DEFAULT_LIMITS } from '../model/limits.js';

// What crosses the library's border. An option that is misspelt or of the wrong type would silently change what
// is proved, and plain JavaScript has no compiler to catch it.

/** What an option must be, and the test of that. */
export type Rule = readonly [description: string, holds: (value: unknown) => boolean];
export type Rules = Readonly<Record<string, Rule>>;

const isString = (value: unknown): boolean => typeof value === 'string';
const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const STRING: Rule = ['a string', isString];
export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
/** For a value that is checked where it is used. */
export const GIVEN: Rule = ['a string or an object', (value) => isString(value) || isObject(value)];
const STRINGS: Rule = ['an array of strings', (value) => Array.isArray(value) && value.every(isString)];
const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];

export const wholeNumber = (least: number): Rule => [
  `a whole number of at least ${least}`,
  (value) => Number.isSafeInteger(value) && (value as number) >= least,
];

export const oneOf = (choices: readonly string[]): Rule => [
  `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`,
  (value) => choices.includes(value as string),
];

export const LOAD_RULES: Rules = {
  cells: oneOf(['formula', 'ideal']),
  top: STRING,
  define: STRINGS,
  include: STRINGS,
  parameter: ['an object of strings', (value) => isObject(value) && Object.values(value).every(isString)],
  limit: [
    `an object with numbers for some of ${Object.keys(DEFAULT_LIMITS).join(', ')}`,
    (value) =>
      isObject(value) &&
      Object.entries(value).every(([name, most]) => Object.hasOwn(DEFAULT_LIMITS, name) && most > 0),
  ],
  rounds: wholeNumber(1),
  warn: FUNCTION,
};

export const MASK_RULES: Rules = { mask0: STRINGS, mask1: STRINGS };

export const ASSUMPTION_RULES: Rules = { assume: STRINGS, stable: STRINGS, maxMetastable: wholeNumber(0) };

export const EFFORT_RULES: Rules = {
  engine: STRING,
  solver: STRING,
  encoding: STRING,
  timeout: ['a number of seconds above 0', (value) => typeof value === 'number' && value > 0],
  jobs: wholeNumber(1),
  signal: ['an AbortSignal', (value) => isObject(value) && 'aborted' in value],
  progress: FUNCTION,
};

export function validated<Options extends object>(options: Options, ...sets: readonly Rules[]): Options {
  if (!isObject(options)) throw new InputError('the options must be an object');
  const rules = new Map(sets.flatMap((set) => Object.entries(set)));
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) throw new InputError(`there is no option '${name}'${suggestion(name, rules.keys())}`);
    if (value !== undefined && !rule[1](value))
      throw new InputError(`the option '${name}' must be ${rule[0]}`);
  }
  return options;
}

/** Freezes plain data at every depth. */
export function frozen<T>(value: T): T {
  if (isObject(value) && !Object.isFrozen(value)) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
