import type { Net } from '../../model/builder.js';
import type { Circuit } from '../../model/circuit.js';
import { InputError, listText, plural, suggestion } from '../../model/errors.js';
import { enforce } from '../../model/limits.js';
import type { Library } from '../liberty/library.js';
import type { ReadOptions } from '../options.js';
import { finish } from './finish.js';
import { addLatch, lowerFlipFlop } from './flip-flops.js';
import { Gates } from './gates.js';
import { Instance, Pins, type Design } from './instance.js';
import { lowerLibraryCell } from './library-cell.js';
import {
  FIRST_NET,
  bitName,
  type Cell,
  type Module,
  type Netlist,
  type Port,
  type Signal,
} from './netlist.js';
import { BEHAVIOURAL, STRUCTURAL } from './operators.js';
import { isInitial, lowerProcess } from './process.js';

const LATCH = /^\$(a?dlatch|dlatchsr|sr|_DLATCH\w+|_SR_\w+)$/;
/** Cells that observe a design or describe it, and drive nothing. */
const INERT = /^\$(scopeinfo|print|check|assert|assume|cover|live|fair|specify[23]|specrule)$/;
const LOWERING_NOTE =
  'The design has behavioural code (always blocks, arithmetic, comparisons or shifts), which has no gates of ' +
  'its own. The verdict is about one lowering to gates; a synthesis tool may choose another.';

/** A port's bits by rising index, as words are ordered everywhere else. */
function portBits(port: Port): { name: string; bit: number }[] {
  const bits = port.bits.map((bit, position) => ({ name: bitName(port, position), bit }));
  return port.ascending ? bits.reverse() : bits;
}

class Flattener {
  private readonly design: Design;
  /** Cells that nothing defines. The directions of their pins are unknown too. */
  private readonly strangers: { instance: Instance; cell: Cell; nets: Net[] }[] = [];
  private readonly sizes = new Map<Module, number>();

  constructor(
    private readonly netlist: Netlist,
    private readonly library: Library,
    private readonly gates: Gates,
  ) {
    this.design = { gates, flipFlops: [], supplies: new Set(), awaited: [] };
  }

  circuit(top: Module): Circuit {
    const { gates } = this;
    const { builder } = gates;
    enforce(
      gates.options.limits,
      'gates',
      this.measure(top, 0),
      'the number of gates',
      top.attributes.location,
    );
    const root = new Instance(this.design, top, '', 0, gates.location);
    const bits = (direction: string): { name: string; bit: number }[] =>
      top.ports.filter((port) => port.direction === direction).flatMap(portBits);
    root.moveTo(top.attributes.location);
    for (const { name, bit } of bits('input')) root.drive(bit, builder.input(name));
    this.lower(root);
    root.moveTo(top.attributes.location);
    for (const { name, bit } of bits('output')) builder.output(name, root.read(bit));
    for (const { name, bit } of bits('inout')) {
      if (builder.isDriven(root.read(bit))) builder.output(name, root.read(bit));
      else root.drive(bit, builder.input(name));
    }
    this.closeOpenWires();
    const circuit = finish(this.design);
    if (this.strangers.length > 0) {
      const types = [...new Set(this.strangers.map(({ cell }) => `'${cell.type}'`))];
      gates.options.warn(
        `dropped ${plural(this.strangers.length, 'unknown cell')} driving no logic: ${listText(types)}`,
      );
    }
    return circuit;
  }

  private definition(type: string): Module | undefined {
    const module = this.netlist.get(type);
    return module?.attributes.blackbox ? undefined : module;
  }

  /** The cells below a module, counted before any is made: a few lines of hierarchy can hold billions. */
  private measure(module: Module, depth: number): number {
    const { location } = module.attributes;
    let size = this.sizes.get(module);
    if (size === -1)
      throw new InputError(`module '${module.name}' instantiates itself without end`, location);
    if (size !== undefined) return size;
    enforce(this.gates.options.limits, 'recursion', depth, 'the depth of the hierarchy', location);
    this.sizes.set(module, -1);
    size = module.cells.length;
    for (const { type } of module.cells) {
      const child = this.definition(type);
      if (child) size += this.measure(child, depth + 1);
    }
    this.sizes.set(module, size);
    return size;
  }

  /** The order has no bearing on behaviour. It lets constants be known before the logic that reads them. */
  private lower(instance: Instance): void {
    const { assignments, cells, processes } = instance.module;
    const assign = (constants: boolean): void => {
      for (const { target, value, location } of assignments)
        target.forEach((bit, i) => {
          if (value[i] < FIRST_NET !== constants) return;
          instance.moveTo(location);
          instance.drive(bit, instance.read(value[i]));
        });
    };
    assign(true);
    const others = cells.filter((cell) => this.netlist.has(cell.type) || !this.lowerBuiltIn(instance, cell));
    assign(false);
    for (const process of processes.filter(isInitial)) lowerProcess(instance, process);
    for (const process of processes.filter((other) => !isInitial(other))) {
      this.gates.builder.notes.add(LOWERING_NOTE);
      lowerProcess(instance, process);
    }
    for (const cell of others) {
      instance.moveTo(cell.location);
      const [module, definition] = [this.definition(cell.type), this.library.get(cell.type)];
      if (module) this.instantiate(instance, cell, module);
      else if (definition) lowerLibraryCell(instance, cell, definition);
      else {
        const nets = [...cell.pins.values()]
          .flat()
          .filter((bit) => bit >= FIRST_NET)
          .map((bit) => instance.read(bit));
        this.strangers.push({ instance, cell, nets });
      }
    }
  }

  /** Returns false if the cell is not one of Yosys's own. */
  private lowerBuiltIn(instance: Instance, cell: Cell): boolean {
    const { gates } = this;
    const { type } = cell;
    if (type[0] !== '$') return false;
    instance.moveTo(cell.location);
    const owner = cell.primitive ?? cell;
    if (owner.name) gates.builder.scope = gates.builder.addScope(owner.name, owner.type);
    const pins = new Pins(instance, cell);
    const operator = STRUCTURAL[type] ?? BEHAVIOURAL[type];
    if (operator) {
      const size = gates.builder.size;
      const result = operator(gates, pins);
      const outputs = pins.signal('Y');
      const varies = gates.builder.size > size && result.some((net) => gates.valueOf(net) === undefined);
      if (varies && type in BEHAVIOURAL) gates.builder.notes.add(LOWERING_NOTE);
      outputs.forEach((bit, i) => instance.drive(bit, result[i] ?? gates.constant(0)));
    } else if (LATCH.test(type)) for (const bit of pins.signal('Q')) addLatch(instance, bit);
    else if (type.startsWith('$mem'))
      throw gates.error("memory cells are not read: run Yosys's memory_map first");
    else return INERT.test(type) || lowerFlipFlop(instance, cell, pins);
    return true;
  }

  private instantiate(parent: Instance, cell: Cell, module: Module): void {
    const { gates } = this;
    const path = parent.prefix + (cell.name || module.name);
    const ports = new Map(module.ports.map((port) => [port.name, port]));
    const links: { port: Port; signal: Signal }[] = [];
    const title = `'${path}' (${module.name})`;
    if (cell.parameters.size > 0)
      throw gates.error(`the parameters of ${title} have not been applied: run Yosys's hierarchy first`);
    for (const [pin, signal] of cell.pins) {
      const port = ports.get(pin);
      if (!port && /^\$\d+$/.test(pin))
        throw gates.error(`port mismatch: ${title} has only ${plural(ports.size, 'port')}`);
      if (!port) throw gates.error(`${title} has no port '${pin}'${suggestion(pin, ports.keys())}`);
      if (signal.length === 0) continue;
      const width = port.bits.length;
      if (signal.length !== width && !(port.direction === 'input' && parent.isPlainNumber(signal, width)))
        throw gates.error(
          `width mismatch: port '${pin}' of ${title} has ${plural(width, 'bit')}, but is given ${signal.length}`,
        );
      links.push({ port, signal });
    }
    const home = module.attributes.location ?? gates.location;
    const child = new Instance(
      this.design,
      module,
      `${path}.`,
      gates.builder.addScope(cell.name, module.name, home.file),
      home,
    );
    const connect = (direction: string, link: (inner: number, outer: number) => void): void => {
      for (const { port, signal } of links)
        if (port.direction === direction) port.bits.forEach((inner, i) => link(inner, signal[i] ?? 0));
    };
    connect('inout', (inner, outer) => child.share(inner, parent.read(outer)));
    connect('input', (inner, outer) => child.drive(inner, parent.read(outer)));
    this.lower(child);
    parent.moveTo(cell.location);
    connect('output', (inner, outer) => parent.drive(outer, child.read(inner)));
  }

  /** A wire that nothing known drives belongs to an unknown cell that touches it, or else floats. */
  private closeOpenWires(): void {
    const { gates } = this;
    for (const { instance, cell, nets } of this.strangers) {
      const open = nets.filter((net) => !gates.builder.isDriven(net));
      if (open.length === 0) continue;
      const what = `'${cell.type}'${cell.name && ` (instance '${instance.prefix}${cell.name}')`}`;
      const advice =
        cell.type[0] === '$'
          ? "run Yosys's techmap first"
          : 'give the Verilog or Liberty file that defines it';
      instance.moveTo(cell.location);
      for (const net of new Set(open))
        gates.builder.drive(net, gates.gap('unknown', `the unknown cell ${what} drives logic: ${advice}`));
    }
    for (const { net, instance, bit, location } of this.design.awaited) {
      if (gates.builder.isDriven(net)) continue;
      instance.moveTo(location);
      const [name, initial] = [instance.nameOf(bit), instance.initial.get(bit)];
      const message = `${name === undefined ? 'a net' : `'${name}'`} is undriven, and is read as M`;
      gates.builder.drive(net, initial === undefined ? gates.gap('warn', message) : gates.constant(initial));
    }
  }
}

/** The circuit of `top`, with its hierarchy kept as scopes. `file` stands in where a module names no source. */
export function flatten(
  netlist: Netlist,
  top: Module,
  library: Library,
  options: ReadOptions,
  file: string,
): Circuit {
  const gates = new Gates(top.name, top.attributes.location?.file ?? file, options);
  return new Flattener(netlist, library, gates).circuit(top);
}
