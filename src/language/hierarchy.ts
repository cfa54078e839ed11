import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, operandsOf, type Circuit, type GateKind, type Input } from '../model/circuit.js';
import type { Source } from './source.js';

/** A circuit whose size and inputs are known before its gates are laid out. */
export interface Blueprint {
  /** In gates, with an allowance for each instance within. */
  readonly size: number;
  readonly inputs: readonly Input[];
  readonly clocked: boolean;
  readonly circuit: Circuit;
}

interface Instance {
  readonly of: Blueprint;
  readonly name: string;
  readonly line: number;
  readonly inputCount: number;
  readonly outputCount: number;
}

/** An instance at one place of the whole. */
interface Placement {
  readonly instance: Instance;
  readonly parent: number;
  /** The instance names down to its parent, each followed by a dot. */
  readonly path: string;
  /** A net for each input but the `start` ones, and a wire for each output. */
  readonly ports: { readonly inputs: Net[]; readonly outputs: Net[] };
}

/**
 * A definition's own gates, its shell, and the instances among them. The whole is laid out from the top, and
 * only when it is asked for: so its size is known first, and no gate is copied twice however deep it lies.
 *
 * In the shell, each output of an instance is a `Read` node that is no source. One further gate, the last
 * output, has the pins of all instances as its operands.
 */
export class Hierarchy implements Blueprint {
  size = 0;
  clocked = false;
  readonly inputs: Input[] = [];
  private readonly instances: Instance[] = [];
  private pins: Net[] = [];
  private shell!: Circuit;
  private whole: Circuit | undefined;

  constructor(
    private readonly source: Source,
    private readonly at: number,
  ) {}

  get circuit(): Circuit {
    return (this.whole ??= this.source.placing(this.at, () => this.flatten()));
  }

  count(gates: number, at: number): void {
    this.source.enforce('gates', (this.size += gates), 'the number of gates', at);
  }

  /** Adds an instance to the shell in `builder`, and returns its outputs. */
  add(builder: CircuitBuilder, of: Blueprint, name: string, inputs: Net[], outputCount: number): Net[] {
    this.clocked ||= of.clocked;
    this.instances.push({ of, name, line: builder.line, inputCount: inputs.length, outputCount });
    const outputs: Net[] = [];
    while (outputs.length < outputCount) outputs.push(builder.gate(Gate.Read, []));
    for (const net of inputs) this.pins.push(net);
    for (const net of outputs) this.pins.push(net);
    return outputs;
  }

  /** Builds the shell, which refuses an undriven net and any loop that passes through no instance. */
  close(builder: CircuitBuilder): void {
    if (this.instances.length > 0) builder.output('', builder.gate(Gate.And, this.pins));
    this.pins = [];
    this.shell = this.source.placing(this.at, () => builder.build());
    this.clocked ||= this.shell.locals.length > 0;
    if (this.instances.length === 0) this.whole = this.shell;
  }

  private flatten(): Circuit {
    const { shell, source } = this;
    const builder = new CircuitBuilder(shell.name, source.file, source.limits);
    const inputs = shell.inputs.map(({ name, type }, node) => {
      builder.line = shell.origins.line[node];
      return builder.input(name, type);
    });
    const waiting: Placement[] = [];
    this.copyShell(builder, inputs, '', waiting).forEach((net, i) =>
      builder.output(shell.outputs[i].name, net),
    );
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { instance, parent, path, ports } = next;
      const { of, name } = instance;
      let outputs: Net[];
      builder.scope = parent;
      if (of instanceof Hierarchy) {
        const { file } = of.source;
        builder.scope = builder.addScope(name, of.shell.name, file, parent, of.clocked ? undefined : ports);
        outputs = of.copyShell(builder, ports.inputs, of.clocked ? `${path}${name}.` : '', waiting);
      } else outputs = builder.instance(of.circuit, name, ports.inputs, path);
      builder.line = instance.line;
      for (let i = 0; i < outputs.length; i++) builder.drive(ports.outputs[i], outputs[i]);
    }
    return builder.build();
  }

  /** Copies the shell into the current scope, leaves its instances in `waiting`, and returns its outputs. */
  private copyShell(builder: CircuitBuilder, inputs: Net[], path: string, waiting: Placement[]): Net[] {
    const { dag, origins, locals, outputs } = this.shell;
    const nets = inputs.slice();
    for (const { name, initial, type } of locals) {
      builder.line = origins.line[nets.length];
      nets.push(builder.local(path + name, typeof initial === 'object' ? 'any' : initial, type));
    }
    const probe = this.instances.length > 0 ? outputs[outputs.length - 1].node : -1;
    for (let node = dag.sources; node < dag.kinds.length; node++) {
      const kind = dag.kinds[node] as GateKind;
      const operands: Net[] = [];
      if (node !== probe)
        for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) operands.push(nets[dag.operands[k]]);
      const ideal = kind === Gate.Ideal ? dag.ideals.get(node) : undefined;
      builder.line = origins.line[node];
      if (node === probe) nets.push(-1);
      else if (kind === Gate.Read) nets.push(builder.wire(origins.net[node]));
      else {
        const net = ideal ? builder.ideal(ideal, operands) : builder.gate(kind, operands);
        nets.push(builder.label(net, origins.net[node]));
      }
    }
    locals.forEach(({ next }, k) => builder.next(nets[inputs.length + k], nets[next]));
    if (probe < 0) return outputs.map(({ node }) => nets[node]);

    // Backwards, so that the instances come off the stack in the order of the text.
    const pins = operandsOf(dag, probe);
    let end = pins.length;
    const take = (count: number): Net[] => {
      const taken = new Array<Net>(count);
      while (count > 0) taken[--count] = nets[pins[--end]];
      return taken;
    };
    for (let k = this.instances.length - 1; k >= 0; k--) {
      const instance = this.instances[k];
      const ports = { outputs: take(instance.outputCount), inputs: take(instance.inputCount) };
      waiting.push({ instance, parent: builder.scope, path, ports });
    }
    return outputs.slice(0, -1).map(({ node }) => nets[node]);
  }
}
