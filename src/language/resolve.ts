import { CODES } from '../model/code.js';
import { suggestion } from '../model/errors.js';
import { BUILTINS } from './builtins.js';
import { kindOf, parametersOf, requireParameters, type Entry, type Unit } from './part.js';
import type {
  Assignment,
  Block,
  Declaration,
  Definition,
  Expression,
  Let,
  Name,
  Node,
  Parameter,
  Reference,
} from './syntax.js';

/** The names that can be seen at one place. A `barred` one is known, but may not be used. */
export interface Visible {
  readonly names: ReadonlyMap<string, { readonly kind: (Declaration | Let | Parameter)['kind'] | 'barred' }>;
  readonly outer?: Visible;
}

const withVariable = ({ name }: Name, outer?: Visible): Visible => ({
  names: new Map([[name, { kind: 'constant' }]]),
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

  definition({ parameters, body }: Pick<Definition, 'parameters' | 'body'>): void {
    const names = new Map<string, Parameter>();
    for (const parameter of parameters) {
      const { name, at } = parameter;
      if (names.has(name) || body.names.has(name))
        throw this.error(`'${name}' is declared twice`, body.names.get(name)?.at ?? at);
      names.set(name, parameter);
    }
    this.block(body, { names });
  }

  /** The entry that a check or the command line names. */
  reference(reference: Reference): Entry {
    const entry = this.entry(reference);
    for (const parameter of this.numbers(reference, entry)) this.expression(parameter);
    return entry;
  }

  expression(root: Expression, visible?: Visible): void {
    // Arithmetic and indices chain to any depth, so this walk keeps its own stack.
    const stack = [root];
    const push = (nodes: readonly Expression[]): void => {
      for (let k = nodes.length - 1; k >= 0; k--) stack.push(nodes[k]);
    };
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.kind === 'name') this.name(node, visible);
      else if (node.kind === 'call') push(this.call(node, visible));
      else if ('operands' in node) push(node.operands);
      else if ('body' in node) {
        push([node.from, node.to]);
        this.expression(node.body, withVariable(node.variable, visible));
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
        this.block(statement.body, withVariable(statement.variable, visible));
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
    const kind = kindOfName(name, visible) ?? (this.unit.constants.has(name) ? 'constant' : undefined);
    if (kind === 'barred')
      throw this.error(`an assumption is about the inputs, but '${name}' is an output`, at);
    if (kind && kind !== 'circuit') return kind;
    const entry = this.unit.entries.get(name);
    const definition = kind ?? (entry && kindOf(entry));
    if (definition) throw this.error(`'${name}' is a ${definition}, not a value; it needs its arguments`, at);
    throw this.error(
      `unknown name '${name}'${suggestion(name, [...allNames(visible), ...this.unit.constants.keys()])}`,
      at,
    );
  }

  /** Returns the expressions within the call. */
  private call(node: Node<'call'>, visible: Visible | undefined): readonly Expression[] {
    const { name, at, operands, parameters } = node;
    if (kindOfName(name, visible) === 'circuit')
      return [...this.numbers(node, undefined, visible), ...operands];
    const wanted = this.unit.entries.has(name) ? undefined : BUILTINS.get(name);
    if (!wanted) {
      if (name === 'res' && !this.unit.entries.has(name)) throw this.error("res(...) belongs after 'in'", at);
      const entry = this.entry(node, BUILTINS.keys());
      if (kindOf(entry) === 'spec') throw this.error(`${name} is a spec, which cannot be called`, at);
      return [...this.numbers(node, entry, visible), ...operands];
    }
    const [first, code] = operands;
    const open = wanted.at(-1)?.endsWith('...');
    if (
      (open ? operands.length < wanted.length : operands.length !== wanted.length) ||
      parameters.length > 0 ||
      (name === 'ideal' &&
        (first.kind !== 'call' || (BUILTINS.has(first.name) && !this.unit.entries.has(first.name))))
    )
      throw this.error(`${name} is written ${name}(${wanted.join(', ')})`, at);
    if (wanted[1] !== 'code') return operands;
    const written = code.kind === 'name' ? code.name : '';
    if (!CODES.some((known) => known === written))
      throw this.error(`the codes are ${CODES.join(', ')}${suggestion(written, CODES)}`, code.at);
    return operands.filter((operand) => operand !== code);
  }

  private entry({ name, at }: Name, others: Iterable<string> = []): Entry {
    const { entries } = this.unit;
    const entry = entries.get(name);
    if (entry) return entry;
    throw this.error(`unknown definition '${name}'${suggestion(name, [...entries.keys(), ...others])}`, at);
  }

  /** The parameters that are no circuits. `entry` is unknown where the callee is itself a parameter. */
  private numbers(reference: Reference, entry: Entry | undefined, visible?: Visible): Expression[] {
    const kinds = reference.parameters.map((node, k) => {
      if (node.kind !== 'name') return 'constant';
      const declared = kindOfName(node.name, visible);
      if (declared) return declared === 'circuit' ? 'circuit' : 'constant';
      const wanted = entry && parametersOf(entry)[k]?.kind === 'circuit';
      if (!wanted && !this.unit.entries.has(node.name)) return 'constant';
      if (kindOf(this.entry(node)) === 'circuit') return 'circuit';
      throw this.error(`'${node.name}' is no circuit, so it cannot be a parameter`, node.at);
    });
    if (entry) requireParameters(entry, kinds, reference, this.unit.source);
    return reference.parameters.filter((_, k) => kinds[k] === 'constant');
  }

  private error(reason: string, at: number): Error {
    return this.unit.source.error(reason, at);
  }
}
