import { InputError, suggestion } from './errors.js';

/** `x[2][3]` is element [2, 3] of `x`. A name that is all brackets, such as `[11]`, has no indices. */
export function splitName(name: string): { base: string; indices: number[] } {
  const indices: number[] = [];
  let end = name.length;
  while (name[end - 1] === ']') {
    const open = name.lastIndexOf('[', end - 1);
    const digits = name.slice(open + 1, end - 1);
    if (open <= 0 || !/^(0|-?[1-9]\d{0,8})$/.test(digits)) break;
    indices.unshift(Number(digits));
    end = open;
  }
  return { base: name.slice(0, end), indices };
}

/** The names of the bits of an array of the given shape, least significant first. */
export function bitNames(base: string, shape: readonly number[]): string[] {
  let names = [base];
  for (const size of shape) {
    const longer: string[] = [];
    for (const name of names) for (let i = 0; i < size; i++) longer.push(`${name}[${i}]`);
    names = longer;
  }
  return names;
}

export interface Port {
  readonly name: string;
  /** Positions in the list of bit names, least significant first. */
  readonly bits: readonly number[];
}

function group(names: readonly string[], keyOf: (name: string, base: string) => string): Port[] {
  const groups = new Map<string, { position: number; indices: number[] }[]>();
  const plain = new Set(names);
  names.forEach((name, position) => {
    const { base, indices } = splitName(name);
    const shared = indices.length === 0 ? name : keyOf(name, base);
    const key = plain.has(shared) ? name : shared;
    const members = groups.get(key);
    if (members) members.push({ position, indices });
    else groups.set(key, [{ position, indices }]);
  });
  const compare = (a: number[], b: number[]): number =>
    a.map((index, i) => index - (b[i] ?? 0)).find((difference) => difference !== 0) ?? 0;
  return Array.from(groups, ([name, members]) => ({
    name,
    bits: members.sort((a, b) => compare(a.indices, b.indices)).map(({ position }) => position),
  }));
}

/** Buses recognised by name: `x[1][0]` and `x[1][1]` form the word `x[1]`. A lone bit is a word too. */
export const wordsOf = (names: readonly string[]): Port[] =>
  group(names, (name) => name.slice(0, name.lastIndexOf('[')));

/** Like {@link wordsOf}, but a whole array of words is one port. */
export const portsOf = (names: readonly string[]): Port[] => group(names, (_, base) => base);

/** Returns a look-up of the bits that a name stands for: one bit, a word or a whole port. */
export function portFinder(names: readonly string[], what: string): (name: string) => readonly number[] {
  const known = new Map<string, readonly number[]>();
  for (const port of [...portsOf(names), ...wordsOf(names)]) known.set(port.name, port.bits);
  names.forEach((name, position) => known.set(name, [position]));
  return (name) => {
    const bits = known.get(name);
    if (!bits) throw new InputError(`there is no ${what} '${name}'${suggestion(name, known.keys())}`);
    return bits;
  };
}
