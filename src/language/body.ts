import { bitNames } from '../model/ports.js';
import type { Evaluator } from './evaluator.js';
import type { Ports, ShapedPort } from './part.js';
import type { Scope } from './scope.js';
import type { Assignment, Block, Condition, Declaration, Expression } from './syntax.js';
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
  yield* runBlock(elaborator, body, scope, { parameters, repeats: 1n });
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

/** `repeats` is how often a block is sure to be run, so that a hopeless nest of loops is refused at once. */
interface Nest {
  readonly parameters: Scope;
  readonly repeats: bigint;
}

function* runBlock(elaborator: Elaborator, block: Block, scope: Scope, nest: Nest): Task<void> {
  for (const { kind, name, at } of block.names.values())
    if (kind === 'wire' || kind === 'local') yield elaborator.lookUp(name, scope, at);
  for (const statement of block.statements) {
    if (statement.kind === 'for') {
      const { from, to, variable, body } = statement;
      const repeats = isFixed([from, to], scope, nest.parameters) ? nest.repeats : 1n;
      const [first, end] = yield* elaborator.bounds(statement, scope, repeats);
      const inner = { ...nest, repeats: repeats * (end - first) };
      for (let i = first; i < end; i++)
        yield* runBlock(elaborator, body, scope.pass(variable.name, i).enter(body), inner);
    } else if (statement.kind === 'if') {
      for (const { condition, body } of statement.branches) {
        const holds = condition ? yield elaborator.evaluate(condition, scope) : true;
        if (condition && typeof holds === 'object')
          throw elaborator.error(
            `'if' is resolved before checking, so it needs a constant condition, not ${describe(holds)}`,
            condition.at,
          );
        if (!holds) continue;
        yield* runBlock(elaborator, body, scope.enter(body), { ...nest, repeats: 1n });
        break;
      }
    } else yield* elaborator.perform(statement, scope);
  }
}

/** Whether the expressions mention no name but parameters, and so are the same in every pass of a loop. */
function isFixed(nodes: Expression[], scope: Scope, parameters: Scope): boolean {
  for (const node of nodes)
    if ('operands' in node) for (const operand of node.operands) nodes.push(operand);
    else if (node.kind === 'name' ? scope.find(node.name) !== parameters.find(node.name) : 'body' in node)
      return false;
  return true;
}
