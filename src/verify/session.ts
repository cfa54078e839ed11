import type { Literal } from '../logic/aig.js';
import { Cnf } from '../logic/cnf.js';
import { constant, evaluator, type Assignment, type Formula, type Projection } from '../logic/formula.js';
import { loadSolver } from '../solvers/load.js';
import type { NoAnswer, Solver, SolverFactory } from '../solvers/solver.js';
import type { Settings } from './settings.js';

export type Outcome =
  | { readonly status: 'satisfiable'; readonly assignment: Assignment }
  | { readonly status: 'unsatisfiable' }
  | NoAnswer;

/** What a lemma is charged, so that refinement without conflicts does not run on for ever in one call. */
const CONFLICTS_A_LEMMA = 50;

/**
 * Incremental SAT on a formula. A projection starts as a free variable, and is refined whenever a model relies
 * on a wrong value for it. Every lemma is true of the projection, so "unsatisfiable" is sound, and there are
 * finitely many, so the method is complete.
 */
export class Session {
  private readonly solver: Solver;
  private readonly cnf: Cnf;
  private readonly required: Literal[] = [];
  private readonly bodies = new Map<Formula, Session>();
  /** For each projection, its instances by the point that they take, or by `some` for the Skolem point. */
  private readonly instances = new Map<number, Map<string, Literal>>();

  private constructor(
    readonly formula: Formula,
    private readonly settings: Settings,
    private readonly factory: SolverFactory,
  ) {
    this.solver = factory();
    this.cnf = new Cnf(formula, this.solver, settings.encoding.clauses);
  }

  static async open(formula: Formula, settings: Settings): Promise<Session> {
    return new Session(formula, settings, await loadSolver(settings.solver));
  }

  get variables(): number {
    return this.cnf.variables;
  }

  require(literal: Literal): void {
    this.cnf.require(literal);
    if (this.formula.isQuantified([literal])) this.required.push(literal);
  }

  /** Adds a clause that follows from the others, and so needs no checking against a model. */
  learn(...literals: Literal[]): void {
    this.cnf.require(...literals);
  }

  /** Looks for values that make all the literals true. The assignment holds until the session is next used. */
  async satisfy(literals: readonly Literal[], conflicts = Infinity): Promise<Outcome> {
    const { deadline, signal } = this.settings;
    const assumptions = literals.map((literal) => this.cnf.literal(literal));
    for (let left = conflicts; ; left -= CONFLICTS_A_LEMMA) {
      if (left <= 0) return { status: 'unknown', cause: 'conflicts', reason: 'out of conflicts' };
      const limit = conflicts === Infinity ? undefined : conflicts;
      const answer = await this.solver.solve(assumptions, { conflicts: limit, deadline, signal });
      if (answer.status !== 'satisfiable') return answer;
      const assignment = (node: number): boolean => {
        const variable = this.cnf.variableOf(node);
        return variable !== 0 && answer.value(variable);
      };
      if (this.formula.projections.size === 0) return { status: 'satisfiable', assignment };
      const lemmas = await this.lemmasAgainst(assignment, [...literals, ...this.required], conflicts);
      if (!Array.isArray(lemmas)) return lemmas;
      if (lemmas.length === 0) return { status: 'satisfiable', assignment };
      for (const lemma of lemmas) this.cnf.require(...lemma);
    }
  }

  close(): void {
    const { statistics } = this.settings;
    if (statistics) {
      statistics.variables += this.cnf.variables;
      statistics.clauses += this.cnf.clauses;
    }
    this.solver.close();
    for (const body of this.bodies.values()) body.close();
  }

  /** Follows one reason for the value of each root down to the projections, and tests those it meets. */
  private async lemmasAgainst(
    assignment: Assignment,
    roots: readonly Literal[],
    conflicts: number,
  ): Promise<Literal[][] | NoAnswer> {
    const { formula } = this;
    const holds = evaluator(formula, assignment);
    const lemmas: Literal[][] = [];
    const reasons = new Set(roots.map((root) => root >> 1));
    for (const node of reasons) {
      if (formula.isAnd(node)) {
        const operands = [formula.left[node], formula.right[node]];
        const deciding = operands.find((operand) => !holds(operand));
        for (const operand of deciding === undefined ? operands : [deciding]) reasons.add(operand >> 1);
      }
      const projection = formula.projections.get(node);
      if (!projection) continue;
      for (const literal of [...projection.cube.free, ...projection.cube.value]) reasons.add(literal >> 1);
      const truth = await this.pointOf(projection, holds, conflicts);
      if (truth.status === 'unknown') return truth;
      if ((truth.status === 'satisfiable') === holds(node * 2)) continue;
      const point =
        truth.status === 'satisfiable'
          ? projection.cube.free.map((_, i) => truth.assignment(i + 1))
          : undefined;
      const key = point?.map(Number).join('') ?? 'some';
      const known = this.instances.get(node) ?? new Map<string, Literal>();
      this.instances.set(node, known);
      const earlier = known.get(key);
      // With this lemma in place, the fault lies with a projection inside it.
      if (earlier !== undefined) reasons.add(earlier >> 1);
      else {
        const choice = (i: number): Literal => (point ? constant(point[i]) : formula.variable());
        const instance = formula.instance(projection.cube, choice).copy(projection.root);
        known.set(key, instance);
        lemmas.push(point ? [instance ^ 1, node * 2] : [node * 2 + 1, instance]);
      }
    }
    return lemmas;
  }

  /** A point of the cube, as the model has it, at which the projection's root holds. */
  private pointOf(
    { cube, root }: Projection,
    holds: (literal: Literal) => boolean,
    conflicts: number,
  ): Promise<Outcome> {
    const body = this.bodies.get(cube.body) ?? new Session(cube.body, this.settings, this.factory);
    this.bodies.set(cube.body, body);
    const bound = cube.free.flatMap((free, i) =>
      holds(free) ? [] : [2 * (i + 1) + (holds(cube.value[i]) ? 0 : 1)],
    );
    return body.satisfy([root, ...bound], conflicts);
  }
}
