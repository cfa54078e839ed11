import { primeOf } from '../jobs/closure.js';
import type { NamedFunction } from '../model/closure.js';
import { InputError } from '../model/errors.js';
import { signalsOf } from '../model/result.js';
import type { Spec } from '../model/term.js';
import { closureTableLines, primesHeading, productLine, tableInputs } from '../report/closure.js';
import { MOST_KARNAUGH_INPUTS, karnaughText } from '../report/karnaugh.js';
import { closureFunction, primeImplicants } from '../synth/closure-sets.js';
import { breathe, reasonOf } from '../synth/stop.js';
import type { Settings } from '../verify/settings.js';
import { Status, type ExitStatus } from './command.js';
import { print, tell } from './terminal.js';

export interface ListFlags {
  readonly karnaugh?: boolean;
  readonly primes?: boolean;
  readonly json?: boolean;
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

/** Prints the table, the Karnaugh maps or the primes of a closure. */
export function list(f: Subject, flags: ListFlags, settings: Settings): Promise<ExitStatus> {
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
