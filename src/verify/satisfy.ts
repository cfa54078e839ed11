import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Bdd, OutOfNodes } from '../logic/bdd.js';
import { Levels, orderedDiagrams } from '../logic/diagrams.js';
import type { Formula } from '../logic/formula.js';
import { Fuel } from '../logic/fuel.js';
import { Session, type Outcome } from './session.js';
import type { Settings } from './settings.js';

/** Less than it takes to load a solver. */
const QUICK_FUEL = 400_000;

/** One question by itself. A small one is answered by a diagram, so that no solver need be loaded. */
export async function satisfy(
  formula: Formula,
  literal: Literal,
  settings: Settings,
  conflicts?: number,
): Promise<Outcome> {
  const quick = literal <= TRUE ? outcomeOf(literal, () => new Set()) : byDiagram(formula, literal);
  if (quick) return quick;
  const session = await Session.open(formula, settings);
  try {
    const outcome = await session.satisfy([literal], conflicts);
    if (outcome.status !== 'satisfiable') return outcome;
    const variables = Array.from(formula.left.subarray(0, formula.size).keys()).filter(
      (node) => !formula.isAnd(node),
    );
    return outcomeOf(TRUE, () => new Set(variables.filter(outcome.assignment)));
  } finally {
    session.close();
  }
}

function outcomeOf(value: number, trueVariables: () => Set<number>): Outcome {
  if (value === FALSE) return { status: 'unsatisfiable' };
  const variables = trueVariables();
  return { status: 'satisfiable', assignment: (node) => variables.has(node) };
}

function byDiagram(formula: Formula, literal: Literal): Outcome | undefined {
  const bdd = new Bdd(new Fuel());
  const levels = new Levels([]);
  try {
    const edge = bdd.fuel.run(QUICK_FUEL, () =>
      orderedDiagrams(formula, bdd, levels, [literal]).edgeOf(literal),
    );
    if (edge === undefined) return undefined;
    return outcomeOf(edge, () => new Set(Array.from(bdd.path(edge), (level) => levels.order[level])));
  } catch (error) {
    if (error instanceof OutOfNodes) return undefined;
    throw error;
  }
}
