import { FALSE } from '../../logic/aig.js';
import { solveSmtLib } from '../../solvers/z3-session.js';
import { GivenUp, type Run } from '../run.js';
import { quantifiedMiter } from '../smt/quantified.js';
import { scriptOf, symbolOf } from '../smt/scope.js';

const ENGINE = 'smt';
const FIRST_CONFLICTS = 20_000;

/**
 * Asks Z3 for a violation of each goal in turn, under growing budgets. Z3 may give up on a quantifier; the
 * other goals are still tried.
 */
export async function* solveSmt({ task, goals, board, settings }: Run): AsyncGenerator<void, void> {
  const { deadline, signal, statistics } = settings;
  const abandoned = new Map<number, string>();
  const open = (): number[] => board.open().filter((goal) => !abandoned.has(goal));
  for (let conflicts = FIRST_CONFLICTS; open().length > 0; conflicts *= 8)
    for (const goal of open()) {
      const { problem, scope, root } = quantifiedMiter(task, [goals[goal]], settings);
      if (root === FALSE) board.prove(goal, 'structure');
      else {
        const { variables, terms, lines } = scriptOf(scope, root);
        if (statistics) statistics.variables += variables.length + terms;
        const answer = await solveSmtLib([...lines].join(''), variables.map(symbolOf), {
          conflicts,
          deadline,
          signal,
        });
        if (answer.status === 'unsatisfiable') board.prove(goal, ENGINE);
        else if (answer.status === 'satisfiable') {
          const holding = new Set(variables.filter((_, k) => answer.value(k + 1)));
          board.refute(
            goal,
            ENGINE,
            problem.witness((node) => holding.has(node), goals[goal]),
          );
        } else if (answer.cause === 'memory' || answer.cause === 'failure')
          abandoned.set(goal, answer.reason);
      }
      yield;
    }
  for (const reason of abandoned.values()) throw new GivenUp(reason);
}
