import { isPlainlyClosed } from '../encode/goals.js';
import { Problem, type EncodedInput } from '../encode/problem.js';
import { isStable } from '../encode/rails.js';
import { FALSE, type Literal } from '../logic/aig.js';
import { Copier } from '../logic/formula.js';
import { Simulator } from '../logic/simulator.js';
import { supportsOf } from '../logic/support.js';
import { masks } from '../model/circuit.js';
import { M, metastablePositions, type Trit } from '../model/trit.js';
import { GivenUp, type Run } from './run.js';
import { satisfy } from './satisfy.js';
import { shrinkHazard } from './stimulus.js';
import { violationAt } from './violation.js';

const CLOSEDNESS_CONFLICTS = 20_000;

/** "Is 0" or "is 1" of the output of a goal, with the inputs at which it could have a hazard. */
export interface Rail {
  readonly goal: number;
  readonly literal: Literal;
  readonly pivots: Int32Array;
}

/**
 * Closure goals without a quantifier. Take a violation with the fewest Ms. Either its input is stable, or
 * settling any one M of it, the pivot, gives two allowed inputs on which the circuit has the closure's value
 * while it lacks it here: a hazard. So a goal holds if it holds on stable inputs and has no hazard.
 */
export class ThreeCopy {
  readonly rails: readonly Rail[];
  /** For each goal not yet shown to hold on stable inputs, where it fails: a literal of the skeleton. */
  readonly unequal = new Map<number, Literal>();
  /** For each goal, how many pairs of a rail and a pivot may still have a hazard. */
  private readonly doubts = new Map<number, number>();

  private constructor(
    private readonly run: Run,
    goals: readonly number[],
  ) {
    const { skeleton } = run;
    this.rails = railsOf(run, goals);
    for (const { goal, pivots } of this.rails)
      this.doubts.set(goal, (this.doubts.get(goal) ?? 0) + pivots.length);
    for (const goal of goals) {
      const unequal = skeleton.formula.and(skeleton.assumed, skeleton.violated(run.goals[goal]));
      if (unequal !== FALSE) this.unequal.set(goal, unequal);
      this.settle(goal, 'structure');
    }
  }

  /** Takes the open goals to which the argument applies, and proves those that their structure decides. */
  static async plan(run: Run, wanted: boolean): Promise<ThreeCopy> {
    const { problem, task } = run;
    const applies =
      wanted &&
      !masks(task.machine, task.rounds) &&
      !problem.quantifiedCircuit &&
      !problem.formula.isQuantified([problem.assumed]);
    // A function with an unknown in it has no single value on stable inputs.
    const goals = run.board.open().filter((goal) => {
      const { closure } = run.goals[goal];
      return applies && closure !== undefined && isStable(run.skeleton.terms.signal(closure));
    });
    return new ThreeCopy(run, goals.length > 0 && (await isClosed(run)) ? goals : []);
  }

  covers(goal: number): boolean {
    return this.doubts.has(goal);
  }

  /** Records that the goal holds on stable inputs. */
  equal(goal: number, engine: string): void {
    this.unequal.delete(goal);
    this.settle(goal, engine);
  }

  /** Records that a rail has no hazard at one of its pivots. */
  clear({ goal }: Rail, engine: string): void {
    this.doubts.set(goal, (this.doubts.get(goal) as number) - 1);
    this.settle(goal, engine);
  }

  /**
   * Records a hazard. It is a violation if the goal holds on stable inputs; if it is none, the goal fails on a
   * stable input, which is found in its turn. `simulator` covers the rail.
   */
  async hazard(rail: Rail, input: Trit[], engine: string, simulator?: Simulator): Promise<void> {
    const { run } = this;
    if (metastablePositions(input).length > 1) {
      const { formula, inputs } = run.problem;
      shrinkHazard(simulator ?? new Simulator(formula, [rail.literal]), inputs, rail.literal, input);
    }
    const witness = { input, unmasked: input.map(() => 0), writes: {} };
    if (this.unequal.has(rail.goal)) {
      const found = await violationAt(run.task, [run.goals[rail.goal]], input, run.settings);
      if (found === 'unknown') throw new GivenUp('a hazard could not be confirmed');
      if (found === 'none') return;
    }
    run.board.refute(rail.goal, engine, witness, !this.unequal.has(rail.goal));
  }

  private settle(goal: number, engine: string): void {
    if (this.doubts.get(goal) === 0 && !this.unequal.has(goal)) this.run.board.prove(goal, engine);
  }
}

/** Both rails of the output of each goal, which must be a closure goal. */
export function railsOf({ problem, goals: all }: Run, goals: readonly number[]): Rail[] {
  const literals = goals.flatMap((goal) => {
    const { is0, is1 } = problem.outputs[all[goal].outputs[0]];
    return [is0, is1];
  });
  const pivotsOf = pivotFinder(problem.inputs, problem.formula.size);
  return supportsOf(problem.formula, literals).map((support, k) => ({
    goal: goals[k >> 1],
    literal: literals[k],
    pivots: pivotsOf(support),
  }));
}

/** A function that cannot tell M from 0 at an input, or M from 1, has no hazard there. */
function pivotFinder(inputs: readonly EncodedInput[], nodes: number): (support: Int32Array) => Int32Array {
  const inputOf = new Int32Array(nodes);
  const tells = new Uint8Array(nodes);
  inputs.forEach(({ variables, patterns }, i) =>
    variables.forEach((variable, k) => {
      inputOf[variable >> 1] = i;
      if (patterns.length > M)
        tells[variable >> 1] = (patterns[0][k] ^ patterns[M][k]) | ((patterns[1][k] ^ patterns[M][k]) << 1);
    }),
  );
  const found = new Int32Array(inputs.length);
  return (support) => {
    let count = 0;
    // The variables of one input are neighbours in a support.
    for (let k = 0, told = 0; k < support.length; k++) {
      const input = inputOf[support[k]];
      told |= tells[support[k]];
      if (k + 1 < support.length && inputOf[support[k + 1]] === input) continue;
      if (told === 3) found[count++] = input;
      told = 0;
    }
    return found.slice(0, count);
  };
}

/** Whether every partial resolution of an allowed input is allowed. */
async function isClosed({ task, settings }: Run): Promise<boolean> {
  if (isPlainlyClosed(task.spec)) return true;
  const problem = new Problem(task);
  const { formula } = problem;
  const { valid } = problem;
  const resolved = new Copier(formula, formula, () => formula.variable());
  const keeps = problem.inputs.flatMap(({ signal }) =>
    [signal.is0, signal.is1].map((rail) => formula.or(rail ^ 1, resolved.copy(rail))),
  );
  const escapes = formula.all([
    problem.assumed,
    resolved.copy(valid),
    resolved.copy(problem.assumed) ^ 1,
    ...keeps,
  ]);
  return (await satisfy(formula, escapes, settings, CLOSEDNESS_CONFLICTS)).status === 'unsatisfiable';
}
