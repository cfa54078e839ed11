import type { Literal } from '../../logic/aig.js';
import { Cnf, type ClauseStyle } from '../../logic/cnf.js';
import { ClauseLog, clausesOf } from '../../solvers/clause-log.js';
import { scriptOf, symbolOf, type Scope } from '../smt/scope.js';
import { choicesOf, legendOf } from './legend.js';
import type { Miter } from './miter.js';

/** The variables of the choices come first. */
export function* dimacsText(miter: Miter, style: ClauseStyle): Generator<string> {
  const log = new ClauseLog();
  const cnf = new Cnf(miter.problem.formula, { addClause: (clause) => log.add(clause) }, style);
  for (const line of legendOf(miter, choicesOf(miter), (variable) => cnf.literal(variable)))
    yield `c ${line}\n`;
  cnf.require(miter.root);
  yield `p cnf ${cnf.variables} ${cnf.clauses}\n`;
  for (const clause of clausesOf(log.from(0))) yield `${clause.join(' ')} 0\n`;
}

export function* smtLibText(miter: Miter, scope: Scope): Generator<string> {
  const choices = choicesOf(miter);
  for (const line of legendOf(miter, choices, (variable) => symbolOf(variable >> 1))) yield `; ${line}\n`;
  yield* scriptOf(
    scope,
    miter.root,
    choices.flatMap(({ variables }) => variables),
  ).lines;
  yield '(check-sat)\n';
}

/** One output, `refuted`. The legend calls the inputs by their positions: `i0`, `i1` and so on. */
export function* aigerText(miter: Miter, form: 'aag' | 'aig'): Generator<string | Uint8Array> {
  const { formula } = miter.problem;
  const choices = choicesOf(miter);
  const inputs = choices.flatMap(({ variables }) => variables.map((variable) => variable >> 1));
  const gates = formula.cone([miter.root]).filter((node) => formula.isAnd(node));
  const numbers = new Int32Array(formula.size);
  [...inputs, ...gates].forEach((node, k) => (numbers[node] = k + 1));
  const renumbered = (literal: Literal): number => 2 * numbers[literal >> 1] + (literal & 1);
  yield `${form} ${inputs.length + gates.length} ${inputs.length} 0 1 ${gates.length}\n`;
  if (form === 'aag') for (const node of inputs) yield `${renumbered(2 * node)}\n`;
  yield `${renumbered(miter.root)}\n`;
  const bytes = new Uint8Array(form === 'aig' ? 10 * gates.length : 0);
  let size = 0;
  for (const node of gates) {
    const [a, b] = [renumbered(formula.left[node]), renumbered(formula.right[node])];
    const [own, larger, smaller] = [renumbered(2 * node), Math.max(a, b), Math.min(a, b)];
    if (form === 'aag') yield `${own} ${larger} ${smaller}\n`;
    else
      for (let distance of [own - larger, larger - smaller]) {
        for (; distance > 127; distance >>>= 7) bytes[size++] = (distance & 127) | 128;
        bytes[size++] = distance;
      }
  }
  yield bytes.subarray(0, size);
  const position = (variable: Literal): string => `i${numbers[variable >> 1] - 1}`;
  for (const { kind, name, variables } of choices)
    for (const [k, variable] of variables.entries()) yield `${position(variable)} ${kind}${k}.${name}\n`;
  yield 'o0 refuted\nc\n';
  for (const line of legendOf(miter, choices, position)) yield `${line}\n`;
}
