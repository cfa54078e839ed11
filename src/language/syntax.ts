import type { RegisterType } from '../model/circuit.js';
import type { Trit } from '../model/trit.js';

/** `at` is the offset in the source at which a message about the node points. */
export interface Name {
  readonly name: string;
  readonly at: number;
}

/** `Sort<8>`. */
export interface Reference extends Name {
  readonly parameters: readonly Expression[];
}

export type BitOperator = '&' | '^' | '|';
export type Connective = '&&' | '||' | '=>';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '**' | '<<' | '>>';

/** `variable in from..to`. */
export interface Range {
  readonly variable: Name;
  readonly from: Expression;
  readonly to: Expression;
}

export type Expression = { readonly at: number } & (
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'trits'; readonly trits: readonly Trit[] }
  | { readonly kind: 'not' | 'negate'; readonly operands: readonly [Expression] }
  | { readonly kind: 'gate'; readonly operator: BitOperator; readonly operands: readonly Expression[] }
  | { readonly kind: 'connective'; readonly operator: Connective; readonly operands: readonly Expression[] }
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly operands: readonly Expression[] }
  | { readonly kind: 'arithmetic'; readonly operator: Arithmetic; readonly operands: readonly Expression[] }
  /**
   * The operands are those of `a ? b : c`, `a[b]`, `a[b:c]`, `{a, b, ...}` and `[a, b, ...]`; of `a in res(b)`,
   * where b is the call itself for `a in closure(...)`; and of `a in [b, c, ...]`.
   */
  | {
      readonly kind: 'choice' | 'index' | 'slice' | 'join' | 'list' | 'resolves' | 'among';
      readonly operands: readonly Expression[];
    }
  | (Reference & { readonly kind: 'call'; readonly operands: readonly Expression[] })
  | (Range & { readonly kind: 'forall' | 'exists'; readonly body: Expression })
);

export type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export type Compound = Extract<Expression, { readonly operands: unknown }>;

/** A name of a block. */
interface Member extends Name {
  /** Among the names of its block, from 0. */
  readonly position: number;
}

export interface Declaration extends Member {
  readonly kind: 'input' | 'output' | 'wire' | 'local';
  readonly shape: readonly Expression[];
  readonly type: RegisterType;
  /** Of a local. */
  readonly initial?: Expression;
}

export interface Let extends Member {
  readonly kind: 'let';
  readonly value: Expression;
}

/** `target = value` and `target <- value`. */
export interface Assignment {
  readonly kind: 'drive' | 'next';
  readonly at: number;
  readonly target: Expression;
  readonly value: Expression;
}

export interface Condition {
  readonly kind: 'assume' | 'ensure';
  readonly at: number;
  readonly predicate: Expression;
  readonly text: string;
}

export type Statement =
  | Assignment
  | Condition
  | (Range & { readonly kind: 'for'; readonly at: number; readonly body: Block })
  | { readonly kind: 'if'; readonly branches: readonly Branch[] };

export interface Branch {
  /** None after the last `else`. */
  readonly condition?: Expression;
  readonly body: Block;
}

/** Names are kept apart from statements, because they hold in the whole block wherever they are declared. */
export interface Block {
  readonly names: ReadonlyMap<string, Declaration | Let>;
  readonly statements: readonly Statement[];
  /** At any depth. */
  readonly hasLoop: boolean;
}

/** A number, or with `circuit` before it, a circuit whose own parameters are still open. */
export interface Parameter extends Name {
  readonly kind: 'constant' | 'circuit';
}

export interface Definition extends Name {
  readonly kind: 'circuit' | 'function' | 'spec';
  readonly parameters: readonly Parameter[];
  readonly body: Block;
}

/** `S` or `closure(F)`. */
export interface SpecReference extends Reference {
  readonly closure: boolean;
}

export interface Implementation {
  readonly circuit: Reference;
  readonly spec: SpecReference;
}

export interface CheckSyntax {
  readonly name: string;
  readonly at: number;
  readonly question:
    | (Implementation & { readonly kind: 'implements' })
    | { readonly kind: 'realizable' | 'natural'; readonly spec: SpecReference };
  readonly rounds?: Expression;
  readonly masking: boolean;
  readonly assumptions: readonly Condition[];
  readonly using: readonly Implementation[];
  readonly expected: 'proved' | 'refuted';
}

export interface Import {
  readonly at: number;
  readonly paths: readonly string[];
  /** Set for a netlist. */
  readonly name?: Name;
}

export interface FileSyntax {
  readonly imports: readonly Import[];
  readonly definitions: readonly Definition[];
  readonly checks: readonly CheckSyntax[];
  /** The `let`s outside all definitions. */
  readonly constants: Block;
}
