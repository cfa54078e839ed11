import { FAMILIES } from '../../bench/families.js';
import { methodsOf, type MethodOptions } from '../../bench/methods.js';
import { benchPage } from '../../bench/page.js';
import { DEFAULT_SIZES, problemsOf, type ProblemOptions } from '../../bench/problems.js';
import { DEFAULT_TIMEOUT, runBench, type Row } from '../../bench/run.js';
import { HEADINGS, cellsOf, csvText, lineWriter, summaryText } from '../../bench/tables.js';
import { ENCODING_CHOICES } from '../../jobs/effort.js';
import { printable } from '../../report/printable.js';
import { ENGINES } from '../../verify/settings.js';
import { Status, type Subcommand } from '../command.js';
import { reading, writeWhole } from '../files.js';
import {
  ASSUME_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  QUESTION_OPTIONS,
  group,
  listed,
  option,
  seconds,
  wholeNumber,
} from '../options.js';
import { interruptible, print, printJson, progress, tell, warn } from '../terminal.js';

interface Flags extends ProblemOptions, MethodOptions {
  readonly timeout?: number;
  readonly json?: boolean;
  readonly csv?: string;
  readonly html?: string;
}

const sizes = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...listed(text).map(wholeNumber(1)),
];

const aspects = Object.entries(ENCODING_CHOICES).map(
  ([aspect, choices]) => `${aspect} (${choices.join(', ')})`,
);

export const command: Subcommand<Flags> = {
  operands: [
    '[problems...]',
    `files as check takes them, or families: ${FAMILIES.map(({ name }) => name).join(', ')}; all families by default`,
  ],
  options: [
    option('--sizes <list>', `the sizes of each family; ${DEFAULT_SIZES.join()} by default`, sizes),
    option('--timeout <seconds>', `the limit for each row; ${DEFAULT_TIMEOUT} by default`, seconds),
    JSON_OPTION,
    option('--csv <file>', 'write the rows as CSV'),
    option('--html <file>', 'write a page with cactus and scaling plots'),
    ...group('Methods, each a list with commas; with none of the three, --engine sat,bdd', [
      option('--engine <names>', `${ENGINES.join(', ')}; sat by default`, listed),
      option('--solver <names>', 'cadical (the default), z3, minisat, or paths of DIMACS solvers', listed),
      option('--encoding <choices>', `single choices, or all of ${aspects.join(', ')}, or all`, listed),
    ]),
    ...group('Checks of files', QUESTION_OPTIONS),
    ...ASSUME_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    'metaprove bench prefix-sort --sizes 4,8,16,32 --engine sat,bdd --html bench.html',
    'metaprove bench rotator --encoding rails,clauses --solver cadical,minisat --csv bench.csv',
    'metaprove bench design.blif --max-metastable 2 --encoding closure --json',
  ],
  async run(operands, flags) {
    const { timeout = DEFAULT_TIMEOUT, json, csv, html } = flags;
    const methods = await methodsOf(flags);
    const problems = await problemsOf(operands, reading(flags, [csv, html]));
    const lineOf = lineWriter(problems, methods);
    const stop = new AbortController();
    let heading = lineOf(HEADINGS);
    const onRow = (row: Row): void => {
      if (!json && !print(heading + lineOf(cellsOf(row))) && !csv && !html) stop.abort();
      heading = '';
    };
    const benchmark = await interruptible((interrupt) => {
      interrupt.addEventListener('abort', () => stop.abort());
      return runBench(problems, methods, { timeout, signal: stop.signal, progress, warn, onRow });
    });
    if (json) printJson(benchmark);
    else print(`${printable(summaryText(benchmark))}\n`);
    if (csv) writeWhole(csv, csvText(benchmark));
    if (html) writeWhole(html, benchPage(benchmark));
    const { disagreements, undecided, interrupted } = benchmark;
    for (const sentence of disagreements) tell(`error: ${printable(sentence)}\n`);
    if (disagreements.length > 0) return Status.Fault;
    return undecided.length > 0 || interrupted ? Status.Undecided : Status.Expected;
  },
};
