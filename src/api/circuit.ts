import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, type GateKind, type RegisterType } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import { DEFAULT_LIMITS, enforce } from '../model/limits.js';
import { bitNames } from '../model/ports.js';
import { parseWord, type Trit, type TritText } from '../model/trit.js';
import { designOf, type Design } from './design.js';

/** One net of the circuit that is being built. */
export interface Wire {
  readonly kind: 'wire';
}

/** Each call makes a gate exactly as it is written: nothing is simplified or shared. */
export interface Builder {
  input(name: string, type?: RegisterType): Wire;
  /** The bits `name[0]` and up, least significant first. */
  inputs(name: string, width: number, type?: RegisterType): Wire[];
  /** What a local register holds. `next` says what is written to it. */
  local(name: string, initial: TritText): Wire;
  next(local: Wire, value: Wire): void;
  /** A list of wires is a word, least significant first. */
  output(name: string, value: Wire | readonly Wire[]): void;
  constant(value: TritText): Wire;
  not(operand: Wire): Wire;
  and(...operands: Wire[]): Wire;
  or(...operands: Wire[]): Wire;
  xor(...operands: Wire[]): Wire;
}

function tritOf(text: TritText): Trit {
  const word = parseWord(String(text));
  if (word?.length !== 1) throw new InputError(`a value is '0', '1' or 'M', not '${text}'`);
  return word[0];
}

function named(name: string): string {
  if (typeof name !== 'string' || name === '') throw new InputError('a name is a string that is not empty');
  return name;
}

/** Builds a circuit from gates. The builder's methods need no `this`, so they can be destructured. */
export function circuit(name: string, describe: (builder: Builder) => void): Design {
  const builder = new CircuitBuilder(named(name));
  const nets = new Map<Wire, Net>();
  const wireOf = (net: Net): Wire => {
    const wire = Object.freeze({ kind: 'wire' } as const);
    nets.set(wire, net);
    return wire;
  };
  const netOf = (wire: Wire): Net => {
    const net = nets.get(wire);
    if (net === undefined) throw new InputError(`an operand is no wire of ${name}`);
    return net;
  };
  const gate =
    (kind: GateKind) =>
    (...operands: Wire[]): Wire => {
      if (operands.length === 0) throw new InputError('a gate needs at least one operand');
      return wireOf(builder.gate(kind, operands.map(netOf)));
    };
  const input: Builder['input'] = (port, type = 'simple') => {
    if (!['simple', 'mask0', 'mask1'].includes(type))
      throw new InputError(`a register is 'simple', 'mask0' or 'mask1', not '${type}'`);
    return wireOf(builder.input(named(port), type));
  };
  describe({
    input,
    inputs(port, width, type) {
      if (!Number.isInteger(width) || width < 1)
        throw new InputError(`the width of '${port}' must be at least 1`);
      enforce(DEFAULT_LIMITS, 'width', width, `the width of '${port}'`);
      return bitNames(named(port), [width]).map((bit) => input(bit, type));
    },
    local: (register, initial) => wireOf(builder.local(named(register), tritOf(initial))),
    next: (local, value) => builder.next(netOf(local), netOf(value)),
    output(port, value) {
      const wires = [value].flat();
      const names = Array.isArray(value) ? bitNames(named(port), [wires.length]) : [named(port)];
      names.forEach((bit, k) => builder.output(bit, netOf(wires[k])));
    },
    constant: (value) => wireOf(builder.constant(tritOf(value))),
    not: (operand) => gate(Gate.Not)(operand),
    and: gate(Gate.And),
    or: gate(Gate.Or),
    xor: gate(Gate.Xor),
  });
  return designOf(builder.build());
}
