import { gzipSync } from 'node:zlib';
import type { Circuit } from '../model/circuit.js';
import { InputError, listText } from '../model/errors.js';
import { M } from '../model/trit.js';
import { aigerWriting } from './aiger-writer.js';
import { benchWriting } from './bench-writer.js';
import { blifWriting } from './blif-writer.js';
import { hasLiveUnknown } from './live.js';
import { mcWriting } from './mc-writer.js';
import { endingOf } from './source.js';
import { chunksOf, writeWhole } from './text.js';
import { verilogWriting } from './verilog-writer.js';
import type { Writing } from './writing.js';

interface Writer {
  readonly name: string;
  readonly endings: readonly string[];
  readonly write: (circuit: Circuit) => Writing;
  /** Whether the format has a constant M, or only one that few tools know. */
  readonly unknowns?: 'standard' | 'extension';
  /** Whether the format has the paper's registers. The others have flip-flops, which may start from any value. */
  readonly registers?: true;
}

const WRITERS: readonly Writer[] = [
  { name: 'Verilog', endings: ['.v', '.sv'], write: verilogWriting, unknowns: 'standard' },
  { name: 'BLIF', endings: ['.blif', '.eblif'], write: blifWriting, unknowns: 'extension' },
  { name: 'AIGER', endings: ['.aag'], write: (circuit) => aigerWriting(circuit, 'aag') },
  { name: 'AIGER', endings: ['.aig'], write: (circuit) => aigerWriting(circuit, 'aig') },
  { name: '.bench', endings: ['.bench'], write: benchWriting },
  { name: '.mc', endings: ['.mc'], write: mcWriting, unknowns: 'standard', registers: true },
];

const writerOf = (path: string): Writer | undefined =>
  WRITERS.find(({ endings }) => endings.includes(endingOf(path)));

/** Whether {@link writeNetlist} knows the file's ending, for refusing it before any long work. */
export const isWritable = (path: string): boolean => writerOf(path) !== undefined;

/** What the file will not say about the circuit. */
function* losses(circuit: Circuit, { name: format, unknowns, registers }: Writer): Generator<string> {
  const list = (found: readonly { name: string }[]): string => listText(found.map(({ name }) => `'${name}'`));
  if (unknowns === 'extension' && hasLiveUnknown(circuit))
    yield "the constant M is written as Yosys's $undef, which other tools read as 0";
  for (const mask of registers ? [] : ['mask0', 'mask1']) {
    const masking = circuit.inputs.filter(({ type }) => type === mask);
    if (masking.length > 0)
      yield `${format} has no masking registers: check the file with --${mask} for ${list(masking)}`;
  }
  const unset = circuit.locals.filter(({ initial }) =>
    registers ? typeof initial === 'object' : initial === M,
  );
  if (unset.length > 0)
    yield registers
      ? `${format} has no locals without an initial value: M stands in for any value at ${list(unset)}`
      : `${format} has no initial value M: any value stands in for it at ${list(unset)}`;
  const clocks = circuit.inputs.filter(({ role }) => role === 'clock');
  if (clocks.length > 1 && circuit.locals.length > 0)
    yield `all flip-flops are written on one clock, though the design has ${list(clocks)}`;
}

/** Writes a circuit without ideal gates in the format that the file's ending names, gzipped after `.gz`. */
export function writeNetlist(circuit: Circuit, path: string, warn: (message: string) => void): void {
  const writer = writerOf(path);
  if (!writer) {
    const known = WRITERS.flatMap(({ endings }) => endings).join(' ');
    throw new InputError(`the file's ending names no netlist format to write; those are ${known}`, {
      file: path,
    });
  }
  if (!writer.unknowns && hasLiveUnknown(circuit))
    throw new InputError(
      `${circuit.name} has a constant M, which ${writer.name} cannot hold; write .v or .mc`,
      {
        file: path,
      },
    );
  const { changes, pieces } = writer.write(circuit);
  writeWhole(path, /\.gz$/i.test(path) ? gzipSync(Buffer.concat([...chunksOf(pieces)])) : pieces);
  for (const loss of losses(circuit, writer)) warn(`${path}: ${loss}`);
  if (changes.length > 0) warn(`${path}: some names had to change for ${writer.name}: ${listText(changes)}`);
}
