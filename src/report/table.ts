import { printable } from './printable.js';

interface TableOptions {
  /** The columns, from 0, that are aligned to the right. */
  readonly right?: readonly number[];
  /** Spaces between columns; 2 by default. */
  readonly gap?: number;
}

const widthOf = (cell: string): number => Array.from(cell).length;

/** One line for each row, in aligned columns. Cells are made printable, and an empty column takes no room. */
export function tableLines(rows: readonly (readonly string[])[], options: TableOptions = {}): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, widthOf(cell))));
  const aligned = (cell: string, i: number): string => {
    const padding = ' '.repeat(widths[i] - widthOf(cell));
    return options.right?.includes(i) ? padding + cell : cell + padding;
  };
  return cells.map((row) =>
    row
      .map(aligned)
      .filter((cell) => cell !== '')
      .join(' '.repeat(options.gap ?? 2))
      .trimEnd(),
  );
}

/** Every text of a report ends with a line break. */
export const linesText = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

/** Fills lines of at most `width` characters with the items. An item is never split. */
export function wrapped(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + item.length <= width) lines[lines.length - 1] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}

/** A run of items that a report leaves out. */
export interface Gap {
  readonly omitted: number;
}

/** The positions below `length` that `keep` picks, with a gap for each run of the others. */
export function elided(length: number, keep: (position: number) => boolean): (number | Gap)[] {
  const items: (number | Gap)[] = [];
  for (let start = 0, position = 0; position <= length; position++) {
    if (position < length && !keep(position)) continue;
    if (position > start) items.push(position - start === 1 ? start : { omitted: position - start });
    if (position < length) items.push(position);
    start = position + 1;
  }
  return items;
}
