import { InputError, listText, plural } from '../model/errors.js';
import { portFinder, portsOf } from '../model/ports.js';
import { parseWord, type Trit } from '../model/trit.js';

/** Values of ports, words or bits, most significant first: `{ a: '1', w: '0M1' }` or `'a=1,w=0M1'`. */
export type Assignment = string | Readonly<Record<string, string>>;

/** A netlist's names may hold commas and equals signs, so an item ends only after a value. */
function itemsOf(text: string): [string, string][] {
  const items: [string, string][] = [];
  let pending: string[] = [];
  for (const piece of text.split(',')) {
    if (pending.length > 0 || piece.trim() !== '') pending.push(piece);
    if (!piece.includes('=')) continue;
    const item = pending.join(',');
    const at = item.lastIndexOf('=');
    items.push([item.slice(0, at).trim(), item.slice(at + 1).trim()]);
    pending = [];
  }
  if (pending.length > 0)
    throw new InputError(`'${pending.join(',')}' gives no value: write NAME=VALUE, as in a=1,w=0M1`);
  return items;
}

/** A value for each of `names`. `fallback` supplies those that the assignment leaves out, if it can. */
export function inputWord(
  names: readonly string[],
  assignment: Assignment,
  fallback: (position: number) => Trit | undefined,
): Trit[] {
  const find = portFinder(names, 'input');
  const given = new Map<number, Trit>();
  for (const [name, text] of typeof assignment === 'string'
    ? itemsOf(assignment)
    : Object.entries(assignment)) {
    const [bits, values] = [find(name), parseWord(String(text))];
    if (!values) throw new InputError(`the value of '${name}' must consist of 0, 1 and M, not '${text}'`);
    if (values.length !== bits.length)
      throw new InputError(
        `width mismatch: input '${name}' has ${plural(bits.length, 'bit')}, but its value '${text}' has ${values.length}`,
      );
    bits.forEach((bit, k) => {
      if (given.has(bit)) throw new InputError(`input '${names[bit]}' is given twice`);
      given.set(bit, values[k]);
    });
  }
  const word = names.map((_, position) => given.get(position) ?? fallback(position));
  const missing = portsOf(names).flatMap(({ name, bits }) => {
    const open = bits.filter((bit) => word[bit] === undefined);
    return open.length === bits.length ? [name] : open.map((bit) => names[bit]);
  });
  if (missing.length > 0)
    throw new InputError(
      `no value is given for ${listText(missing.map((name) => `'${name}'`))}; name every input, or set the rest with --default`,
    );
  return word as Trit[];
}
