import { listText, plural } from '../model/errors.js';
import { linesText, tableLines } from '../report/table.js';
import { methodText, type Method } from './methods.js';
import type { Problem } from './problems.js';
import type { Benchmark, Row } from './run.js';

export const HEADINGS = [
  'problem',
  'size',
  'method',
  'variables',
  'clauses',
  'nodes',
  'time',
  'memory',
  'verdict',
];
/** The columns that hold numbers. */
export const NUMERIC = [1, 3, 4, 5, 6, 7];

export const cellsOf = (row: Row): string[] => [
  row.problem,
  String(row.size ?? '-'),
  methodText(row),
  ...[row.variables, row.clauses, row.nodes].map((count) => (count ? count.toLocaleString('en-US') : '-')),
  row.seconds === undefined ? '-' : `${row.seconds.toFixed(3)} s`,
  row.megabytes === undefined ? '-' : `${row.megabytes} MB`,
  row.verdict === 'unknown' ? `unknown: ${row.reason}` : row.verdict,
];

const longest = (texts: readonly string[]): string =>
  texts.reduce((a, b) => (b.length > a.length ? b : a), '');

/** Lays out single lines of the table. The widths are fixed beforehand, so that a row can show once it is measured. */
export function lineWriter(
  problems: readonly Problem[],
  methods: readonly Method[],
): (cells: readonly string[]) => string {
  const [name, method] = [problems.map(({ name }) => name), methods.map(methodText)].map(longest);
  const size = longest(problems.map(({ size }) => String(size ?? '')));
  const widest = [name, size, method, '9,999,999', '9,999,999', '9,999,999', '99.999 s', '9999 MB'];
  return (cells) => linesText(tableLines([cells, HEADINGS, widest], { right: NUMERIC }).slice(0, 1));
}

export function summaryText({ rows, undecided, interrupted }: Benchmark): string {
  const counts = ['proved', 'refuted', 'unknown'].flatMap((name) => {
    const count = rows.filter(({ verdict }) => verdict === name).length;
    return count > 0 ? `${count} ${name}` : [];
  });
  return [
    plural(rows.length, 'row') + (counts.length > 0 ? `: ${counts.join(', ')}` : ''),
    ...(undecided.length > 0 ? [`no method decided ${listText(undecided)}`] : []),
    ...(interrupted ? ['interrupted'] : []),
  ].join('; ');
}

const FIELDS = [
  ...['problem', 'size', 'engine', 'solver', 'encoding'],
  ...['variables', 'clauses', 'nodes', 'seconds', 'megabytes', 'verdict', 'reason'],
];

function csvCell(value: string | number | undefined = ''): string {
  if (typeof value === 'number') return String(value);
  // A spreadsheet would run such a text as a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvText = ({ rows }: Benchmark): string =>
  linesText([
    FIELDS.join(),
    ...rows.map((row) => FIELDS.map((field) => csvCell(row[field as keyof Row])).join()),
  ]);
