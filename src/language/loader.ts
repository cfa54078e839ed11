import { readdirSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Circuit } from '../model/circuit.js';
import { suggestion } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { CONSTANTS } from './builtins.js';
import { Instances } from './instances.js';
import { parseFile } from './parser.js';
import type { Entry, Unit } from './part.js';
import { Resolver } from './resolve.js';
import { Scope } from './scope.js';
import { Source } from './source.js';
import { SpecElaborator } from './spec.js';
import type { Block, FileSyntax, Import, Name } from './syntax.js';
import { run, type Task } from './task.js';
import { is, type Value } from './value.js';

/** What the language needs from its surroundings. Both readers throw an InputError for a bad file. */
export interface Host {
  readonly limits: Limits;
  readText(path: string): string;
  readNetlist(paths: string[]): Promise<Circuit>;
}

const standardFolder = (): string => fileURLToPath(new URL('../../specs/std', import.meta.url));

/** Reads a file and all that it imports, each once. */
export class Loader {
  private readonly units = new Map<string, Unit>();
  private readonly netlists = new Map<string, Circuit>();
  /** The files that are being read, outermost first: the name of each, by its absolute path. */
  private readonly active = new Map<string, string>();

  constructor(private readonly host: Host) {}

  async load(file: string, text: string, standard = false): Promise<{ unit: Unit; syntax: FileSyntax }> {
    const source = new Source(file, text, this.host.limits);
    const syntax = parseFile(source);
    const entries = new Map<string, Entry>();
    const constants = new Map(CONSTANTS);
    const unit = { source, entries, constants, standard };
    const define = ({ name, at }: Name, content: Entry['content']): void =>
      enter(entries, name, { unit, at, content, title: name }, source, at);
    this.active.set(resolve(file), file);
    for (const imported of syntax.imports) {
      if (imported.name) define(imported.name, await this.netlist(imported, source));
      else
        for (const [name, entry] of (await this.import(imported, source)).entries)
          enter(entries, name, entry, source, imported.at);
    }
    this.active.delete(resolve(file));
    for (const definition of syntax.definitions) define(definition, definition);
    for (const [name, value] of run(constantsOf(syntax.constants, unit))) constants.set(name, value);
    for (const definition of syntax.definitions) new Resolver(unit).definition(definition);
    this.units.set(resolve(file), unit);
    return { unit, syntax };
  }

  private async import({ paths: [path], at }: Import, source: Source): Promise<Unit> {
    const file = path.startsWith('std/') ? standardFile(path, source, at) : besides(source, path);
    const key = resolve(file);
    if (/\.(s?v|e?blif|bench|aig|aag|pla|json|lib)(\.gz)?$/i.test(path))
      throw source.error(`a netlist is imported under a name: import Name from "${path}"`, at);
    if (this.active.has(key)) {
      const cycle = [...this.active.values()].slice([...this.active.keys()].indexOf(key));
      throw source.error(`the imports form a cycle: ${[...cycle, file].join(' -> ')}`, at);
    }
    source.enforce('recursion', this.active.size, 'the depth of imports', at);
    const known = this.units.get(key);
    if (known) return known;
    const text = source.placing(at, () => this.host.readText(file));
    return (await this.load(file, text, relative(standardFolder(), dirname(key)) === '')).unit;
  }

  private async netlist({ paths, at }: Import, source: Source): Promise<Circuit> {
    if (paths.some((path) => path.startsWith('std/') || /\.mc$/i.test(path)))
      throw source.error(`a .mc file is imported whole: import "${paths[0]}"`, at);
    const files = paths.map((path) => besides(source, path));
    const key = JSON.stringify(files.map((file) => resolve(file)));
    try {
      const circuit = this.netlists.get(key) ?? (await this.host.readNetlist(files));
      this.netlists.set(key, circuit);
      return circuit;
    } catch (error) {
      throw source.place(error, at);
    }
  }
}

function* constantsOf(body: Block, unit: Unit): Task<[string, Value][]> {
  new Resolver(unit).definition({ parameters: [], body });
  const evaluator = new SpecElaborator(new Instances().start(unit));
  const scope = Scope.of().enter(body);
  const constants: [string, Value][] = [];
  for (const { name, at } of body.names.values()) {
    if (unit.entries.has(name)) throw unit.source.error(`'${name}' is also the name of a definition`, at);
    const value = yield evaluator.lookUp(name, scope, at);
    if (typeof value === 'object' && !is(value, 'trits'))
      throw unit.source.error("outside a definition, 'let' names a number or a quoted word", at);
    constants.push([name, value]);
  }
  return constants;
}

const besides = (source: Source, path: string): string =>
  isAbsolute(path) ? path : join(dirname(source.file), path);

function standardFile(path: string, source: Source, at: number): string {
  const known = readdirSync(standardFolder()).map((file) => `std/${file.replace(/\.mc$/, '')}`);
  const name = path.replace(/\.mc$/, '');
  if (known.includes(name)) return join(standardFolder(), `${name.slice('std/'.length)}.mc`);
  throw source.error(
    `there is no library '${path}'${suggestion(name, known) || `; there are ${known.join(', ')}`}`,
    at,
  );
}

/** A name of the standard library gives way to a user's, so that a new part there breaks no one's file. */
function enter(entries: Map<string, Entry>, name: string, entry: Entry, source: Source, at: number): void {
  const other = entries.get(name);
  if (other?.content === entry.content) return;
  if (other && other.unit.standard === entry.unit.standard) {
    const places = [other, entry].map(({ unit, at }) => `${unit.source.file}:${unit.source.lineOf(at)}`);
    throw source.error(`'${name}' is defined twice, at ${places.join(' and at ')}`, at);
  }
  if (other) (other.unit.standard ? other : entry).title = `std/${name}`;
  if (!other || other.unit.standard) entries.set(name, entry);
}
