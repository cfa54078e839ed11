import type { Problem } from '../../encode/problem.js';
import type { Literal } from '../../logic/aig.js';
import { RandomBits, Simulator, WORDS } from '../../logic/simulator.js';
import { M, type Trit } from '../../model/trit.js';
import type { Run } from '../run.js';
import { drive } from '../stimulus.js';
import { railsOf, type Rail, type ThreeCopy } from '../three-copy.js';
import { violationAt } from '../violation.js';

const ENGINE = 'simulation';
const GUESS_CONFLICTS = 1000;
/** Gates evaluated between pauses, and after the last find before the search ends. */
const WORK_A_STEP = 1_000_000;
const PATIENCE = 60_000_000;
/** Runs that are made in any case, and that are enough for a small design. */
const [FEWEST_RUNS, MOST_RUNS] = [12, 4000];

/** How rare ones (below 0) or zeros (above 0) are: wide ANDs and long carries need lopsided words. */
const BIASES = [0, 2, -2, 0, 4, -4, 1, -1, 6, -6, 3];
/** One signal in 2^k is M. Single Ms come first, since they are minimal as they stand. */
const RARITIES = [32, 32, 5, 32, 3, 2, 7, 1, 4];

/** Random words for all inputs, as lanes that are 0 and lanes that are 1. */
class Stimulus {
  readonly zeros: Int32Array;
  readonly ones: Int32Array;
  readonly random = new RandomBits();
  private drawn = 0;

  constructor(private readonly problem: Problem) {
    this.zeros = new Int32Array(problem.inputs.length);
    this.ones = new Int32Array(problem.inputs.length);
  }

  draw(fewestMs = 32): void {
    const { random, zeros, ones } = this;
    const bias = BIASES[this.drawn % BIASES.length];
    const rarity = Math.min(fewestMs, RARITIES[this.drawn++ % RARITIES.length]);
    this.problem.inputs.forEach(({ patterns }, i) => {
      const value = bias > 0 ? ~random.sparse(bias + 1) : random.sparse(1 - bias);
      const meta = rarity === 32 || patterns.length <= M ? 0 : random.sparse(rarity);
      zeros[i] = ~value & ~meta;
      ones[i] = value & ~meta;
    });
  }

  at(lane: number): Trit[] {
    return Array.from(this.zeros, (zeros, i) =>
      (zeros >>> lane) & 1 ? 0 : (this.ones[i] >>> lane) & 1 ? 1 : M,
    );
  }
}

/** Calls `attempt` until it has found nothing for long. It returns the size of what it ran, or 0 to end. */
async function* repeat(run: Run, attempt: () => Promise<number> | number): AsyncGenerator<void, void> {
  for (
    let idle = 0, runs = 0, work = 0;
    runs < FEWEST_RUNS || (idle < PATIENCE && runs < MOST_RUNS);
    runs++
  ) {
    const before = run.board.decisions.size;
    const size = await attempt();
    if (size === 0 || run.board.finished) return;
    if (run.board.decisions.size > before) idle = runs = 0;
    idle += size;
    // The first pause comes early, so that a small design that is sound goes on to its proof.
    if ((work += size) < WORK_A_STEP && runs !== FEWEST_RUNS) continue;
    work = 0;
    yield;
  }
}

/**
 * Looks for hazards in the three copies, with another pivot in each lane. For a closure goal that the three-copy
 * argument does not cover, a hazard is still a good guess at a violation, so the first one is tried.
 */
export function simulateHazards(run: Run, plan: ThreeCopy): AsyncGenerator<void, void> {
  const { problem, board } = run;
  const { inputs, assumed } = problem;
  const stimulus = new Stimulus(problem);
  const { zeros, ones, random } = stimulus;
  const pivots = new Int32Array(inputs.length);
  const untried = new Set(
    board.open().filter((goal) => run.goals[goal].closure !== undefined && !plan.covers(goal)),
  );
  const isWanted = ({ goal }: Rail): boolean =>
    board.isOpen(goal) && (plan.covers(goal) || untried.has(goal));
  const guess = async (goal: number, input: Trit[]): Promise<void> => {
    untried.delete(goal);
    const found = await violationAt(run.task, [run.goals[goal]], input, run.settings, GUESS_CONFLICTS);
    if (typeof found === 'object') board.refute(goal, ENGINE, found.witness);
  };
  let rails = [...plan.rails, ...railsOf(run, [...untried])].filter((rail) => rail.pivots.length > 0);
  let simulator: Simulator | undefined;
  let compiled = Infinity;
  return repeat(run, async () => {
    rails = rails.filter(isWanted);
    if (rails.length === 0) return 0;
    if (!simulator || rails.length < 0.6 * compiled) {
      simulator = new Simulator(problem.formula, [assumed, ...rails.map(({ literal }) => literal)]);
      compiled = rails.length;
    }
    const copies = simulator;
    stimulus.draw();
    pivots.fill(0);
    for (let lane = 0; lane < 32; lane++) {
      const candidates = rails[random.below(rails.length)].pivots;
      pivots[candidates[random.below(candidates.length)]] |= 1 << lane;
    }
    inputs.forEach((input, i) => {
      zeros[i] &= ~pivots[i];
      ones[i] &= ~pivots[i];
      drive(copies, input, 0, zeros[i], ones[i]);
      drive(copies, input, 1, zeros[i] | pivots[i], ones[i]);
      drive(copies, input, 2, zeros[i], ones[i] | pivots[i]);
    });
    copies.run();
    const allowed = copies.get(assumed, 0);
    const hazards = rails.flatMap((rail) => {
      const lanes =
        allowed & ~copies.get(rail.literal, 0) & copies.get(rail.literal, 1) & copies.get(rail.literal, 2);
      return lanes === 0 ? [] : [{ rail, lanes }];
    });
    // Outputs that fail on one input share the cost of replaying it, so the fullest lanes come first.
    const tallies = Array.from({ length: 32 }, (_, lane) => ({
      lane,
      found: hazards.filter(({ lanes }) => (lanes >>> lane) & 1),
    })).sort((a, b) => b.found.length - a.found.length);
    for (const { lane, found } of tallies)
      for (const { rail } of found) {
        if (!isWanted(rail) || run.over) continue;
        const input = stimulus.at(lane);
        await (plan.covers(rail.goal) ? plan.hazard(rail, input, ENGINE, copies) : guess(rail.goal, input));
      }
    return copies.size + 20 * inputs.length;
  });
}

/** Looks for an assignment that makes one of the literals true. Each stands for a violation of its goal. */
export function simulateViolations(
  run: Run,
  problem: Problem,
  violations: ReadonlyMap<number, Literal>,
): AsyncGenerator<void, void> {
  const stimulus = new Stimulus(problem);
  let simulator: Simulator | undefined;
  return repeat(run, () => {
    const open = [...violations].filter(([goal]) => run.board.isOpen(goal));
    if (open.length === 0) return 0;
    const everything = problem.inputs.flatMap(({ variables }) => (simulator ? [] : variables));
    const compiled = (simulator ??= new Simulator(problem.formula, [
      ...everything,
      ...open.map(([, literal]) => literal),
    ]));
    for (let word = 0; word < WORDS; word++) {
      for (const variable of compiled.variables) compiled.set(variable, word, stimulus.random.word());
      stimulus.draw(Math.ceil(Math.log2(problem.inputs.length + 1)));
      problem.inputs.forEach((input, i) => drive(compiled, input, word, stimulus.zeros[i], stimulus.ones[i]));
    }
    compiled.run();
    for (const [goal, literal] of open)
      for (let word = 0; word < WORDS && run.board.isOpen(goal); word++) {
        const lanes = compiled.get(literal, word);
        const assignment = (node: number): boolean => (compiled.get(node * 2, word) & lanes & -lanes) !== 0;
        if (lanes !== 0) run.board.refute(goal, ENGINE, problem.witness(assignment, run.goals[goal]));
      }
    return compiled.size + 60 * problem.inputs.length;
  });
}
