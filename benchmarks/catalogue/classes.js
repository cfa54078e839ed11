/** Every way to permute and invert the inputs, as the row of a truth table that each row becomes. */
function renamings(inputs) {
  const rows = Array.from({ length: 2 ** inputs }, (_, row) => row);
  const orders = (left) =>
    left.length === 0
      ? [[]]
      : left.flatMap((a, i) => orders(left.toSpliced(i, 1)).map((rest) => [a, ...rest]));
  return orders(rows.slice(0, inputs)).flatMap((order) =>
    rows.map((inverted) =>
      rows.map((row) => order.reduce((image, from, to) => image ^ (((row >> from) & 1) << to), inverted)),
    ),
  );
}

/**
 * The NPN classes: functions that differ only by an order of the inputs, and by inverted inputs and output.
 * Each is named by its least truth table, in hexadecimal; bit r is the value at the input that spells r.
 */
export function classesOf(inputs) {
  const all = 2 ** (2 ** inputs) - 1;
  const seen = new Set();
  const images = renamings(inputs);
  const classes = [];
  for (let table = 0; table <= all; table++) {
    if (seen.has(table)) continue;
    const before = seen.size;
    for (const rows of images) {
      const image = rows.reduce((sum, from, to) => sum | (((table >> from) & 1) << to), 0);
      seen.add(image).add(all - image);
    }
    const name = table.toString(16).padStart(2 ** inputs / 4, '0');
    classes.push({ inputs, table: name, functions: seen.size - before });
  }
  return classes;
}
