import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ask } from '../measure.js';
import { randomBelow, shuffled } from '../netlist.js';
import { demand, ourRow } from '../rows.js';
import { corpusFiles } from './corpus.js';
import { circuitRow } from './synthesis.js';

const MULTIPLIER = 'iscas85/c6288.bench';
const RESOLUTIONS = 2;

/** From a `.bench` file, or from the symbols of an AIGER file. */
const inputsOf = (path) =>
  Array.from(
    readFileSync(path, 'latin1').matchAll(/^INPUT\((\S+)\)|(?<=[\n\0-\x7f])i\d+ (\w+\[\d+\])$/gm),
    (found) => found[1] ?? found[2],
  );

async function closureRow(data, file, seconds) {
  const path = join(data, 'corpus', file);
  const names = inputsOf(path);
  const below = randomBelow(names.length);
  const word = shuffled(
    names.map((_, i) => (i % 2 === 0 ? 'M' : below(2))),
    below,
  );
  const flag = (values) => `--input=${names.map((name, i) => `${name}=${values[i]}`).join()}`;
  const simulated = async (values) => (await ask('simulate', path, flag(values))).outcomes[0];
  const read = async ({ outputs }) => {
    const covers = (wide, narrow) =>
      Object.keys(outputs).every((name) => ['M', narrow[name]].includes(wide[name]));
    demand(covers(await simulated(word), outputs), 'the circuit is sharper than its closure');
    for (let k = 0; k < RESOLUTIONS; k++) {
      const resolved = await simulated(word.map((value) => (value === 'M' ? below(2) : value)));
      demand(covers(outputs, resolved), 'a resolution contradicts the closure');
    }
    const values = Object.values(outputs);
    return `${values.filter((value) => value === 'M').length} of ${values.length} outputs M`;
  };
  const title = `Closure of ${file}, ${Math.ceil(names.length / 2)} inputs M`;
  return ourRow(title, ['closure', path, flag(word)], read, { seconds });
}

export const section = {
  name: 'closure',
  title: 'Closures of netlists',
  needsData: true,
  method:
    '`closure FILE --input ...`, with a random half of the inputs at M and the others random. The result is checked against simulations of that input and of random resolutions of it. The repair is `closure FILE -o FILE` on a sorter that synthesis broke.',
  async *rows(data) {
    yield closureRow(data, 'epfl/adder.aig', 2);
    for (const file of corpusFiles(data, 'iscas85', '.bench'))
      if (file !== MULTIPLIER) yield closureRow(data, file, 5);
    const broken = join(data, 'cases/sort8-synthesised.blif');
    yield circuitRow('Repair of a synthesised 8-bit 2-sort', broken);
  },
};
