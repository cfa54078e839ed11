import { existsSync } from 'node:fs';
import type { ReadOptions } from '../formats/options.js';
import { endingOf } from '../formats/source.js';
import { readText } from '../formats/text.js';
import type { Module } from '../language/module.js';
import type { CellModel, Circuit } from '../model/circuit.js';
import { isCircuit, isSpec, type Design } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { cutLocals } from '../model/transform.js';
import { beforeDeadline, millisecondsUntil, OutOfTime } from './deadline.js';

/** How files are read. */
export interface LoadOptions {
  /** How multiplexers, covers and library cells behave under M; `formula` by default. */
  readonly cells?: CellModel;
  readonly top?: string;
  /** Verilog macros: `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** Folders for Verilog's `include`. */
  readonly include?: readonly string[];
  /** Parameters of the top Verilog module. */
  readonly parameter?: Readonly<Record<string, string>>;
  readonly limit?: Partial<Limits>;
  /** With it, a netlist's flip-flops are local registers. Without it they are cut open. */
  readonly rounds?: number;
  readonly warn?: (message: string) => void;
}

/** Hears of all that is read: the text of a `.mc` file, or the design that netlist files hold. */
export type Observer = (files: readonly string[], content: string | Design) => void;

export interface Reading extends LoadOptions {
  readonly observe?: Observer;
  /** In the clock of `Date.now()`. Reading that takes longer ends with an OutOfTime. */
  readonly deadline?: number;
}

export const limitsOf = ({ limit }: LoadOptions): Limits => ({ ...DEFAULT_LIMITS, ...limit });

/** Splits `FILE:NAME` after the file's ending. A file whose own name has such a colon stays whole. */
export function splitSource(source: string): { file: string; name?: string } {
  const parts = /^(.*?\.[a-z]+):([^/\\]*)$/is.exec(source);
  if (!parts || existsSync(source)) return { file: source };
  const [, file, name] = parts;
  if (name.trim() === '') throw new InputError("a name must follow the ':'", { file });
  return { file, name };
}

export const isModuleFile = (file: string): boolean => endingOf(file) === '.mc';

const readOptionsOf = (options: LoadOptions): ReadOptions => ({
  cells: options.cells ?? 'formula',
  limits: limitsOf(options),
  warn: options.warn ?? (() => {}),
  top: options.top,
  defines: options.define,
  includeDirectories: options.include,
  parameters: options.parameter,
  clocked: options.rounds !== undefined,
});

async function readFiles(files: readonly string[], options: Reading): Promise<Circuit> {
  const { readNetlist } = await import('../formats/read.js');
  // Yosys runs after an await, so it is ended by a limit of its own.
  const limits = limitsOf(options);
  const elaboration = Math.min(limits.elaboration, millisecondsUntil(options.deadline) / 1000);
  const hurried = readOptionsOf({ ...options, limit: { ...limits, elaboration } });
  const circuit = await beforeDeadline(options.deadline, () => readNetlist(files, hurried)).catch(
    (error: unknown) => {
      const isLate =
        elaboration < limits.elaboration &&
        error instanceof InputError &&
        error.reason.includes('--limit elaboration=');
      throw isLate ? new OutOfTime() : error;
    },
  );
  options.observe?.(files, circuit);
  return circuit;
}

/** A `.mc` file. With `text`, that is its content, and `file` only names it and anchors its imports. */
export async function openModule(file: string, options: Reading, text?: string): Promise<Module> {
  const { loadModule } = await import('../language/module.js');
  const limits = limitsOf(options);
  const host = {
    limits,
    readText(path: string): string {
      const content = readText(path, limits);
      options.observe?.([path], content);
      return content;
    },
    // An imported netlist is a circuit like any other, so its flip-flops stay registers.
    readNetlist: (files: string[]) => readFiles(files, { ...options, rounds: 1 }),
  };
  return loadModule(file, host, text);
}

/** A design as its files have it: a netlist keeps its flip-flops. `FILE:NAME` of a netlist names its top. */
export async function readDesign(sources: readonly string[], options: Reading): Promise<Design> {
  const split = sources.map(splitSource);
  const module = split.find(({ file }) => isModuleFile(file));
  if (module && sources.length > 1)
    throw new InputError(
      `a design from a .mc file is that file alone, but ${sources.length} files are given`,
      {
        file: module.file,
      },
    );
  if (module) {
    const { design } = await openModule(module.file, options);
    return beforeDeadline(options.deadline, () => design(module.name));
  }
  const top = split.find(({ name }) => name !== undefined)?.name ?? options.top;
  return readFiles(
    split.map(({ file }) => file),
    { ...options, top },
  );
}

/** Without `rounds`, the design that was read from a netlist stands for one cycle from any state. */
export function opened<T extends Design>(
  design: T,
  sources: readonly string[],
  options: LoadOptions,
): T | Circuit {
  const isNetlist = !isModuleFile(splitSource(sources[0]).file);
  return isNetlist && isCircuit(design) && options.rounds === undefined ? cutLocals(design) : design;
}

export const loadDesign = async (sources: readonly string[], options: Reading): Promise<Design> =>
  opened(await readDesign(sources, options), sources, options);

/** Like {@link loadDesign}, but a PLA file is a spec, free at its don't-cares. */
export async function loadSpecification(sources: readonly string[], options: Reading): Promise<Design> {
  if (sources.length > 1 || endingOf(sources[0]) !== '.pla') return loadDesign(sources, options);
  const { readPlaSpec } = await import('../formats/read.js');
  const spec = readPlaSpec(sources[0], readOptionsOf(options));
  options.observe?.(sources, spec);
  return spec;
}

/** `purpose` completes "only a circuit can ...". */
export function asCircuit(design: Design, purpose: string): Circuit {
  if (isCircuit(design)) return design;
  throw new InputError(
    `${design.name} is a ${isSpec(design) ? 'spec' : 'function'}, and only a circuit can ${purpose}`,
  );
}
