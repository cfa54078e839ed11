import type { Net } from '../../model/builder.js';
import { InputError, suggestion } from '../../model/errors.js';
import { enforce } from '../../model/limits.js';
import { substituted } from '../liberty/formula.js';
import type { LibraryCell, Storage } from '../liberty/library.js';
import type { Attribute } from '../liberty/syntax.js';
import { addRegister, overridden } from './flip-flops.js';
import type { Instance } from './instance.js';
import type { Cell } from './netlist.js';

/** One instance of a Liberty cell. */
class LibraryInstance {
  /** The nets of the pins and state variables that functions have read so far. */
  private readonly nets = new Map<string, Net>();
  private readonly title: string;

  constructor(
    private readonly instance: Instance,
    private readonly cell: Cell,
    private readonly definition: LibraryCell,
  ) {
    this.title = `'${instance.prefix}${cell.name}' (${cell.type})`;
  }

  lower(): void {
    const { instance, definition } = this;
    const { gates, supplies } = instance.design;
    this.checkPins();
    const flipFlops = definition.unsupported ? [] : definition.flipFlops;
    for (const name of flipFlops.flatMap(({ variables }) => variables))
      this.nets.set(name, gates.builder.wire());
    const outputs = [];
    for (const [name, signal] of this.cell.pins) {
      const kind = definition.pins.get(name)?.kind;
      for (const bit of signal) {
        if (kind === 'tri-state')
          throw gates.error(`${this.title} is a tri-state driver, which the model cannot express`);
        if (kind === 'output') outputs.push({ name, bit });
        else if (kind !== 'input') supplies.add(instance.read(bit));
      }
    }
    const refusal = `${this.title} is ${definition.unsupported}, which the model cannot express`;
    for (const { name, bit } of outputs)
      instance.drive(bit, definition.unsupported ? gates.gap('refuse', refusal) : this.read(name));
    flipFlops.forEach((storage, k) => this.flipFlop(storage, flipFlops.length > 1 ? `.${k}` : ''));
  }

  private checkPins(): void {
    const { gates } = this.instance;
    const { pins, unsupported } = this.definition;
    for (const [name, signal] of this.cell.pins) {
      if (/^\$\d+$/.test(name))
        throw gates.error(
          `${this.title} is connected by position, but Liberty gives pins no order: connect them by name`,
        );
      if (!pins.has(name) && !isSupplyName(name))
        throw gates.error(`${this.title} has no pin '${name}'${suggestion(name, pins.keys())}`);
      if (signal.length > 1 && !unsupported && !this.instance.isPlainNumber(signal, 1))
        throw gates.error(
          `width mismatch: pin '${name}' of ${this.title} has 1 bit, but is given ${signal.length}`,
        );
    }
  }

  private read(name: string, user?: Attribute): Net {
    const { gates } = this.instance;
    let net = this.nets.get(name);
    if (net !== undefined) return net;
    const pin = this.definition.pins.get(name);
    const bit = this.cell.pins.get(name)?.at(0);
    if (!pin)
      throw new InputError(
        `cell '${this.cell.type}' has no pin '${name}', which this function reads`,
        user?.location,
      );
    if (pin.kind === 'output' || pin.kind === 'internal')
      net = pin.function
        ? this.evaluate(pin.function)
        : gates.gap('refuse', `the library gives no function for pin '${name}' of ${this.title}`);
    else if (bit !== undefined) net = this.instance.read(bit);
    else net = gates.gap('warn', `pin '${name}' of ${this.title} is not connected, and is read as M`);
    this.nets.set(name, net);
    return net;
  }

  /** A function over inputs and state alone, so that an ideal cell is the closure of the whole of it. */
  private inlined({ text, location }: Attribute, depth: number): string {
    const { pins } = this.definition;
    const { limits } = this.instance.gates.options;
    if (depth > pins.size)
      throw new InputError(`the functions of cell '${this.cell.type}' form a loop`, location);
    enforce(limits, 'nesting', depth, 'the nesting of functions', location);
    let length = text.length;
    return substituted(text, (variable) => {
      const pin = pins.get(variable);
      if (!pin || !('function' in pin) || !pin.function) return undefined;
      const inner = this.inlined(pin.function, depth + 1);
      enforce(limits, 'width', (length += inner.length), 'the length of this function', location);
      return inner;
    });
  }

  private evaluate(attribute: Attribute): Net {
    const { gates } = this.instance;
    const formula = gates.formula(this.inlined(attribute, 0), attribute.location);
    return gates.cell(
      formula,
      formula.variables.map((name) => this.read(name, attribute)),
    );
  }

  private flipFlop({ variables, attributes, location }: Storage, suffix: string): void {
    const { instance } = this;
    const { gates } = instance;
    const optional = (key: string): Net | undefined => {
      const attribute = attributes.get(key);
      return attribute && this.evaluate(attribute);
    };
    const [clock, data] = [optional('clocked_on'), optional('next_state')];
    if (clock === undefined || data === undefined || variables.length === 0 || variables.length > 2)
      throw new InputError("an 'ff' group needs two variables, clocked_on and next_state", location);
    const [clear, preset] = [optional('clear') ?? gates.constant(0), optional('preset') ?? gates.constant(0)];

    /** `both` names the attribute that gives the value while clear and preset are active together. */
    const forced = (net: Net, toZero: Net, toOne: Net, both: string): Net => {
      const overrides = [
        { active: toZero, value: gates.constant(0) },
        { active: toOne, value: gates.constant(1) },
      ];
      const winner = attributes.get(both)?.text;
      const value = overridden(gates, net, winner === 'H' ? overrides.reverse() : overrides);
      if (winner === 'H' || winner === 'L') return value;
      const clash = gates.gap(
        'warn',
        `${this.title} is read as M while both its clear and its preset are active`,
      );
      return gates.or([value, gates.and([toZero, toOne, clash])]);
    };

    const shown = [...this.definition.pins].find(
      ([, pin]) => pin.kind === 'output' && pin.function?.text.replace(/[()\s]/g, '') === variables[0],
    );
    const bit = shown && this.cell.pins.get(shown[0])?.at(0);
    const state = addRegister(instance, bit, this.cell.name + suffix, {
      clock,
      rising: true,
      temporary: false,
    });
    gates.builder.next(state, forced(data, clear, preset, 'clear_preset_var1'));
    gates.builder.drive(this.read(variables[0]), forced(state, clear, preset, 'clear_preset_var1'));
    if (variables.length > 1)
      gates.builder.drive(
        this.read(variables[1]),
        forced(gates.not(state), preset, clear, 'clear_preset_var2'),
      );
  }
}

/** The usual names of supplies. Libraries without `pg_pin` groups do not list these pins. */
export const isSupplyName = (name: string): boolean =>
  /^([ad]?v(dd|ss|cc|ee)\w{0,4}|v?gnd|vpwr|v[np][bw]|vbb|vpp)$/i.test(name);

export function lowerLibraryCell(instance: Instance, cell: Cell, definition: LibraryCell): void {
  const { builder, options } = instance.gates;
  builder.cells = options.cells;
  builder.scope = builder.addScope(cell.name, cell.type);
  new LibraryInstance(instance, cell, definition).lower();
}
