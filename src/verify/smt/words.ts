import { Terms, type Encoder } from '../../encode/encoder.js';
import { encodeBit } from '../../encode/numbers.js';
import { isStable, stable, type Signal } from '../../encode/rails.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { sorted, widthOf } from '../../logic/words.js';
import type { Term, TermId } from '../../model/term.js';
import type { Scope } from './scope.js';

/** A number as a bit-vector in two's complement, wide enough for its range. Where not `defined`, it means nothing. */
interface Word {
  readonly vector: Literal;
  readonly width: number;
  readonly defined: Literal;
}

const COMPARISONS: Partial<Record<Term['op'], string>> = { less: 'bvslt', atMost: 'bvsle', equal: '=' };
const OPERATIONS: Partial<Record<Term['op'], string>> = {
  add: 'bvadd',
  subtract: 'bvsub',
  multiply: 'bvmul',
  shiftLeft: 'bvshl',
  shiftRight: 'bvashr',
};

const widest = (words: readonly Word[]): number =>
  words.reduce((most, { width }) => Math.max(most, width), 1);

/** The signals that are read off numbers, with those numbers as bit-vectors. All other terms remain gates. */
class WordLevel {
  readonly gates: Terms;
  private readonly signals = new Map<TermId, Signal>();
  private readonly words = new Map<TermId, Word>();
  private readonly bits = new Map<TermId, Literal[]>();
  private readonly sortings = new Map<string, Word[]>();
  private readonly prepared = new Set<TermId>();

  constructor(
    encoder: Encoder,
    private readonly scope: Scope,
    private readonly terms: readonly Term[],
    variable: (index: number) => Signal,
  ) {
    // To the gates, term k of this kind is the variable −1 − k.
    const cut = terms.map((term, id): Term =>
      this.readsWords(term) ? { op: 'variable', index: ~id, args: [] } : term,
    );
    this.gates = new Terms(encoder, cut, (index) => (index < 0 ? this.signal(~index) : variable(index)));
  }

  /** A bound on a count or on a precision has a simple form in gates, which no solver would find again. */
  private readsWords({ op, args }: Term): boolean {
    if (op === 'encode') return true;
    if (!COMPARISONS[op]) return false;
    const [a, b] = args.map((arg) => this.terms[arg]);
    return !(b.op === 'number' && (a.op === 'precision' || (a.op === 'decode' && a.code === 'thermometer')));
  }

  /** Works from the leaves up, so that no chain of terms is followed by recursion. */
  private signal(root: TermId): Signal {
    const fresh = new Set(this.prepared.has(root) ? [] : [root]);
    for (const id of fresh)
      for (const arg of this.terms[id].args) if (!this.prepared.has(arg)) fresh.add(arg);
    for (const id of Int32Array.from(fresh).sort()) {
      const term = this.terms[id];
      if (this.readsWords(term)) this.signals.set(id, this.read(term));
      else if (term.range) this.words.set(id, this.compute(term, id, Math.max(...term.range.map(widthOf))));
      this.prepared.add(id);
    }
    return this.signals.get(root) as Signal;
  }

  private read(term: Term): Signal {
    const { formula } = this.scope;
    const [a, b] = term.args.map((arg) => this.words.get(arg) as Word);
    if (term.op !== 'encode') return stable(formula.all([a.defined, b.defined, this.compare(term.op, a, b)]));
    const bit =
      term.code === 'thermometer'
        ? this.compare('less', this.constant(BigInt(term.index), a.defined), a)
        : encodeBit(formula, this.bitsOf(term.args[0]), term.code, term.width, term.index);
    return { is0: formula.and(a.defined, bit ^ 1), is1: formula.and(a.defined, bit) };
  }

  private compute(term: Term, id: TermId, width: number): Word {
    const { scope } = this;
    const { formula } = scope;
    if (term.op === 'number' || term.op === 'decode' || term.op === 'precision') {
      const { bits, defined } = this.gates.quantity(id);
      if (term.op === 'number') return this.constant(term.value, defined);
      return { vector: scope.packed(bits), width: bits.length, defined };
    }
    if (term.op === 'choose') {
      const [then, otherwise] = term.args.slice(1).map((arg) => this.words.get(arg) as Word);
      const condition = this.gates.signal(term.args[0]);
      const agree = isStable(condition) ? FALSE : this.compare('equal', then, otherwise);
      const defined = formula.any([
        formula.and(condition.is1, then.defined),
        formula.and(condition.is0, otherwise.defined),
        formula.all([agree, then.defined, otherwise.defined]),
      ]);
      return { ...this.choose(condition.is1, then, otherwise), defined };
    }
    const args = term.args.map((arg) => this.words.get(arg) as Word);
    const defined = formula.all(args.map((arg) => arg.defined));
    if (term.op === 'nth') return { ...this.ascending(term.args.join(), args)[term.rank], defined };
    // No operand and no result overflows at this width.
    const wide = Math.max(width, widest(args));
    const [a, b] = args.map((arg) => this.extended(arg, wide));
    return { vector: scope.vector(wide, `(${OPERATIONS[term.op]} `, a, ' ', b, ')'), width: wide, defined };
  }

  private constant(value: bigint, defined: Literal): Word {
    const width = widthOf(value);
    return {
      vector: this.scope.vector(width, `(_ bv${BigInt.asUintN(width, value)} ${width})`),
      width,
      defined,
    };
  }

  private extended({ vector, width }: Word, to: number): Literal {
    return width === to ? vector : this.scope.vector(to, `((_ sign_extend ${to - width}) `, vector, ')');
  }

  private compare(op: Term['op'], a: Word, b: Word): Literal {
    const width = widest([a, b]);
    return this.scope.truth(
      `(${COMPARISONS[op]} `,
      this.extended(a, width),
      ' ',
      this.extended(b, width),
      ')',
    );
  }

  /** The caller says where the result is defined. */
  private choose(condition: Literal, then: Word, otherwise: Word): Word {
    const width = widest([then, otherwise]);
    const [a, b] = [then, otherwise].map((word) => this.extended(word, width));
    return {
      vector: this.scope.vector(width, '(ite ', condition, ' ', a, ' ', b, ')'),
      width,
      defined: FALSE,
    };
  }

  private ascending(key: string, words: readonly Word[]): Word[] {
    const row =
      this.sortings.get(key) ??
      sorted(words, (a, b) => {
        const inOrder = this.compare('less', a, b);
        return [this.choose(inOrder, a, b), this.choose(inOrder, b, a)];
      });
    this.sortings.set(key, row);
    return row;
  }

  private bitsOf(id: TermId): Literal[] {
    const { vector, width } = this.words.get(id) as Word;
    const bits =
      this.bits.get(id) ?? Array.from({ length: width }, (_, index) => this.scope.bit(index, vector));
    this.bits.set(id, bits);
    return bits;
  }
}

export const wordLevelTerms = (...args: ConstructorParameters<typeof WordLevel>): Terms =>
  new WordLevel(...args).gates;
