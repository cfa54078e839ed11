import {
  Gate,
  type CellModel,
  type Circuit,
  type Dag,
  type GateKind,
  type IdealGate,
  type Input,
  type RegisterType,
  type Scope,
} from './circuit.js';
import { InputError, listText, type Location } from './errors.js';
import { IntList } from './int-list.js';
import { DEFAULT_LIMITS, enforce, type Limits } from './limits.js';
import { M, type Trit } from './trit.js';

/** A net of one builder. */
export type Net = number;

/** A forward reference, with one operand: its driver. It leaves no node in the circuit. */
const WIRE = 13;
const UNDRIVEN = -1;
const UNVISITED = -1;
const ON_PATH = -2;

interface PendingLocal {
  readonly name: string;
  readonly type: RegisterType;
  readonly initial: Trit | 'any';
  readonly net: Net;
  next?: Net;
}

/** Collects gates in any order, exactly as given: nothing is simplified, shared or dropped. */
export class CircuitBuilder {
  /** The source line and the scope of whatever is added next. */
  line = 0;
  scope = 0;
  cells: CellModel | undefined;
  readonly notes = new Set<string>();

  private readonly kinds = new IntList();
  private readonly starts = new IntList();
  private readonly operands = new IntList();
  private readonly lines = new IntList();
  private readonly scopeOf = new IntList();
  private readonly nets: (string | undefined)[] = [];
  private readonly ideals = new Map<Net, IdealGate>();
  private readonly scopes: Scope[];
  private readonly inputs: (Input & { net: Net })[] = [];
  private readonly locals = new Map<Net, PendingLocal>();
  private readonly outputs = new Map<string, Net>();
  private readonly registerNames = new Set<string>();

  constructor(
    private readonly name: string,
    file?: string,
    private readonly limits: Limits = DEFAULT_LIMITS,
  ) {
    this.scopes = [{ parent: -1, name: '', type: name, file }];
    this.starts.push(0);
  }

  get size(): number {
    return this.kinds.length;
  }

  /** Makes a scope below `parent`. Assign the result to `scope` to put gates in it. */
  addScope(
    name: string,
    type: string,
    file = this.scopes[this.scope].file,
    parent = this.scope,
    ports?: Scope['ports'],
  ): number {
    return this.scopes.push(ports ? { parent, name, type, file, ports } : { parent, name, type, file }) - 1;
  }

  input(name: string, type: RegisterType = 'simple', role?: Input['role']): Net {
    const net = this.register(name);
    this.inputs.push({ name, type, net, ...(role && { role }) });
    return net;
  }

  /** With `any`, the register starts from a further input that bears its name. */
  local(name: string, initial: Trit | 'any', type: RegisterType = 'simple'): Net {
    const net = this.register(name);
    this.locals.set(net, { name, type, initial, net });
    return net;
  }

  next(local: Net, value: Net): void {
    const register = this.locals.get(local);
    if (!register) throw new InputError(`${this.describe(local)} is no local register`, this.here());
    if (register.next !== undefined) throw new InputError(`'${register.name}' is driven twice`, this.here());
    register.next = value;
  }

  output(name: string, value: Net): void {
    if (this.outputs.has(name)) throw new InputError(`output '${name}' is declared twice`, this.here());
    this.outputs.set(name, value);
  }

  /** A net that can be read before {@link drive} gives it a value. */
  wire(name?: string): Net {
    return this.label(this.add(WIRE, [UNDRIVEN]), name);
  }

  isDriven(net: Net): boolean {
    return this.kinds.items[net] !== WIRE || this.operands.items[this.starts.items[net]] !== UNDRIVEN;
  }

  /** What a wire has been driven with, if the net is such a wire. */
  driverOf(net: Net): Net | undefined {
    return this.kinds.items[net] === WIRE && this.isDriven(net)
      ? this.operands.items[this.starts.items[net]]
      : undefined;
  }

  drive(wire: Net, value: Net): void {
    if (this.isDriven(wire)) {
      const first = this.lines.items[wire];
      const earlier = first && first !== this.line ? ` (first on line ${first})` : '';
      throw new InputError(`${this.describe(wire)} is driven twice${earlier}`, this.here());
    }
    this.operands.items[this.starts.items[wire]] = value;
    this.lines.items[wire] = this.line;
  }

  /** Each call makes a node of its own, so two Ms stand for two unrelated unknowns. */
  constant(value: Trit): Net {
    return this.add(value === M ? Gate.Meta : value ? Gate.One : Gate.Zero, []);
  }

  gate(kind: GateKind, operands: ArrayLike<Net>): Net {
    return this.add(kind, operands);
  }

  ideal(gate: IdealGate, operands: ArrayLike<Net>): Net {
    const net = this.add(Gate.Ideal, operands);
    this.ideals.set(net, gate);
    return net;
  }

  /** Names a net for reports. */
  label(net: Net, name: string | undefined): Net {
    this.nets[net] = name;
    return net;
  }

  /**
   * Copies the gates of `part`, with `sources` in place of what it reads from its inputs and locals.
   * With a name, the copy is an instance below the current scope. Returns the net of each node of `part`.
   */
  copyLogic(part: Circuit, sources: ArrayLike<Net>, instance?: string): Int32Array {
    const { dag, origins } = part;
    enforce(this.limits, 'gates', this.size + dag.kinds.length, 'the number of gates', this.here());
    const [outerScope, outerLine] = [this.scope, this.line];
    const top =
      instance === undefined ? this.scope : this.addScope(instance, part.name, origins.scopes[0].file);
    const base = this.scopes.length - 1;
    const scopeHere = (scope: number): number => (scope === 0 ? top : base + scope);
    const nets = new Int32Array(dag.kinds.length);
    nets.set(sources);
    for (let node = dag.sources; node < nets.length; node++) {
      for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) this.operands.push(nets[dag.operands[k]]);
      this.scope = scopeHere(origins.scope[node]);
      this.line = origins.line[node];
      nets[node] = this.label(this.add(dag.kinds[node], []), origins.net[node]);
    }
    [this.scope, this.line] = [outerScope, outerLine];
    for (const [node, gate] of dag.ideals) this.ideals.set(nets[node], gate);
    for (const scope of origins.scopes.slice(1))
      this.scopes.push({ ...scope, parent: scopeHere(scope.parent), ports: mapPorts(scope, nets) });
    if (instance !== undefined && part.locals.length === 0) {
      const ports = { inputs: Array.from(sources), outputs: part.outputs.map(({ node }) => nets[node]) };
      this.scopes[top] = { ...this.scopes[top], ports };
    }
    this.cells ??= part.cells;
    for (const note of part.notes) this.notes.add(note);
    return nets;
  }

  /**
   * An instance of `part`, given a net for each input but the `start` ones. Its locals join ours as
   * `name.local` after `path`, and its outputs are plain nets.
   */
  instance(part: Circuit, name: string, inputs: readonly Net[], path = ''): Net[] {
    let given = 0;
    const sources = part.inputs.map(({ role }) => (role === 'start' ? this.constant(0) : inputs[given++]));
    const locals = part.locals.map((local) =>
      this.local(
        `${path}${name}.${local.name}`,
        typeof local.initial === 'object' ? 'any' : local.initial,
        local.type,
      ),
    );
    const nets = this.copyLogic(part, [...sources, ...locals], name);
    part.locals.forEach((local, i) => this.next(locals[i], nets[local.next]));
    return part.outputs.map(({ node }) => nets[node]);
  }

  /** Refuses a loop, and an undriven net that reaches a register. */
  build(): Circuit {
    const locals = [...this.locals.values()];
    const inputs = [...this.inputs];
    const initials = locals.map(({ name, initial }) => {
      if (initial !== 'any') return initial;
      const net = this.label(this.add(Gate.Read, []), name);
      return { input: inputs.push({ name, type: 'simple', role: 'start', net }) - 1 };
    });
    const nexts = locals.map(({ name, net, next }) => {
      if (next === undefined)
        throw new InputError(`local '${name}' is undriven: it has no next value`, this.at(net));
      return next;
    });
    const sources = [...inputs, ...locals].map(({ net }) => net);
    const { order, nodeOf } = this.sort(sources, [...this.outputs.values(), ...nexts]);

    return {
      name: this.name,
      inputs: inputs.map(({ name, type, role }) => ({ name, type, ...(role && { role }) })),
      locals: locals.map(({ name, type }, i) => ({
        name,
        type,
        initial: initials[i],
        next: nodeOf[nexts[i]],
      })),
      outputs: Array.from(this.outputs, ([name, value]) => ({ name, node: nodeOf[value] })),
      dag: {
        sources: sources.length,
        ...this.arrange(order, nodeOf),
        ideals: new Map(Array.from(this.ideals, ([source, gate]) => [nodeOf[source], gate])),
      },
      origins: {
        scopes: this.scopes.map((scope) =>
          scope.ports ? { ...scope, ports: mapPorts(scope, nodeOf) } : scope,
        ),
        scope: gather(this.scopeOf.items, order),
        line: gather(this.lines.items, order),
        net: this.netNames(order, nodeOf),
      },
      ...(this.cells && { cells: this.cells }),
      notes: [...this.notes],
    };
  }

  /** The gates in their final order. A wire that is still there is undriven, and reaches no register. */
  private arrange(order: Int32Array, nodeOf: Int32Array): Pick<Dag, 'kinds' | 'starts' | 'operands'> {
    const [oldKinds, oldStarts, oldOperands] = [this.kinds.items, this.starts.items, this.operands.items];
    const kinds = new Uint8Array(order.length);
    const starts = new Int32Array(order.length + 1);
    // Every wire that left no node had one operand.
    const operands = new Int32Array(this.operands.length - (this.size - order.length));
    let count = 0;
    for (let node = 0; node < order.length; node++) {
      const source = order[node];
      const dead = oldKinds[source] === WIRE;
      kinds[node] = dead ? Gate.Meta : oldKinds[source];
      for (let k = oldStarts[source]; !dead && k < oldStarts[source + 1]; k++)
        operands[count++] = nodeOf[oldOperands[k]];
      starts[node + 1] = count;
    }
    return { kinds, starts, operands: count === operands.length ? operands : operands.slice(0, count) };
  }

  /** A node's own name, or else that of the first wire that it drives. */
  private netNames(order: Int32Array, nodeOf: Int32Array): (string | undefined)[] {
    const { nets } = this;
    const names = new Array<string | undefined>(order.length).fill(undefined);
    for (let source = 0; source < nets.length; source++) {
      const node = nodeOf[source];
      if (nets[source] !== undefined && (order[node] === source || names[node] === undefined))
        names[node] = nets[source];
    }
    return names;
  }

  /** Depth first, with a stack of its own, because circuits are deeper than the call stack. */
  private sort(sources: readonly Net[], roots: readonly Net[]): { order: Int32Array; nodeOf: Int32Array } {
    const [kinds, starts, operands] = [this.kinds.items, this.starts.items, this.operands.items];
    const nodeOf = new Int32Array(this.size).fill(UNVISITED);
    const cursor = starts.slice(0, this.size);
    const order = new IntList();
    const place = (net: Net): void => {
      nodeOf[net] = order.length;
      order.push(net);
    };
    sources.forEach(place);
    const path: Net[] = [];
    const visit = (root: Net, live: boolean): void => {
      if (nodeOf[root] === UNVISITED) path.push(root);
      while (path.length > 0) {
        const net = path[path.length - 1];
        nodeOf[net] = ON_PATH;
        if (cursor[net] < starts[net + 1]) {
          const operand = operands[cursor[net]++];
          if (operand === UNDRIVEN) {
            if (live)
              throw new InputError(
                `${this.describe(net)} is undriven: nothing gives it a value`,
                this.at(net),
              );
          } else if (nodeOf[operand] === ON_PATH) throw this.loopError(path.slice(path.indexOf(operand)));
          else if (nodeOf[operand] === UNVISITED) path.push(operand);
          continue;
        }
        path.pop();
        if (kinds[net] === WIRE && operands[starts[net]] !== UNDRIVEN)
          nodeOf[net] = nodeOf[operands[starts[net]]];
        else place(net);
      }
    };
    for (const root of roots) visit(root, true);
    for (let net = 0; net < nodeOf.length; net++) if (nodeOf[net] === UNVISITED) visit(net, false);
    return { order: order.toArray(), nodeOf };
  }

  private loopError(loop: readonly Net[]): InputError {
    const named = loop.filter((net) => this.nets[net] !== undefined).reverse();
    const names = [...new Set(named.map((net) => `'${this.nets[net]}'`))];
    const through = names.length > 0 ? ` through ${listText(names)}` : '';
    // The fault lies where the loop is closed, not in the parts that it passes through.
    const scopes = this.scopeOf.items;
    const outermost = [...named, ...loop].reduce((best, net) => (scopes[net] < scopes[best] ? net : best));
    return new InputError(`combinational loop${through}`, this.at(outermost));
  }

  private register(name: string): Net {
    if (this.registerNames.has(name)) throw new InputError(`'${name}' is declared twice`, this.here());
    this.registerNames.add(name);
    return this.label(this.add(Gate.Read, []), name);
  }

  private add(kind: number, operands: ArrayLike<Net>): Net {
    if (this.size >= this.limits.gates)
      enforce(this.limits, 'gates', this.size + 1, 'the number of gates', this.here());
    for (let k = 0; k < operands.length; k++) this.operands.push(operands[k]);
    this.starts.push(this.operands.length);
    this.lines.push(this.line);
    this.scopeOf.push(this.scope);
    this.nets.push(undefined);
    this.kinds.push(kind);
    return this.size - 1;
  }

  private describe(net: Net): string {
    return this.nets[net] === undefined ? 'a net' : `'${this.nets[net]}'`;
  }

  private at(net: Net): Location | undefined {
    return this.here(this.scopeOf.items[net], this.lines.items[net]);
  }

  private here(scope = this.scope, line = this.line): Location | undefined {
    const { file } = this.scopes[scope];
    return file === undefined ? undefined : { file, line: line || undefined };
  }
}

function gather(values: Int32Array, positions: Int32Array): Int32Array {
  const gathered = new Int32Array(positions.length);
  for (let k = 0; k < positions.length; k++) gathered[k] = values[positions[k]];
  return gathered;
}

function mapPorts({ ports }: Scope, to: Int32Array): Scope['ports'] {
  return (
    ports && { inputs: ports.inputs.map((net) => to[net]), outputs: ports.outputs.map((net) => to[net]) }
  );
}
