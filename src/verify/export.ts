import type { Task } from '../encode/problem.js';
import { InputError } from '../model/errors.js';
import { isOver } from '../solvers/solver.js';
import { demandAllowedInput } from './decide.js';
import { MOST_EXPANDED_MS, miterOf } from './export/miter.js';
import { aigerText, dimacsText, smtLibText } from './export/texts.js';
import { Run } from './run.js';
import { stopReason, type Settings } from './settings.js';
import { quantifiedMiter } from './smt/quantified.js';
import { Scope } from './smt/scope.js';

/** `aag` and `aig` are the ASCII and the binary form of an AIGER miter. */
export type FormulaFormat = 'dimacs' | 'smtlib' | 'aag' | 'aig';

const NEEDS_QUANTIFIER =
  `a closure is taken where the three-copy argument does not apply, and at more than ${MOST_EXPANDED_MS} ` +
  'metastable signals or on too many gates to expand; bound them with --max-metastable';

const OBSTACLES = {
  'three-copy': NEEDS_QUANTIFIER,
  expansion:
    `a closure is taken at more than ${MOST_EXPANDED_MS} metastable signals, or on too many gates to expand; ` +
    "bound them with --max-metastable, or use the encoding 'three-copy'",
  refinement: "'refinement' is a series of formulas, not one; use the encoding 'three-copy' or 'expansion'",
  quantified:
    "'quantified' keeps the quantifier of the closure; use the encoding 'three-copy' or 'expansion'",
};

/**
 * The pieces of a file with one formula, which is satisfiable exactly when the task is refuted. SMT-LIB keeps
 * the quantifiers that the encoding does not remove; the other formats refuse them.
 */
export async function exportFormula(
  task: Task,
  format: FormulaFormat,
  settings: Settings,
): Promise<Iterable<string | Uint8Array>> {
  const run = new Run(task, settings);
  const { closure, clauses } = settings.encoding;
  // Such a formula would be unsatisfiable, which reads as a proof.
  const doubt = task.spec.assumes.length > 0 ? await demandAllowedInput(run) : undefined;
  if (doubt) throw new InputError(`could not tell whether any input satisfies the assumptions: ${doubt}`);
  const quantified = (): Iterable<string> => {
    const miter = quantifiedMiter(task, run.goals, settings);
    return smtLibText(miter, miter.scope);
  };
  if (format === 'smtlib' && (settings.engine === 'smt' || closure === 'quantified')) return quantified();
  const miter = await miterOf(run);
  const { formula } = miter.problem;
  if (!formula.isQuantified([miter.root])) {
    if (format === 'smtlib') return smtLibText(miter, new Scope(formula));
    return format === 'dimacs' ? dimacsText(miter, clauses) : aigerText(miter, format);
  }
  if (isOver(settings)) throw new InputError(`the formula was not finished: ${stopReason(settings)}`);
  if (format === 'smtlib') return quantified();
  throw new InputError(
    `this check has no formula without quantifiers, because ${OBSTACLES[closure]}, or write SMT-LIB (.smt2)`,
  );
}
