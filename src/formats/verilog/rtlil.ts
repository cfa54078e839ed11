import { InputError, InternalError, type Location } from '../../model/errors.js';
import { enforce, type Limits } from '../../model/limits.js';
import {
  Module,
  signalOfDigits,
  signalOfInteger,
  sourceLocation,
  sourceName,
  type Assignment,
  type Block,
  type Cell,
  type Netlist,
  type Port,
  type Process,
  type Signal,
  type Switch,
} from './netlist.js';

const DIRECTIONS = ['input', 'output', 'inout'] as const;
const INTEGERS: Readonly<Record<string, Signal>> = { 0: signalOfInteger(0), 1: signalOfInteger(1) };

/** A user's name starts with a backslash, and one that Yosys made up with a dollar sign. */
const plain = (identifier: string): string => (identifier[0] === '\\' ? identifier.slice(1) : identifier);

function constant(word: string): Signal {
  const quote = word.indexOf("'");
  if (quote < 0) return INTEGERS[word] ?? signalOfInteger(Number(word));
  const width = Number(word.slice(0, quote));
  return width === 0
    ? []
    : signalOfDigits(
        word
          .slice(quote + 1)
          .replace('s', '')
          .padStart(width, 'x'),
      );
}

/**
 * Reads the text that `write_rtlil` prints, one statement a line. Unlike Yosys's JSON it keeps processes, and
 * the direction of each assignment, without which a net that is driven twice can pass for a sound one.
 */
class Parser {
  private position = 0;
  private words: string[] = [];
  private cursor = 0;
  private readonly attributes = new Map<string, string>();
  private wires = new Map<string, Signal>();

  constructor(
    private readonly text: string,
    private readonly locate: (location: Location) => Location,
    private readonly limits: Limits,
  ) {}

  netlist(): Netlist {
    const modules = new Map<string, Module>();
    while (this.position < this.text.length)
      if (this.advance() === 'module') modules.set(plain(this.words[1]), this.module());
    return modules;
  }

  private module(): Module {
    const module = new Module(sourceName(plain(this.words[1])), {
      blackbox: this.attributes.has('\\blackbox'),
      top: this.attributes.has('\\top'),
      location: this.location(),
    });
    this.wires = new Map();
    const ports: [number, Port][] = [];
    const cells: [number, Cell][] = [];
    for (let keyword; (keyword = this.advance()) !== 'end';) {
      if (keyword === 'wire') this.wire(module, ports);
      else if (keyword === 'cell') cells.push(this.cell());
      else if (keyword === 'connect') module.assignments.push(this.assignment());
      else if (keyword === 'process') module.processes.push(this.process());
    }
    for (const [, port] of ports.sort((a, b) => a[0] - b[0])) module.ports.push(port);
    for (const [, cell] of cells.sort((a, b) => a[0] - b[0])) module.cells.push(cell);
    return module;
  }

  private wire(module: Module, ports: [number, Port][]): void {
    const { words, attributes } = this;
    const option = (key: string, otherwise: number): number =>
      words.includes(key) ? Number(words[words.indexOf(key) + 1]) : otherwise;
    const identifier = words[words.length - 1];
    const width = option('width', 1);
    if (width > this.limits.width)
      enforce(this.limits, 'width', width, `the width of '${plain(identifier)}'`, this.location());
    const bits = [];
    while (bits.length < width) bits.push(module.addBit());
    this.wires.set(identifier, bits);
    if (identifier[0] === '$') return;
    const initial = attributes.get('\\init');
    const wire = {
      name: plain(identifier),
      hidden: identifier.includes('$func$'),
      bits,
      offset: option('offset', 0),
      ascending: words.includes('upto'),
      vector: attributes.has('\\single_bit_vector'),
      initial: initial === undefined || initial[0] === '"' ? undefined : constant(initial),
    };
    module.declare(wire);
    const direction = DIRECTIONS.find((key) => words.includes(key));
    if (direction) ports.push([option(direction, 0), { ...wire, direction }]);
  }

  /** Yosys numbers the operators of an expression from the inside out; the number comes with the cell. */
  private cell(): [number, Cell] {
    const [, type, identifier] = this.words;
    const location = this.location();
    const parameters = new Map<string, Signal>();
    const pins = new Map<string, Signal>();
    for (let keyword; (keyword = this.advance()) !== 'end';) {
      const { words } = this;
      if (keyword === 'connect') pins.set(plain(words[this.cursor++]), this.signal());
      else if (words.length <= 4 && !words[1].endsWith('WIDTH') && /^-?\d/.test(words[words.length - 1]))
        parameters.set(plain(words[words.length - 2]), constant(words[words.length - 1]));
    }
    const hidden = identifier[0] === '$';
    const order =
      Number(hidden && identifier.slice(identifier.lastIndexOf('$') + 1)) || (location?.line ?? 0);
    return [order, { name: hidden ? '' : plain(identifier), type: plain(type), parameters, pins, location }];
  }

  private process(): Process {
    const lastLine = Number(/-(\d+)\.\d+"$/.exec(this.attributes.get('\\src') ?? '')?.[1]) || undefined;
    const process: Process = {
      assignments: [],
      switches: [],
      triggers: [],
      location: this.location(),
      lastLine,
    };
    const open: Switch[] = [];
    for (;;) {
      const keyword = this.advance();
      const inner = open.at(-1);
      const block: Block = inner?.arms.at(-1) ?? process;
      if (keyword === 'assign') block.assignments.push(this.assignment());
      else if (keyword === 'switch') {
        const choice = { subject: this.signal(), arms: [], location: this.location() };
        block.switches.push(choice);
        open.push(choice);
      } else if (keyword === 'case') {
        const patterns = [];
        for (; this.words[this.cursor]; this.cursor++) patterns.push(this.signal());
        inner?.arms.push({ patterns, assignments: [], switches: [] });
      } else if (keyword === 'sync') {
        const kind = this.words[this.cursor++];
        process.triggers.push({ kind, signal: this.words[this.cursor] ? this.signal() : [], updates: [] });
      } else if (keyword === 'update') process.triggers.at(-1)?.updates.push(this.assignment());
      else if (keyword !== 'end')
        throw new InputError('this memory cannot be turned into registers', process.location);
      else if (!open.pop()) return process;
    }
  }

  private assignment(): Assignment {
    return { target: this.signal(), value: this.signal() };
  }

  private signal(): Signal {
    const word = this.words[this.cursor++];
    if (word === '{') {
      const parts = [];
      while (this.words[this.cursor] !== '}') parts.push(this.signal());
      this.cursor++;
      return parts.reverse().flat();
    }
    if (word[0] !== '\\' && word[0] !== '$') return constant(word);
    const bits = this.wires.get(word);
    if (!bits) throw new InternalError(`Yosys wrote the undeclared wire ${word}`);
    if (this.words[this.cursor]?.[0] !== '[') return bits;
    const [high, low = high] = this.words[this.cursor++].slice(1, -1).split(':').map(Number);
    return bits.slice(low, high + 1);
  }

  private location(): Location | undefined {
    const location = sourceLocation(this.attributes.get('\\src')?.slice(1, -1));
    return location && this.locate(location);
  }

  /** Moves to the next statement, gathers the attributes before it, and returns its keyword. */
  private advance(): string {
    const { text } = this;
    if (this.attributes.size > 0) this.attributes.clear();
    for (;;) {
      let start = this.position;
      while (text[start] === ' ') start++;
      const end = text.indexOf('\n', start);
      if (end < 0) throw new InternalError('the netlist that Yosys wrote is cut off');
      this.position = end + 1;
      if (text.startsWith('attribute ', start)) {
        const gap = text.indexOf(' ', start + 10);
        this.attributes.set(text.slice(start + 10, gap), text.slice(gap + 1, end));
        continue;
      }
      this.words = text.slice(start, end).split(' ');
      this.cursor = 1;
      return this.words[0];
    }
  }
}

/** `locate` turns a place in the files that Yosys saw into one in the user's. */
export const parseRtlil = (text: string, locate: (location: Location) => Location, limits: Limits): Netlist =>
  new Parser(text, locate, limits).netlist();
