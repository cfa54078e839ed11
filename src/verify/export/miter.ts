import { expanded } from '../../encode/expansion.js';
import { assumptionsOf } from '../../encode/goals.js';
import type { Problem } from '../../encode/problem.js';
import { allStable } from '../../encode/numbers.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { Copier, constant, type Cube, type Formula } from '../../logic/formula.js';
import { countUnary } from '../../logic/words.js';
import { expandViolations } from '../engines/miter.js';
import type { Run } from '../run.js';
import { Session } from '../session.js';
import { ThreeCopy } from '../three-copy.js';

/** A closure is expanded into at most 2 to this power of copies, and into at most this many gates. */
export const MOST_EXPANDED_MS = 10;
const MOST_NODES = 20_000_000;

/** A whole check as one literal, which can hold exactly if the check is refuted. */
export interface Miter {
  readonly problem: Problem;
  readonly root: Literal;
  /** For the inputs that can be the pivot of a hazard, by position: the variable that says so. */
  readonly pivots?: ReadonlyMap<number, Literal>;
}

const cubesOf = (formula: Formula, roots: readonly Literal[]): Set<Cube> =>
  new Set(Array.from(formula.cone(roots)).flatMap((node) => formula.projections.get(node)?.cube ?? []));

/**
 * The two questions of the three-copy argument, with the pivot as a further choice. At a hazard the goal fails,
 * or else it fails with the pivot settled.
 */
function threeCopies(
  { problem, goals }: Run,
  plan: ThreeCopy,
): { violated: Literal; pivots: Map<number, Literal> } {
  const { formula, inputs } = problem;
  const rails = plan.rails.filter(({ pivots }) => pivots.length > 0);
  const wanted = new Uint8Array(inputs.length);
  for (const rail of rails) for (const pivot of rail.pivots) wanted[pivot] = 1;
  const pivots = new Map(
    Array.from(inputs.keys()).flatMap((input) =>
      wanted[input] ? [[input, formula.variable()] as const] : [],
    ),
  );
  const [at0, at1] = [0, 1].map((value) => {
    const settled = new Map<number, Literal>();
    for (const [input, isPivot] of pivots) {
      const { variables, patterns } = inputs[input];
      variables.forEach((v, k) => settled.set(v >> 1, formula.ite(isPivot, constant(patterns[value][k]), v)));
    }
    return new Copier(formula, formula, (node) => settled.get(node) ?? node * 2);
  });
  const hazards = rails.map(({ literal }) =>
    formula.all([at0.copy(literal), at1.copy(literal), literal ^ 1]),
  );
  const severalPivots = countUnary(formula, [...pivots.values()], 2)[1];

  const violations = Array.from(plan.unequal.keys(), (goal) => problem.violated(goals[goal]));
  const noMs = new Map(Array.from(cubesOf(formula, violations), (cube) => [cube, 0]));
  const unequal = formula.any(expanded(formula, violations, noMs));
  const isStable = allStable(
    formula,
    inputs.map(({ signal }) => signal),
  );
  return {
    violated: formula.or(
      formula.and(isStable, unequal),
      formula.and(severalPivots ^ 1, formula.any(hazards)),
    ),
    pivots,
  };
}

/** Expands closures from the outside in, for as long as the assumptions that have no quantifier bound their Ms. */
async function withExpansions(run: Run, root: Literal): Promise<Literal> {
  const { problem, task } = run;
  const { formula } = problem;
  if (!formula.isQuantified([root])) return root;
  const session = await Session.open(formula, run.settings);
  try {
    session.require(problem.valid);
    for (const assumption of assumptionsOf(task.spec).map((id) => problem.terms.holds(id)))
      if (!formula.isQuantified([assumption])) session.require(assumption);
    for (let before = FALSE; root !== before;) {
      before = root;
      const size = [...cubesOf(formula, [root])].reduce((sum, { body }) => sum + body.size, 1);
      const room = Math.floor(Math.log2(Math.max(1, (MOST_NODES - formula.size) / size)));
      [root] = await expandViolations(run, session, [root], Math.min(MOST_EXPANDED_MS, room));
    }
    return root;
  } finally {
    session.close();
  }
}

/** Takes three copies where they are asked for and apply, and else expands. Quantifiers may be left. */
export async function miterOf(run: Run): Promise<Miter> {
  const { problem, goals, settings } = run;
  const { formula } = problem;
  const { closure } = settings.encoding;
  const plan = await ThreeCopy.plan(run, closure === 'three-copy');
  const { violated, pivots } = threeCopies(run, plan);
  const others = goals.filter((_, goal) => !plan.covers(goal)).map((goal) => problem.violated(goal));
  const root = formula.all([problem.valid, problem.assumed, formula.any([violated, ...others])]);
  const expands = closure === 'three-copy' || closure === 'expansion';
  return { problem, pivots, root: expands ? await withExpansions(run, root) : root };
}
