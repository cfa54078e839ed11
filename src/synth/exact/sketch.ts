import { Gate } from '../../model/circuit.js';
import { M, type Trit } from '../../model/trit.js';
import type { Solver, SolverFactory } from '../../solvers/solver.js';
import type { Demand } from './demands.js';
import {
  RULES,
  operandSign,
  resultSign,
  type Basis,
  type Kind,
  type Literal,
  type Network,
} from './network.js';

/** The nodes that each operand and each output may read, plainly or inverted. */
export interface Shape {
  readonly inputs: number;
  readonly gates: readonly { readonly low: readonly number[]; readonly high: readonly number[] }[];
  readonly outputs: readonly (readonly number[])[];
}

/** For each literal that may be chosen, the variable that says so. Exactly one is true. */
export type Choice = ReadonlyMap<Literal, number>;

export interface OpenGate {
  readonly node: number;
  readonly low: Choice;
  readonly high: Choice;
  readonly kinds: ReadonlyMap<Kind, number>;
}

/** The solver's literals for "is 1" and "is 0". */
type Rails = readonly [number, number];

export const TRUE = 1;

export const chosen = (choice: Choice, literal: Literal): number => choice.get(literal) ?? -TRUE;

/** A network with its wiring left to a SAT solver. Each row is a simulation of it at one input. */
export class Sketch {
  readonly solver: Solver;
  readonly gates: readonly OpenGate[];
  readonly outputs: readonly Choice[];
  readonly inputs: number;
  private variables = TRUE;
  /** For each input seen, the solver's literal for "is 1" of each literal of the network. */
  private readonly rows = new Map<string, number[]>();

  constructor(
    createSolver: SolverFactory,
    readonly basis: Basis,
    shape: Shape,
  ) {
    this.solver = createSolver({ dense: true });
    this.solver.addClause([TRUE]);
    this.inputs = shape.inputs;
    this.gates = shape.gates.map(({ low, high }, i) => {
      const [first, second] = RULES[basis].kinds;
      const isFirst = second === undefined ? TRUE : this.variable();
      const kinds = new Map(RULES[basis].kinds.map((kind) => [kind, kind === first ? isFirst : -isFirst]));
      return { node: shape.inputs + 1 + i, low: this.choice(low), high: this.choice(high), kinds };
    });
    this.outputs = shape.outputs.map((nodes) => this.choice(nodes));
  }

  variable(): number {
    return ++this.variables;
  }

  clause(literals: readonly number[]): void {
    if (!literals.includes(TRUE)) this.solver.addClause(literals.filter((literal) => literal !== -TRUE));
  }

  /** A literal that is true exactly if one of these is. */
  some(literals: readonly number[]): number {
    const open = literals.filter((literal) => literal !== -TRUE);
    if (open.length <= 1) return open[0] ?? -TRUE;
    const any = this.variable();
    this.clause([-any, ...open]);
    for (const literal of open) this.clause([any, -literal]);
    return any;
  }

  /** A sequential counter. */
  atMost(bound: number, literals: readonly number[]): void {
    let reached = Array.from({ length: bound + 1 }, (_, count) => (count === 0 ? TRUE : -TRUE));
    for (const literal of literals) {
      const before = reached;
      this.clause([-literal, -before[bound]]);
      reached = before.map((_, count) => (count === 0 ? TRUE : this.variable()));
      for (let count = 1; count <= bound; count++) {
        this.clause([-before[count], reached[count]]);
        this.clause([-literal, -before[count - 1], reached[count]]);
      }
    }
  }

  require({ x, anyOf }: Demand): void {
    const ones = this.rows.get(x.join('')) ?? this.simulate(x);
    this.rows.set(x.join(''), ones);
    const facts = anyOf.map((fact) => {
      const holds = anyOf.length === 1 ? TRUE : this.variable();
      for (const [literal, selected] of this.outputs[fact >> 1])
        this.clause([-holds, -selected, ones[literal ^ (~fact & 1)]]);
      return holds;
    });
    this.clause(facts);
  }

  network(value: (variable: number) => boolean): Network {
    const taken = <T>(choice: ReadonlyMap<T, number>): T =>
      [...choice].filter(([, literal]) => value(Math.abs(literal)) === literal > 0)[0][0];
    return {
      inputs: this.inputs,
      gates: this.gates.map(({ kinds, low, high }) => ({
        kind: taken(kinds),
        low: taken(low),
        high: taken(high),
      })),
      outputs: this.outputs.map(taken),
    };
  }

  private choice(nodes: readonly number[]): Choice {
    const choice = new Map(
      nodes.flatMap((node) => [2 * node, 2 * node + 1]).map((literal) => [literal, this.variable()]),
    );
    const variables = [...choice.values()];
    this.clause(variables);
    if (variables.length > 40) this.atMost(1, variables);
    else variables.forEach((a, i) => variables.slice(0, i).forEach((b) => this.clause([-a, -b])));
    return choice;
  }

  /**
   * A rail may be true only if the signal has that value, and need not be. That is enough, because a demand
   * only ever asks for a rail to be true. Without an M the two rails are one variable, and so are exact.
   */
  private simulate(x: readonly Trit[]): number[] {
    const stable = !x.includes(M);
    const ones = [0, ...x].flatMap((value) => [value === 1 ? TRUE : -TRUE, value === 0 ? TRUE : -TRUE]);
    const signal = (): Rails => {
      const one = this.variable();
      const zero = stable ? -one : this.variable();
      if (!stable) this.clause([-one, -zero]);
      return [one, zero];
    };
    const operand = (choice: Choice): Rails => {
      const rails = signal();
      for (const [literal, selected] of choice)
        for (const rail of [0, 1]) this.clause([-selected, -rails[rail], ones[literal ^ rail]]);
      return rails;
    };
    for (const { low, high, kinds } of this.gates) {
      const [a, b, result] = [operand(low), operand(high), signal()];
      for (const [kind, active] of kinds)
        for (const clause of gateClauses(kind, a, b, result)) this.clause([-active, ...clause]);
      ones.push(...result);
    }
    return ones;
  }
}

/** That each rail of the result has its cause. */
function gateClauses(kind: Kind, a: Rails, b: Rails, result: Rails): number[][] {
  const [[a1, a0], [b1, b0]] = [a, b].map((rails) => (operandSign(kind) ? rails.toReversed() : rails));
  const [one, zero] = resultSign(kind) ? result.toReversed() : result;
  if (kind !== Gate.Xor)
    return [
      [-one, a1],
      [-one, b1],
      [-zero, a0, b0],
    ];
  // No signal has both rails true, so an operand at M leaves one clause of each pair unmet.
  return [
    [-one, a1, b0],
    [-one, a0, b1],
    [-zero, a1, b1],
    [-zero, a0, b0],
  ];
}
