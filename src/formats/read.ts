import type { Circuit } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import type { Spec } from '../model/term.js';
import { parseAiger } from './aiger.js';
import { parseBench } from './bench.js';
import { parseBlif } from './blif.js';
import type { ReadOptions } from './options.js';
import { parsePla, parsePlaSpec } from './pla.js';
import { endingOf } from './source.js';
import { readBytes, readText } from './text.js';

export type Format = 'bench' | 'blif' | 'aiger' | 'pla' | 'verilog' | 'yosys-json' | 'liberty';

interface Reader {
  readonly endings: readonly string[];
  /** Whether several files, and Liberty files beside them, can form one design. */
  readonly joins?: true;
  readonly read: (paths: readonly string[], options: ReadOptions) => Circuit | Promise<Circuit>;
}

const fromText =
  (parse: (text: string, file: string, options: ReadOptions) => Circuit): Reader['read'] =>
  ([path], options) =>
    parse(readText(path, options.limits), path, options);

const READERS: Readonly<Record<Format, Reader>> = {
  bench: { endings: ['.bench'], read: fromText(parseBench) },
  blif: { endings: ['.blif', '.eblif'], read: fromText(parseBlif) },
  aiger: {
    endings: ['.aag', '.aig'],
    read: ([path], options) => parseAiger(readBytes(path, options.limits), path, options),
  },
  pla: { endings: ['.pla'], read: fromText(parsePla) },
  verilog: {
    endings: ['.v', '.sv', '.vh', '.svh'],
    joins: true,
    read: async (paths, options) => (await import('./verilog/read.js')).readVerilog(paths, options),
  },
  'yosys-json': {
    endings: ['.json'],
    joins: true,
    read: async (paths, options) => (await import('./verilog/json.js')).readYosysJson(paths, options),
  },
  liberty: {
    endings: ['.lib', '.liberty'],
    joins: true,
    read: ([file]) => {
      throw new InputError('a Liberty library is no design: give the netlist that uses it too', { file });
    },
  },
};

/** The format that a file's ending names, in any case and before an optional `.gz`. */
export const formatOf = (path: string): Format | undefined =>
  (Object.keys(READERS) as Format[]).find((format) => READERS[format].endings.includes(endingOf(path)));

function readerOf(file: string): Reader {
  const format = formatOf(file);
  if (format) return READERS[format];
  const endings = Object.values(READERS).flatMap((reader) => reader.endings);
  throw new InputError(`the file's ending names no netlist format; those are ${endings.join(' ')}`, { file });
}

/** One design. Its flip-flops are locals, which the caller cuts open or runs over rounds. */
export async function readNetlist(paths: readonly string[], options: ReadOptions): Promise<Circuit> {
  if (paths.length === 0) throw new InputError('no netlist is given');
  const readers = paths.map(readerOf);
  const main = readers.find((reader) => reader !== READERS.liberty) ?? READERS.liberty;
  const fits = (reader: Reader): boolean => !!main.joins && (reader === main || reader === READERS.liberty);
  if (paths.length > 1 && !readers.every(fits))
    throw new InputError(
      `${paths.join(', ')} cannot form one design: only Verilog or Yosys JSON files can, with their Liberty files`,
    );
  return main.read(paths, options);
}

/** A PLA file as a spec: the closure of its function, free wherever a resolution is a don't-care. */
export const readPlaSpec = (path: string, options: ReadOptions): Spec =>
  parsePlaSpec(readText(path, options.limits), path, options);
