import type { Net } from '../../model/builder.js';
import { Gate, type GateKind } from '../../model/circuit.js';
import type { Gates } from './gates.js';
import type { Pins } from './instance.js';
import { FLOATING } from './netlist.js';
import * as words from './words.js';
import type { Word } from './words.js';

/** Yields the output Y of one of Yosys's combinational cells. Bits that it leaves out at the top are 0. */
type Operator = (gates: Gates, pins: Pins) => Word;

const outputWidth = (pins: Pins): number => pins.signal('Y').length;
const bothSigned = (pins: Pins): boolean => pins.flag('A_SIGNED') && pins.flag('B_SIGNED');

const first = (gates: Gates, pins: Pins, width = outputWidth(pins)): Word =>
  words.resize(gates, pins.word('A'), width, pins.flag('A_SIGNED'));

const pair = (gates: Gates, pins: Pins, width = outputWidth(pins)): [Word, Word] => [
  words.resize(gates, pins.word('A'), width, bothSigned(pins)),
  words.resize(gates, pins.word('B'), width, bothSigned(pins)),
];

/** Both operands, wide enough that neither loses a bit. */
const wholePair = (gates: Gates, pins: Pins, least = 0): [Word, Word] =>
  pair(gates, pins, Math.max(pins.signal('A').length, pins.signal('B').length, least));

/** A gate that the user wrote stays, even beside a constant. Only an expression of parameters is worked out. */
const bitwise =
  (kind: GateKind, ofConstants: (a: number, b: number) => number): Operator =>
  (gates, pins) => {
    const [a, b] = pair(gates, pins);
    return a.map((bit, i) => {
      const [x, y] = [gates.valueOf(bit), gates.valueOf(b[i])];
      if (x === undefined || y === undefined) return gates.builder.gate(kind, [bit, b[i]]);
      return gates.constant(ofConstants(x, y) & 1 ? 1 : 0);
    });
  };

const test =
  (holds: (gates: Gates, a: Word, b: Word, signed: boolean) => Net): Operator =>
  (gates, pins) => [holds(gates, ...wholePair(gates, pins), bothSigned(pins))];

const negated =
  (operator: Operator): Operator =>
  (gates, pins) =>
    words.invert(gates, operator(gates, pins));

const division =
  (part: 'quotient' | 'remainder'): Operator =>
  (gates, pins) =>
    words.divide(gates, ...wholePair(gates, pins, outputWidth(pins)), bothSigned(pins), part);

/** `$shift` and `$shiftx` shift right, or left by a negative amount. */
function shiftEitherWay(gates: Gates, pins: Pins, word: Word, fill: () => Net): Word {
  const [amount, width] = [pins.word('B'), outputWidth(pins)];
  const negative = words.signOf(gates, amount, pins.flag('B_SIGNED'));
  const right = words.shiftRight(gates, word, amount, width, fill);
  if (gates.valueOf(negative) === 0) return right;
  const left = words.shiftLeft(gates, word, words.negateIf(gates, gates.constant(1), amount), width, fill);
  return words.choose(gates, negative, right, left);
}

const shifted = (gates: Gates, pins: Pins): Word =>
  first(gates, pins, Math.max(pins.signal('A').length, outputWidth(pins)));

const shiftRight =
  (arithmetic: boolean): Operator =>
  (gates, pins) => {
    const word = shifted(gates, pins);
    const fill = words.signOf(gates, word, arithmetic && pins.flag('A_SIGNED'));
    return words.shiftRight(gates, word, pins.word('B'), outputWidth(pins), () => fill);
  };

export const refuseTriState = (gates: Gates): never => {
  throw gates.error('this is a tri-state driver, which the model cannot express');
};

const mux: Operator = (gates, pins) => {
  if (pins.signal('A').includes(FLOATING) || pins.signal('B').includes(FLOATING)) refuseTriState(gates);
  const width = outputWidth(pins);
  return words.choose(gates, pins.bit('S'), pins.word('A', width), pins.word('B', width));
};

/** One-hot selects, as AND-OR. */
const parallelMux: Operator = (gates, pins) => {
  const [selects, width] = [pins.word('S'), outputWidth(pins)];
  const cases = pins.word('B', width * selects.length);
  const none = gates.not(gates.or(selects));
  return pins
    .word('A', width)
    .map((bit, i) =>
      gates.or([
        gates.and([none, bit]),
        ...selects.map((select, k) => gates.and([select, cases[k * width + i]])),
      ]),
    );
};

/** A tree of multiplexers, with the first select nearest the data. */
function muxTree(gates: Gates, data: Word, selects: Word, width: number): Word {
  return selects.reduce(
    (level: Word, select) =>
      Array.from({ length: level.length / 2 }, (_, i) => {
        const low = i + width * Math.floor(i / width);
        return gates.mux(select, level[low], level[low + width]);
      }),
    data,
  );
}

/** A cell given by a formula, in Liberty's syntax, over its pins. */
const formula =
  (text: string): Operator =>
  (gates, pins) => {
    const parsed = gates.formula(text);
    return [
      gates.cell(
        parsed,
        parsed.variables.map((pin) => pins.bit(pin)),
      ),
    ];
  };

/** A cover as AND-OR. Each cube lists its literals, as `A3` or `!A3`. */
function cover(gates: Gates, inputs: Word, cubes: readonly (readonly string[])[]): Word {
  const parsed = gates.formula(cubes.map((cube) => cube.join('&') || '1').join('|') || '0');
  return [
    gates.cell(
      parsed,
      parsed.variables.map((name) => inputs[Number(name.slice(1))]),
    ),
  ];
}

const lookUpTable: Operator = (gates, pins) => {
  const inputs = pins.word('A');
  const rows = pins
    .parameter('LUT')
    .flatMap((value, row) => (value === 1 && row < 2 ** inputs.length ? [row] : []));
  gates.reserve(rows.length * inputs.length, 'LUT');
  return cover(
    gates,
    inputs,
    rows.map((row) => inputs.map((_, i) => (Math.floor(row / 2 ** i) % 2 ? `A${i}` : `!A${i}`))),
  );
};

const buffer: Operator = first;
const inverter = negated(first);
const and = bitwise(Gate.And, (a, b) => a & b);
const or = bitwise(Gate.Or, (a, b) => a | b);
const xor = bitwise(Gate.Xor, (a, b) => a ^ b);
const xnor = bitwise(Gate.Xnor, (a, b) => ~(a ^ b));
const any: Operator = (gates, pins) => [gates.or(pins.word('A'))];
const parity: Operator = (gates, pins) => [gates.xor(pins.word('A'))];
const equal = test(words.equal);
const atLeast = test(words.atLeast);
const atMost = test((gates, a, b, signed) => words.atLeast(gates, b, a, signed));
const shiftLeft: Operator = (gates, pins) =>
  words.shiftLeft(gates, first(gates, pins), pins.word('B'), outputWidth(pins), () => gates.constant(0));

/** Cells whose gates the source spells out. */
export const STRUCTURAL: Readonly<Record<string, Operator>> = {
  $pos: buffer,
  $buf: buffer,
  $not: inverter,
  $and: and,
  $or: or,
  $xor: xor,
  $xnor: xnor,
  $mux: mux,
  $reduce_and: (gates, pins) => [gates.and(pins.word('A'))],
  $reduce_or: any,
  $reduce_bool: any,
  $reduce_xor: parity,
  $reduce_xnor: negated(parity),
  $logic_not: negated(any),
  $logic_and: (gates, pins) => [gates.and([gates.or(pins.word('A')), gates.or(pins.word('B'))])],
  $logic_or: (gates, pins) => [gates.or([...pins.word('A'), ...pins.word('B')])],
  $lut: lookUpTable,
  $tribuf: refuseTriState,
  $_BUF_: buffer,
  $_NOT_: inverter,
  $_AND_: and,
  $_NAND_: bitwise(Gate.Nand, (a, b) => ~(a & b)),
  $_OR_: or,
  $_NOR_: bitwise(Gate.Nor, (a, b) => ~(a | b)),
  $_XOR_: xor,
  $_XNOR_: xnor,
  $_ANDNOT_: formula('A & !B'),
  $_ORNOT_: formula('A | !B'),
  $_MUX_: mux,
  $_NMUX_: negated(mux),
  $_MUX4_: formula('!T (!S A | S B) | T (!S C | S D)'),
  $_AOI3_: formula('!(A B | C)'),
  $_OAI3_: formula('!((A | B) C)'),
  $_AOI4_: formula('!(A B | C D)'),
  $_OAI4_: formula('!((A | B) (C | D))'),
  $_TBUF_: refuseTriState,
};

/** Cells that have no gates of their own, so that ours are one choice among many. */
export const BEHAVIOURAL: Readonly<Record<string, Operator>> = {
  $eq: equal,
  $eqx: equal,
  $ne: negated(equal),
  $nex: negated(equal),
  $ge: atLeast,
  $lt: negated(atLeast),
  $le: atMost,
  $gt: negated(atMost),
  $neg: (gates, pins) => words.negateIf(gates, gates.constant(1), first(gates, pins)),
  $add: (gates, pins) => words.add(gates, ...pair(gates, pins)).sum,
  $sub: (gates, pins) => words.subtract(gates, ...pair(gates, pins)).sum,
  $mul: (gates, pins) => words.multiply(gates, ...pair(gates, pins)),
  $div: division('quotient'),
  $mod: division('remainder'),
  $pow: (gates, pins) =>
    words.power(gates, shifted(gates, pins), pins.flag('A_SIGNED'), pins.word('B'), pins.flag('B_SIGNED')),
  $shl: shiftLeft,
  $sshl: shiftLeft,
  $shr: shiftRight(false),
  $sshr: shiftRight(true),
  $shift: (gates, pins) => shiftEitherWay(gates, pins, shifted(gates, pins), () => gates.constant(0)),
  $shiftx: (gates, pins) =>
    shiftEitherWay(gates, pins, pins.word('A'), () =>
      gates.gap('warn', 'a select that is out of range is read as M'),
    ),
  $pmux: parallelMux,
  $bmux: (gates, pins) => {
    const [selects, width] = [pins.word('S'), outputWidth(pins)];
    return muxTree(gates, pins.word('A', width * 2 ** selects.length), selects, width);
  },
};
