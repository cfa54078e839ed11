import { readFileSync } from 'node:fs';
import { loadModule } from '../../src/language/module.js';
import { namesOf } from '../../src/model/circuit.js';
import { InputError } from '../../src/model/errors.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { wordsOf } from '../../src/model/ports.js';
import { parseWord, wordText } from '../../src/model/trit.js';
import { outputOf, worstExecution } from '../../src/oracle/execution.js';
import { implementsSpec } from '../../src/oracle/implements.js';

/** A host whose files are given as texts or circuits. Only the package's own specs come from the disk. */
export function hostOf(files = {}, limits = {}) {
  const read = (path) => {
    if (Object.hasOwn(files, path)) return files[path];
    if (/specs\/.*\.mc$/.test(path)) return readFileSync(path, 'utf8');
    throw new InputError('there is no such file', { file: path });
  };
  return {
    limits: { ...DEFAULT_LIMITS, ...limits },
    readText: read,
    readNetlist: async ([path]) => read(path),
  };
}

export const load = (text, files?, limits?) => loadModule('main.mc', hostOf(files, limits), text);

export const designOf = async (text, name?) => (await load(text)).design(name);

export const oracleVerdict = ({ circuit, spec, rounds }) =>
  implementsSpec(circuit, spec, rounds) ? 'proved' : 'refuted';

/** The outputs of one round, with nothing resolved. */
export const outputsAt = (circuit, x) => outputOf(worstExecution(circuit, x, 1, []));

/** The output words after `rounds` rounds, from input words. Words are text by name, and 0 unless given. */
export function valuesOf(circuit, given, rounds = 1) {
  const x = circuit.inputs.map(() => 0);
  for (const { name, bits } of wordsOf(namesOf(circuit.inputs)))
    parseWord(given[name] ?? '0').forEach((value, i) => (x[bits[i]] = value));
  const y = outputOf(worstExecution(circuit, x, rounds, []));
  return Object.fromEntries(
    wordsOf(namesOf(circuit.outputs)).map(({ name, bits }) => [name, wordText(bits.map((bit) => y[bit]))]),
  );
}
