import { InvalidArgumentError, Option } from 'commander';
import { ENCODING_CHOICES } from '../jobs/effort.js';
import { suggestion } from '../model/errors.js';
import { DEFAULT_LIMITS } from '../model/limits.js';
import { parseWord, tritText, type TritText } from '../model/trit.js';
import { ENGINES } from '../verify/settings.js';

// The flags that commands share. Each is parsed into the field of the same name in the options of `jobs/`.

/** A parser of whole numbers in a range. */
export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    const value = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
    if (value >= least && value <= most) return value;
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };

export function seconds(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number of seconds above 0.');
}

/** A parser for a flag that may be repeated. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** A parser for a flag that may be repeated, or list its values with commas. */
export function listed(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('It must be names joined with commas.');
  return [...earlier, ...items];
}

/** A parser for a flag whose repetitions form one list with commas. */
export const joined = (text: string, earlier?: string): string => (earlier ? `${earlier},${text}` : text);

function pair(text: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be NAME=VALUE.');
  return [text.slice(0, at), text.slice(at + 1)];
}

function limit(text: string, earlier: object = {}): object {
  const [name, value] = pair(text);
  const names = Object.keys(DEFAULT_LIMITS);
  if (names.includes(name)) return { ...earlier, [name]: wholeNumber(1)(value) };
  throw new InvalidArgumentError(
    `There is no limit '${name}'${suggestion(name, names) || `; there are ${names.join(', ')}.`}`,
  );
}

function trit(text: string): TritText {
  const word = parseWord(text);
  if (word?.length !== 1) throw new InvalidArgumentError('It must be 0, 1 or M.');
  return tritText(word[0]);
}

export const option = <T>(
  flags: string,
  meaning: string,
  parser?: (text: string, earlier: T) => T,
): Option => (parser ? new Option(flags, meaning).argParser(parser) : new Option(flags, meaning));

/** Options under one heading of `--help`. */
export const group = (heading: string, options: readonly Option[]): Option[] =>
  options.map((member) => member.helpGroup(`${heading}:`));

export const JSON_OPTION = option('--json', 'print one JSON object');

export const ROUNDS_OPTION = option(
  '--rounds <R>',
  "run R rounds; without it, a netlist's flip-flops are cut open",
  wholeNumber(1),
);

export const TIMEOUT_OPTION = option(
  '--timeout <seconds>',
  'stop after this long, with the results so far',
  seconds,
);

/** `input` and `default`, for `inputWord`. */
export const INPUT_OPTIONS = [
  option('--input <values>', 'values of the inputs, as in a=1,w=0M1', joined),
  option('--default <0|1|M>', 'the value of the inputs that are not named', trit),
];

export const LIMIT_OPTION = option(
  '--limit <name=N>',
  `change a limit: ${Object.keys(DEFAULT_LIMITS).join(', ')}`,
  limit,
);

/** `LoadOptions`, but for `rounds`. */
export const LOAD_OPTIONS = group('Reading', [
  option('--cells <model>', 'how multiplexers, covers and library cells behave under M').choices([
    'formula',
    'ideal',
  ]),
  option('--top <name>', 'the top module or model'),
  option('--define <name[=value]>', 'a Verilog macro', repeated),
  option('--include <folder>', "a folder for Verilog's `include", repeated),
  option(
    '--parameter <name=value>',
    'a parameter of the top Verilog module',
    (text, earlier: object = {}) => ({
      ...earlier,
      ...Object.fromEntries([pair(text)]),
    }),
  ),
  LIMIT_OPTION,
]);

/** `Assumptions`. */
export const ASSUME_OPTIONS = group('Assumptions', [
  option('--assume <predicate>', "count only these inputs, as in 'precision(g, gray) <= 1'", repeated),
  option('--stable <ports>', 'inputs that are never M', listed),
  option('--max-metastable <K>', 'at most K input bits are M at once', wholeNumber(0)),
]);

/** `Masks`. */
export const MASK_OPTIONS = [
  option('--mask0 <ports>', 'inputs that are mask-0 registers', listed),
  option('--mask1 <ports>', 'inputs that are mask-1 registers', listed),
];

/** `Question`, but for its assumptions, and `rounds`. */
export const QUESTION_OPTIONS = [
  option('--spec <design>', 'against this spec; repeat it for a design of several files', repeated),
  option(
    '--closure-of <design>',
    "against this design's closure; by default, the circuit's own",
    repeated,
  ).conflicts('spec'),
  ROUNDS_OPTION,
  ...MASK_OPTIONS,
];

const encodings = Object.entries(ENCODING_CHOICES).map(
  ([aspect, choices]) => `${aspect} ${choices.join('|')}`,
);

const ENCODING_OPTION = option('--encoding <choices>', `joined with commas: ${encodings.join('; ')}`, joined);

/** `Effort`. */
export const EFFORT_OPTIONS = group('Engines', [
  option('--engine <name>', 'the method; auto by default').choices(ENGINES),
  option('--solver <name>', 'cadical (the default), z3, minisat, or the path of a DIMACS solver'),
  ENCODING_OPTION,
  TIMEOUT_OPTION,
  option('--jobs <N>', 'threads; by default, one for each available core', wholeNumber(1, 1024)),
]);
