import type { Circuit } from '../../model/circuit.js';
import { InputError, type Location } from '../../model/errors.js';
import { enforce, type Limits } from '../../model/limits.js';
import { isLiberty, readLibraries } from '../liberty/library.js';
import type { ReadOptions } from '../options.js';
import { refuseImpostor } from '../source.js';
import { readText } from '../text.js';
import { flatten } from './flatten.js';
import {
  Module,
  signalOfDigits,
  signalOfInteger,
  sourceLocation,
  sourceName,
  type Cell,
  type Netlist,
  type Signal,
  type Wire,
} from './netlist.js';
import { findTop, noSuchModule } from './top.js';

/** An object of the file, with the way to it for messages. */
class Entry {
  private readonly fields: Readonly<Record<string, unknown>>;

  constructor(
    value: unknown,
    private readonly path: string,
    readonly place: Location,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw this.invalid('must be an object');
    this.fields = value as Record<string, unknown>;
  }

  get(key: string): unknown {
    return Object.hasOwn(this.fields, key) ? this.fields[key] : undefined;
  }

  keys(): string[] {
    return Object.keys(this.fields);
  }

  /** A missing object counts as empty. */
  child(key: string): Entry {
    return new Entry(this.get(key) ?? {}, `${this.path}/${key}`, this.place);
  }

  *children(key: string): Generator<[string, Entry]> {
    const parent = this.child(key);
    for (const name of parent.keys()) yield [name, parent.child(name)];
  }

  /** An attribute or parameter: a number, or binary digits. Undefined for text. */
  constant(key: string): Signal | undefined {
    const value = this.get(key);
    if (typeof value === 'number') return signalOfInteger(value);
    return typeof value === 'string' && /^[01xz]*$/.test(value) ? signalOfDigits(value) : undefined;
  }

  isSet(key: string): boolean {
    const value = this.get(key);
    return typeof value === 'number' ? value !== 0 : (this.constant(key)?.includes(1) ?? false);
  }

  location(): Location | undefined {
    const source = this.child('attributes').get('src');
    return typeof source === 'string' ? sourceLocation(source) : undefined;
  }

  invalid(problem: string): InputError {
    return new InputError(`this is no Yosys netlist: ${this.path || 'the file'} ${problem}`, this.place);
  }
}

const NO_PARAMETERS: Cell['parameters'] = new Map();

const parametersOf = (entry: Entry): Cell['parameters'] =>
  entry.keys().length === 0
    ? NO_PARAMETERS
    : new Map(entry.keys().map((key) => [key, entry.constant(key) ?? []]));

function moduleOf(type: string, entry: Entry, limits: Limits): Module {
  const attributes = entry.child('attributes');
  const module = new Module(sourceName(type), {
    blackbox: attributes.isSet('blackbox'),
    top: attributes.isSet('top'),
    location: entry.location(),
  });
  const bits = new Map<unknown, number>(
    ['0', '1', 'x', 'z'].map((digit) => [digit, signalOfDigits(digit)[0]]),
  );
  const signal = (owner: Entry, key: string): Signal => {
    const list = owner.get(key);
    if (!Array.isArray(list)) throw owner.invalid(`must have a list of bits as '${key}'`);
    enforce(limits, 'width', list.length, 'the width of a signal', owner.place);
    return list.map((id: unknown) => {
      const known = bits.get(id);
      if (known !== undefined) return known;
      if (!Number.isInteger(id)) throw owner.invalid(`has something in '${key}' that is no bit`);
      const bit = module.addBit();
      bits.set(id, bit);
      return bit;
    });
  };
  const netnames = entry.child('netnames');
  const wireOf = (name: string, wire: Entry): Wire => {
    const offset = wire.get('offset') ?? 0;
    if (typeof offset !== 'number' || !Number.isInteger(offset))
      throw wire.invalid('must have an integer offset');
    const declared = netnames.child(name).child('attributes');
    return {
      name,
      hidden: wire.isSet('hide_name'),
      bits: signal(wire, 'bits'),
      offset,
      ascending: wire.isSet('upto'),
      vector: declared.isSet('single_bit_vector'),
      initial: declared.constant('init'),
    };
  };

  for (const [name, port] of entry.children('ports')) {
    const direction = port.get('direction');
    if (direction !== 'input' && direction !== 'output' && direction !== 'inout')
      throw port.invalid('must have the direction input, output or inout');
    module.ports.push({ ...wireOf(name, port), direction });
  }
  // JSON does not say which of a net's names is the register. An inner name is likelier than a port's.
  const ports = entry.child('ports');
  const isPort = ({ name }: Wire): number => Number(ports.get(name) !== undefined);
  const wires = Array.from(entry.children('netnames'), ([name, wire]) => wireOf(name, wire));
  for (const wire of [...wires.sort((a, b) => isPort(a) - isPort(b)), ...module.ports]) module.declare(wire);

  for (const [name, cell] of entry.children('cells')) {
    const cellType = cell.get('type');
    if (typeof cellType !== 'string') throw cell.invalid('must have a type');
    const [parameters, pins] = [cell.child('parameters'), cell.child('connections')];
    module.cells.push({
      name: cell.isSet('hide_name') ? '' : name,
      type: cellType.replace(/^\\/, ''),
      parameters: parametersOf(parameters),
      pins: new Map(pins.keys().map((key) => [key, signal(pins, key)])),
      location: cell.location(),
    });
  }
  return module;
}

/** Yosys writes each byte of a character beyond ASCII as an escape of eight digits. */
const ESCAPED_BYTES = /(?:\\uFFFFFF[89A-F][\dA-F]){1,1000}/g;
const decodeBytes = (escapes: string): string =>
  Buffer.from(escapes.replaceAll('\\uFFFFFF', ''), 'hex').toString();

function parseJson(text: string, file: string): unknown {
  refuseImpostor(text, file);
  try {
    return JSON.parse(text.replace(ESCAPED_BYTES, decodeBytes));
  } catch (error) {
    const { message } = error as SyntaxError;
    // In place of a position, V8 may quote the ten characters on each side of it.
    const quote = /, \.\.\."(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message)?.[1];
    const position =
      /position (\d+)/.exec(message)?.[1] ??
      (quote ? text.indexOf(quote) + 10 : message.includes('end of JSON') ? text.length : 0);
    const line = text.slice(0, Number(position)).split('\n').length;
    const reason = message.replace(/ in JSON at position.*| is not valid JSON$/s, '').replace(/\s+/g, ' ');
    throw new InputError(`this is not valid JSON: ${reason}`, { file, line });
  }
}

/** The parsed JSON is several times the size of the modules, and is let go on return. */
function readModules(file: string, limits: Limits): Netlist {
  const root = new Entry(parseJson(readText(file, limits), file), '', { file });
  if (root.get('modules') === undefined) throw root.invalid("has no 'modules'");
  return new Map(
    Array.from(root.children('modules'), ([type, entry]) => [type, moduleOf(type, entry, limits)]),
  );
}

/** Reads what Yosys's `write_json` wrote, with the Liberty libraries of its cells. */
export function readYosysJson(paths: readonly string[], options: ReadOptions): Circuit {
  const files = paths.filter((path) => !isLiberty(path));
  if (files.length !== 1) throw new InputError(`a design is one Yosys JSON file, not ${files.length}`);
  const [file] = files;
  const netlist = readModules(file, options.limits);
  const library = readLibraries(paths.filter(isLiberty), options.limits);
  const top = options.top === undefined ? findTop(netlist, library, file) : netlist.get(options.top);
  if (!top) throw noSuchModule(String(options.top), netlist.keys(), file);
  const circuit = flatten(netlist, top, library, options, file);
  const note =
    'The verdict is about the cells in the JSON file; Yosys may have simplified the source that they came from.';
  return { ...circuit, notes: [...circuit.notes, note] };
}
