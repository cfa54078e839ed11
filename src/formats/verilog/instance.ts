import type { Net } from '../../model/builder.js';
import type { Location } from '../../model/errors.js';
import type { Bit } from '../../model/trit.js';
import type { Gates } from './gates.js';
import { FIRST_NET, FLOATING, type Cell, type Module, type Signal } from './netlist.js';

export interface FlipFlop {
  readonly name: string;
  readonly clock: Net;
  readonly rising: boolean;
  /** Set for a variable that a clocked block assigns with `=`. It is a register only if its old value is read. */
  readonly temporary: boolean;
  readonly location: Location;
}

/** What all instances of a design add to. */
export interface Design {
  readonly gates: Gates;
  /** In the order of the circuit's locals. */
  readonly flipFlops: FlipFlop[];
  /** The nets at power and ground pins. */
  readonly supplies: Set<Net>;
  /** Wires that were read before anything drove them. */
  readonly awaited: { net: Net; instance: Instance; bit: number; location: Location }[];
}

const UNMADE = -1;

/** One copy of a module in the flattened design: the net of each of its bits. */
export class Instance {
  readonly gates: Gates;
  readonly initial: Map<number, Bit>;
  private readonly nets: Int32Array;
  /** A scope has one file, so gates from an included file get a nameless scope below ours. */
  private readonly scopes: Map<string, number>;

  constructor(
    readonly design: Design,
    readonly module: Module,
    /** The path of instance names, each followed by a dot. */
    readonly prefix: string,
    private readonly scope: number,
    private readonly home: Location,
  ) {
    this.gates = design.gates;
    this.initial = new Map(module.initial);
    this.nets = new Int32Array(module.names.length).fill(UNMADE);
    this.scopes = new Map([[home.file, scope]]);
  }

  /** Says where the gates that follow come from. */
  moveTo(location: Location = { file: this.home.file }): void {
    const { builder } = this.gates;
    let scope = this.scopes.get(location.file);
    if (scope === undefined) {
      scope = builder.addScope('', this.module.name, location.file, this.scope);
      this.scopes.set(location.file, scope);
    }
    builder.scope = scope;
    builder.line = location.line ?? 0;
    this.gates.location = location;
  }

  nameOf(bit: number): string | undefined {
    const name = this.module.names[bit];
    return name === undefined ? undefined : this.prefix + name;
  }

  read(bit: number): Net {
    if (bit === 0 || bit === 1) return this.gates.constant(bit);
    if (bit < FIRST_NET)
      return this.gates.gap('warn', `the constant ${bit === FLOATING ? 'z' : 'x'} is read as M`);
    if (this.nets[bit] === UNMADE)
      this.design.awaited.push({ net: this.wire(bit), instance: this, bit, location: this.gates.location });
    return this.nets[bit];
  }

  drive(bit: number, value: Net): void {
    if (bit < FIRST_NET) throw this.gates.error('a net is driven twice: it is also tied to a constant');
    this.gates.builder.drive(this.wire(bit), value);
  }

  /** Whether a signal is a number without a size, such as the 1 in `.enable(1)`, that fits in `width` bits. */
  isPlainNumber(signal: Signal, width: number): boolean {
    const values =
      signal.length === 32 ? signal.map((bit) => this.gates.valueOf(this.read(bit))) : [undefined];
    return !values.includes(undefined) && !values.slice(Math.min(width, 31)).includes(1);
  }

  /** Makes a bit the very wire that is outside an `inout` port, so that either side can drive it. */
  share(bit: number, wire: Net): void {
    if (bit >= FIRST_NET && this.nets[bit] === UNMADE) this.nets[bit] = wire;
    else this.drive(bit, wire);
  }

  private wire(bit: number): Net {
    if (this.nets[bit] === UNMADE) this.nets[bit] = this.gates.builder.wire(this.nameOf(bit));
    return this.nets[bit];
  }
}

/** The pins and parameters of one of Yosys's own cells. A JSON file can hold anything, so each use is checked. */
export class Pins {
  constructor(
    private readonly instance: Instance,
    private readonly cell: Cell,
  ) {}

  signal(pin: string, width?: number): Signal {
    const signal = this.cell.pins.get(pin);
    const { gates } = this.instance;
    if (!signal) throw gates.error(`a '${this.cell.type}' cell lacks its pin ${pin}`);
    if (width !== undefined && signal.length !== width)
      throw gates.error(
        `width mismatch: pin ${pin} of a '${this.cell.type}' cell has ${signal.length} bits, not ${width}`,
      );
    return signal;
  }

  word(pin: string, width?: number): Net[] {
    return this.signal(pin, width).map((bit) => this.instance.read(bit));
  }

  bit(pin: string): Net {
    return this.word(pin, 1)[0];
  }

  parameter(name: string): Signal {
    const value = this.cell.parameters.get(name);
    if (!value) throw this.instance.gates.error(`a '${this.cell.type}' cell lacks its parameter ${name}`);
    return value;
  }

  flag(name: string): boolean {
    return this.cell.parameters.get(name)?.includes(1) ?? false;
  }
}
