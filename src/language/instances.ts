import { namesOf, type Circuit } from '../model/circuit.js';
import { portsOf } from '../model/ports.js';
import { CircuitElaborator } from './circuit.js';
import { FunctionElaborator } from './function.js';
import {
  requireParameters,
  type Context,
  type Entry,
  type Part,
  type ShapedPort,
  type Unit,
} from './part.js';
import { Scope, type Binding } from './scope.js';
import type { Source } from './source.js';
import { SpecElaborator } from './spec.js';
import type { Reference } from './syntax.js';
import type { Task } from './task.js';

type Parameters = readonly (bigint | Entry)[];

/** An elaborated definition takes at least as long as this many gates. */
const GATES_PER_PART = 1000;

/** Elaborates each definition once for each choice of its parameters. */
export class Instances {
  private readonly parts = new Map<Entry, Map<string, Part>>();
  /** What is being elaborated, outermost first. */
  private readonly active = new Set<string>();
  private count = 0;

  /** A context for one piece of work, which starts afresh even if the last one ended in an error. */
  start(unit: Unit): Context {
    this.active.clear();
    this.count = 0;
    return this.context(unit);
  }

  private context(unit: Unit): Context {
    return {
      unit,
      instantiate: (entry, parameters, site) => this.instantiate(entry, parameters, site, unit.source),
    };
  }

  private *instantiate(entry: Entry, parameters: Parameters, site: Reference, source: Source): Task<Part> {
    const { name, at } = site;
    const title =
      parameters.length > 0 ? `${entry.title}<${parameters.map(parameterText).join(', ')}>` : entry.title;
    const known = this.parts.get(entry) ?? new Map<string, Part>();
    let part = known.get(title);
    if (part) return part;
    const kinds = parameters.map((parameter) => (typeof parameter === 'bigint' ? 'constant' : 'circuit'));
    requireParameters(entry, kinds, site, source);
    this.parts.set(entry, known);
    if (this.active.has(title)) throw source.error(`endless recursion: ${title} contains itself`, at);
    source.enforce('recursion', this.active.size + 1, `the depth of recursion at ${name}`, at);
    const what = `the number of different parts, at ${GATES_PER_PART} gates each,`;
    source.enforce('gates', this.count++ * GATES_PER_PART, what, at);
    this.active.add(title);
    part = yield* this.elaborate(entry, title, parameters);
    this.active.delete(title);
    known.set(title, part);
    return part;
  }

  private *elaborate({ content, unit }: Entry, title: string, parameters: Parameters): Task<Part> {
    if ('dag' in content) return netlistPart({ ...content, name: title });
    const bindings = parameters.map((value, k): [string, Binding] => [
      content.parameters[k].name,
      typeof value === 'bigint' ? value : { kind: 'circuit', entry: value },
    ]);
    const scope = Scope.of(new Map(bindings));
    const context = this.context(unit);
    if (content.kind === 'spec') return yield* new SpecElaborator(context).elaborate(content, scope, title);
    if (content.kind === 'function')
      return yield* new FunctionElaborator(context, title).elaborate(content, scope);
    return yield* new CircuitElaborator(context, content, title).elaborate(scope);
  }
}

function parameterText(value: bigint | Entry): string {
  if (typeof value !== 'bigint') return value.title;
  // Writing a huge number in decimal takes long.
  return BigInt.asIntN(256, value) === value ? String(value) : value.toString(16).replace(/^-?/, '$&0x');
}

function netlistPart(circuit: Circuit): Part {
  const shaped = (names: readonly string[]): ShapedPort[] =>
    portsOf(names).map((port) => ({ ...port, shape: port.bits.length === 1 ? [] : [port.bits.length] }));
  return {
    kind: 'circuit',
    blueprint: {
      circuit,
      inputs: circuit.inputs,
      clocked: circuit.locals.length > 0,
      size: circuit.dag.kinds.length - circuit.inputs.length,
    },
    inputs: shaped(namesOf(circuit.inputs)).filter(({ bits }) => circuit.inputs[bits[0]].role !== 'start'),
    outputs: shaped(namesOf(circuit.outputs)),
  };
}
