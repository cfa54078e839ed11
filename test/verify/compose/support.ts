import { expect } from 'vitest';
import { wordOf } from '../../../src/model/result.js';
import { resolves } from '../../../src/model/trit.js';
import { allows } from '../../../src/oracle/evaluate.js';
import { outputOf, worstExecution } from '../../../src/oracle/execution.js';
import { checkImplements } from '../../../src/verify/check.js';
import { DEFAULT_SETTINGS } from '../../../src/verify/settings.js';
import { load } from '../../language/support.js';

/** The claim of a text's only check. The standard library is imported. */
export async function claimOf(text, files?) {
  const imports = ['network', 'codes', 'masking'].map((name) => `import "std/${name}"\n`).join('');
  const { checks } = await load(imports + text, files);
  expect(checks).toHaveLength(1);
  return checks[0].claim();
}

export const check = (claim, settings = {}, options = {}) =>
  checkImplements(claim, { ...DEFAULT_SETTINGS, ...settings }, options);

export const checkText = async (text, settings?, options?) => check(await claimOf(text), settings, options);

/** The verdicts of the obligations of one kind. */
export const verdictsOf = ({ obligations = [] }, kind) =>
  obligations.filter((obligation) => obligation.kind === kind).map(({ verdict }) => verdict);

/** The gates of a circuit without masks write the counterexample's output, and the spec forbids it. */
export function expectReal({ circuit, spec, rounds }, { inputs, outputs }) {
  const [x, y] = [wordOf(spec.inputs, inputs), wordOf(spec.outputs, outputs)];
  const evaluated = outputOf(worstExecution(circuit, x, rounds, []));
  expect(y.every((value, i) => resolves(value, evaluated[i]))).toBe(true);
  expect(allows(spec)(x, y)).toBe(false);
}

export const COPY = 'circuit Copy { input a; output o; o = !!a }';
export const PAIR = 'circuit Pair { input a; output o[2]; o = {Copy(a), Copy(a)} }';
export const COPIED = 'spec Copies { input a; output o; ensure o in res(a) }';
export const SORTED = 'using PrefixSort<8> implements Sorted<8>';
