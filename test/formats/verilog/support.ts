import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readYosysJson } from '../../../src/formats/verilog/json.js';
import { readVerilog } from '../../../src/formats/verilog/read.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { wordsOf } from '../../../src/model/ports.js';
import { parseWord, wordText } from '../../../src/model/trit.js';
import { evaluate } from '../../../src/oracle/execution.js';

/** The circuit of some files, with the warnings that reading them gave. */
export async function readPaths(paths, options = {}) {
  const warnings = [];
  const reader = paths[0].endsWith('.json') ? readYosysJson : readVerilog;
  const warn = (message) => warnings.push(message);
  return {
    ...(await reader(paths, { cells: 'formula', limits: DEFAULT_LIMITS, warn, ...options })),
    warnings,
  };
}

/** Returns a function that writes one text, or several by file name, below `folder` and reads them. */
export function readerIn(folder) {
  let count = 0;
  return (texts, options = {}, given = undefined) => {
    const files = typeof texts === 'string' ? { 'design.v': texts } : texts;
    const home = join(folder, String(count++));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(home, name)), { recursive: true });
      writeFileSync(join(home, name), text);
    }
    const inHome = (name) => join(home, name);
    return readPaths((given ?? Object.keys(files)).map(inHome), {
      ...options,
      includeDirectories: options.includeDirectories?.map(inHome),
    });
  };
}

/** One cycle. Words are text by name, and 0 unless given; the next state of `q` comes back as `q'`. */
export function cycle(circuit, given = {}) {
  const read = [circuit.inputs, circuit.locals].flatMap((registers) => {
    const values = registers.map(() => 0);
    for (const { name, bits } of wordsOf(registers.map((register) => register.name)))
      if (Object.hasOwn(given, name)) parseWord(given[name]).forEach((value, i) => (values[bits[i]] = value));
    return values;
  });
  const values = evaluate(circuit, read);
  const words = (registers, first, mark) =>
    wordsOf(registers.map(({ name }) => name)).map(({ name, bits }) => [
      name + mark,
      wordText(bits.map((bit) => values[first + bit])),
    ]);
  return Object.fromEntries([
    ...words(circuit.locals, 0, "'"),
    ...words(circuit.outputs, circuit.locals.length, ''),
  ]);
}

export const roles = (circuit) =>
  Object.fromEntries(circuit.inputs.filter(({ role }) => role).map(({ name, role }) => [name, role]));
