import { closedOver, closureValue, primeOf, type Point } from '../../jobs/closure.js';
import { loadDesign } from '../../jobs/design.js';
import { settingsOf } from '../../jobs/effort.js';
import type { NamedFunction } from '../../model/closure.js';
import { InputError } from '../../model/errors.js';
import { signalsOf } from '../../model/result.js';
import type { Spec } from '../../model/term.js';
import {
  closureTableLines,
  closureText,
  primesHeading,
  productLine,
  tableInputs,
} from '../../report/closure.js';
import { MOST_KARNAUGH_INPUTS, karnaughText } from '../../report/karnaugh.js';
import { closureFunction, primeImplicants } from '../../synth/closure-sets.js';
import { breathe, reasonOf } from '../../synth/stop.js';
import type { Settings } from '../../verify/settings.js';
import { CONSTRUCTION_OPTION, OUTPUT_OPTION } from '../building-options.js';
import type { BuildFlags } from '../building.js';
import { Status, type ExitStatus, type Subcommand } from '../command.js';
import { reading } from '../files.js';
import {
  ASSUME_OPTIONS,
  EFFORT_OPTIONS,
  INPUT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  ROUNDS_OPTION,
  option,
} from '../options.js';
import { interruptible, print, printJson, progress, tell, textStyle } from '../terminal.js';

interface Flags extends BuildFlags, Point {
  readonly table?: boolean;
  readonly karnaugh?: boolean;
  readonly primes?: boolean;
}

type Subject = NamedFunction | Spec;

/** A table of 3^12 rows is half a million lines. */
const MOST_TABLE_INPUTS = 12;
/** Characters that are written at once. */
const CHUNK = 1 << 15;

/** What is printed piece by piece. In JSON the pieces are the items of one array. */
type Listing = (f: Subject, json: boolean, settings: Settings) => AsyncGenerator<Iterable<string>>;

function* mapped<T>(items: Iterable<T>, text: (item: T) => string): Generator<string> {
  for (const item of items) yield text(item);
}

const table: Listing = async function* (f, json, settings) {
  const valueAt = await closureFunction(f, settings);
  if (!json) yield closureTableLines(f, valueAt);
  else
    yield mapped(tableInputs(f.inputs), (x) =>
      JSON.stringify({ inputs: signalsOf(f.inputs, x), outputs: signalsOf(f.outputs, valueAt(x)) }),
    );
};

const maps: Listing = async function* (f, _, settings) {
  const valueAt = await closureFunction(f, settings);
  yield mapped(
    f.outputs.entries(),
    ([k, name]) => (k > 0 ? '\n' : '') + karnaughText(f.inputs, name, (x) => valueAt(x)[k]),
  );
};

const primes: Listing = async function* (f, json, settings) {
  for await (const { output, count, cubes } of primeImplicants(f, settings)) {
    if (!json) yield [primesHeading(output, count)];
    yield mapped(cubes, (cube) =>
      json ? JSON.stringify(primeOf(f.inputs, output, cube)) : productLine(f.inputs, cube),
    );
  }
};

/** Prints until the listing ends, the time is up or the reader goes. With `key`, as one JSON object. */
async function stream(
  groups: AsyncIterable<Iterable<string>>,
  settings: Settings,
  key?: string,
): Promise<ExitStatus> {
  let pending = key ? `{\n  "schema": 1,\n  "${key}": [` : '';
  let separator = '\n    ';
  let reason: string | undefined;
  try {
    for await (const pieces of groups) {
      for (const piece of pieces) {
        pending += key ? separator + piece : piece;
        separator = ',\n    ';
        if (pending.length < CHUNK) continue;
        if (!print(pending)) return Status.Expected;
        pending = '';
        await breathe(settings);
      }
      if (!print(pending)) return Status.Expected;
      pending = '';
    }
  } catch (error) {
    reason = reasonOf(error);
  }
  if (key) print(`${pending}\n  ]${reason ? `,\n  "incomplete": ${JSON.stringify(reason)}` : ''}\n}\n`);
  else if (reason) tell(`the list is incomplete: ${reason}\n`);
  return reason ? Status.Undecided : Status.Expected;
}

function list(f: Subject, flags: Flags, settings: Settings): Promise<ExitStatus> {
  const json = flags.json === true;
  if (flags.primes) return stream(primes(f, json, settings), settings, json ? 'primes' : undefined);
  const [what, most] = flags.karnaugh ? ['Karnaugh map', MOST_KARNAUGH_INPUTS] : ['table', MOST_TABLE_INPUTS];
  if (f.inputs.length > most)
    throw new InputError(
      `${f.name} has ${f.inputs.length} inputs, and a ${what} takes at most ${most}; use --input, --primes or -o`,
    );
  return stream(
    (flags.karnaugh && !json ? maps : table)(f, json, settings),
    settings,
    json ? 'table' : undefined,
  );
}

const MODES = ['input', 'default', 'table', 'karnaugh', 'primes', 'output'];
const ONLY_FOR_CIRCUITS = {
  assume: '--assume',
  stable: '--stable',
  maxMetastable: '--max-metastable',
  construction: '--construction',
};

const mode = (name: string, meaning: string) =>
  option(`--${name}`, meaning).conflicts(MODES.filter((other) => other !== name));

export const command: Subcommand<Flags> = {
  operands: ['<design...>', 'a netlist, or a function, circuit or spec as FILE:NAME'],
  options: [
    ...INPUT_OPTIONS,
    mode('table', 'list the closure at every input (the default)'),
    mode('karnaugh', 'show a Karnaugh map of each output'),
    mode('primes', 'list the prime implicants of each output'),
    OUTPUT_OPTION.conflicts(['input', 'default']),
    CONSTRUCTION_OPTION,
    ROUNDS_OPTION,
    JSON_OPTION,
    ...ASSUME_OPTIONS,
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    'metaprove closure specs/cmux.mc:Mux --input a=1,b=1,s=M',
    'metaprove closure specs/cmux.mc:Mux --karnaugh',
    "metaprove closure 'specs/gray.mc:Sort<16>' -o sort16.v",
    'metaprove closure netlist.blif --stable data -o repaired.blif',
  ],
  async run(sources, flags) {
    if (flags.output !== undefined) return (await import('../building.js')).build('closure', sources, flags);
    for (const [field, flag] of Object.entries(ONLY_FOR_CIRCUITS))
      if (Reflect.get(flags, field) !== undefined)
        throw new InputError(`${flag} is for building a circuit: give -o FILE`);
    const limited = await settingsOf({ ...flags, progress });
    const design = await loadDesign(sources, reading(flags));
    return interruptible(async (signal) => {
      const settings = { ...limited, signal };
      if ((flags.input ?? flags.default) === undefined)
        return list(closedOver(design, flags), flags, settings);
      const value = await closureValue(design, flags, settings);
      if (flags.json) printJson(value);
      else print(closureText(value, textStyle()));
      return value.reason === undefined ? Status.Expected : Status.Undecided;
    });
  },
};
