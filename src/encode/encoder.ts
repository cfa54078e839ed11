import { FALSE, TRUE, balanced, type Literal } from '../logic/aig.js';
import type { Formula } from '../logic/formula.js';
import * as words from '../logic/words.js';
import { Gate, coneOf, operandsOf, type Dag, type IdealGate } from '../model/circuit.js';
import type { BooleanFunction, Spec, Term, TermId } from '../model/term.js';
import { M } from '../model/trit.js';
import { Closures, type Tuple } from './closures.js';
import * as numbers from './numbers.js';
import type { Quantity } from './numbers.js';
import {
  DUAL_RAIL,
  Kleene,
  fixed,
  invert,
  isMeta,
  isStable,
  stable,
  type Rails,
  type Signal,
} from './rails.js';

/** A count is compared with a constant in unary if that takes no more than this many gates a bit. */
const LARGEST_UNARY = 32n;

const closures = new Closures((formula) => new Encoder(formula));

/** Puts gates and terms into one formula, with the meaning that the oracle gives them. */
export class Encoder {
  readonly kleene: Kleene;

  constructor(
    readonly formula: Formula,
    rails: Rails = DUAL_RAIL,
  ) {
    this.kleene = new Kleene(formula, rails);
  }

  /** The signals at the given nodes. */
  gates(dag: Dag, sources: readonly Signal[], nodes: readonly number[]): Signal[] {
    const { kinds, starts, operands } = dag;
    const { kleene } = this;
    const live = coneOf(dag, nodes);
    const signals = new Array<Signal>(kinds.length);
    const join = (kind: number, a: Signal, b: Signal): Signal =>
      kind <= Gate.Nand ? kleene.and(a, b) : kind <= Gate.Nor ? kleene.or(a, b) : kleene.xor(a, b);
    const inputsOf = (node: number): Signal[] => Array.from(operandsOf(dag, node), (from) => signals[from]);
    for (let node = 0; node < kinds.length; node++) {
      if (!live[node]) continue;
      const kind = kinds[node];
      const first = starts[node];
      const count = starts[node + 1] - first;
      let signal: Signal;
      if (kind === Gate.Read) signal = sources[node];
      else if (kind === Gate.Ideal) signal = this.ideal(dag.ideals.get(node) as IdealGate, inputsOf(node));
      else if (kind === Gate.Meta) signal = fixed(M);
      else if (count === 0) signal = fixed(kind !== Gate.Zero && kind <= Gate.Nand ? 1 : 0);
      else if (count === 1) signal = signals[operands[first]];
      else if (count === 2) signal = join(kind, signals[operands[first]], signals[operands[first + 1]]);
      else signal = balanced(inputsOf(node), (a, b) => join(kind, a, b)) as Signal;
      const inverts = kind === Gate.Not || kind === Gate.Nand || kind === Gate.Nor || kind === Gate.Xnor;
      signals[node] = inverts ? invert(signal) : signal;
    }
    return nodes.map((node) => signals[node]);
  }

  /** One result of a function of stable arguments. */
  apply(f: BooleanFunction, args: readonly Literal[]): (output: number) => Literal {
    const terms = this.terms(f.terms, (index) => stable(args[index]));
    return (output) => terms.holds(f.results[output]);
  }

  /** Whether y ∈ f(x), given the signals of x and then y. */
  allows(spec: Spec, signals: readonly Signal[]): Literal {
    const terms = this.terms(spec.terms, (index) => signals[index]);
    const [assumed, ensured] = [spec.assumes, spec.ensures].map((clauses) =>
      this.formula.all(clauses.map(({ term }) => terms.holds(term))),
    );
    return this.formula.or(assumed ^ 1, ensured);
  }

  /** [f]_M at the arguments. It is quantified unless they are all stable. */
  closure(f: BooleanFunction | Spec, args: readonly Signal[]): Tuple {
    return closures.at(this.formula, f, args);
  }

  terms(terms: readonly Term[], variable: (index: number) => Signal): Terms {
    return new Terms(this, terms, variable);
  }

  private ideal(gate: IdealGate, args: readonly Signal[]): Signal {
    const lowered = args.every(isStable) ? undefined : closures.lowered(this.formula, gate, args);
    return lowered ?? this.closure(gate.function, args)(gate.output);
  }
}

type Value = Signal | Quantity | Tuple;

/** The values of a list of terms, worked out on demand. */
export class Terms {
  private readonly values = new Map<TermId, Value>();
  private readonly sortings = new Map<string, words.Integer[]>();

  constructor(
    private readonly encoder: Encoder,
    private readonly terms: readonly Term[],
    private readonly variable: (index: number) => Signal,
  ) {}

  holds(id: TermId): Literal {
    return this.signal(id).is1;
  }

  signal(id: TermId): Signal {
    return this.value(id) as Signal;
  }

  quantity(id: TermId): Quantity {
    return this.value(id) as Quantity;
  }

  private value(root: TermId): Value {
    const stack = [root];
    while (stack.length > 0) {
      const depth = stack.length;
      const id = stack[depth - 1];
      if (!this.values.has(id)) {
        const term = this.terms[id];
        const bound = this.boundOf(term);
        for (const arg of (bound?.term ?? term).args) if (!this.values.has(arg)) stack.push(arg);
        if (stack.length > depth) continue;
        this.values.set(id, bound ? stable(this.bounded(bound.term, bound.most)) : this.encode(term));
      }
      stack.pop();
    }
    return this.values.get(root) as Value;
  }

  /** Recognises the small bounds on a count or a precision that have a simpler form than the number has. */
  private boundOf({ op, args }: Term): { term: Term; most: number } | undefined {
    if (op !== 'atMost' && op !== 'less') return undefined;
    const [term, limit] = args.map((arg) => this.terms[arg]);
    if (limit.op !== 'number') return undefined;
    const most = op === 'less' ? limit.value - 1n : limit.value;
    const isCount = term.op === 'decode' && term.code === 'thermometer' && most >= 0n && most < LARGEST_UNARY;
    const isSharp = term.op === 'precision' && term.code === 'gray' && most === 1n;
    return isCount || isSharp ? { term, most: Number(most) } : undefined;
  }

  private bounded(term: Term, most: number): Literal {
    const aig = this.encoder.formula;
    const word = term.args.map((arg) => this.values.get(arg) as Signal);
    if (term.op === 'precision') return numbers.isSharpGray(aig, word);
    const ones = word.map(({ is1 }) => is1);
    return aig.and(numbers.allStable(aig, word), words.countUnary(aig, ones, most + 1)[most] ^ 1);
  }

  private encode(term: Term): Value {
    const { encoder } = this;
    const { formula: aig, kleene } = encoder;
    const args = term.args.map((arg) => this.values.get(arg));
    const signals = args as Signal[];
    const [a, b] = signals;
    switch (term.op) {
      case 'constant':
        return fixed(term.value);
      case 'variable':
        return this.variable(term.index);
      case 'not':
        return invert(a);
      case 'and':
      case 'or':
      case 'xor': {
        const { op } = term;
        return balanced(signals, (x, y) => kleene[op](x, y)) ?? fixed(op === 'and' ? 1 : 0);
      }
      case 'if':
        return kleene.select(a, b, signals[2]);
      case 'same':
        if (b.is0 === FALSE && b.is1 === FALSE) return stable(isMeta(aig, a));
        if (isStable(b)) return stable(aig.ite(b.is1, a.is1, a.is0));
        return stable(aig.or(aig.xor(a.is0, b.is0), aig.xor(a.is1, b.is1)) ^ 1);
      case 'inRes':
        return stable(aig.or(aig.and(b.is0, a.is0 ^ 1), aig.and(b.is1, a.is1 ^ 1)) ^ 1);
      case 'element':
        return (args[0] as Tuple)(term.index);
      case 'logic': {
        const outputs = encoder.gates(term.dag, signals, term.outputs);
        return (index) => outputs[index];
      }
      case 'closure':
        return encoder.closure(term.of, signals);
      case 'decode':
      case 'precision':
        return numbers[term.op](aig, signals, term.code);
      case 'choose': {
        const [, then, otherwise] = args as Quantity[];
        const agree = isStable(a) ? FALSE : words.equal(aig, then.bits, otherwise.bits);
        const defined = aig.any([
          aig.ite(a.is1, then.defined, aig.and(a.is0, otherwise.defined)),
          aig.all([agree, then.defined, otherwise.defined]),
        ]);
        return { bits: words.choose(aig, a.is1, then.bits, otherwise.bits), defined };
      }
      default:
        return this.arithmetic(term, args as Quantity[]);
    }
  }

  private arithmetic(term: Term, args: readonly Quantity[]): Value {
    const aig = this.encoder.formula;
    const defined = aig.all(args.map((arg) => arg.defined));
    const values = args.map(({ bits }) => bits);
    const [a, b] = values;
    const width = Math.max(...(term.range ?? [0n]).map(words.widthOf));
    const quantity = (bits: words.Integer): Quantity => ({
      bits: term.range && term.range[0] >= 0n && bits.length >= width ? bits.with(width - 1, FALSE) : bits,
      defined,
    });
    switch (term.op) {
      case 'number':
        return { bits: words.integerOf(term.value), defined: TRUE };
      case 'less':
      case 'equal':
        return stable(aig.and(defined, words[term.op](aig, a, b)));
      case 'atMost':
        return stable(aig.and(defined, words.less(aig, b, a) ^ 1));
      case 'encode': {
        const bit = numbers.encodeBit(aig, a, term.code, term.width, term.index);
        return { is0: aig.and(defined, bit ^ 1), is1: aig.and(defined, bit) };
      }
      case 'add':
      case 'subtract':
      case 'multiply':
        return quantity(words[term.op](aig, a, b, width));
      case 'shiftLeft':
      case 'shiftRight':
        return quantity(words.shift(aig, a, b, term.op === 'shiftLeft' ? 1 : -1, width));
      case 'nth': {
        const key = term.args.join();
        const row = this.sortings.get(key) ?? numbers.ascending(aig, values);
        this.sortings.set(key, row);
        return { bits: row[term.rank], defined };
      }
      default:
        throw new RangeError(`${term.op} is no arithmetic`);
    }
  }
}
