/**
 * A recursive function with a stack of its own, since diagrams are deeper than the call stack: `step` yields
 * where it would call itself. Results are kept, so a call that an exception cut short goes on when repeated.
 */
export function memoised<Key, Value>(step: (key: Key) => Generator<Key, Value, Value>): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (root) => {
    let value = known.get(root);
    const stack = value === undefined ? [{ key: root, call: step(root) }] : [];
    while (stack.length > 0) {
      const { key, call } = stack[stack.length - 1];
      const next = call.next(value as Value);
      if (next.done) {
        known.set(key, (value = next.value));
        stack.pop();
      } else if ((value = known.get(next.value)) === undefined)
        stack.push({ key: next.value, call: step(next.value) });
    }
    return value as Value;
  };
}

const SHIFT = 2 ** 26;

/** Two edges or nodes as one key. */
export const paired = (first: number, second: number): number => first * SHIFT + second;
export const unpaired = (key: number): [number, number] => [Math.floor(key / SHIFT), key % SHIFT];
