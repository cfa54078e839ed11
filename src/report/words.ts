import { splitName, wordsOf } from '../model/ports.js';
import type { Signals } from '../model/result.js';
import { shortened } from './printable.js';

/** A lone bit, or bits of one bus with consecutive indices. */
interface Slice {
  /** The name without its last index; the whole name of a bit that is part of no bus. */
  readonly bus: string;
  /** The index of the first bit, if it is part of a bus. */
  readonly low?: number;
  /** Least significant first. */
  readonly names: readonly string[];
}

export function slicesOf(names: readonly string[]): Slice[] {
  const slices: (Slice & { names: string[] })[] = [];
  for (const word of wordsOf(names)) {
    let following: number | undefined;
    for (const bit of word.bits) {
      const name = names[bit];
      const low = name === word.name ? undefined : splitName(name).indices.at(-1);
      if (low !== undefined && low === following) slices[slices.length - 1].names.push(name);
      else slices.push({ bus: word.name, low, names: [name] });
      following = low === undefined ? undefined : low + 1;
    }
  }
  return slices;
}

/** `w[5:3]`, `w[3]` or `s`. */
export const rangeName = ({ bus, low, names }: Slice): string =>
  low === undefined || names.length === 1 ? names[0] : `${bus}[${low + names.length - 1}:${low}]`;

const digitsOf = ({ names }: Slice, signals: Signals): string =>
  names
    .map((name) => signals[name])
    .reverse()
    .join('');

export interface WordOptions {
  /** About how many characters all words may take. Without it, nothing is left out. */
  readonly room?: number;
  /** The most bits that one item shows. */
  readonly bits?: number;
  /** The bit that must be shown whatever else is not. */
  readonly focus?: string;
  /** All signals, where those to be shown are only some: a part of a bus must not pass for the whole. */
  readonly among?: Signals;
}

const LONGEST_NAME = 60;

/** Cuts a slice into pieces of at most `bits` bits, the most significant first. */
function piecesOf(slice: Slice, bits: number): Slice[] {
  const pieces: Slice[] = [];
  for (let start = 0; start < slice.names.length; start += bits)
    pieces.push({
      bus: slice.bus,
      low: slice.low === undefined ? undefined : slice.low + start,
      names: slice.names.slice(start, start + bits),
    });
  return pieces.reverse();
}

/** Signals as items such as `g=01M1`. Where room is short, the focus and the Ms are the last to go. */
export function wordItems(signals: Signals, options: WordOptions = {}): string[] {
  const { room = Infinity, bits = 64, focus, among = signals } = options;
  const names = Object.keys(signals);
  const widths = new Map(wordsOf(Object.keys(among)).map((word) => [word.name, word.bits.length]));
  const items = slicesOf(names)
    .flatMap((slice) => piecesOf(slice, bits))
    .map((slice) => {
      const width = slice.names.length;
      const name =
        slice.low === 0 && width > 1 && width === widths.get(slice.bus) ? slice.bus : rangeName(slice);
      const digits = digitsOf(slice, signals);
      return {
        text: `${room === Infinity ? name : shortened(name, LONGEST_NAME)}=${digits}`,
        width,
        rank: focus !== undefined && slice.names.includes(focus) ? 0 : digits.includes('M') ? 1 : 2,
      };
    });
  const shown = new Set<object>();
  let [used, omitted] = [0, names.length];
  for (const item of items.toSorted((a, b) => a.rank - b.rank)) {
    used += item.text.length + 1;
    if (used > room && shown.size > 0) break;
    shown.add(item);
    omitted -= item.width;
  }
  const texts = items.filter((item) => shown.has(item)).map(({ text }) => text);
  return omitted > 0 ? [...texts, `(+${omitted} ${omitted === 1 ? 'bit' : 'bits'})`] : texts;
}

/** Names as items such as `hi[5:0]`, as many as fit in about `room` characters. */
export function nameItems(names: readonly string[], room: number): string[] {
  const items: string[] = [];
  let omitted = names.length;
  for (const slice of slicesOf(names)) {
    if (room <= 0) return [...items, `and ${omitted} more`];
    const item = shortened(rangeName(slice), LONGEST_NAME);
    items.push(item);
    room -= item.length + 1;
    omitted -= slice.names.length;
  }
  return items;
}
