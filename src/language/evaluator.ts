import { encode, type Code } from '../model/code.js';
import { InternalError, plural } from '../model/errors.js';
import { BUILTINS } from './builtins.js';
import { BITWISE, COMPARISONS, bitLength, calculate } from './integers.js';
import type { Context, Entry, Part, ShapedPort } from './part.js';
import type { Pending, Scope } from './scope.js';
import type { Arithmetic, Compound, Declaration, Expression, Let, Node, Range, Reference } from './syntax.js';
import { after, isTask, type Step, type Task } from './task.js';
import { describe, integerText, is, word, type Signal, type Signals, type Value } from './value.js';
import { Words } from './words.js';

/** Expressions are evaluated on the call stack, which is faster, down to this depth, and as tasks below it. */
const DEEPEST_CALL = 64;
const SELECTIONS = ['min', 'max', 'nth'];

export const codeOf = (node: Node<'call'>): Code => (node.operands[1] as Node<'name'>).name as Code;

/**
 * Evaluates expressions as far as their meaning is the same everywhere: names, constants and wiring. What
 * computes with signals is left to the subclasses for circuits, functions and predicates.
 */
export abstract class Evaluator extends Words {
  protected slot: 'value' | 'valueInClosure' = 'value';
  private loopSteps = 0;
  private depth = 0;
  /** Set while widths are worked out. A signal that they declared would come out of order among the ports. */
  private sizing = false;

  constructor(protected readonly context: Context) {
    super(context.unit.source);
  }

  /** The value of a declared name. */
  protected abstract declare(node: Declaration, shape: number[], scope: Scope): Step;
  /** An operation whose operands are not all constants. */
  protected abstract operate(node: Expression, operands: Value[]): Value;
  /** `forall`, `exists`, and the calls that decide how their arguments are read. */
  protected abstract special(node: Node<'call' | 'forall' | 'exists'>, scope: Scope): Task<Value>;
  /** The output bits of a part, given its arguments. */
  protected abstract apply(part: Part, args: Value[], node: Node<'call'>, scope: Scope): readonly Signal[];

  evaluate(node: Expression, scope: Scope): Step {
    if (this.depth === DEEPEST_CALL) return this.postponed(node, scope);
    this.depth++;
    const step = this.dispatch(node, scope);
    this.depth--;
    return step;
  }

  private *postponed(node: Expression, scope: Scope): Task<Value> {
    return yield this.evaluate(node, scope);
  }

  private dispatch(node: Expression, scope: Scope): Step {
    switch (node.kind) {
      case 'name':
        return this.lookUp(node.name, scope, node.at);
      case 'integer':
        return node.value;
      case 'trits':
        return { kind: 'trits', trits: node.trits };
      case 'forall':
      case 'exists':
        return this.special(node, scope);
      case 'choice':
        return this.choice(node, scope);
      case 'connective':
        return this.connective(node, scope);
      case 'call':
        if (this.callee(node.name, scope)) return this.call(node, scope);
        return node.name === 'closure' || node.name === 'ideal'
          ? this.special(node, scope)
          : this.strict(node, scope, []);
      default:
        return this.strict(node, scope, []);
    }
  }

  lookUp(name: string, scope: Scope, at: number): Step {
    const found = scope.find(name) ?? this.context.unit.constants.get(name);
    if (found === undefined || (typeof found === 'object' && found.kind === 'circuit'))
      throw new InternalError(`'${name}' was not resolved`);
    if (typeof found !== 'object' || found.kind !== 'pending') return found;
    return found[found.node.kind === 'let' ? this.slot : 'value'] ?? this.force(found, at);
  }

  *part(reference: Reference, scope: Scope): Task<Part> {
    const parameters: (bigint | Entry)[] = [];
    for (const node of reference.parameters)
      parameters.push(
        (node.kind === 'name' ? this.circuitNamed(node.name, scope) : undefined) ??
          this.integer(yield this.evaluate(node, scope), 'a parameter', node.at),
      );
    return yield* this.context.instantiate(
      this.callee(reference.name, scope) as Entry,
      parameters,
      reference,
    );
  }

  *bounds({ from, to }: Range, scope: Scope): Task<[bigint, bigint]> {
    return [
      this.integer(yield this.evaluate(from, scope), 'the start of a range', from.at),
      this.integer(yield this.evaluate(to, scope), 'the end of a range', to.at),
    ];
  }

  countSteps(first: bigint, end: bigint, { to }: Range): void {
    this.loopSteps += end > first ? Number(end - first) : 0;
    this.source.enforce('gates', this.loopSteps, 'the number of loop steps', to.at);
  }

  /** A hook for giving the signals of a `let` its name. */
  protected named?(node: Let, value: Signals, scope: Scope): void;

  protected *operands(nodes: readonly Expression[], scope: Scope): Task<Value[]> {
    const values: Value[] = [];
    for (const node of nodes) values.push(yield this.evaluate(node, scope));
    return values;
  }

  /** The signal at each input of a part, from one argument for each of `ports`. */
  protected connect(ports: readonly ShapedPort[], args: readonly Value[], node: Node<'call'>): Signal[] {
    if (args.length !== ports.length)
      throw this.error(`${node.name} takes ${plural(ports.length, 'argument')}, not ${args.length}`, node.at);
    const signals: Signal[] = [];
    ports.forEach(({ name, bits }, k) => {
      const given = this.fit(args[k], bits.length, node.operands[k].at, `the argument for '${name}'`);
      bits.forEach((position, i) => (signals[position] = given[i]));
    });
    return signals;
  }

  /** The outputs of a part, joined in order of declaration. */
  protected results({ outputs }: Part, signals: readonly Signal[]): Signals {
    const bits: Signal[] = [];
    for (let k = outputs.length - 1; k >= 0; k--)
      for (const position of outputs[k].bits) bits.push(signals[position]);
    return outputs.length === 1 ? word(bits, outputs[0].shape) : word(bits);
  }

  /** Which of the numbers, counted from the smallest, a call of `min`, `max` or `nth` asks for. */
  protected selection(node: Node<'call'>, operands: readonly Value[]): { rank: number; numbers: Value[] } {
    const numbers = operands
      .slice(node.name === 'nth' ? 1 : 0)
      .flatMap((operand) => (is(operand, 'list') ? operand.items : [operand]));
    const last = BigInt(numbers.length - 1);
    const rank =
      node.name === 'nth' ? this.integer(operands[0], 'the rank', node.at) : node.name === 'min' ? 0n : last;
    if (rank < 0n || rank > last)
      throw this.error(
        `there is no rank ${integerText(rank)} among ${plural(numbers.length, 'number')}`,
        node.at,
      );
    return { rank: Number(rank), numbers };
  }

  /** What a call of this name refers to, unless it is built in. Signals do not hide it. */
  protected callee(name: string, scope: Scope): Entry | undefined {
    return this.circuitNamed(name, scope) ?? this.context.unit.entries.get(name);
  }

  private circuitNamed(name: string, scope: Scope): Entry | undefined {
    const found = scope.find(name);
    if (found === undefined) return this.context.unit.entries.get(name);
    return typeof found === 'object' && found.kind === 'circuit' ? found.entry : undefined;
  }

  private force(pending: Pending, at: number): Step {
    const { node, scope } = pending;
    if (pending.busy) throw this.error(`'${node.name}' is defined in a loop: it depends on itself`, at);
    pending.busy = true;
    const step = node.kind === 'let' ? this.evaluate(node.value, scope) : this.declared(node, scope, at);
    return after(step, (value) => {
      pending.busy = false;
      if (node.kind !== 'let') return (pending.value = value);
      if (is(value, 'signals')) this.named?.(node, value, scope);
      return (pending[this.slot] = value);
    });
  }

  private *declared(node: Declaration, scope: Scope, at: number): Task<Value> {
    if (this.sizing) throw this.error(`a width cannot depend on the signal '${node.name}'`, at);
    this.sizing = true;
    const shape: number[] = [];
    for (const size of node.shape) shape.push(this.size(yield this.evaluate(size, scope), size.at));
    this.sizing = false;
    const width = shape.reduce((product, size) => product * Math.max(size, 1), 1);
    this.source.enforce('width', width, 'this width', node.at);
    return yield this.declare(node, shape, scope);
  }

  private *call(node: Node<'call'>, scope: Scope): Task<Value> {
    const part = yield* this.part(node, scope);
    return this.results(part, this.apply(part, yield* this.operands(node.operands, scope), node, scope));
  }

  /** A constant condition picks its branch, and the other one is never looked at. */
  private *choice(node: Compound, scope: Scope): Task<Value> {
    const condition = yield this.evaluate(node.operands[0], scope);
    if (typeof condition !== 'object') return yield this.evaluate(node.operands[condition ? 1 : 2], scope);
    return this.operate(node, [condition, ...(yield* this.operands(node.operands.slice(1), scope))]);
  }

  /** A constant that settles the result guards what follows it, as in `i > 0 => x[i - 1] == 1`. */
  private *connective(node: Node<'connective'>, scope: Scope): Task<Value> {
    const values: Value[] = [];
    for (const operand of node.operands) {
      const value = yield this.evaluate(operand, scope);
      const premise = node.operator === '=>' && values.length === 0;
      if (value === (node.operator !== '&&' && !premise)) return node.operator !== '&&';
      values.push(value);
    }
    return values.every((value) => typeof value === 'boolean')
      ? node.operator === '&&'
      : this.operate(node, values);
  }

  /** An operation that needs all of its operands. `values` are those that are known so far. */
  private strict(node: Compound, scope: Scope, values: Value[]): Step {
    while (values.length < node.operands.length) {
      const step = this.operand(node, values.length, scope);
      if (isTask(step)) return this.resumed(node, scope, values, step);
      values.push(step);
    }
    return this.fold(node, values) ?? this.operate(node, values);
  }

  private *resumed(node: Compound, scope: Scope, values: Value[], task: Task<Value>): Task<Value> {
    values.push(yield task);
    while (values.length < node.operands.length) values.push(yield this.operand(node, values.length, scope));
    return this.strict(node, scope, values) as Value;
  }

  /** The name of a code is no value. */
  private operand(node: Compound, position: number, scope: Scope): Step {
    const isCode = position === 1 && node.kind === 'call' && BUILTINS.get(node.name)?.[1] === 'code';
    return isCode ? false : this.evaluate(node.operands[position], scope);
  }

  /** The value of an operation that makes no gate and no term, if this is one. */
  private fold(node: Expression, values: Value[]): Value | undefined {
    const a = values[0];
    const b = values.at(1) as Value;
    const { at } = node;
    if (node.kind === 'join') return this.join(values, at);
    if (node.kind === 'list') return { kind: 'list', items: values };
    if (node.kind === 'not') return typeof a === 'boolean' ? !a : undefined;
    if (node.kind === 'index')
      return typeof b === 'bigint' && !is(a, 'number') ? this.element(a, b, node.operands[1].at) : undefined;
    if (node.kind === 'slice' && !is(a, 'number')) {
      const [high, low] = values
        .slice(1)
        .map((end, k) => this.integer(end, 'the end of a slice', node.operands[k + 1].at));
      return this.slice(a, high, low, node.operands[1].at);
    }
    if (node.kind === 'call' && node.name.endsWith('log2')) {
      const value = this.integer(a, `the argument of ${node.name}`, at);
      if (value < 1n) throw this.error(`${node.name} needs a positive number, not ${describe(value)}`, at);
      return BigInt(node.name === 'log2' ? bitLength(value) - 1 : bitLength(value - 1n));
    }
    if (node.kind === 'call' && node.name === 'encode' && typeof a === 'bigint')
      return { kind: 'trits', trits: encode(a, codeOf(node), this.size(values[2], node.operands[2].at)) };
    if (node.kind === 'call') return SELECTIONS.includes(node.name) ? this.selected(node, values) : undefined;
    if (typeof a === 'boolean' && values.every((value) => typeof value === 'boolean')) {
      const truth =
        node.kind === 'gate' || node.kind === 'compare' ? this.fold(node, values.map(BigInt)) : undefined;
      return truth === undefined ? undefined : Boolean(truth);
    }
    if (!values.every((value) => typeof value === 'bigint')) return undefined;
    const arithmetic = (operator: Arithmetic, x: bigint, y: bigint): bigint =>
      calculate(this.source, operator, x, y, at);
    switch (node.kind) {
      case 'negate':
        return arithmetic('-', 0n, values[0]);
      case 'arithmetic':
        return arithmetic(node.operator, values[0], values[1]);
      case 'gate':
        return values.reduce(BITWISE[node.operator]);
      case 'compare':
        return COMPARISONS[node.operator](values[0], values[1]);
      case 'among':
        return values.includes(values[0], 1);
      default:
        return undefined;
    }
  }

  private selected(node: Node<'call'>, values: Value[]): Value | undefined {
    const isConstant = (value: Value): boolean =>
      is(value, 'list') ? value.items.every((item) => typeof item === 'bigint') : typeof value === 'bigint';
    if (!values.every(isConstant)) return undefined;
    const { rank, numbers } = this.selection(node, values);
    return numbers.sort((x, y) => (x < y ? -1 : 1))[rank];
  }
}
