import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, type Circuit, type GateKind } from '../model/circuit.js';
import { plural, suggestion } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import type { Trit } from '../model/trit.js';
import { coverMaker, type Cover } from './cover.js';
import { NameTable } from './name-table.js';
import type { ReadOptions } from './options.js';
import { designName, isBlank, Lines, Nets, quoted } from './source.js';

type Element = { readonly arity?: number } & (
  | { readonly kind: 'gate'; readonly gate: GateKind }
  | { readonly kind: 'cell'; readonly cover: Cover }
  | { readonly kind: 'flip-flop'; readonly initial: Trit | 'any' }
);

const ELEMENTS = new Map<string, Element>([
  ['AND', { kind: 'gate', gate: Gate.And }],
  ['NAND', { kind: 'gate', gate: Gate.Nand }],
  ['OR', { kind: 'gate', gate: Gate.Or }],
  ['NOR', { kind: 'gate', gate: Gate.Nor }],
  ['XOR', { kind: 'gate', gate: Gate.Xor }],
  ['XNOR', { kind: 'gate', gate: Gate.Xnor }],
  ['NXOR', { kind: 'gate', gate: Gate.Xnor }],
  ['NOT', { kind: 'gate', gate: Gate.Not, arity: 1 }],
  ['INV', { kind: 'gate', gate: Gate.Not, arity: 1 }],
  ['BUF', { kind: 'gate', gate: Gate.Buffer, arity: 1 }],
  ['BUFF', { kind: 'gate', gate: Gate.Buffer, arity: 1 }],
  ['GND', { kind: 'gate', gate: Gate.Zero, arity: 0 }],
  ['VDD', { kind: 'gate', gate: Gate.One, arity: 0 }],
  ['MUX', { kind: 'cell', cover: { cubes: ['0-1', '11-'], offSet: false }, arity: 3 }],
  ['DFF', { kind: 'flip-flop', initial: 'any', arity: 1 }],
  ['DFF0', { kind: 'flip-flop', initial: 0, arity: 1 }],
  ['DFF1', { kind: 'flip-flop', initial: 1, arity: 1 }],
  ['DFFRSE', { kind: 'flip-flop', initial: 'any', arity: 5 }],
]);

const PORT = /^(INPUT|OUTPUT)\s*\(\s*([^\s(),=]+)\s*\)$/i;
const ASSIGNMENT = /^([^\s(),=]+)\s*=\s*(\w+(?:\s+\w+)?)\s*(?:\(([^()=]*)\))?$/;

class BenchReader {
  private readonly builder: CircuitBuilder;
  private readonly table = new NameTable();
  private readonly nets: Nets;
  private readonly cover: ReturnType<typeof coverMaker>;
  private readonly outputs = new Set<string>();
  private readonly tables = new Map<string, Element>();

  constructor(
    private readonly lines: Lines,
    private readonly options: ReadOptions,
  ) {
    this.builder = new CircuitBuilder(designName(lines.file), lines.file, options.limits);
    this.nets = new Nets(this.builder, (number) => this.table.names[number]);
    this.cover = coverMaker(this.builder, options.cells);
  }

  read(): Circuit {
    const { lines, builder } = this;
    while (lines.next()) {
      builder.line = lines.number;
      const assignment = ASSIGNMENT.exec(lines.text);
      if (assignment) this.assign(assignment[1], assignment[2], this.operands(assignment[3]));
      else this.declarePort();
    }
    if (builder.size === 0) throw lines.error('the file holds only comments');
    this.tie('gnd', 0);
    this.tie('vdd', 1);
    return builder.build();
  }

  private declarePort(): void {
    const { lines, builder } = this;
    const port = PORT.exec(lines.text);
    if (!port)
      throw lines.error(`expected INPUT(name), OUTPUT(name) or name = GATE(...), not ${quoted(lines.text)}`);
    const name = port[2];
    if (port[1].toUpperCase() === 'INPUT') this.nets.define(this.table.number(name), builder.input(name));
    else if (!this.outputs.has(name)) {
      this.outputs.add(name);
      builder.output(name, this.nets.read(this.table.number(name)));
    }
  }

  /** The numbers of the names between commas. */
  private operands(list = ''): number[] {
    const numbers: number[] = [];
    for (let start = 0, at = 0; ; start = ++at) {
      while (isBlank(list.charCodeAt(at))) at++;
      if (start === 0 && at === list.length) return numbers;
      const from = at;
      while (at < list.length && list[at] !== ',' && !isBlank(list.charCodeAt(at))) at++;
      const to = at;
      while (isBlank(list.charCodeAt(at))) at++;
      if (from === to || (at < list.length && list[at] !== ',')) {
        const found = list.slice(start).split(',', 1)[0].trim();
        throw this.lines.error(`expected one name between commas, not ${quoted(found)}`);
      }
      numbers.push(this.table.number(list, from, to));
      if (at === list.length) return numbers;
    }
  }

  private assign(name: string, type: string, operands: readonly number[]): void {
    const { lines, builder } = this;
    const element =
      ELEMENTS.get(type) ??
      ELEMENTS.get(type.toUpperCase()) ??
      this.lookUpTable(type.toUpperCase(), operands.length);
    if (element.arity === undefined ? operands.length === 0 : operands.length !== element.arity) {
      const wanted = element.arity === undefined ? 'at least 1 input' : plural(element.arity, 'input');
      throw lines.error(`${type.toUpperCase()} takes ${wanted}, not ${operands.length}`);
    }
    const pins = operands.map((operand) => this.nets.read(operand));
    let net: Net;
    if (element.kind === 'gate') net = builder.gate(element.gate, pins);
    else if (element.kind === 'cell') net = this.cover(element.cover, pins);
    else {
      if (operands.slice(1).some((operand) => this.table.names[operand] !== 'gnd'))
        throw lines.error(`flip-flop '${name}' has a reset, set or enable pin that is not tied to gnd`);
      builder.next((net = builder.local(name, element.initial)), pins[0]);
    }
    this.nets.define(this.table.number(name), net);
  }

  /** `LUT 0x8`, as the sum of its minterms. The first input is the least significant bit of a row's number. */
  private lookUpTable(type: string, arity: number): Element {
    const { lines } = this;
    const key = `${type} ${arity}`;
    const known = this.tables.get(key);
    if (known) return known;
    const digits = /^LUT\s+0X([\dA-F]+)$/.exec(type)?.[1];
    if (digits === undefined)
      throw lines.error(
        /^LUT\b/.test(type)
          ? 'a LUT needs its truth table in hexadecimal, as in LUT 0x8 (a, b)'
          : `unknown gate ${quoted(type)}${suggestion(type, ELEMENTS.keys())}`,
      );
    const place = { file: lines.file, line: lines.number };
    enforce(this.options.limits, 'width', 2 ** arity, 'the number of rows of the LUT', place);
    const rows = BigInt(`0x${digits}`).toString(2);
    if (rows.length > 2 ** arity)
      throw lines.error(`the truth table is too long for a LUT of ${plural(arity, 'input')}`);
    const cubes: string[] = [];
    for (let row = 0; row < rows.length; row++)
      if (rows[rows.length - 1 - row] === '1')
        cubes.push(Array.from({ length: arity }, (_, pin) => Math.floor(row / 2 ** pin) % 2).join(''));
    const element: Element = { kind: 'cell', cover: { cubes, offSet: false }, arity };
    this.tables.set(key, element);
    return element;
  }

  /** The supplies need no definition. */
  private tie(name: string, value: Trit): void {
    const number = this.table.find(name);
    if (number !== undefined && !this.builder.isDriven(this.nets.read(number)))
      this.nets.define(number, this.builder.constant(value));
  }
}

/** The ISCAS format, with the additions that ABC reads and writes. */
export const parseBench = (text: string, file: string, options: ReadOptions): Circuit =>
  new BenchReader(new Lines(text, file), options).read();
