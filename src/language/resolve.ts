import { CODES } from '../model/code.js';
import { plural, suggestion } from '../model/errors.js';
import { BUILTINS, CONSTANTS } from './builtins.js';
import { kindOf, type Entry, type Unit } from './part.js';
import type {
  Assignment,
  Block,
  Declaration,
  Definition,
  Expression,
  Name,
  Node,
  Reference,
} from './syntax.js';

/** The names that can be seen at one place. A `barred` one is known, but may not be used. */
export interface Visible {
  readonly names: ReadonlyMap<string, { readonly kind: Declaration['kind'] | 'let' | 'constant' | 'barred' }>;
  readonly outer?: Visible;
}

const withConstants = (names: readonly Name[], outer?: Visible): Visible => ({
  names: new Map(names.map(({ name }) => [name, { kind: 'constant' }])),
  outer,
});

function kindOfName(name: string, visible: Visible | undefined): string | undefined {
  for (; visible; visible = visible.outer) {
    const found = visible.names.get(name);
    if (found) return found.kind;
  }
  return undefined;
}

function* allNames(visible: Visible | undefined): Generator<string> {
  for (; visible; visible = visible.outer) yield* visible.names.keys();
}

/** Finds every misspelt or misused name without elaborating anything. Elaboration relies on it. */
export class Resolver {
  constructor(private readonly unit: Unit) {}

  definition({ parameters, body }: Definition): void {
    const seen = new Set<string>();
    for (const { name, at } of parameters) {
      if (seen.has(name) || body.names.has(name))
        throw this.error(`'${name}' is declared twice`, body.names.get(name)?.at ?? at);
      seen.add(name);
    }
    this.block(body, withConstants(parameters));
  }

  /** The entry that a check or the command line names. */
  reference(reference: Reference): Entry {
    for (const parameter of reference.parameters) this.expression(parameter);
    return this.entry(reference);
  }

  expression(root: Expression, visible?: Visible): void {
    // Arithmetic and indices chain to any depth, so this walk keeps its own stack.
    const stack = [root];
    const push = (nodes: readonly Expression[]): void => {
      for (let k = nodes.length - 1; k >= 0; k--) stack.push(nodes[k]);
    };
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.kind === 'name') this.name(node, visible);
      else if (node.kind === 'call') push(this.call(node));
      else if ('operands' in node) push(node.operands);
      else if ('body' in node) {
        push([node.from, node.to]);
        this.expression(node.body, withConstants([node.variable], visible));
      }
    }
  }

  private block({ names, statements }: Block, outer: Visible): void {
    const visible = { names, outer };
    for (const node of names.values()) {
      if (node.kind === 'let') this.expression(node.value, visible);
      else
        for (const part of node.initial ? [...node.shape, node.initial] : node.shape)
          this.expression(part, visible);
    }
    for (const statement of statements) {
      if (statement.kind === 'for') {
        for (const end of [statement.from, statement.to]) this.expression(end, visible);
        this.block(statement.body, withConstants([statement.variable], visible));
      } else if (statement.kind === 'if') {
        for (const { condition, body } of statement.branches) {
          if (condition) this.expression(condition, visible);
          this.block(body, visible);
        }
      } else if ('predicate' in statement) this.expression(statement.predicate, visible);
      else {
        this.target(statement, visible);
        this.expression(statement.value, visible);
      }
    }
  }

  private target({ kind, target }: Assignment, visible: Visible): void {
    const parts = [target];
    for (const part of parts) {
      if (part.kind === 'join') for (const operand of part.operands) parts.push(operand);
      else if (part.kind === 'index' || part.kind === 'slice') {
        parts.push(part.operands[0]);
        for (const bound of part.operands.slice(1)) this.expression(bound, visible);
      } else if (part.kind !== 'name') throw this.error('only declared signals can be assigned', part.at);
      else {
        const found = this.name(part, visible);
        if (kind === 'next' ? found === 'local' : found === 'wire' || found === 'output') continue;
        const reason =
          found === 'local'
            ? "is a local register; give it its next value with '<-'"
            : kind === 'next'
              ? "is no local register, so it cannot take '<-'"
              : `is ${found === 'input' ? 'an input' : found === 'let' ? "named by 'let'" : 'a constant'}, so it cannot be driven`;
        throw this.error(`'${part.name}' ${reason}`, part.at);
      }
    }
  }

  private name({ name, at }: Name, visible: Visible | undefined): string {
    const kind = kindOfName(name, visible) ?? (CONSTANTS.has(name) ? 'constant' : undefined);
    if (kind === 'barred')
      throw this.error(`an assumption is about the inputs, but '${name}' is an output`, at);
    if (kind) return kind;
    const entry = this.unit.entries.get(name);
    if (entry) throw this.error(`'${name}' is a ${kindOf(entry)}, not a value; it needs its arguments`, at);
    throw this.error(
      `unknown name '${name}'${suggestion(name, [...allNames(visible), ...CONSTANTS.keys()])}`,
      at,
    );
  }

  /** Returns the expressions within the call. */
  private call(node: Node<'call'>): readonly Expression[] {
    const { name, at, operands, parameters } = node;
    const wanted = this.unit.entries.has(name) ? undefined : BUILTINS.get(name);
    if (!wanted) {
      if (name === 'res' && !this.unit.entries.has(name)) throw this.error("res(...) belongs after 'in'", at);
      const { content } = this.entry(node, BUILTINS.keys());
      if (!('dag' in content) && content.kind === 'spec')
        throw this.error(`${name} is a spec, which cannot be called`, at);
      return [...parameters, ...operands];
    }
    const fits = wanted.at(-1)?.endsWith('...')
      ? operands.length >= wanted.length
      : operands.length === wanted.length;
    const [first, code] = operands;
    if (
      !fits ||
      parameters.length > 0 ||
      (name === 'ideal' && !(first.kind === 'call' && this.unit.entries.has(first.name)))
    ) {
      if (first?.kind === 'call') this.call(first);
      throw this.error(`${name} is written ${name}(${wanted.join(', ')})`, at);
    }
    if (wanted[1] !== 'code') return operands;
    const written = code.kind === 'name' ? code.name : '';
    if (!CODES.some((known) => known === written))
      throw this.error(`the codes are ${CODES.join(', ')}${suggestion(written, CODES)}`, code.at);
    return operands.filter((operand) => operand !== code);
  }

  private entry({ name, at, parameters }: Reference, others: Iterable<string> = []): Entry {
    const entry = this.unit.entries.get(name);
    if (!entry)
      throw this.error(
        `unknown definition '${name}'${suggestion(name, [...this.unit.entries.keys(), ...others])}`,
        at,
      );
    const wanted = 'dag' in entry.content ? [] : entry.content.parameters.map((parameter) => parameter.name);
    if (wanted.length !== parameters.length) {
      const form = wanted.length > 0 ? `${name}<${wanted.join(', ')}>` : name;
      throw this.error(`${form} takes ${plural(wanted.length, 'parameter')}, not ${parameters.length}`, at);
    }
    return entry;
  }

  private error(reason: string, at: number): Error {
    return this.unit.source.error(reason, at);
  }
}
