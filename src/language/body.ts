import { bitNames } from '../model/ports.js';
import type { Evaluator } from './evaluator.js';
import type { Ports, ShapedPort } from './part.js';
import type { Scope } from './scope.js';
import type { Assignment, Block, Branch, Condition, Declaration } from './syntax.js';
import type { Task } from './task.js';
import { describe, type Signal, type Signals } from './value.js';

/** An evaluator that also carries out the statements of its kind of definition. */
export interface Elaborator extends Evaluator {
  perform(statement: Assignment | Condition, scope: Scope): Task<void>;
}

export interface PortBit {
  readonly name: string;
  readonly signal: Signal;
}

export interface Interface {
  readonly ports: Ports;
  readonly inputs: readonly PortBit[];
  readonly outputs: readonly PortBit[];
}

/** Declares the ports of a definition, inputs first, and then runs its statements. */
export function* runBody(elaborator: Elaborator, body: Block, parameters: Scope): Task<Interface> {
  const scope = parameters.enter(body);
  const [inputPorts, inputs] = yield* declarePorts(elaborator, 'input', body, scope);
  const [outputPorts, outputs] = yield* declarePorts(elaborator, 'output', body, scope);
  for (const counting of [true, false]) yield* runBlock(elaborator, body, scope, counting);
  return { ports: { inputs: inputPorts, outputs: outputPorts }, inputs, outputs };
}

function* declarePorts(
  elaborator: Elaborator,
  kind: Declaration['kind'],
  body: Block,
  scope: Scope,
): Task<[ShapedPort[], PortBit[]]> {
  const ports: ShapedPort[] = [];
  const all: PortBit[] = [];
  const taken = new Set<string>();
  for (const node of body.names.values()) {
    if (node.kind !== kind) continue;
    const { bits, shape } = (yield elaborator.lookUp(node.name, scope, node.at)) as Signals;
    ports.push({ name: node.name, shape, bits: bits.map((_, i) => all.length + i) });
    bitNames(node.name, shape).forEach((name, i) => {
      if (taken.has(name)) throw elaborator.error(`'${name}' is declared twice`, node.at);
      taken.add(name);
      all.push({ name, signal: bits[i] });
    });
  }
  return [ports, all];
}

/** A pass that is `counting` only adds up the steps of the loops, so that too many are refused at once. */
function* runBlock(elaborator: Elaborator, block: Block, scope: Scope, counting: boolean): Task<void> {
  if (counting && !block.hasLoop) return;
  for (const { kind, name, at } of counting ? [] : block.names.values())
    if (kind === 'wire' || kind === 'local') yield elaborator.lookUp(name, scope, at);
  for (const statement of block.statements) {
    if (statement.kind === 'for') {
      const { variable, body } = statement;
      const [first, end] = yield* elaborator.bounds(statement, scope);
      if (counting) elaborator.countSteps(first, end, statement);
      for (let i = first; i < end && (body.hasLoop || !counting); i++)
        yield* runBlock(elaborator, body, scope.pass(variable.name, i).enter(body), counting);
    } else if (statement.kind === 'if') {
      const body = yield* chosenBranch(elaborator, statement.branches, scope);
      if (body) yield* runBlock(elaborator, body, scope.enter(body), counting);
    } else if (!counting) yield* elaborator.perform(statement, scope);
  }
}

function* chosenBranch(
  elaborator: Elaborator,
  branches: readonly Branch[],
  scope: Scope,
): Task<Block | undefined> {
  for (const { condition, body } of branches) {
    if (!condition) return body;
    const holds = yield elaborator.evaluate(condition, scope);
    if (typeof holds === 'object')
      throw elaborator.error(
        `'if' is resolved before checking, so it needs a constant condition, not ${describe(holds)}; choose by a signal with gates, '?:' or '=>'`,
        condition.at,
      );
    if (holds) return body;
  }
  return undefined;
}
