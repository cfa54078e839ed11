import { capacity, type Code } from '../../model/code.js';
import { TermBuilder } from '../../model/term-builder.js';
import { termCone, type Term, type TermId } from '../../model/term.js';
import { coded, indicesOf, keyOf, type Coded } from '../coded.js';

/** What a selection chooses among: a word of variables, or a number. */
export type Operand = Coded | bigint;

/** Choices within choices are followed this deep, which the call stack can bear. */
const DEEPEST = 500;

/**
 * Reads Boolean functions that only select among numbers, by minimum, maximum and `nth`. A selection is given
 * as its threshold function: a term that says whether the result reaches a threshold, in which variable i says
 * whether operand i does. It is the same for every threshold.
 */
export class Selections {
  readonly thresholds = new TermBuilder();
  readonly operands: Operand[] = [];
  private readonly positions = new Map<string, number>();
  private readonly numbers = new Map<TermId, TermId | undefined>();
  private readonly words = new Map<string, TermId | undefined>();

  constructor(private readonly terms: readonly Term[]) {}

  /** The selection whose code word the terms are, wherever each operand is a code word. */
  read(word: Coded): TermId | undefined {
    for (const id of termCone(this.terms, word.bits))
      if (this.terms[id].range && !this.numbers.has(id)) this.numbers.set(id, this.number(this.terms[id]));
    return this.word(word, 0);
  }

  private number(term: Term): TermId | undefined {
    const args = term.args.map((arg) => this.numbers.get(arg));
    switch (term.op) {
      case 'number':
        return term.value < 0n ? undefined : this.operand(term.value);
      case 'decode':
        return this.word(coded(term.args, term.code), 0);
      case 'choose':
        return this.choice(term.args[0], args[1], args[2]);
      case 'nth':
        return args.includes(undefined) ? undefined : this.nth(term.rank, args as TermId[]);
      default:
        return undefined;
    }
  }

  private word(word: Coded, depth: number): TermId | undefined {
    const key = keyOf(word);
    if (!this.words.has(key)) this.words.set(key, depth > DEEPEST ? undefined : this.newWord(word, depth));
    return this.words.get(key);
  }

  private newWord({ bits, code }: Coded, depth: number): TermId | undefined {
    const variables = indicesOf(this.terms, bits);
    if (variables) return this.operand({ bits: variables, code });
    const terms = bits.map((bit) => this.terms[bit]);
    const [first] = terms;
    if (terms.some(({ op, args }) => op !== first.op || args[0] !== first.args[0])) return undefined;
    if (first.op === 'if') {
      const branch = (k: number) => this.word({ bits: terms.map(({ args }) => args[k]), code }, depth + 1);
      return this.choice(first.args[0], branch(1), branch(2));
    }
    const width = bits.length;
    const isDigit = (term: Term, index: number): boolean =>
      term.op === 'encode' &&
      term.index === index &&
      term.width === width &&
      (term.code === code || width === 1);
    if (first.op !== 'encode' || !terms.every(isDigit)) return undefined;
    return this.fitted(first.args[0], first.code, width);
  }

  /** Past its capacity a thermometer saturates, which is a minimum. The other codes wrap, which is none. */
  private fitted(number: TermId, code: Code, width: number): TermId | undefined {
    const [selection, most] = [this.numbers.get(number), capacity(code, width)];
    if (selection === undefined || (this.terms[number].range as readonly bigint[])[1] <= most)
      return selection;
    return code === 'thermometer' ? this.nth(0, [selection, this.operand(most)]) : undefined;
  }

  /** `a < b ? a : b` and the like. */
  private choice(condition: TermId, then?: TermId, otherwise?: TermId): TermId | undefined {
    const { op, args } = this.terms[condition];
    if (op === 'not') return this.choice(args[0], otherwise, then);
    if ((op !== 'less' && op !== 'atMost') || then === undefined || otherwise === undefined) return undefined;
    const [smaller, larger] = args.map((arg) => this.numbers.get(arg));
    if (then === smaller && otherwise === larger) return this.nth(0, [then, otherwise]);
    return then === larger && otherwise === smaller ? this.nth(1, [then, otherwise]) : undefined;
  }

  /** The k-th smallest reaches a threshold unless more than k stay below it. */
  private nth(rank: number, args: TermId[]): TermId {
    const { thresholds } = this;
    args.sort((a, b) => a - b);
    if (rank === 0) return thresholds.and(args);
    if (rank === args.length - 1) return thresholds.or(args);
    const below = args.map((arg) => thresholds.not(arg));
    return thresholds.atMost(thresholds.add({ op: 'decode', code: 'thermometer' }, below), BigInt(rank));
  }

  private operand(operand: Operand): TermId {
    const key = typeof operand === 'bigint' ? String(operand) : keyOf(operand);
    if (!this.positions.has(key)) this.positions.set(key, this.operands.push(operand) - 1);
    return this.thresholds.variable(this.positions.get(key) as number);
  }
}
