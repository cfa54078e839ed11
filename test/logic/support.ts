import { Formula, evaluator } from '../../src/logic/formula.js';

/** A formula whose variables are its nodes 1 to `variables`, and all its literals. */
export function randomFormula(choose, variables = 5, gates = 25) {
  const formula = new Formula();
  const literals = formula.variables(variables);
  const any = () => choose.pick(literals) ^ choose.below(2);
  for (let k = 0; k < gates; k++)
    literals.push(formula[choose.pick(['and', 'or', 'xor', 'ite'])](any(), any(), any()));
  return { formula, literals };
}

export const rowsOf = (variables) => Array.from({ length: 2 ** variables }, (_, row) => row);

/** Bit k of a row is the value of node k + 1. */
export const valuesAt = (formula, row) => evaluator(formula, (node) => ((row >> (node - 1)) & 1) === 1);

export const tableOf = (formula, literal, variables = 5) =>
  rowsOf(variables).map((row) => valuesAt(formula, row)(literal));
