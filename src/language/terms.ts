import type { Code } from '../model/code.js';
import type { TermBuilder } from '../model/term-builder.js';
import type { TermId } from '../model/term.js';
import { Evaluator, codeOf } from './evaluator.js';
import { TERM_OPERATIONS, bitLength, enforceWidth } from './integers.js';
import type { Context } from './part.js';
import type { Scope } from './scope.js';
import type { Task } from './task.js';
import type { Arithmetic, BitOperator, Comparison, Connective, Expression, Node } from './syntax.js';
import { describe, elementsOf, is, widthOf, word, type Signals, type Value } from './value.js';

const JUNCTIONS = { '&': 'and', '|': 'or', '^': 'xor' } as const;
/** A term takes about as much memory as this many gates. */
const GATES_PER_TERM = 8;

type Quantifier = Node<'forall' | 'exists'>;

export const number = (term: TermId): Value => ({ kind: 'number', term });

/** Whether a value is bits, or a constant that `width` bits can hold. */
const holds = (value: Value, width: number): boolean =>
  typeof value === 'bigint' ? value >= 0n && bitLength(value) <= width : !is(value, 'number');

/** What functions and predicates share: words and numbers as terms, which stay as high-level as the text. */
export abstract class TermEvaluator extends Evaluator {
  private copies = 0;

  constructor(
    context: Context,
    protected readonly builder: TermBuilder,
  ) {
    super(context);
  }

  /** The term of a value that is used as a condition, and the value of such a term. */
  protected abstract condition(value: Value, at: number): TermId;
  protected abstract truth(term: TermId): Value;
  protected abstract same(a: TermId, b: TermId): TermId;
  /** Whatever only functions or only predicates have. */
  protected abstract particular(node: Expression, operands: Value[]): Value;

  protected gate(operator: BitOperator | '!', operands: TermId[]): TermId {
    return operator === '!'
      ? this.builder.not(operands[0])
      : this.builder.add({ op: JUNCTIONS[operator] }, operands);
  }

  protected override convert(value: Value, width: number | undefined, at: number): readonly TermId[] {
    if (is(value, 'truth')) return [value.term];
    if (!is(value, 'number')) return super.convert(value, width, at);
    if (width === undefined)
      throw this.error(
        'a number has no width here; give it one with encode(number, code, width), or list numbers as [a, b]',
        at,
      );
    return this.builder.encode(value.term, 'binary', width);
  }

  /** `copies` counts new terms that are kept outside the builder. */
  protected enforceSize(at: number, copies = 0): void {
    this.copies += copies;
    const what = `the size of this definition, at ${GATES_PER_TERM} gates for each term,`;
    this.source.enforce('gates', (this.builder.terms.length + this.copies) * GATES_PER_TERM, what, at);
  }

  protected operate(node: Expression, operands: Value[]): Value {
    const { at } = node;
    const [a, b, c] = operands;
    this.enforceSize(at);
    switch (node.kind) {
      case 'not':
        if (is(a, 'number') && !this.isBinaryDigit(a.term))
          throw this.error("'!' needs bits; compare the number, or give it a width with encode(...)", at);
        return is(a, 'truth') ? this.truth(this.builder.not(a.term)) : this.bitwise('!', operands, at);
      case 'gate':
        return this.bitOperation(node.operator, operands, at);
      case 'connective':
        return this.junction(
          node.operator,
          operands.map((operand, k) => this.condition(operand, node.operands[k].at)),
        );
      case 'negate':
        return this.arithmetic('-', 0n, a, at);
      case 'arithmetic':
        return this.arithmetic(node.operator, a, b, at);
      case 'compare':
        return this.truth(this.compare(node.operator, a, b, at));
      case 'among':
        return this.truth(
          this.builder.or(
            operands.slice(1).map((item, k) => this.compare('==', a, item, node.operands[k + 1].at)),
          ),
        );
      case 'choice':
        return this.choose(this.condition(a, node.operands[0].at), b, c, at);
      case 'slice':
        return this.digits(
          a,
          this.integer(b, 'the end of a slice', at),
          this.integer(c, 'the end of a slice', at),
          at,
        );
      case 'index':
        return typeof b === 'bigint'
          ? word(this.digits(a, b, b, at).bits, [])
          : this.particular(node, operands);
      case 'call':
        return this.builtin(node, operands);
      default:
        return this.particular(node, operands);
    }
  }

  /** A word counts as a binary number. */
  protected numberOf(value: Value, at: number): TermId {
    if (typeof value === 'bigint') return this.builder.number(value);
    if (is(value, 'number')) return value.term;
    if (is(value, 'list')) throw this.error(`expected one number, found ${describe(value)}`, at);
    const bits = is(value, 'truth') ? [value.term] : this.signals(value, at).bits;
    return this.builder.add({ op: 'decode', code: 'binary' }, bits);
  }

  protected rangeOf(term: TermId): readonly [bigint, bigint] {
    return this.builder.terms[term].range as readonly [bigint, bigint];
  }

  protected isBinaryDigit(term: TermId): boolean {
    return this.rangeOf(term).every((end) => end === 0n || end === 1n);
  }

  /** One number for a word, and a list for an array or a list of words. */
  protected perWord(op: 'decode' | 'precision', code: Code, words: Value, at: number): Value {
    const each = (items: readonly Value[]): Value => ({
      kind: 'list',
      items: items.map((item) => this.perWord(op, code, item, at)),
    });
    if (is(words, 'list')) return each(words.items);
    const signals = this.signals(words, at);
    if (signals.shape.length <= 1) return number(this.builder.add({ op, code }, signals.bits));
    return each(elementsOf(signals));
  }

  protected choose(condition: TermId, then: Value, otherwise: Value, at: number): Value {
    const pick = (op: 'if' | 'choose', a: TermId, b: TermId): TermId =>
      this.builder.add({ op }, [condition, a, b]);
    const branches = [then, otherwise];
    if (branches.some((branch) => typeof branch === 'boolean' || is(branch, 'truth')))
      return this.truth(pick('if', this.condition(then, at), this.condition(otherwise, at)));
    const model = branches.find((branch) => widthOf(branch) !== undefined);
    const width = widthOf(model ?? false) ?? 0;
    if (model === undefined || !branches.every((branch) => holds(branch, width)))
      return number(pick('choose', this.numberOf(then, at), this.numberOf(otherwise, at)));
    const [a, b] = branches.map((branch) => this.fit(branch, width, at, 'a branch'));
    return word(
      a.map((signal, i) => pick('if', signal, b[i])),
      this.signals(model, at).shape,
    );
  }

  protected *quantify(node: Quantifier, scope: Scope): Task<Value> {
    yield* this.countNest(node, scope);
    return this.truth(yield* this.expand(node, scope));
  }

  /** Adds up the steps of quantifiers directly within one another, so that too many are refused at once. */
  private *countNest(node: Quantifier, scope: Scope): Task<void> {
    const [first, end] = yield* this.bounds(node, scope);
    this.countSteps(first, end, node);
    for (let i = first; i < end && 'body' in node.body; i++)
      yield* this.countNest(node.body, scope.pass(node.variable.name, i));
  }

  private *expand(node: Quantifier, scope: Scope): Task<TermId> {
    const { variable, body, kind } = node;
    const [first, end] = yield* this.bounds(node, scope);
    const terms: TermId[] = [];
    for (let i = first; i < end; i++) {
      const pass = scope.pass(variable.name, i);
      terms.push(
        'body' in body
          ? yield* this.expand(body, pass)
          : this.condition(yield this.evaluate(body, pass), body.at),
      );
    }
    return kind === 'forall' ? this.builder.and(terms) : this.builder.or(terms);
  }

  private junction(operator: Connective, terms: TermId[]): Value {
    if (operator === '=>') terms[0] = this.builder.not(terms[0]);
    return this.truth(operator === '&&' ? this.builder.and(terms) : this.builder.or(terms));
  }

  /** With a number among the operands, all are taken as numbers, so that nothing is cut off. */
  private bitOperation(operator: BitOperator, operands: Value[], at: number): Value {
    if (operands.some((operand) => is(operand, 'truth')))
      return this.truth(
        this.gate(
          operator,
          operands.map((operand) => this.condition(operand, at)),
        ),
      );
    if (!operands.some((operand) => is(operand, 'number'))) return this.bitwise(operator, operands, at);
    const terms = operands.map((operand) => this.numberOf(operand, at));
    if (terms.some((term) => this.rangeOf(term)[0] < 0n))
      throw this.error(`an operand of '${operator}' can be negative; give it a width with encode(...)`, at);
    const width = terms.reduce((most, term) => Math.max(most, bitLength(this.rangeOf(term)[1])), 1);
    const words = terms.map((term) => word(this.builder.encode(term, 'binary', width)));
    return number(this.numberOf(this.bitwise(operator, words, at), at));
  }

  private digits(value: Value, high: bigint, low: bigint, at: number): Signals {
    const bits = this.fit(value, this.size(high + 1n, at), at);
    return this.slice(word(bits), high, low, at) as Signals;
  }

  private arithmetic(operator: Arithmetic, a: Value, b: Value, at: number): Value {
    if (operator === '**') {
      if (a === 2n) return this.arithmetic('<<', 1n, b, at);
      throw this.error("'**' needs constants, or the base 2", at);
    }
    if (operator === '/' || operator === '%') {
      if (typeof b !== 'bigint' || b <= 0n || (b & (b - 1n)) !== 0n)
        throw this.error(`'${operator}' needs constants, or a divisor that is a constant power of 2`, at);
      const places = BigInt(bitLength(b) - 1);
      if (operator === '/') return this.arithmetic('>>', a, places, at);
      return number(this.numberOf(this.digits(number(this.numberOf(a, at)), places - 1n, 0n, at), at));
    }
    const terms = [this.numberOf(a, at), this.numberOf(b, at)];
    const [x, y] = terms.map((term) => this.rangeOf(term)).map(([low, high]) => (high > -low ? high : -low));
    if (operator.length === 2 && this.rangeOf(terms[1])[0] < 0n)
      throw this.error(`the right side of '${operator}' can be negative`, at);
    enforceWidth(this.source, operator, x, y, at);
    return number(this.builder.add({ op: TERM_OPERATIONS[operator] }, terms));
  }

  private compare(operator: Comparison, a: Value, b: Value, at: number): TermId {
    const { builder } = this;
    const width = widthOf(a) ?? widthOf(b);
    if (
      (operator === '==' || operator === '!=') &&
      width !== undefined &&
      !is(a, 'number') &&
      !is(b, 'number')
    ) {
      // Numbers do not overflow. Beside one bit, a 2 is more likely a slip for M, which stays an error.
      if (width > 1 && !(holds(a, width) && holds(b, width)))
        return builder.constant(operator === '==' ? 0 : 1);
      const [left, right] = [a, b].map((side) => this.fit(side, width, at, 'the right side'));
      const equal = builder.and(left.map((signal, i) => this.same(signal, right[i])));
      return operator === '==' ? equal : builder.not(equal);
    }
    const [x, y] = [this.numberOf(a, at), this.numberOf(b, at)];
    if (operator === '==') return builder.add({ op: 'equal' }, [x, y]);
    // Not the negation of `equal`, which would hold of an undefined number.
    if (operator === '!=')
      return builder.or([builder.add({ op: 'less' }, [x, y]), builder.add({ op: 'less' }, [y, x])]);
    return builder.add(
      { op: operator.length === 1 ? 'less' : 'atMost' },
      operator[0] === '<' ? [x, y] : [y, x],
    );
  }

  private builtin(node: Node<'call'>, operands: Value[]): Value {
    const { at } = node.operands[0];
    switch (node.name) {
      case 'decode':
        return this.perWord('decode', codeOf(node), operands[0], at);
      case 'encode': {
        const width = this.size(operands[2], node.operands[2].at);
        return word(this.builder.encode(this.numberOf(operands[0], at), codeOf(node), width));
      }
      case 'min':
      case 'max':
      case 'nth': {
        const spread = operands.map((operand) =>
          is(operand, 'signals') && operand.shape.length > 1
            ? this.perWord('decode', 'binary', operand, at)
            : operand,
        );
        const { rank, numbers } = this.selection(node, spread);
        const terms = numbers.map((item) => this.numberOf(item, at));
        return number(this.builder.add({ op: 'nth', rank }, terms));
      }
      default:
        return this.particular(node, operands);
    }
  }
}
