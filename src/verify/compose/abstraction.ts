import type { Goal } from '../../encode/goals.js';
import type { Task } from '../../encode/problem.js';
import { Gate, operandsOf, type IdealGate } from '../../model/circuit.js';
import { TermBuilder } from '../../model/term-builder.js';
import type { Clause, Spec, TermId } from '../../model/term.js';
import { M } from '../../model/trit.js';
import { bareInputs, taskOf } from '../questions.js';
import { cutOut, gatesAbove } from './cut.js';
import { pinOf, type Instance } from './instances.js';
import { readRules, type Unfolded } from './unfold.js';

/**
 * A circuit in which each output of an instance is a further input, bound only by the contract: if the
 * instance's assumptions hold, so do its `ensures`. The values that the gates evaluate to meet all these bounds,
 * whatever feeds what. So no reasoning from them is circular, and none is vacuous, even with a contract that
 * allows no output at some inputs. Inner wires keep their Ms: only the circuit's own outputs resolve.
 */
export class Abstraction {
  private readonly builder = new TermBuilder();
  /** For each node that is an input here, its position. */
  private readonly positions = new Map<number, number>();
  private readonly signals = new Map<number, TermId>();

  constructor(
    private readonly unfolded: Unfolded,
    private readonly spec: Spec,
    private readonly instances: readonly Instance[],
  ) {
    const { dag } = unfolded.circuit;
    const cut = (node: number) => this.positions.has(node) || this.positions.set(node, this.positions.size);
    for (let node = 0; node < dag.sources; node++) cut(node);
    for (const { inputs, outputs } of instances) {
      const passed = new Set(inputs);
      for (const node of outputs) if (!passed.has(node)) cut(node);
    }
    for (const [node, position] of this.positions) this.signals.set(node, this.builder.variable(position));
    const pins = instances.flatMap(({ inputs }) => inputs);
    for (const node of gatesAbove(dag, pins, (node) => this.positions.has(node)))
      this.signals.set(node, this.termOf(node));
  }

  /** Whether the assumptions of each of the given instances hold, one clause for each. */
  assumptions(asked: readonly Instance[], assumed: ReadonlySet<Instance>): Task {
    const clauses = asked.map((instance) => this.clausesAt(instance, 'assumes'));
    const known = this.known(
      asked.flatMap(({ inputs }) => inputs),
      assumed,
    );
    return taskOf(bareInputs(this.positions.size), [...this.builder.terms], known, clauses);
  }

  /** Whether the given goals of the spec hold, one clause for each. */
  whole(goals: readonly Goal[], assumed: ReadonlySet<Instance>): Task {
    const { builder, spec } = this;
    const { dag, outputs } = this.unfolded.circuit;
    const machine = cutOut(
      dag,
      [...this.positions.keys()],
      outputs.map(({ node }) => node),
    );
    const further = this.positions.size - spec.inputs.length;
    const roots = goals.flatMap(({ alternatives }) => alternatives);
    const copies = builder.copy(spec.terms, roots, (index) =>
      builder.variable(index < spec.inputs.length ? index : index + further),
    );
    let next = 0;
    const clauses = goals.map(({ alternatives }) =>
      builder.or(copies.slice(next, (next += alternatives.length))),
    );
    const known = this.known(
      goals.flatMap((goal) => goal.outputs.map((output) => outputs[output].node)),
      assumed,
    );
    return taskOf(machine, [...builder.terms], known, clauses);
  }

  /** The spec's assumptions, and the contracts of the instances on which the given nodes depend. */
  private known(nodes: readonly number[], assumed: ReadonlySet<Instance>): TermId[] {
    const { builder, spec } = this;
    const contracts = this.instancesBelow(nodes).flatMap((instance) => {
      const [assumes, ensures] = [this.clausesAt(instance, 'assumes'), this.clausesAt(instance, 'ensures')];
      return assumed.has(instance) ? [assumes, ensures] : builder.or([builder.not(assumes), ensures]);
    });
    const own = builder.copy(spec.terms, termsOf(spec.assumes), (index) => builder.variable(index));
    return [...own, ...readRules(builder, this.unfolded), ...contracts];
  }

  private clausesAt(instance: Instance, kind: 'assumes' | 'ensures'): TermId {
    const { spec } = instance.contract;
    const signalOf = (variable: number) => this.signals.get(pinOf(instance, variable)) as TermId;
    return this.builder.and(this.builder.copy(spec.terms, termsOf(spec[kind]), signalOf));
  }

  private instancesBelow(roots: readonly number[]): Instance[] {
    const drivers = new Map<number, Instance[]>();
    for (const instance of this.instances)
      for (const node of instance.outputs) drivers.set(node, [...(drivers.get(node) ?? []), instance]);
    const found = new Set<Instance>();
    const reached = new Set(roots);
    for (const node of reached) {
      if (!this.positions.has(node))
        for (const operand of operandsOf(this.unfolded.circuit.dag, node)) reached.add(operand);
      for (const instance of drivers.get(node) ?? []) {
        if (!found.has(instance)) for (const input of instance.inputs) reached.add(input);
        found.add(instance);
      }
    }
    return this.instances.filter((instance) => found.has(instance));
  }

  /** A gate as a term, which is Kleene's logic too. */
  private termOf(node: number): TermId {
    const { builder } = this;
    const { dag } = this.unfolded.circuit;
    const args = Array.from(operandsOf(dag, node), (operand) => this.signals.get(operand) as TermId);
    const kind = dag.kinds[node];
    const among = (...kinds: number[]): boolean => kinds.includes(kind);
    if (kind === Gate.Meta) return builder.constant(M);
    if (kind === Gate.Ideal) {
      const { function: of, output } = dag.ideals.get(node) as IdealGate;
      return builder.add({ op: 'element', index: output }, [builder.add({ op: 'closure', of }, args)]);
    }
    let term: TermId;
    if (among(Gate.Xor, Gate.Xnor) && args.length > 1) term = builder.add({ op: 'xor' }, args);
    else
      term = among(Gate.Zero, Gate.Or, Gate.Nor, Gate.Xor, Gate.Xnor) ? builder.or(args) : builder.and(args);
    return among(Gate.Not, Gate.Nand, Gate.Nor, Gate.Xnor) ? builder.not(term) : term;
  }
}

const termsOf = (clauses: readonly Clause[]): TermId[] => clauses.map(({ term }) => term);
