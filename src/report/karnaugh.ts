import { InputError } from '../model/errors.js';
import { M, allWords, tritText, type Trit } from '../model/trit.js';
import { printable } from './printable.js';
import { linesText, tableLines } from './table.js';

export const MOST_KARNAUGH_INPUTS = 6;

/** The inputs along one side of a map, and their values from row to row or from column to column. */
interface Axis {
  readonly names: readonly string[];
  readonly values: readonly (readonly Trit[])[];
}

interface KarnaughMap {
  readonly rows: Axis;
  readonly columns: Axis;
  readonly cells: readonly (readonly Trit[])[];
}

/** The first input is on the left, as in the heading. */
export const axisText = (values: readonly Trit[]): string => values.map(tritText).join('');

const grayOrder = (width: number): Trit[][] =>
  Array.from({ length: 2 ** width }, (_, i) =>
    Array.from({ length: width }, (_, k): Trit => (((i ^ (i >> 1)) >> (width - 1 - k)) & 1 ? 1 : 0)),
  );

/** Gray order with the metastable word between each two neighbours, and then the words that are left. */
function ternaryOrder(width: number): Trit[][] {
  const ring = grayOrder(width).flatMap((word, i, words) => [
    word,
    word.map((value, k) => (value === words[(i + 1) % words.length][k] ? value : M)),
  ]);
  return [...new Map([...ring, ...allWords(width)].map((word) => [axisText(word), word])).values()];
}

/** The first half of the inputs runs down, and the rest across. */
export function karnaughMap(
  inputs: readonly string[],
  valueAt: (x: Trit[]) => Trit,
  over: 'stable' | 'ternary',
): KarnaughMap {
  if (inputs.length > MOST_KARNAUGH_INPUTS)
    throw new InputError(`a Karnaugh map takes at most ${MOST_KARNAUGH_INPUTS} inputs, not ${inputs.length}`);
  const half = inputs.length >> 1;
  const [rows, columns] = [inputs.slice(0, half), inputs.slice(half)].map((names) => ({
    names,
    values: (over === 'stable' ? grayOrder : ternaryOrder)(names.length),
  }));
  const cells = rows.values.map((row) => columns.values.map((column) => valueAt([...row, ...column])));
  return { rows, columns, cells };
}

/** A map with a cell for every ternary input. `valueAt` takes the values in the order of `inputs`. */
export function karnaughText(
  inputs: readonly string[],
  output: string,
  valueAt: (x: Trit[]) => Trit,
): string {
  const { rows, columns, cells } = karnaughMap(inputs, valueAt, 'ternary');
  const lines = tableLines(
    [
      [rows.names.join(' '), '│', ...columns.values.map(axisText)],
      ...cells.map((row, i) => [axisText(rows.values[i]), '│', ...row.map(tritText)]),
    ],
    { gap: 1, right: Array.from({ length: columns.values.length + 2 }, (_, i) => i) },
  );
  const margin = lines[1].indexOf('│');
  const title = printable(output);
  const corner = Math.max(margin, title.length + 1);
  const [heading, ...body] = lines.map((line) => ' '.repeat(corner - margin) + line);
  return linesText([
    `${title.padEnd(corner)}│ ${printable(columns.names.join(' '))}`.trimEnd(),
    heading,
    `${'─'.repeat(corner)}┼${'─'.repeat(body[0].length - corner - 1)}`,
    ...body,
  ]);
}
