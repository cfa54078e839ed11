import { plural } from '../model/errors.js';
import type { Signals } from '../model/result.js';
import type { ClosureValue, ClosureWitness } from '../model/synthesis.js';
import { M, allWords, tritText, type Trit, type Word } from '../model/trit.js';
import type { Entry } from './checked.js';
import { printable } from './printable.js';
import { linesText } from './table.js';
import { labelled, painter, type TextOptions } from './text.js';
import { rangeName, slicesOf, wordItems } from './words.js';

const MOST_WITNESSED = 4;
const ROOM = 600;

interface Ports {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const witnessEntry = (output: string, { inputs, value }: ClosureWitness): Entry => [
  value === 'none' ? 'no output at' : `${printable(output)}=${value} at`,
  wordItems(inputs, { room: ROOM }),
];

export function closureText(value: ClosureValue, options: TextOptions = {}): string {
  const paint = painter(options);
  const shown = Object.fromEntries(
    Object.entries(value.outputs).map(([name, at]) => [name, at === 'unknown' ? '?' : at]),
  );
  const witnessed = Object.entries(value.witnesses);
  const omitted = witnessed.length - MOST_WITNESSED;
  const entries: Entry[] = [['closure', wordItems(shown as Signals)]];
  if (value.reason !== undefined) entries.push(['unknown', [value.reason]]);
  const witnesses = witnessed
    .slice(0, MOST_WITNESSED)
    .flatMap(([output, found]) => found.map((witness) => witnessEntry(output, witness)));
  return linesText([
    ...labelled(entries, paint),
    ...(witnesses.length > 0 ? ['', ...labelled(witnesses, paint)] : []),
    ...(omitted > 0
      ? [`The witnesses of ${plural(omitted, 'more output')} are not shown; --json gives them all.`]
      : []),
  ]);
}

/** Each word of a list of ports, with its bits from the most significant. */
function columnsOf(names: readonly string[]): { title: string; bits: number[] }[] {
  const positions = new Map(names.map((name, i) => [name, i]));
  return slicesOf(names).map((slice) => ({
    title: printable(rangeName(slice)),
    bits: slice.names.map((name) => positions.get(name) as number).reverse(),
  }));
}

/** Every ternary input, in the order in which a table lists them: the last digit changes fastest. */
export function* tableInputs(inputs: readonly string[]): Generator<Trit[]> {
  const bits = columnsOf(inputs)
    .flatMap((column) => column.bits)
    .reverse();
  for (const word of allWords(inputs.length)) yield inputs.map((_, i) => word[bits.indexOf(i)]);
}

export function* closureTableLines(
  { inputs, outputs }: Ports,
  valueAt: (x: Word) => Word,
): Generator<string> {
  const sides = [inputs, outputs].map(columnsOf);
  const line = (cell: (column: { title: string; bits: number[] }, side: number) => string): string =>
    sides
      .map((columns, side) =>
        columns
          .map((column) => cell(column, side).padStart(Math.max(column.title.length, column.bits.length)))
          .join(' '),
      )
      .join(' │ ');
  const heading = line(({ title }) => title);
  const bar = line(() => '').indexOf('│');
  yield `${heading}\n${'─'.repeat(bar)}┼${'─'.repeat(heading.length - bar - 1)}\n`;
  for (const x of tableInputs(inputs)) {
    const words = [x, valueAt(x)];
    yield `${line(({ bits }, side) => bits.map((bit) => tritText(words[side][bit])).join(''))}\n`;
  }
}

export const primesHeading = (output: string, count: bigint): string =>
  `${printable(output)}: ${count} prime implicant${count === 1n ? '' : 's'}\n`;

/** A cube as a product, such as `a & !s`. */
export function productLine(inputs: readonly string[], cube: readonly Trit[]): string {
  const literals = cube.flatMap((value, i) => (value === M ? [] : [`${value ? '' : '!'}${inputs[i]}`]));
  return `  ${printable(literals.join(' & ')) || '1'}\n`;
}
