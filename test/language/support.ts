import { readFileSync } from 'node:fs';
import { loadModule } from '../../src/language/module.js';
import { InputError } from '../../src/model/errors.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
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
