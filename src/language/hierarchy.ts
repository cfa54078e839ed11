import type { CircuitBuilder, Net } from '../model/builder.js';
import type { Circuit, Input } from '../model/circuit.js';
import type { Source } from './source.js';

/** A circuit whose size and inputs are known before its gates are laid out. */
export interface Blueprint {
  /** In gates, with an allowance for each instance within. */
  readonly size: number;
  readonly inputs: readonly Input[];
  readonly circuit: Circuit;
}

interface Instance {
  readonly of: Blueprint;
  readonly name: string;
  readonly inputs: readonly Net[];
  readonly outputs: readonly Net[];
  readonly at: number;
}

/** The record of an instance takes about as much memory as this many gates. */
const GATES_PER_INSTANCE = 8;

/**
 * A circuit in the making. Its instances are copied in only when the whole is asked for, so that a hierarchy
 * that doubles at each level is refused before any of it is built.
 */
export class Hierarchy implements Blueprint {
  size = 0;
  readonly inputs: Input[] = [];
  private instances: Instance[] = [];
  private outcome: { readonly circuit: Circuit } | { readonly error: unknown } | undefined;

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly source: Source,
    private readonly at: number,
  ) {}

  get circuit(): Circuit {
    // Parts first, with a stack of its own: the limit on recursion can be raised past that of the call stack.
    const path = this.outcome ? [] : [{ hierarchy: this as Hierarchy, next: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const part = top.hierarchy.instances[top.next++]?.of;
      if (part instanceof Hierarchy && !part.outcome) path.push({ hierarchy: part, next: 0 });
      else if (!part) path.pop()?.hierarchy.flatten();
    }
    const outcome = this.outcome ?? this.flatten();
    if ('error' in outcome) throw outcome.error;
    return outcome.circuit;
  }

  count(gates: number, at: number): void {
    this.source.enforce('gates', (this.size += gates), 'the number of gates', at);
  }

  /** Returns the outputs of the instance. */
  add(of: Blueprint, name: string, inputs: readonly Net[], outputCount: number, at: number): Net[] {
    this.count(of.size + GATES_PER_INSTANCE + ((inputs.length + outputCount) >> 3), at);
    const outputs = Array.from({ length: outputCount }, () => this.builder.wire());
    this.instances.push({ of, name, inputs, outputs, at });
    return outputs;
  }

  /** The builder can be finished only once, so a failure is kept like a result. */
  private flatten(): NonNullable<Hierarchy['outcome']> {
    const { builder, source, instances } = this;
    this.instances = [];
    try {
      for (const { of, name, inputs, outputs, at } of instances) {
        const { circuit } = of;
        builder.line = source.lineOf(at);
        const nets = source.placing(at, () => builder.instance(circuit, name, inputs));
        nets.forEach((net, i) => builder.drive(outputs[i], net));
      }
      return (this.outcome = { circuit: source.placing(this.at, () => builder.build()) });
    } catch (error) {
      return (this.outcome = { error });
    }
  }
}
