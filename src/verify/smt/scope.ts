import { FALSE, TRUE, type Literal } from '../../logic/aig.js';
import type { Formula } from '../../logic/formula.js';

/** A piece of an SMT-LIB term: text, another term of the same scope, or the name of a function. */
export type Part = string | Literal | Callee;

interface Definition {
  readonly sort: string;
  readonly parts: readonly Part[];
}

export const vectorSort = (width: number): string => `(_ BitVec ${width})`;

const nameOf = (literal: Literal): string => {
  if (literal <= TRUE) return String(literal === TRUE);
  return literal & 1 ? `(not n${literal >> 1})` : `n${literal >> 1}`;
};

/**
 * SMT-LIB terms among the gates of a formula. To the graph each is one more variable, made after the terms that
 * it mentions, so that the order of the nodes is an order in which to print them.
 */
export class Scope {
  private readonly definitions = new Map<number, Definition>();
  private readonly known = new Map<string, Literal>();

  constructor(readonly formula: Formula) {}

  truth(...parts: Part[]): Literal {
    return this.define('Bool', parts);
  }

  vector(width: number, ...parts: Part[]): Literal {
    return this.define(vectorSort(width), parts);
  }

  /** The vector of the bits, least significant first. SMT-LIB has no empty vector, so none gives one bit. */
  packed(bits: readonly Literal[]): Literal {
    const digit = (bit: Literal): Part[] => (bit <= TRUE ? [`#b${bit}`] : ['(ite ', bit, ' #b1 #b0)']);
    const range = (from: number, to: number): Part[] => {
      const middle = (from + to) >> 1;
      if (to - from <= 1) return digit(bits[from] ?? FALSE);
      return ['(concat ', ...range(middle, to), ' ', ...range(from, middle), ')'];
    };
    return this.define(vectorSort(Math.max(1, bits.length)), range(0, bits.length));
  }

  /** Bit `index` of a vector. */
  bit(index: number, ...vector: Part[]): Literal {
    return this.truth(`(= #b1 ((_ extract ${index} ${index}) `, ...vector, '))');
  }

  /** The free variables, and the definitions of all else that the root depends on, each after its operands. */
  listing(root: Literal): { variables: number[]; terms: Listed[]; callees: Set<Callee> } {
    const { formula } = this;
    const callees = new Set<Callee>();
    const definitionOf = (node: number): Definition | undefined =>
      formula.isAnd(node)
        ? { sort: 'Bool', parts: ['(and ', formula.left[node], ' ', formula.right[node], ')'] }
        : this.definitions.get(node);
    const variables: number[] = [];
    const terms: Listed[] = [];
    const live = new Uint8Array(formula.size);
    const textOf = (part: Part): string => {
      if (typeof part === 'string') return part;
      if (typeof part === 'number') live[part >> 1] = 1;
      else callees.add(part);
      return typeof part === 'number' ? nameOf(part) : part.name;
    };
    textOf(root);
    for (let node = root >> 1; node > 0; node--) {
      if (!live[node]) continue;
      const definition = definitionOf(node);
      if (!definition) variables.push(node);
      else
        terms.push({ name: `n${node}`, sort: definition.sort, text: definition.parts.map(textOf).join('') });
    }
    return { variables: variables.reverse(), terms: terms.reverse(), callees };
  }

  private define(sort: string, parts: readonly Part[]): Literal {
    const key = parts
      .map((part) => (typeof part === 'object' ? part.name : typeof part === 'number' ? nameOf(part) : part))
      .join('');
    let literal = this.known.get(key);
    if (literal === undefined) {
      this.known.set(key, (literal = this.formula.variable()));
      this.definitions.set(literal >> 1, { sort, parts });
    }
    return literal;
  }
}

interface Listed {
  readonly name: string;
  readonly sort: string;
  readonly text: string;
}

/** A function from vectors to a vector, whose parameters are the only free names in its scope. */
export interface Callee {
  readonly name: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly scope: Scope;
  /** A bit that no caller has asked for is left at false. */
  readonly results: Literal[];
}

function* calleeLines(callee: Callee, printed: Set<Callee>): Generator<string> {
  if (printed.has(callee)) return;
  printed.add(callee);
  const { name, parameters, scope, results } = callee;
  const root = scope.packed(results);
  const { terms, callees } = scope.listing(root);
  for (const inner of callees) yield* calleeLines(inner, printed);
  const sorted = Object.entries(parameters).map(
    ([parameter, width]) => `(${parameter} ${vectorSort(width)})`,
  );
  yield `(define-fun ${name} (${sorted.join(' ')}) ${vectorSort(results.length)}\n`;
  for (const term of terms) yield ` (let ((${term.name} ${term.text}))\n`;
  yield ` ${nameOf(root)}${')'.repeat(terms.length + 1)}\n`;
}

export interface Script {
  /** The nodes that are declared as Booleans. */
  readonly variables: readonly number[];
  readonly terms: number;
  readonly lines: Iterable<string>;
}

export const symbolOf = (node: number): string => nameOf(node * 2);

/** Declarations, definitions and the assertion of `root`. The `declared` variables occur even if it ignores them. */
export function scriptOf(scope: Scope, root: Literal, declared: readonly Literal[] = []): Script {
  const { variables: used, terms, callees } = scope.listing(root);
  const variables = [...new Set([...declared.map((literal) => literal >> 1), ...used])];
  function* lines(): Generator<string> {
    yield `(set-logic ${callees.size > 0 ? 'BV' : 'QF_BV'})\n`;
    const printed = new Set<Callee>();
    for (const callee of callees) yield* calleeLines(callee, printed);
    for (const node of variables) yield `(declare-const ${symbolOf(node)} Bool)\n`;
    for (const { name, sort, text } of terms) yield `(define-fun ${name} () ${sort} ${text})\n`;
    yield `(assert ${nameOf(root)})\n`;
  }
  return { variables, terms: terms.length, lines: lines() };
}
