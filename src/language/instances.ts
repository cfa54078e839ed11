import { namesOf, type Circuit } from '../model/circuit.js';
import { portsOf } from '../model/ports.js';
import { CircuitElaborator } from './circuit.js';
import { FunctionElaborator } from './function.js';
import type { Context, Entry, Part, ShapedPort, Unit } from './part.js';
import { Scope } from './scope.js';
import { SpecElaborator } from './spec.js';
import type { Reference } from './syntax.js';
import type { Task } from './task.js';

/** Elaborates each definition once for each choice of its parameters. */
export class Instances {
  private readonly parts = new Map<Entry, Map<string, Part>>();
  /** What is being elaborated, outermost first. */
  private readonly active = new Set<string>();

  /** A context for one piece of work, which starts afresh even if the last one ended in an error. */
  start(unit: Unit): Context {
    this.active.clear();
    return this.context(unit);
  }

  private context(unit: Unit): Context {
    return {
      unit,
      instantiate: (from, reference, parameters) => this.instantiate(from, reference, parameters),
    };
  }

  private *instantiate(
    { entries, source }: Unit,
    { name, at }: Reference,
    parameters: readonly bigint[],
  ): Task<Part> {
    const entry = entries.get(name) as Entry;
    const title =
      parameters.length > 0 ? `${entry.title}<${parameters.map(parameterText).join(', ')}>` : entry.title;
    const known = this.parts.get(entry) ?? new Map<string, Part>();
    let part = known.get(title);
    if (part) return part;
    this.parts.set(entry, known);
    if (this.active.has(title)) throw source.error(`endless recursion: ${title} contains itself`, at);
    source.enforce('recursion', this.active.size + 1, `the depth of recursion at ${name}`, at);
    this.active.add(title);
    part = yield* this.elaborate(entry, title, parameters);
    this.active.delete(title);
    known.set(title, part);
    return part;
  }

  private *elaborate({ content, unit }: Entry, title: string, parameters: readonly bigint[]): Task<Part> {
    if ('dag' in content) return netlistPart({ ...content, name: title });
    const scope = new Scope();
    content.parameters.forEach(({ name }, k) => scope.bindings.set(name, parameters[k]));
    const context = this.context(unit);
    if (content.kind === 'spec') return yield* new SpecElaborator(context).elaborate(content, scope, title);
    const Elaborator = content.kind === 'circuit' ? CircuitElaborator : FunctionElaborator;
    return yield* new Elaborator(context, title).elaborate(content, scope);
  }
}

/** Writing a huge number in decimal takes long. */
const parameterText = (value: bigint): string =>
  BigInt.asIntN(256, value) === value ? String(value) : value.toString(16).replace(/^-?/, '$&0x');

function netlistPart(circuit: Circuit): Part {
  const shaped = (names: readonly string[]): ShapedPort[] =>
    portsOf(names).map((port) => ({ ...port, shape: port.bits.length === 1 ? [] : [port.bits.length] }));
  return {
    kind: 'circuit',
    design: circuit,
    inputs: shaped(namesOf(circuit.inputs)).filter(({ bits }) => circuit.inputs[bits[0]].role !== 'start'),
    outputs: shaped(namesOf(circuit.outputs)),
  };
}
