import { expanded } from '../encode/expansion.js';
import type { Goal } from '../encode/goals.js';
import { Problem, type Task, type Witness } from '../encode/problem.js';
import { FALSE, type Literal } from '../logic/aig.js';
import type { Cube, Formula } from '../logic/formula.js';
import { M, metastablePositions, type Bit, type Trit } from '../model/trit.js';
import { isOver } from '../solvers/solver.js';
import { satisfy } from './satisfy.js';
import type { Settings } from './settings.js';

export interface Violation {
  readonly goal: Goal;
  readonly witness: Witness;
}

const MOST_EXPANDED = 3;

/** At a fixed input with few Ms, the copies of a closure's body fold to constants, however large it is. */
function withNarrowCubesExpanded(formula: Formula, root: Literal): Literal {
  const bounds = new Map<Cube, number>();
  for (const { cube } of formula.projections.values()) {
    const count = cube.free.filter((free) => free !== FALSE).length;
    if (count <= MOST_EXPANDED) bounds.set(cube, count);
  }
  return bounds.size > 0 ? expanded(formula, [root], bounds)[0] : root;
}

/** An execution on this input that breaks one of the goals, the first if it can. */
export async function violationAt(
  task: Task,
  goals: readonly Goal[],
  input: readonly Trit[],
  settings: Settings,
  conflicts?: number,
): Promise<Violation | 'none' | 'unknown'> {
  const problem = new Problem(task, { inputs: input, goals });
  let result: 'none' | 'unknown' = 'none';
  for (const goal of problem.assumed === FALSE ? [] : goals) {
    const broken = withNarrowCubesExpanded(
      problem.formula,
      problem.formula.and(problem.assumed, problem.violated(goal)),
    );
    if (broken === FALSE) continue;
    const outcome = await satisfy(problem.formula, broken, settings, conflicts);
    if (outcome.status === 'satisfiable') return { goal, witness: problem.witness(outcome.assignment, goal) };
    if (outcome.status === 'unknown') result = 'unknown';
  }
  return result;
}

/** Settles Ms until no single one can be settled and leave a violation of one of the goals. */
export async function minimise(
  task: Task,
  goals: readonly Goal[],
  start: Violation,
  settings: Settings,
): Promise<Violation & { readonly minimal: boolean }> {
  let violation = start;
  let minimal = true;
  const settles = async (positions: readonly number[], value: Bit): Promise<boolean> => {
    const input = [...violation.witness.input];
    for (const position of positions) input[position] = value;
    const others = goals.filter((goal) => goal !== violation.goal);
    const found = isOver(settings)
      ? 'unknown'
      : await violationAt(task, [violation.goal, ...others], input, settings);
    if (found === 'unknown') minimal = false;
    else if (found !== 'none') violation = found;
    return typeof found === 'object';
  };
  // Blocks first, since most Ms of a solver's model are beside the point; then single Ms until none settles.
  for (let block = metastablePositions(start.witness.input).length, moved = true; block > 1 || moved;) {
    const positions = metastablePositions(violation.witness.input);
    block = Math.max(1, Math.min(block >> 1, positions.length >> 1));
    moved = block > 1;
    for (let from = 0; from < positions.length && minimal; from += block) {
      const part = positions.slice(from, from + block).filter((at) => violation.witness.input[at] === M);
      if ((await settles(part, 0)) || (await settles(part, 1))) moved = true;
    }
  }
  return { ...violation, minimal };
}
