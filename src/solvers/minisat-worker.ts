import { createRequire } from 'node:module';
import { post, serve, type Instance, type Reply } from './serve.js';

/** The clause-level class below logic-solver's formula interface. Each object has a heap of its own. */
interface MiniSat {
  ensureVar(variable: number): void;
  addClause(literals: readonly number[]): boolean;
  solveAssuming(variable: number): boolean;
  getSolution(): boolean[];
}

/** A clause is passed on a stack of 5 MiB whose end nobody checks. */
const LONGEST_CLAUSE = 250_000;

class MinisatInstance implements Instance {
  /** Variables are renumbered, so that those we add for assumptions never meet the caller's. */
  private readonly numbers = new Map<number, number>();
  private variables = 0;
  private largest = 0;
  private consistent = true;

  constructor(private readonly minisat: MiniSat) {}

  addClause(literals: Int32Array): void {
    if (literals.length > LONGEST_CLAUSE) throw new Error('out of memory');
    this.add(Array.from(literals, (literal) => this.renumbered(literal)));
  }

  /** MiniSat takes one assumption, so a new variable implies them all. */
  solve(assumptions: readonly number[]): Reply {
    const all = this.newVariable();
    for (const literal of assumptions) this.add([-all, this.renumbered(literal)]);
    post({ status: 'searching' });
    const solution = this.consistent && this.minisat.solveAssuming(all) && this.minisat.getSolution();
    this.add([-all]);
    if (!solution) return { status: 'unsatisfiable' };
    const model = new Uint8Array(this.largest + 1);
    for (const [variable, number] of this.numbers) model[variable] = Number(solution[number]);
    return { status: 'satisfiable', model };
  }

  private add(clause: readonly number[]): void {
    this.consistent &&= this.minisat.addClause(clause);
  }

  private newVariable(): number {
    this.minisat.ensureVar(++this.variables);
    return this.variables;
  }

  private renumbered(literal: number): number {
    const variable = Math.abs(literal);
    const number = this.numbers.get(variable) ?? this.newVariable();
    this.numbers.set(variable, number);
    this.largest = Math.max(this.largest, variable);
    return Math.sign(literal) * number;
  }
}

// MiniSat says why it aborts only on the console, which this thread has to itself.
globalThis.console.log = (...words: unknown[]): void => {
  if (words.join(' ').includes('Cannot enlarge memory')) throw new Error('out of memory');
};

serve(async () => {
  const Wrapper = createRequire(import.meta.url)('logic-solver/minisat_wrapper.js') as new () => MiniSat;
  return { create: () => new MinisatInstance(new Wrapper()) };
});
