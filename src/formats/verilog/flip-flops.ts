import type { Net } from '../../model/builder.js';
import type { Gates } from './gates.js';
import type { FlipFlop, Instance, Pins } from './instance.js';
import type { Cell } from './netlist.js';

/** While `active` holds, a flip-flop shows and keeps `value`, whatever the clock does. */
export interface Override {
  readonly active: Net;
  readonly value: Net;
}

/** Applies asynchronous resets, the most urgent of which comes first. A reset to a constant is one gate. */
export function overridden(gates: Gates, net: Net, overrides: readonly Override[]): Net {
  if (overrides.some(({ active }) => gates.valueOf(active) !== 0))
    gates.builder.notes.add(
      'Asynchronous sets and resets are held for whole cycles: each forces both the output and the next ' +
        'state of its flip-flop. Their timing against the clock is not modelled.',
    );
  return overrides.reduceRight((rest, { active, value }) => {
    const constant = gates.valueOf(value);
    if (constant === undefined) return gates.mux(active, rest, value);
    return constant ? gates.or([rest, active]) : gates.and([rest, gates.not(active)]);
  }, net);
}

/** A local register, named after the bit that shows its state, or else `otherwise`. */
export function addRegister(
  instance: Instance,
  bit: number | undefined,
  otherwise: string,
  timing: Pick<FlipFlop, 'clock' | 'rising' | 'temporary'>,
): Net {
  const { gates, flipFlops } = instance.design;
  const name =
    (bit === undefined ? undefined : instance.nameOf(bit)) ??
    instance.prefix + (otherwise || `$ff${flipFlops.length}`);
  flipFlops.push({ ...timing, name, location: gates.location });
  return gates.builder.local(name, (bit === undefined ? undefined : instance.initial.get(bit)) ?? 'any');
}

/** Drives `bit` from a new flip-flop. `next` works out its data from what it shows. */
export function addFlipFlop(
  instance: Instance,
  bit: number,
  timing: Pick<FlipFlop, 'clock' | 'rising' | 'temporary'>,
  overrides: readonly Override[],
  next: (shown: Net) => Net,
): void {
  const { gates } = instance;
  // The bit is driven first, so that a second driver is reported as such and not as a clash of names.
  const shown = gates.builder.wire();
  instance.drive(bit, shown);
  const state = addRegister(instance, bit, '', timing);
  gates.builder.drive(shown, overridden(gates, state, overrides));
  gates.builder.next(state, overridden(gates, next(shown), overrides));
}

type Control = 'CLK' | 'EN' | 'SRST' | 'ARST' | 'ALOAD' | 'SET' | 'CLR';

/** The controls of each word-level flip-flop, in the order in which a one-bit cell's name gives their polarity. */
const CONTROLS: Readonly<Record<string, readonly Control[]>> = {
  dff: ['CLK'],
  dffe: ['CLK', 'EN'],
  adff: ['CLK', 'ARST'],
  adffe: ['CLK', 'ARST', 'EN'],
  sdff: ['CLK', 'SRST'],
  sdffe: ['CLK', 'SRST', 'EN'],
  sdffce: ['CLK', 'SRST', 'EN'],
  aldff: ['CLK', 'ALOAD'],
  aldffe: ['CLK', 'ALOAD', 'EN'],
  dffsr: ['CLK', 'SET', 'CLR'],
  dffsre: ['CLK', 'SET', 'CLR', 'EN'],
};
const SHORT_PINS = { CLK: 'C', EN: 'E', SRST: 'R', ARST: 'R', ALOAD: 'L', SET: 'S', CLR: 'R' };

/** Lowers a cell such as `$adffe` or `$_DFFE_PN0P_`. Returns false if the cell is no flip-flop. */
export function lowerFlipFlop(instance: Instance, { type }: Cell, pins: Pins): boolean {
  const [, family, code] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(type) ?? [];
  const short = family !== undefined;
  const kind = short
    ? (/^DFFE?$/.test(family) && /\d/.test(code) ? 'a' : '') + family.toLowerCase()
    : type.slice(1);
  if (type[0] !== '$' || !Object.hasOwn(CONTROLS, kind)) return false;

  const { gates } = instance;
  const controls = CONTROLS[kind];
  const outputs = pins.signal('Q', short ? 1 : undefined);
  const pin = (control: Control): string => (short ? SHORT_PINS[control] : control);
  const positive = (control: Control): boolean =>
    short
      ? code.replace(/\d/, '')[controls.indexOf(control)] === 'P'
      : pins.parameter(`${control}_POLARITY`).includes(1);
  const active = (control: Control, i: number): Net => {
    const wide = control === 'SET' || control === 'CLR';
    const net = instance.read(pins.signal(pin(control), wide ? outputs.length : 1)[wide ? i : 0]);
    return positive(control) ? net : gates.not(net);
  };
  const resetValue = (control: Control, i: number): Net =>
    instance.read(short ? Number(code.includes('1')) : (pins.parameter(`${control}_VALUE`)[i] ?? 0));

  const timing = { clock: pins.bit(pin('CLK')), rising: positive('CLK'), temporary: false };
  const data = pins.word('D', outputs.length);
  const loads = controls.includes('ALOAD') ? pins.word('AD', outputs.length) : [];
  outputs.forEach((bit, i) => {
    const overrides: Override[] = [];
    const override = (control: Control, value: () => Net): void => {
      if (controls.includes(control)) overrides.push({ active: active(control, i), value: value() });
    };
    override('ARST', () => resetValue('ARST', i));
    override('ALOAD', () => loads[i]);
    override('CLR', () => gates.constant(0));
    override('SET', () => gates.constant(1));
    addFlipFlop(instance, bit, timing, overrides, (shown) => {
      const reset = (net: Net): Net =>
        controls.includes('SRST') ? gates.mux(active('SRST', i), net, resetValue('SRST', i)) : net;
      const enable = (net: Net): Net =>
        controls.includes('EN') ? gates.mux(active('EN', i), shown, net) : net;
      return kind === 'sdffce' ? enable(reset(data[i])) : reset(enable(data[i]));
    });
  });
  return true;
}

/** Drives a bit that a latch holds. Reading it is refused. */
export function addLatch(instance: Instance, bit: number): void {
  const name = instance.nameOf(bit);
  const message = `${name === undefined ? 'this' : `'${name}'`} is a latch, which the model cannot express`;
  instance.drive(bit, instance.gates.gap('refuse', message));
}
