import { expect } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { allWords, parseWord, wordText } from '../../src/model/trit.js';
import { outputOf, worstExecution } from '../../src/oracle/execution.js';

/** Options for a reader. What it warns of collects in `warnings`. */
export function readOptions({ limits = {}, ...rest } = {}) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  return { cells: 'formula', limits: { ...DEFAULT_LIMITS, ...limits }, warn, warnings, ...rest };
}

/** The outputs when nothing resolves early. */
export const evaluated = (circuit, x, rounds = 1) => outputOf(worstExecution(circuit, x, rounds, []));

/** Inputs and outputs are texts in the order of their declaration. */
export const outputsAt = (circuit, inputs, rounds = 1) =>
  wordText(evaluated(circuit, parseWord(inputs).reverse(), rounds).toReversed());

export const ternaryTable = (circuit, rounds = 1) =>
  Array.from(allWords(circuit.inputs.length), (x) => evaluated(circuit, x, rounds).join(''));

export function expectRefusal(read, message, line) {
  let error;
  try {
    read();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InputError);
  expect(error.reason).toMatch(message);
  expect(error.location.line).toBe(line);
}
