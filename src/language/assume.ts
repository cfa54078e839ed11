import type { Limits } from '../model/limits.js';
import { portsOf, splitName } from '../model/ports.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Clause, Spec } from '../model/term.js';
import { CONSTANTS } from './builtins.js';
import { ExpressionParser } from './expression-parser.js';
import { Instances } from './instances.js';
import type { Context } from './part.js';
import { Resolver, type Visible } from './resolve.js';
import { Scope } from './scope.js';
import { Source } from './source.js';
import { SpecElaborator } from './spec.js';
import type { Condition } from './syntax.js';
import { run } from './task.js';
import { bit, word, type Signal, type Signals } from './value.js';

/** Adds a predicate over the spec's inputs. `source` names the text in errors. */
export function withAssumption(spec: Spec, text: string, source: string, limits: Limits): Spec {
  const unit = {
    source: new Source(source, text, limits),
    entries: new Map(),
    constants: CONSTANTS,
    standard: false,
  };
  const parser = new ExpressionParser(unit.source);
  return assuming(spec, [parser.whole(() => parser.condition('assume'))], new Instances().start(unit));
}

/** What an assumption may mention: each input under its full name, and the buses among them. */
export function visiblePorts(inputs: readonly string[], outputs: readonly string[]): Visible {
  const named = <Kind>(names: readonly string[], kind: Kind): [string, { kind: Kind }][] =>
    [...names, ...names.map((name) => splitName(name).base)].map((name) => [name, { kind }]);
  return {
    names: new Map(named(inputs, 'input' as const)),
    outer: { names: new Map(named(outputs, 'barred' as const)) },
  };
}

export function assuming(spec: Spec, conditions: readonly Condition[], context: Context): Spec {
  if (conditions.length === 0) return spec;
  const visible = visiblePorts(spec.inputs, spec.outputs);
  for (const { predicate } of conditions) new Resolver(context.unit).expression(predicate, visible);

  const builder = new TermBuilder();
  const clauses = [...spec.assumes, ...spec.ensures];
  const roots = builder.copy(
    spec.terms,
    clauses.map(({ term }) => term),
    (index) => builder.variable(index),
  );
  const copied = clauses.map((clause, k): Clause => ({ ...clause, term: roots[k] }));

  const inputs = new Map<string, Signals>();
  for (const { name, bits } of portsOf(spec.inputs)) {
    const members = bits.map((i) => ({
      indices: splitName(spec.inputs[i]).indices,
      signal: builder.variable(i),
    }));
    inputs.set(name, busOf(members, 0, context.unit.source.limits.nesting));
  }
  spec.inputs.forEach((name, i) => inputs.set(name, bit(builder.variable(i))));
  const elaborator = new SpecElaborator(context, builder, spec.inputs.length);
  for (const condition of conditions) run(elaborator.perform(condition, Scope.of(inputs)));
  return {
    ...spec,
    terms: builder.terms,
    assumes: [...copied.slice(0, spec.assumes.length), ...elaborator.assumes],
    ensures: copied.slice(spec.assumes.length),
  };
}

interface BusBit {
  readonly indices: readonly number[];
  readonly signal: Signal;
}

/** The bits, in rising order, agree in their first `depth` indices. Those that differ in rank stay flat. */
function busOf(bits: readonly BusBit[], depth: number, deepest: number): Signals {
  const signals = bits.map(({ signal }) => signal);
  if (depth >= deepest || bits.some(({ indices }) => indices.length === depth))
    return bits.length === 1 ? bit(signals[0]) : word(signals);
  const groups = new Map<number, BusBit[]>();
  for (const member of bits) {
    const group = groups.get(member.indices[depth]);
    if (group) group.push(member);
    else groups.set(member.indices[depth], [member]);
  }
  const members = new Map(Array.from(groups, ([index, group]) => [index, busOf(group, depth + 1, deepest)]));
  const [first] = members.values();
  return { ...word(signals, [members.size, ...first.shape]), members };
}
