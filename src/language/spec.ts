import { namesOf } from '../model/circuit.js';
import { TermBuilder } from '../model/term-builder.js';
import { variablesOf, type Clause, type TermId } from '../model/term.js';
import type { Trit } from '../model/trit.js';
import { runBody, type Elaborator } from './body.js';
import { codeOf } from './evaluator.js';
import { FunctionEvaluator } from './function.js';
import type { Context, Part } from './part.js';
import type { Scope } from './scope.js';
import type { Compound, Condition, Declaration, Definition, Expression, Node } from './syntax.js';
import type { Step, Task } from './task.js';
import { TermEvaluator, number } from './terms.js';
import { describe, is, widthOf, word, type Signals, type Value } from './value.js';

/** Predicates, which are two-valued, over signals in Kleene's logic. */
export class SpecElaborator extends TermEvaluator implements Elaborator {
  readonly assumes: Clause[] = [];
  private readonly ensures: Clause[] = [];
  private readonly inClosure: FunctionEvaluator;
  private readonly closures = new Map<string, TermId[]>();
  /** For each term so far, whether it depends on an output. */
  private readonly readsOutput: boolean[] = [];
  private variableCount = 0;

  constructor(
    context: Context,
    builder = new TermBuilder(),
    private inputCount = 0,
  ) {
    super(context, builder);
    this.inClosure = new FunctionEvaluator(context, builder);
  }

  *elaborate({ body }: Definition, parameters: Scope, name: string): Task<Part> {
    const { ports, inputs, outputs } = yield* runBody(this, body, parameters);
    const { assumes, ensures, builder } = this;
    return {
      kind: 'spec',
      design: {
        kind: 'spec',
        name,
        inputs: namesOf(inputs),
        outputs: namesOf(outputs),
        terms: builder.terms,
        assumes,
        ensures,
      },
      ...ports,
    };
  }

  *perform({ kind, predicate, text, at }: Condition, scope: Scope): Task<void> {
    const term = this.condition(yield this.evaluate(predicate, scope), predicate.at);
    if (kind === 'assume' && this.mentionsOutput([term]))
      throw this.error('an assumption is about the inputs, but this one mentions an output', at);
    (kind === 'assume' ? this.assumes : this.ensures).push({ term, text, location: this.source.locate(at) });
  }

  protected declare({ kind, at }: Declaration, shape: number[]): Step {
    const width = shape.reduce((product, size) => product * size, 1);
    const bits = this.builder.variables(width, this.variableCount);
    this.variableCount += width;
    if (kind === 'input') this.inputCount = this.variableCount;
    this.enforceSize(at);
    return word(bits, shape);
  }

  protected constant(value: Trit): TermId {
    return this.builder.constant(value);
  }

  protected condition(value: Value, at: number): TermId {
    if (typeof value === 'boolean') return this.builder.constant(value ? 1 : 0);
    if (is(value, 'truth')) return value.term;
    const hint = widthOf(value) === 1 ? ", which may be M; compare it, as in 'x == 1' or 'x != 0'" : '';
    throw this.error(`expected a predicate, found ${hint ? 'a bit' : describe(value)}${hint}`, at);
  }

  protected truth(term: TermId): Value {
    return { kind: 'truth', term };
  }

  protected same(a: TermId, b: TermId): TermId {
    return this.builder.add({ op: 'same' }, this.builder.terms[a].op === 'constant' ? [b, a] : [a, b]);
  }

  protected particular(node: Expression, operands: Value[]): Value {
    const { builder } = this;
    if (node.kind === 'resolves') {
      const width = widthOf(operands[0]) ?? this.signals(operands[1], node.at).bits.length;
      const [bits, pattern] = operands.map((side) => this.fit(side, width, node.at, 'the right side'));
      return this.truth(builder.and(bits.map((signal, i) => builder.inRes(signal, pattern[i]))));
    }
    if (node.kind !== 'call')
      throw this.error('an index that depends on signals belongs inside closure(...)', node.at);
    if (node.name === 'precision')
      return this.perWord('precision', codeOf(node), operands[0], node.operands[0].at);
    const bits = operands.flatMap((operand, k) => this.signals(operand, node.operands[k].at).bits);
    return node.name === 'stable' ? this.truth(builder.stable(bits)) : number(builder.metastable(bits));
  }

  protected *special(node: Node<'call' | 'forall' | 'exists'>, scope: Scope): Task<Value> {
    if (node.kind !== 'call') return yield* this.quantify(node, scope);
    if (node.name === 'ideal') throw this.error('ideal(...) belongs in a circuit; use closure(...)', node.at);
    return yield* this.closure(node, scope);
  }

  /** `x in closure(E)` lends the width of x to an E that is a number. */
  override evaluate(node: Expression, scope: Scope): Step {
    if (node.kind !== 'resolves') return super.evaluate(node, scope);
    const pattern = node.operands[1];
    const isClosure = pattern.kind === 'call' && pattern.name === 'closure' && !this.callee('closure', scope);
    return isClosure ? this.inClosureOf(node, pattern, scope) : super.evaluate(node, scope);
  }

  protected apply(_part: Part, _args: Value[], { name, at }: Node<'call'>): never {
    throw this.error(`${name} is defined on stable signals only; write closure(${name}(...))`, at);
  }

  private *inClosureOf(node: Compound, closure: Node<'call'>, scope: Scope): Task<Value> {
    const left = yield this.evaluate(node.operands[0], scope);
    return this.operate(node, [left, yield* this.closure(closure, scope, widthOf(left))]);
  }

  /** The expression is built among the spec's own terms, and then copied out as a function of what it reads. */
  private *closure({ operands, at }: Node<'call'>, scope: Scope, width?: number): Task<Signals> {
    const value = yield this.inClosure.evaluate(operands[0], scope);
    const { bits, shape } =
      width !== undefined && widthOf(value) === undefined
        ? word(this.inClosure.fit(value, width, at))
        : this.inClosure.signals(value, at);
    if (this.mentionsOutput(bits))
      throw this.error('closure(...) is of a function of the inputs, but this one mentions an output', at);
    const key = bits.join();
    let elements = this.closures.get(key);
    if (!elements) {
      const { builder } = this;
      const variables = variablesOf(builder.terms, bits).sort((a, b) => a - b);
      const positions = new Map(variables.map((index, position) => [index, position]));
      const inner = new TermBuilder();
      const results = inner.copy(builder.terms, bits, (index) =>
        inner.variable(positions.get(index) as number),
      );
      const tuple = builder.add(
        { op: 'closure', of: { kind: 'function', arity: variables.length, terms: inner.terms, results } },
        variables.map((index) => builder.variable(index)),
      );
      this.closures.set(key, (elements = builder.elements(tuple, bits.length)));
      this.enforceSize(at, inner.terms.length);
    }
    return word(elements, shape);
  }

  private mentionsOutput(roots: readonly TermId[]): boolean {
    const { readsOutput } = this;
    for (const term of this.builder.terms.slice(readsOutput.length))
      readsOutput.push(
        term.op === 'variable' ? term.index >= this.inputCount : term.args.some((arg) => readsOutput[arg]),
      );
    return roots.some((root) => readsOutput[root]);
  }
}
