import { splitName } from './ports.js';

/** `%20` for a space: the UTF-8 bytes of a character that a format cannot hold. */
export const percentEncoded = (text: string): string =>
  Array.from(
    new TextEncoder().encode(text),
    (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  ).join('');

/** Hands out distinct names for one name space, each as close to the wanted one as a format allows. */
export class NamePool {
  /** `'old' as 'new'`, for every name that had to change. */
  readonly changes: string[] = [];
  private readonly taken = new Set<string>();
  private readonly repeats = new Map<string, number>();

  constructor(private readonly spell: (name: string) => string = (name) => name) {}

  /** A second `x[0]` becomes `x_2[0]`, so that a bus stays one. */
  fresh(wanted: string): string {
    const spelt = this.spell(wanted) || '_';
    let name = spelt;
    while (this.taken.has(name)) {
      const { base } = splitName(spelt);
      const count = (this.repeats.get(spelt) ?? 1) + 1;
      this.repeats.set(spelt, count);
      name = `${base}_${count}${spelt.slice(base.length)}`;
    }
    this.taken.add(name);
    return name;
  }

  /** Like {@link fresh}, for a name that users know: a change is recorded. */
  claim(wanted: string): string {
    const name = this.fresh(wanted);
    if (name !== wanted) this.changes.push(`'${wanted}' as '${name}'`);
    return name;
  }

  /** A prefix that no number turns into a name given so far. */
  numberPrefix(): string {
    const used = new Set(Array.from(this.taken, (name) => /^(n_*)\d+$/.exec(name)?.[1]));
    let prefix = 'n';
    while (used.has(prefix)) prefix += '_';
    return prefix;
  }
}
