import { capacity, type Code } from './code.js';
import {
  termCone,
  type BooleanFunction,
  type NumberOperation,
  type Operation,
  type Term,
  type TermId,
} from './term.js';
import { M, type Trit } from './trit.js';

type Range = readonly [bigint, bigint];

const ascending = (values: bigint[]): bigint[] => values.sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));

/** Builds a list of terms in which equal terms are one. It folds nothing that Kleene's logic tells apart. */
export class TermBuilder {
  readonly terms: Term[] = [];
  private readonly known = new Map<string, TermId>();
  private readonly identities = new Map<unknown, number>();

  add(operation: Operation, args: readonly TermId[] = []): TermId {
    let key = args.length === 1 ? `${args[0]}` : args.join();
    for (const field in operation) {
      if (field === 'args' || field === 'range') continue;
      const value: unknown = operation[field as keyof Operation];
      key += ` ${typeof value === 'object' ? this.identity(value) : (value as string | number | bigint)}`;
    }
    let id = this.known.get(key);
    if (id === undefined) {
      id = this.terms.push(Object.assign({}, operation, { args, range: this.rangeOf(operation, args) })) - 1;
      this.known.set(key, id);
    }
    return id;
  }

  constant(value: Trit): TermId {
    return this.add({ op: 'constant', value });
  }

  variable(index: number): TermId {
    return this.add({ op: 'variable', index });
  }

  variables(count: number, first = 0): TermId[] {
    return Array.from({ length: count }, (_, i) => this.variable(first + i));
  }

  number(value: bigint): TermId {
    return this.add({ op: 'number', value });
  }

  not(term: TermId): TermId {
    const inner = this.terms[term];
    if (inner.op === 'constant') return this.constant(inner.value === M ? M : inner.value ? 0 : 1);
    return inner.op === 'not' ? inner.args[0] : this.add({ op: 'not' }, [term]);
  }

  and(terms: readonly TermId[]): TermId {
    return this.junction('and', 1, terms);
  }

  or(terms: readonly TermId[]): TermId {
    return this.junction('or', 0, terms);
  }

  is(signal: TermId, value: Trit): TermId {
    return this.add({ op: 'same' }, [signal, this.constant(value)]);
  }

  inRes(signal: TermId, pattern: TermId): TermId {
    return this.add({ op: 'inRes' }, [signal, pattern]);
  }

  stable(signals: readonly TermId[]): TermId {
    return this.and(signals.map((signal) => this.not(this.is(signal, M))));
  }

  /** How many of the signals are M. */
  metastable(signals: readonly TermId[]): TermId {
    const flags = signals.map((signal) => this.is(signal, M));
    return this.add({ op: 'decode', code: 'thermometer' }, flags);
  }

  atMost(number: TermId, bound: bigint): TermId {
    return this.add({ op: 'atMost' }, [number, this.number(bound)]);
  }

  encode(number: TermId, code: Code, width: number): TermId[] {
    return Array.from({ length: width }, (_, index) =>
      this.add({ op: 'encode', code, width, index }, [number]),
    );
  }

  elements(tuple: TermId, count: number): TermId[] {
    return Array.from({ length: count }, (_, index) => this.add({ op: 'element', index }, [tuple]));
  }

  /** Copies `roots` from another list, with `variable` giving the replacement of each variable. */
  copy(terms: readonly Term[], roots: readonly TermId[], variable: (index: number) => TermId): TermId[] {
    const copies = new Map<TermId, TermId>();
    const copyOf = (id: TermId): TermId => copies.get(id) as TermId;
    for (const id of termCone(terms, roots)) {
      const term = terms[id];
      copies.set(id, term.op === 'variable' ? variable(term.index) : this.add(term, term.args.map(copyOf)));
    }
    return roots.map(copyOf);
  }

  apply(f: BooleanFunction, args: readonly TermId[]): TermId[] {
    return this.copy(f.terms, f.results, (index) => args[index]);
  }

  private junction(op: 'and' | 'or', neutral: Trit, terms: readonly TermId[]): TermId {
    const [skipped, dominant] = [this.constant(neutral), this.constant(neutral ? 0 : 1)];
    const kept = terms.filter((term) => term !== skipped);
    if (kept.includes(dominant)) return dominant;
    return kept.length === 0 ? skipped : kept.length === 1 ? kept[0] : this.add({ op }, kept);
  }

  private identity(value: unknown): number {
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    return this.identities.get(value) as number;
  }

  private rangeOf(operation: Operation, args: readonly TermId[]): Range | undefined {
    const range = (k: number): Range => this.terms[args[k]].range as Range;
    const corners = (f: (a: bigint, b: bigint) => bigint): Range => {
      const values = ascending(range(0).flatMap((a) => range(1).map((b) => f(a, b))));
      return [values[0], values[3]];
    };
    const number = operation as NumberOperation;
    switch (number.op) {
      case 'number':
        return [number.value, number.value];
      case 'decode':
      case 'precision':
        return [0n, capacity(number.code, args.length)];
      case 'add':
      case 'subtract':
      case 'multiply':
      case 'shiftLeft':
      case 'shiftRight':
        return corners(ARITHMETIC[number.op]);
      case 'nth': {
        const end = (side: number): bigint => ascending(args.map((_, k) => range(k)[side]))[number.rank];
        return [end(0), end(1)];
      }
      case 'choose': {
        const ends = ascending([...range(1), ...range(2)]);
        return [ends[0], ends[3]];
      }
      default:
        return undefined;
    }
  }
}

/** Shift amounts are never negative. `shiftRight` rounds down. */
export const ARITHMETIC = {
  add: (a: bigint, b: bigint) => a + b,
  subtract: (a: bigint, b: bigint) => a - b,
  multiply: (a: bigint, b: bigint) => a * b,
  shiftLeft: (a: bigint, b: bigint) => a << b,
  shiftRight: (a: bigint, b: bigint) => a >> b,
} as const;
