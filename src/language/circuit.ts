import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, coneOf, type RegisterType } from '../model/circuit.js';
import { bitNames } from '../model/ports.js';
import type { Trit } from '../model/trit.js';
import { runBody, type Elaborator } from './body.js';
import { Evaluator } from './evaluator.js';
import { callable } from './function.js';
import { Hierarchy, type Blueprint } from './hierarchy.js';
import type { Context, Part } from './part.js';
import type { Scope } from './scope.js';
import type { Assignment, BitOperator, Declaration, Definition, Expression, Let, Node } from './syntax.js';
import type { Step, Task } from './task.js';
import { widthOf, word, type Signals, type Value } from './value.js';

const GATES = { '!': Gate.Not, '&': Gate.And, '|': Gate.Or, '^': Gate.Xor } as const;
/** The record of an instance takes about as much memory as this many gates. */
const GATES_PER_INSTANCE = 8;
const INSTEAD = 'write it with the gates ! & ^ |, or as a function F and use ideal(F(...))';

/** Turns each operator into the gate that it names. Nothing is simplified: the structure is the subject. */
export class CircuitElaborator extends Evaluator implements Elaborator {
  private readonly builder: CircuitBuilder;
  private readonly inputTypes = new Map<Net, RegisterType>();
  private readonly siteNames = new Map<object, string>();
  private readonly siteCounts = new Map<string, number>();
  private readonly hierarchy: Hierarchy;

  constructor(
    context: Context,
    private readonly definition: Definition,
    name: string,
  ) {
    super(context);
    this.builder = new CircuitBuilder(name, this.source.file, this.source.limits);
    this.hierarchy = new Hierarchy(this.source, definition.at);
  }

  *elaborate(parameters: Scope): Task<Part> {
    const { ports, inputs, outputs } = yield* runBody(this, this.definition.body, parameters);
    for (const { name, signal } of inputs)
      this.hierarchy.inputs.push({ name, type: this.inputTypes.get(signal) ?? 'simple' });
    for (const { name, signal } of outputs) this.builder.output(name, signal);
    this.hierarchy.close(this.builder);
    return { kind: 'circuit', blueprint: this.hierarchy, ...ports };
  }

  *perform({ kind, target, value, at }: Assignment, scope: Scope): Task<void> {
    const { bits } = this.signals(yield this.evaluate(target, scope), at);
    const values = this.fit(yield this.evaluate(value, scope), bits.length, at, 'the value');
    this.build(at, (builder) => bits.forEach((net, i) => builder[kind](net, values[i])));
  }

  protected constant(value: Trit, at: number): Net {
    this.hierarchy.count(1, at);
    return this.build(at, (builder) => builder.constant(value));
  }

  protected gate(operator: BitOperator | '!', operands: Net[], at: number): Net {
    this.hierarchy.count(operands.length - 1 || 1, at);
    return this.build(at, (builder) => builder.gate(GATES[operator], operands));
  }

  protected declare(node: Declaration, shape: number[], scope: Scope): Step {
    if (node.initial) return this.local(node, node.initial, shape, scope);
    const names = bitNames(node.name + scope.suffix, shape);
    const nets = this.build(node.at, (builder) =>
      names.map((name) => (node.kind === 'input' ? builder.input(name, node.type) : builder.wire(name))),
    );
    if (node.kind === 'input' && node.type !== 'simple')
      for (const net of nets) this.inputTypes.set(net, node.type);
    return word(nets, shape);
  }

  /** A wire leaves no node, but lends its name to a gate that has none. */
  protected override named(node: Let, { bits, shape, members }: Signals, scope: Scope): void {
    const base = node.name + scope.suffix;
    const names = shape.length === 0 ? [base] : bitNames(base, members ? [bits.length] : shape);
    this.build(node.at, (builder) => bits.forEach((net, i) => builder.drive(builder.wire(names[i]), net)));
  }

  protected operate(node: Expression, operands: Value[]): Value {
    if (node.kind === 'not') return this.bitwise('!', operands, node.at);
    if (node.kind === 'gate') return this.bitwise(node.operator, operands, node.at);
    if (node.kind === 'connective')
      throw this.error(`'${node.operator}' is no gate; the gates are ! & ^ |`, node.at);
    throw this.noGates(node);
  }

  protected *special(node: Node<'call' | 'forall' | 'exists'>, scope: Scope): Task<Value> {
    if (node.kind !== 'call' || node.name !== 'ideal') throw this.noGates(node);
    const call = node.operands[0] as Node<'call'>;
    const part = yield* this.part(call, scope);
    const f = callable(part, this.source, call);
    const operands = this.connect(part.inputs, yield* this.operands(call.operands, scope), call);
    this.hierarchy.count(operands.length * f.results.length, node.at);
    const nets = this.build(node.at, (builder) =>
      f.results.map((_, output) => builder.ideal({ function: f, output }, operands)),
    );
    return this.results(part, nets);
  }

  protected apply(part: Part, args: Value[], node: Node<'call'>, scope: Scope): Net[] {
    if (part.kind !== 'circuit')
      throw this.error(
        `${node.name} is a function, which has no gates; use ideal(${node.name}(...)) or write it as a circuit`,
        node.at,
      );
    const { blueprint } = part;
    const ports = args.length < part.inputs.length ? withoutIdlePorts(part, blueprint) : part.inputs;
    const given = this.connect(ports, args, node);
    const nets: Net[] = [];
    blueprint.inputs.forEach(({ name, type, role }, i) => {
      if (role !== 'start') nets.push(given[i] ?? this.constant(0, node.at));
      // A gate cannot mask: only the register at the edge of the whole circuit can.
      if (type !== 'simple' && this.inputTypes.get(given[i]) !== type)
        throw this.error(
          `'${name}' of ${node.name} is a ${type} register, so its argument must be an input declared ': ${type}'`,
          node.at,
        );
    });
    const name = this.siteName(node, node.name) + scope.suffix;
    const outputs = part.outputs.reduce((sum, { bits }) => sum + bits.length, 0);
    this.hierarchy.count(blueprint.size + GATES_PER_INSTANCE + ((nets.length + outputs) >> 3), node.at);
    return this.build(node.at, (builder) => this.hierarchy.add(builder, blueprint, name, nets, outputs));
  }

  private *local(node: Declaration, initial: Expression, shape: number[], scope: Scope): Task<Value> {
    const base =
      this.definition.body.names.get(node.name) === node ? node.name : this.siteName(node, node.name);
    const names = bitNames(base + scope.suffix, shape);
    this.hierarchy.count(names.length, node.at);
    const value = yield this.evaluate(initial, scope);
    const width = initial.kind === 'name' && widthOf(value) === 1 ? 1 : names.length;
    const trits = this.trits(value, width, initial.at, 'the initial value');
    const nets = this.build(node.at, (builder) =>
      names.map((name, i) => builder.local(name, trits[i % width], node.type)),
    );
    return word(nets, shape);
  }

  /** `Cell_2` for the second place in the text that instantiates `Cell`. */
  private siteName(site: object, base: string): string {
    let name = this.siteNames.get(site);
    while (name === undefined || this.definition.body.names.has(name)) {
      const count = (this.siteCounts.get(base) ?? 0) + 1;
      this.siteCounts.set(base, count);
      this.siteNames.set(site, (name = `${base}_${count}`));
    }
    return name;
  }

  private build<T>(at: number, action: (builder: CircuitBuilder) => T): T {
    this.builder.line = this.source.lineOf(at);
    try {
      return action(this.builder);
    } catch (error) {
      throw this.source.place(error, at);
    }
  }

  private noGates(node: Expression): Error {
    const forms: Partial<Record<Expression['kind'], string>> = {
      choice: "'?:'",
      index: 'an index that is not constant',
      negate: "'-'",
      resolves: "'in'",
      among: "'in'",
    };
    const form =
      'operator' in node ? `'${node.operator}'` : 'name' in node ? `'${node.name}'` : forms[node.kind];
    return this.error(
      `${form ?? `'${node.kind}'`} does not say which gates to use, and under M that matters; ${INSTEAD}`,
      node.at,
    );
  }
}

/** A call may leave out the clocks and supplies of a netlist, if no gate reads them. */
function withoutIdlePorts({ inputs }: Part, { circuit }: Blueprint): Part['inputs'] {
  const read = coneOf(circuit.dag, [
    ...circuit.outputs.map(({ node }) => node),
    ...circuit.locals.map(({ next }) => next),
  ]);
  return inputs.filter(
    ({ bits }) => bits.length === 0 || bits.some((i) => read[i] || !circuit.inputs[i].role),
  );
}
