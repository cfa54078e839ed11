import { namesOf } from '../model/circuit.js';
import { functionOf } from '../model/closure.js';
import { InternalError } from '../model/errors.js';
import { bitNames } from '../model/ports.js';
import { TermBuilder } from '../model/term-builder.js';
import type { BooleanFunction, TermId } from '../model/term.js';
import { M, type Trit } from '../model/trit.js';
import { runBody, type Elaborator } from './body.js';
import { bitLength } from './integers.js';
import type { Context, Part } from './part.js';
import type { Scope } from './scope.js';
import type { Source } from './source.js';
import type { Assignment, Declaration, Definition, Expression, Name, Node } from './syntax.js';
import type { Step, Task } from './task.js';
import { TermWires } from './term-wires.js';
import { TermEvaluator } from './terms.js';
import { bit, describe, elementsOf, is, widthOf, word, type Value } from './value.js';

const functions = new WeakMap<Part, BooleanFunction>();

/** The Boolean function of a part that is called in a function or in `ideal(...)`. */
export function callable(part: Part, source: Source, { name, at }: Name): BooleanFunction {
  if (part.kind === 'function') return part.design.function;
  if (part.kind === 'spec') throw new InternalError(`the call of the spec ${name} was not refused`);
  const { circuit } = part.blueprint;
  if (circuit.locals.length > 0)
    throw source.error(`${name} has local registers, so it is no function of its inputs`, at);
  const f = functions.get(part) ?? functionOf(circuit, 1, source.limits).function;
  if (f.arity > circuit.inputs.length)
    throw source.error(`${name} has an M constant, so it is no Boolean function`, at);
  functions.set(part, f);
  return f;
}

/** The expressions of a Boolean function, in which every signal is stable. */
export class FunctionEvaluator extends TermEvaluator {
  protected override slot = 'valueInClosure' as const;
  private readonly applications = new Map<Part, Map<string, TermId[]>>();

  protected declare(...[{ name, at }]: [Declaration, number[], Scope]): Step {
    // The ports of a spec are declared first, so only a closure in a width comes here.
    throw this.error(`a width cannot depend on the signal '${name}'`, at);
  }

  protected constant(value: Trit, at: number): TermId {
    if (value === M) throw this.error('a Boolean function cannot mention M', at);
    return this.builder.constant(value);
  }

  protected condition(value: Value, at: number): TermId {
    if (is(value, 'number') && this.isBinaryDigit(value.term)) return this.fit(value, 1, at)[0];
    if (is(value, 'number') || (widthOf(value) ?? 1) !== 1)
      throw this.error(`a condition is one bit, not ${describe(value)}; compare it, as in 'x != 0'`, at);
    return this.fit(value, 1, at)[0];
  }

  protected truth(term: TermId): Value {
    return bit(term);
  }

  protected same(a: TermId, b: TermId): TermId {
    const right = this.builder.terms[b];
    if (right.op === 'constant') return right.value ? a : this.builder.not(a);
    return this.builder.not(this.gate('^', [a, b]));
  }

  protected particular(node: Expression, operands: Value[]): Value {
    if (node.kind === 'index') return this.select(operands[0], this.numberOf(operands[1], node.at), node.at);
    throw this.onlyInPredicates(node);
  }

  protected *special(node: Node<'call' | 'forall' | 'exists'>, scope: Scope): Task<Value> {
    if (node.kind === 'call') throw this.onlyInPredicates(node);
    return yield* this.quantify(node, scope);
  }

  protected apply(part: Part, args: Value[], node: Node<'call'>): TermId[] {
    const f = callable(part, this.source, node);
    const terms = this.connect(part.inputs, args, node);
    const known = this.applications.get(part) ?? new Map<string, TermId[]>();
    const key = terms.join();
    const results = known.get(key) ?? this.builder.apply(f, terms);
    this.applications.set(part, known.set(key, results));
    this.enforceSize(node.at);
    return results;
  }

  /** `array[index]` as a tree of choices on the digits of the index. Outside the array it is 0. */
  private select(array: Value, index: TermId, at: number): Value {
    const { builder } = this;
    if (typeof array === 'bigint' || is(array, 'number'))
      throw this.error("a number takes only constant indices; shift it with '>>'", at);
    const signals = is(array, 'list') ? undefined : this.signals(array, at);
    if (signals?.members && [...signals.members.keys()].some((key, position) => key !== position))
      throw this.error('a bus that does not count from 0 without gaps takes only constant indices', at);
    let level: readonly Value[] = signals ? elementsOf(signals) : is(array, 'list') ? array.items : [];
    if (level.length === 0) throw this.error('there are no elements to choose from', at);
    const last = BigInt(level.length - 1);
    const [term, [low, high]] = [builder.terms[index], this.rangeOf(index)];
    const digits =
      term.op === 'decode' && term.code === 'binary' && term.args.length >= bitLength(last)
        ? term.args
        : builder.encode(index, 'binary', bitLength(last));
    for (let place = 0; level.length > 1; place++) {
      const next: Value[] = [];
      for (let i = 0; i < level.length; i += 2)
        next.push(i + 1 < level.length ? this.choose(digits[place], level[i + 1], level[i], at) : level[i]);
      level = next;
    }
    if (low >= 0n && high <= last) return level[0];
    const inside = [builder.add({ op: 'atMost' }, [builder.number(0n), index]), builder.atMost(index, last)];
    return this.choose(builder.and(inside), level[0], 0n, at);
  }

  private onlyInPredicates(node: Expression): Error {
    const form = node.kind === 'call' ? node.name : 'res';
    const place = form === 'ideal' ? 'a circuit' : 'a predicate';
    return this.error(`${form}(...) belongs in ${place}: a Boolean function knows nothing of M`, node.at);
  }
}

export class FunctionElaborator extends FunctionEvaluator implements Elaborator {
  private readonly wires = new TermWires(this.builder, this.source);
  private arity = 0;

  constructor(
    context: Context,
    private readonly name: string,
  ) {
    super(context, new TermBuilder());
  }

  *elaborate({ body }: Definition, parameters: Scope): Task<Part> {
    const { ports, inputs, outputs } = yield* runBody(this, body, parameters);
    const resolved = this.wires.resolve(
      this.arity,
      outputs.map(({ signal }) => signal),
    );
    const design = {
      name: this.name,
      inputs: namesOf(inputs),
      outputs: namesOf(outputs),
      function: resolved,
    };
    return { kind: 'function', design, ...ports };
  }

  *perform({ target, value, at }: Assignment, scope: Scope): Task<void> {
    const { bits } = this.signals(yield this.evaluate(target, scope), at);
    const values = this.fit(yield this.evaluate(value, scope), bits.length, at, 'the value');
    bits.forEach((wire, i) => this.wires.drive(wire, values[i], at));
  }

  protected override declare({ kind, name, at }: Declaration, shape: number[], scope: Scope): Step {
    const bits = bitNames(name + scope.suffix, shape).map((bitName) =>
      kind === 'input' ? this.builder.variable(this.arity++) : this.wires.add(bitName, at),
    );
    this.enforceSize(at);
    return word(bits, shape);
  }
}
