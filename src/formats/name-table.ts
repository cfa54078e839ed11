/** Differs from run to run, so that no file can make all its names collide. It has no bearing on the numbers. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(text: string, from: number, to: number): number {
  let hash = SEED;
  for (let at = from; at < to; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers the names of one name space. Unlike a Map, it holds any number, and finds one within a longer text. */
export class NameTable {
  readonly names: string[] = [];
  /** Two integers a slot: a name's hash, and one more than its number. At most half of the slots are taken. */
  private slots = new Int32Array(32);

  number(text: string, from = 0, to = text.length): number {
    const hash = hashOf(text, from, to);
    const slot = this.slotOf(hash, text, from, to);
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1;
    const count = this.names.push(text.slice(from, to));
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (4 * count > this.slots.length) this.grow();
    return count - 1;
  }

  find(name: string): number | undefined {
    const entry = this.slots[this.slotOf(hashOf(name, 0, name.length), name, 0, name.length) + 1];
    return entry > 0 ? entry - 1 : undefined;
  }

  private slotOf(hash: number, text: string, from: number, to: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0) return slot;
      if (slots[slot] !== hash) continue;
      const name = this.names[slots[slot + 1] - 1];
      if (name.length !== to - from) continue;
      let k = 0;
      while (k < name.length && name.charCodeAt(k) === text.charCodeAt(from + k)) k++;
      if (k === name.length) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
