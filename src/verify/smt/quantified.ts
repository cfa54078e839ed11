import type { Tuple } from '../../encode/closures.js';
import { Encoder, type Terms } from '../../encode/encoder.js';
import { Problem, type Task } from '../../encode/problem.js';
import type { Goal } from '../../encode/goals.js';
import {
  RAILS,
  VALUE_AND_FLAG,
  isMeta,
  isStable,
  stable,
  type Rails,
  type Signal,
} from '../../encode/rails.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { Formula } from '../../logic/formula.js';
import type { BooleanFunction, Spec, Term } from '../../model/term.js';
import type { Method } from '../settings.js';
import { Scope, vectorSort, type Callee, type Part } from './scope.js';
import { wordLevelTerms } from './words.js';

interface Body {
  readonly callee: Callee;
  /** Has one of the callee's results worked out. */
  readonly demand: (output: number) => void;
}

/** What all the scopes of one script share. */
interface Shared {
  readonly wordLevel: boolean;
  readonly bodies: Map<BooleanFunction | Spec, Body>;
}

const atLeastOne = (width: number): number => Math.max(1, width);

/** Writes each closure as its definition: a quantifier over the resolutions, around a call of the function. */
class QuantifiedEncoder extends Encoder {
  readonly scope: Scope;

  constructor(
    private readonly shared: Shared,
    rails?: Rails,
  ) {
    super(new Formula(), rails);
    this.scope = new Scope(this.formula);
  }

  override terms(terms: readonly Term[], variable: (index: number) => Signal): Terms {
    return this.shared.wordLevel
      ? wordLevelTerms(this, this.scope, terms, variable)
      : super.terms(terms, variable);
  }

  override closure(f: BooleanFunction | Spec, args: readonly Signal[]): Tuple {
    const { scope } = this;
    const { callee, demand } = this.bodyOf(f);
    const ones = scope.packed(args.map(({ is1 }) => is1));
    const flags = scope.packed(args.map((arg) => isMeta(this.formula, arg)));
    const sort = vectorSort(atLeastOne(args.length));
    const resolved: Part[] = ['(bvor ', ones, ' (bvand ', flags, ' r))'];
    const bit = (index: number): string => `((_ extract ${index} ${index})`;
    if (f.kind === 'function')
      return (output) => {
        demand(output);
        if (args.every(isStable)) return stable(scope.bit(output, '(', callee, ' ', ones, ')'));
        const always = (value: number): Literal =>
          scope.truth(
            `(forall ((r ${sort})) (= #b${value} ${bit(output)} (`,
            callee,
            ' ',
            ...resolved,
            '))))',
          );
        return { is0: always(0), is1: always(1) };
      };
    // A bit is b if every f(x') over Res_M(x) has an element, and all its elements have b there.
    const results = `((y ${vectorSort(atLeastOne(f.outputs.length))}) (ym ${vectorSort(atLeastOne(f.outputs.length))}))`;
    const allowed: Part[] = ['(= #b1 (', callee, ' ', ...resolved, ' (bvand ', flags, ' rm) y ym))'];
    const everywhere = (...claim: Part[]): Literal =>
      scope.truth(`(forall ((r ${sort}) (rm ${sort})) `, ...claim, ')');
    const inhabited = everywhere(`(exists ${results} `, ...allowed, ')');
    return (output) => {
      const always = (value: number): Literal => {
        const isValue = `(and (= #b0 ${bit(output)} ym)) (= #b${value} ${bit(output)} y)))`;
        return this.formula.and(
          inhabited,
          everywhere(`(forall ${results} (=> `, ...allowed, ` ${isValue}))`),
        );
      };
      return { is0: always(0), is1: always(1) };
    };
  }

  private bodyOf(f: BooleanFunction | Spec): Body {
    const { bodies } = this.shared;
    const known = bodies.get(f);
    if (known) return known;
    const inner = new QuantifiedEncoder(this.shared);
    const { scope, formula } = inner;
    const bitsOf = (parameter: string, width: number): Literal[] =>
      Array.from({ length: width }, (_, index) => scope.bit(index, parameter));
    const signalsOf = (parameter: string, width: number): Signal[] => {
      const flags = bitsOf(`${parameter}m`, width);
      return bitsOf(parameter, width).map((value, i) => VALUE_AND_FLAG.input(formula, [value, flags[i]]));
    };
    // The name is taken last, after those of the closures inside.
    const bodyWith = (parameters: Callee['parameters'], results: Literal[], demand: Body['demand']): Body => {
      const body = { callee: { name: `f${bodies.size}`, parameters, scope, results }, demand };
      bodies.set(f, body);
      return body;
    };
    if (f.kind === 'function') {
      const result = inner.apply(f, bitsOf('x', f.arity));
      const results = f.results.map(() => FALSE);
      return bodyWith({ x: atLeastOne(f.arity) }, results, (output) => (results[output] = result(output)));
    }
    const allowed = inner.allows(f, [
      ...signalsOf('x', f.inputs.length),
      ...signalsOf('y', f.outputs.length),
    ]);
    const [x, y] = [f.inputs.length, f.outputs.length].map(atLeastOne);
    return bodyWith({ x, xm: x, y, ym: y }, [allowed], () => {});
  }
}

export interface QuantifiedMiter {
  readonly problem: Problem;
  readonly scope: Scope;
  /** Holds where an execution on an allowed input breaks one of the goals. */
  readonly root: Literal;
}

/** The `smt` engine keeps numbers as bit-vectors. For any other, they are gates, and only the closure differs. */
export function quantifiedMiter(
  task: Task,
  goals: readonly Goal[],
  { engine, encoding }: Method,
): QuantifiedMiter {
  const rails = RAILS[encoding.rails];
  const encoder = new QuantifiedEncoder({ wordLevel: engine === 'smt', bodies: new Map() }, rails);
  const problem = new Problem(task, { rails, goals, encoder });
  const { formula } = problem;
  const violated = formula.any(goals.map((goal) => problem.violated(goal)));
  return { problem, scope: encoder.scope, root: formula.all([problem.valid, problem.assumed, violated]) };
}
