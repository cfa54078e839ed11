import { grown, type Aig, type Literal } from './aig.js';

/** `tseitin` defines each node both ways; `polarity` only in the direction in which it is used. */
export const CLAUSE_STYLES = ['tseitin', 'polarity'] as const;
export type ClauseStyle = (typeof CLAUSE_STYLES)[number];

export interface ClauseSink {
  addClause(literals: readonly number[]): void;
}

/** Turns parts of an AIG into DIMACS clauses, as they are asked for. */
export class Cnf {
  variables = 0;
  clauses = 0;
  private numbers: Int32Array = new Int32Array(0);
  /** Bit 0: the node's variable implies its definition. Bit 1: the converse. */
  private defined: Int32Array = new Int32Array(0);
  private readonly pending: Literal[] = [];

  constructor(
    private readonly aig: Aig,
    private readonly sink: ClauseSink,
    private readonly style: ClauseStyle,
  ) {}

  /** A DIMACS literal that implies `literal`, and that can be true wherever `literal` is. */
  literal(literal: Literal): number {
    if (this.numbers.length < this.aig.size) {
      this.numbers = grown(this.numbers, this.aig.left.length);
      this.defined = grown(this.defined, this.aig.left.length);
    }
    const result = this.use(literal);
    for (let next = this.pending.pop(); next !== undefined; next = this.pending.pop()) this.define(next);
    return result;
  }

  /** Asserts that one of the literals holds. */
  require(...literals: Literal[]): void {
    this.add(literals.map((literal) => this.literal(literal)));
  }

  /** The DIMACS variable of a node, or 0 if no clause mentions it. */
  variableOf(node: number): number {
    return node < this.numbers.length ? this.numbers[node] : 0;
  }

  private use(literal: Literal): number {
    const node = literal >> 1;
    const needed = (this.style === 'tseitin' ? 3 : 1 << (literal & 1)) & ~this.defined[node];
    if (needed !== 0) {
      this.defined[node] |= needed;
      if (this.numbers[node] === 0) this.numbers[node] = ++this.variables;
      if (needed & 1) this.pending.push(node * 2);
      if (needed & 2) this.pending.push(node * 2 + 1);
    }
    return literal & 1 ? -this.numbers[node] : this.numbers[node];
  }

  /** Adds the clauses by which the literal's variable implies what the literal stands for. */
  private define(literal: Literal): void {
    const node = literal >> 1;
    const sign = literal & 1;
    const unless = sign ? this.numbers[node] : -this.numbers[node];
    if (node === 0 && !sign) this.add([unless]);
    if (!this.aig.isAnd(node)) return;
    const choice = this.aig.asChoice(node);
    if (choice) {
      const [condition, then, otherwise] = choice;
      this.add([unless, this.use(condition ^ 1), this.use(then ^ sign)]);
      this.add([unless, this.use(condition), this.use(otherwise ^ sign)]);
    } else if (sign) this.add([unless, ...this.conjuncts(node).map((operand) => this.use(operand ^ 1))]);
    else for (const operand of this.conjuncts(node)) this.add([unless, this.use(operand)]);
  }

  /** Looks through the AND nodes that nothing else uses, which then need no variable. */
  private conjuncts(node: number): Literal[] {
    const { left, right, fanouts } = this.aig;
    const operands = [left[node], right[node]];
    for (let k = 0; k < operands.length && operands.length < 32;) {
      const inner = operands[k] >> 1;
      const absorbed = (operands[k] & 1) === 0 && left[inner] >= 0 && fanouts[inner] === 1;
      if (absorbed && this.numbers[inner] === 0 && !this.aig.asChoice(inner)) {
        operands[k] = left[inner];
        operands.push(right[inner]);
      } else k++;
    }
    return operands;
  }

  private add(clause: number[]): void {
    this.clauses++;
    this.sink.addClause(clause);
  }
}
