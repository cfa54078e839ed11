import { FALSE, TRUE, type Literal } from '../../logic/aig.js';
import { Bdd, OutOfNodes, type Edge } from '../../logic/bdd.js';
import { Diagrams } from '../../logic/diagrams.js';
import { Copier, Formula } from '../../logic/formula.js';
import { Fuel } from '../../logic/fuel.js';
import { Probe, searchOrders } from '../../logic/order-search.js';
import { supportsOf } from '../../logic/support.js';
import { M } from '../../model/trit.js';
import { GivenUp, type Run, type Steps } from '../run.js';

const ENGINE = 'bdd';
/** Fuel between pauses. */
const TURN = 500_000;
const FIRST_ALLOWANCE = 100_000;
/** An attempt that has cost this many times its probe is slow enough to look for a better order. */
const SLOW = 40;
/** Past this much fuel for each node of the formula, diagrams no longer claim to be well on their way. */
const CREDIT = 500;

/** An order of the inputs, with the size and the cost of the Boolean diagrams in it. */
interface Candidate {
  readonly inputs: readonly number[];
  readonly size: number;
  readonly cost: number;
}

/** The diagrams of some goals' violations in one order. A goal is proved if its diagram is false. */
class Attempt {
  readonly fuel = new Fuel();
  private readonly bdd = new Bdd(this.fuel);
  private readonly diagrams: Diagrams;
  /** For each variable of the problem, its first level, and its value at an input's 0, 1 and M if it has one. */
  private readonly places = new Map<number, { level: number; values?: readonly number[] }>();
  private readonly metaLevels = new Set<number>();
  private readonly violations = new Map<number, readonly [Literal, Literal]>();
  private queue: number[];
  private deferred: number[] = [];
  private allowance: number;
  private spent = 0;

  constructor(
    private readonly run: Run,
    goals: readonly number[],
    readonly candidate: Candidate,
  ) {
    const { problem } = run;
    for (const goal of goals) {
      const violated = problem.violated(run.goals[goal]);
      this.violations.set(goal, [violated, problem.formula.and(violated, problem.assumed)]);
    }
    this.place(candidate.inputs);
    this.diagrams = new Diagrams(
      problem.formula,
      this.bdd,
      (node) => this.leaf(node),
      [...this.violations.values()].flat(),
    );
    this.queue = goals.toReversed();
    this.allowance = 4 * TURN + SLOW * candidate.cost;
  }

  get isSlow(): boolean {
    return this.fuel.used > TURN + SLOW * this.candidate.cost;
  }

  /** Works on the next goal, and puts it off if it is dear. Returns false if no goal is left. */
  advance(amount: number): boolean {
    const { run, diagrams } = this;
    if (this.queue.length === 0) {
      [this.queue, this.deferred] = [this.deferred.reverse(), []];
      this.allowance *= 4;
    }
    const goal = this.queue.at(-1);
    if (goal === undefined) return false;
    const [violated, counted] = this.violations.get(goal) as [Literal, Literal];
    const edge = run.board.isOpen(goal)
      ? this.fuel.run(amount, () => (diagrams.edgeOf(violated) === FALSE ? FALSE : diagrams.edgeOf(counted)))
      : null;
    if (edge === undefined && (this.spent += amount) < this.allowance) return true;
    this.queue.pop();
    this.spent = 0;
    if (edge === undefined) this.deferred.push(goal);
    else {
      if (edge === FALSE) run.board.prove(goal, ENGINE);
      else if (edge !== null) this.refute(goal, edge);
      diagrams.release(violated);
      diagrams.release(counted);
    }
    return true;
  }

  close(): void {
    const { statistics } = this.run.settings;
    if (statistics) statistics.nodes = Math.max(statistics.nodes, this.bdd.count);
  }

  /** The violation with the fewest Ms, which is therefore minimal. */
  private refute(goal: number, edge: Edge): void {
    const path = this.bdd.path(edge, (level) => this.metaLevels.has(level));
    const witness = this.run.problem.witness((node) => {
      const place = this.places.get(node);
      if (!place?.values) return place !== undefined && path.has(place.level);
      return place.values[path.has(place.level) ? 1 : path.has(place.level + 1) ? M : 0] === 1;
    }, this.run.goals[goal]);
    this.run.board.refute(goal, ENGINE, witness, true);
  }

  /** An input has two levels: the first says 1, and failing that the second says M. All four values are valid. */
  private leaf(node: number): Edge {
    const { bdd } = this;
    const { level, values } = this.places.get(node) as { level: number; values?: readonly number[] };
    if (!values) return bdd.variable(level);
    return bdd.ite(bdd.variable(level), values[1], bdd.ite(bdd.variable(level + 1), values[M], values[0]));
  }

  /** The choices of a mask go with their input, and those of a write above the inputs of their output. */
  private place(order: readonly number[]): void {
    const { problem, skeleton } = this.run;
    const inputs = [...new Set([...order, ...problem.inputs.keys()])];
    const writes = inputs.map((): Literal[] => []);
    const ranks = new Map(inputs.map((input, rank) => [skeleton.inputs[input].variables[0] >> 1, rank]));
    const outputs = [...problem.writes.keys()].map((output) => skeleton.outputs[output].is1);
    const supports = outputs.length > 0 ? supportsOf(skeleton.formula, outputs) : [];
    let level = 0;
    const add = (variable: Literal): unknown => this.places.set(variable >> 1, { level: level++ });
    [...problem.writes.values()].forEach((variables, k) => {
      const top = supports[k].reduce(
        (least, node) => Math.min(least, ranks.get(node) ?? least),
        inputs.length,
      );
      if (top === inputs.length) variables.forEach(add);
      else writes[top].push(...variables);
    });
    inputs.forEach((input, rank) => {
      const { variables, patterns, delays } = problem.inputs[input];
      writes[rank].forEach(add);
      if (patterns.length <= M) variables.forEach(add);
      else {
        variables.forEach((variable, k) =>
          this.places.set(variable >> 1, { level, values: patterns.map((pattern) => pattern[k]) }),
        );
        this.metaLevels.add(level + 1);
        level += 2;
      }
      delays.forEach(add);
    });
  }
}

/** Orders are sought on the Boolean diagrams, which are far smaller and grow in step with the ternary ones. */
function* candidatesFor(
  run: Run,
  goals: readonly number[],
  outlook: { promising: boolean },
): Generator<number | Candidate, void> {
  const { skeleton } = run;
  const outputs = goals.flatMap((goal) =>
    run.goals[goal].outputs.map((output) => skeleton.outputs[output].is1),
  );
  const landmarks = [
    ...new Set([...outputs, skeleton.assumed, ...goals.map((goal) => skeleton.violated(run.goals[goal]))]),
  ];
  const formula = new Formula();
  const inputOf = new Map<number, number>();
  const copies = new Map<number, Literal>();
  const used = new Set(skeleton.formula.cone(landmarks).filter((node) => !skeleton.formula.isAnd(node)));
  skeleton.inputs.forEach(({ variables: [variable] }, input) => {
    if (!used.has(variable >> 1)) return;
    copies.set(variable >> 1, formula.variable());
    inputOf.set(formula.size - 1, input);
  });
  const copier = new Copier(
    skeleton.formula,
    formula,
    (node) => copies.get(node) ?? formula.variable(),
    true,
  );
  const roots = landmarks.map((literal) => copier.copy(literal)).filter((literal) => literal > TRUE);
  for (const step of searchOrders(formula, roots, outlook)) {
    if (step instanceof Probe) {
      step.diagrams.collect();
      const inputs = step.levels.order.flatMap((node) => inputOf.get(node) ?? []);
      yield { inputs, size: step.diagrams.bdd.count, cost: step.fuel.used };
    } else yield step;
  }
}

/** Decides goals in shared diagrams, until about `limit` of fuel is spent. Returns false if it ran out of orders. */
function* decideTogether(run: Run, goals: readonly number[], limit: number): Generator<boolean, boolean> {
  const outlook = { promising: true };
  const search = candidatesFor(run, goals, outlook);
  const open = (): number[] => goals.filter((goal) => run.board.isOpen(goal));
  const reserve: Candidate[] = [];
  const credit = limit === Infinity ? 4 * TURN + CREDIT * run.problem.formula.size : 0;
  let attempt: Attempt | undefined;
  let [searched, worked, paused, exhausted] = [0, 0, 0, false];
  try {
    while (searched + worked < limit && !run.board.finished) {
      if (!exhausted && (attempt ? attempt.isSlow && 4 * searched < worked : reserve.length === 0)) {
        const step = search.next();
        if (step.done) exhausted = true;
        else if (typeof step.value === 'number') searched += step.value;
        else reserve.push(step.value);
        reserve.sort((a, b) => a.size - b.size);
      } else if (attempt) {
        const before = attempt.fuel.used;
        try {
          if (!attempt.advance(Math.min(TURN, limit))) return true;
          worked += attempt.fuel.used - before + 100;
        } catch (error) {
          if (!(error instanceof OutOfNodes)) throw error;
          attempt = void attempt.close();
        }
      } else if (reserve.length === 0) return false;
      if (reserve.length > 0 && (!attempt || reserve[0].size < 0.7 * attempt.candidate.size)) {
        attempt?.close();
        attempt = new Attempt(run, open(), reserve.shift() as Candidate);
      }
      if (searched + worked - paused < TURN) continue;
      paused = searched + worked;
      yield paused < credit && (attempt ? !attempt.isSlow : outlook.promising);
      if (!attempt && open().length === 0) break;
    }
    return true;
  } finally {
    attempt?.close();
  }
}

/** The open goals, those on the fewest inputs first. */
function bySupport(run: Run): number[] {
  const { skeleton } = run;
  const goals = run.board.open();
  const outputs = [...new Set(goals.flatMap((goal) => run.goals[goal].outputs))];
  const supports = supportsOf(
    skeleton.formula,
    outputs.map((output) => skeleton.outputs[output].is1),
  );
  const sizes = new Map(outputs.map((output, k) => [output, supports[k].length]));
  const weights = new Map(
    goals.map((goal) => [
      goal,
      run.goals[goal].outputs.reduce((sum, output) => sum + (sizes.get(output) ?? 0), 0),
    ]),
  );
  return goals.sort((a, b) => (weights.get(a) ?? 0) - (weights.get(b) ?? 0));
}

/** One order for all goals: right for a datapath, whose outputs share most of their diagrams. */
export function* sharedDiagrams(run: Run): Steps {
  if (!(yield* decideTogether(run, bySupport(run), Infinity)))
    throw new GivenUp('the diagrams ran out of nodes');
}

/** An order for each goal, under growing budgets: right for control logic, where no order suits all outputs. */
export function* separateDiagrams(run: Run): Steps {
  let goals = run.rotated(bySupport(run));
  if (goals.length < 2) return;
  for (let limit = FIRST_ALLOWANCE; goals.length > 0; limit *= 4) {
    const hopeful: number[] = [];
    for (const goal of goals) {
      if (!run.board.isOpen(goal)) continue;
      if (yield* decideTogether(run, [goal], limit)) hopeful.push(goal);
      yield;
    }
    goals = hopeful;
  }
}
