import { stableInputs } from '../../encode/goals.js';
import { Gate, type Dag } from '../../model/circuit.js';
import { capacity, encode } from '../../model/code.js';
import { TermBuilder } from '../../model/term-builder.js';
import type { Spec, TermId } from '../../model/term.js';
import type { Trit, Word } from '../../model/trit.js';
import type { Task } from '../../encode/problem.js';
import { bareInputs, taskOf } from '../questions.js';
import { keyOf, rankOf, sharpInputs, type Coded } from '../coded.js';

/**
 * What is known of the words of a circuit. Words of precision 1 are ordered by rank, and a word's term says
 * whether its rank reaches a threshold, which is any. The invariant, on every allowed input: the word is a
 * partial resolution of the word of that rank. So it has precision 1 itself.
 */
export class Ranks {
  readonly builder = new TermBuilder();
  /** The word or number that each variable is about. */
  private readonly subjects: (Coded | bigint)[] = [];
  private readonly numbers = new Map<bigint, TermId>();
  private readonly inputs = new Map<string, TermId>();
  private readonly derived = new Map<string, TermId>();
  private readonly ranked: Coded[] = [];
  private readonly asked = new Map<string, Coded>();
  private readonly stableInputs: ReadonlySet<number>;
  private readonly stableNodes = new Set<number>();

  /** Node i is the spec's input i. Only the spec's assumptions count. */
  constructor(
    private readonly dag: Dag,
    private readonly spec: Spec,
  ) {
    this.stableInputs = stableInputs(spec);
    for (const word of sharpInputs(spec)) {
      this.inputs.set(keyOf(word), this.variable(word));
      this.ranked.push(word);
    }
  }

  /** Whether the assumptions give any input a rank. */
  get applies(): boolean {
    return this.inputs.size + this.stableInputs.size > 0;
  }

  isStable(node: number): boolean {
    return this.stableInputs.has(node) || this.stableNodes.has(node) || this.isConstant(node);
  }

  number(value: bigint): TermId {
    if (!this.numbers.has(value)) this.numbers.set(value, this.variable(value));
    return this.numbers.get(value) as TermId;
  }

  /** An input word whose term is about its own rank. The Ms of two such words are in different bits. */
  input(word: Coded): TermId | undefined {
    const key = keyOf(word);
    if (!this.inputs.has(key) && isCodeWord(word, (node) => this.stableInputs.has(node)))
      this.inputs.set(key, this.variable(word));
    return this.inputs.get(key);
  }

  /** Undefined if the word is not known to have precision 1. */
  word(word: Coded): TermId | undefined {
    const known = this.input(word) ?? this.derived.get(keyOf(word));
    if (known !== undefined) return known;
    if (word.bits.every((node) => this.isConstant(node))) {
      const values = word.bits.map((node): Trit => (this.dag.kinds[node] === Gate.One ? 1 : 0));
      const rank = rankOf(values, word.code);
      return rank === undefined ? undefined : this.number(rank >> 1n);
    }
    if (isCodeWord(word, (node) => this.isStable(node))) return this.learn(word);
    this.asked.set(keyOf(word), word);
    return undefined;
  }

  /** The words that were asked for and still have no rank. */
  missing(): Coded[] {
    return [...this.asked.values()].filter((word) => !this.derived.has(keyOf(word)));
  }

  /** For each node that is a bit of a word with a rank, the first such word. */
  holders(): Map<number, Coded> {
    const holders = new Map<number, Coded>();
    for (const word of this.ranked.toReversed()) for (const node of word.bits) holders.set(node, word);
    return holders;
  }

  /** Without a term, the word has precision 1 and any rank. */
  learn(word: Coded, term?: TermId): TermId {
    const key = keyOf(word);
    if (!this.derived.has(key)) {
      this.derived.set(key, term ?? this.variable(word));
      this.ranked.push(word);
    }
    return this.derived.get(key) as TermId;
  }

  learnStable(nodes: readonly number[]): void {
    for (const node of nodes) this.stableNodes.add(node);
  }

  /** Whether the two terms of each pair agree at every threshold above 0. Then their ranks are equal. */
  equalities(pairs: readonly (readonly TermId[])[]): Task {
    const { builder, subjects } = this;
    const implies = (a: TermId, b: TermId): TermId => builder.or([builder.not(a), b]);
    const fits = [...subjects].flatMap((word, i) =>
      typeof word === 'bigint'
        ? []
        : implies(builder.variable(i), this.number(capacity(word.code, word.bits.length))),
    );
    const numbers = [builder.not(this.number(0n))];
    const ascending = this.ascending().map((value) => this.number(value));
    numbers.push(...ascending.slice(2).map((term, k) => implies(ascending[k + 1], term)));
    const assumes = [builder.stable(builder.variables(subjects.length)), ...fits, ...numbers];
    const equal = pairs.map((pair) => builder.add({ op: 'same' }, pair));
    return taskOf(bareInputs(subjects.length), builder.terms, assumes, equal);
  }

  /** An input whose words reach some threshold as the variables say: each is 0, or one number that does. */
  inputFor(reached: Word): Trit[] {
    const high = this.ascending().find((value) => reached[this.subjects.indexOf(value)] === 1) ?? 0n;
    const input = this.spec.inputs.map((): Trit => 0);
    this.subjects.forEach((word, i) => {
      if (typeof word === 'bigint' || reached[i] !== 1 || !this.inputs.has(keyOf(word))) return;
      encode(high, word.code, word.bits.length).forEach((value, k) => (input[word.bits[k]] = value));
    });
    return input;
  }

  private ascending(): bigint[] {
    return [...this.numbers.keys()].sort((a, b) => (a < b ? -1 : 1));
  }

  private isConstant(node: number): boolean {
    return this.dag.kinds[node] === Gate.Zero || this.dag.kinds[node] === Gate.One;
  }

  private variable(subject: Coded | bigint): TermId {
    return this.builder.variable(this.subjects.push(subject) - 1);
  }
}

/** Any stable bits are a code word, but for the thermometer. */
const isCodeWord = ({ bits, code }: Coded, isStable: (node: number) => boolean): boolean =>
  code !== 'thermometer' && bits.every(isStable);
