import type { Circuit } from '../../model/circuit.js';
import { InputError } from '../../model/errors.js';
import { isLiberty, readLibraries } from '../liberty/library.js';
import type { ReadOptions } from '../options.js';
import { endingOf } from '../source.js';
import { annotate } from './annotate.js';
import { flatten } from './flatten.js';
import type { Netlist } from './netlist.js';
import { parseRtlil } from './rtlil.js';
import { Sources } from './sources.js';
import { findTop, noSuchModule } from './top.js';
import { runScript } from './yosys.js';

/** A module of ours that instantiates the top module. Its name and parameters thus reach Yosys as Verilog. */
const ROOT = 'metaprove$root';
const IDENTIFIER = /^[A-Za-z_][\w$]*$/;
const LITERAL = /^(-?\d[\d_]*(\.\d+)?|-?\d*'s?[bodh][\da-fxz_]+|"[^"\\\n`]*")$/i;
const DOTTED_NET = /^(.*):(\d+): Identifier '(\S+\.\w+)' is implicitly declared$/;

function defineLine(definition: string): string {
  const [name, ...value] = definition.split('=');
  if (!IDENTIFIER.test(name) || /[\r\n]|\\$/.test(definition))
    throw new InputError(`the define '${definition}' must be NAME or NAME=VALUE, on one line`);
  return `\`define ${name} ${value.length > 0 ? value.join('=') : 1}`;
}

function rootModule(top: string, parameters: Readonly<Record<string, string>>): string {
  const overrides = Object.entries(parameters).map(([name, value]) => {
    if (!IDENTIFIER.test(name)) throw new InputError(`there is no parameter '${name}'`);
    if (!LITERAL.test(value))
      throw new InputError(
        `parameter ${name} must be a Verilog number or a string in double quotes, not '${value}'`,
      );
    return `.${name}(${value})`;
  });
  return `module ${ROOT}; \\${top} ${overrides.length > 0 ? `#(${overrides.join()})` : ''} top(); endmodule`;
}

/**
 * Yosys only parses and elaborates. `-noopt` keeps it from folding `s & ~s`, and no pass runs that rewrites
 * logic: not even `proc`, which merges equal branches. `proc_arst` just tells resets from clocks. Without
 * `-nowb`, a module marked `whitebox` would keep the defaults of its parameters.
 */
async function elaborate(
  paths: readonly string[],
  options: ReadOptions,
  top: string | undefined,
): Promise<{ netlist: Netlist; warnings: readonly string[] }> {
  const sources = new Sources(options);
  const defines = sources.addText('--define', (options.defines ?? []).map(defineLine).join('\n'));
  const files = new Map(paths.map((path) => [sources.addFile(path), endingOf(path).startsWith('.sv')]));
  if (top !== undefined)
    files.set(sources.addText('--parameter', rootModule(top, options.parameters ?? {})), false);
  const read = `read_verilog -noopt -nowb -mem2reg -nodisplay${top === undefined ? '' : ' -defer'}`;
  const script = (allSystemVerilog: boolean): string[] => [
    `${read} ${defines}`,
    ...Array.from(files, ([file, sv]) => `${read}${sv || allSystemVerilog ? ' -sv' : ''} ${file}`),
    `hierarchy -keep_portwidths${top === undefined ? '' : ` -top ${ROOT}`}`,
    'proc_clean',
    'proc_arst',
    'write_rtlil',
  ];
  // SystemVerilog reserves words that Verilog allows as names, so it is only the second guess for a .v file.
  const { text, warnings } = await runScript(script(false), sources, paths[0]).catch(
    async (first: unknown) => {
      if (!(first instanceof InputError && /syntax error|SystemVerilog/.test(first.reason))) throw first;
      return runScript(script(true), sources, paths[0]).catch((second: unknown) => {
        const further =
          second instanceof InputError && (second.location?.line ?? Infinity) >= (first.location?.line ?? 0);
        throw further ? second : first;
      });
    },
  );
  const netlist = parseRtlil(text, (location) => sources.locate(location), options.limits);
  annotate(netlist, sources.texts());
  // Yosys's first pass over a module takes each member of an interface for a net that was never declared.
  if (sources.texts().some(([, source]) => source.includes('endinterface')))
    return { netlist, warnings: warnings.filter((warning) => !DOTTED_NET.test(warning)) };
  refuseHierarchicalNames(warnings, sources);
  return { netlist, warnings };
}

/** Yosys takes `u.n` for a new net, not for the one inside `u`. Only an escaped name is what it seems. */
function refuseHierarchicalNames(warnings: readonly string[], sources: Sources): void {
  for (const warning of warnings) {
    const [, file, line, name] = DOTTED_NET.exec(warning) ?? [];
    if (name && !sources.texts().some(([, text]) => text.includes(`\\${name}`)))
      throw new InputError(`the hierarchical name '${name}' is not supported: pass the net through a port`, {
        file,
        line: Number(line),
      });
  }
}

/** Reads Verilog, SystemVerilog and Liberty files as one design. */
export async function readVerilog(paths: readonly string[], options: ReadOptions): Promise<Circuit> {
  const library = readLibraries(paths.filter(isLiberty), options.limits);
  const files = paths.filter((path) => !isLiberty(path));
  if (files.length === 0)
    throw new InputError('a Liberty library holds cells but no design: give a netlist with it', {
      file: paths[0],
    });
  const survey = async (): Promise<Netlist> => (await elaborate(files, options, undefined)).netlist;

  let name = options.top;
  if (name === undefined && Object.keys(options.parameters ?? {}).length > 0)
    name = findTop(await survey(), library, files[0]).name;
  if (name !== undefined && !/^[^\s`"\0]+$/.test(name)) throw noSuchModule(name, [], files[0]);
  const { netlist, warnings } = await elaborate(files, options, name);
  const top =
    name === undefined
      ? findTop(netlist, library, files[0])
      : netlist.get(netlist.get(ROOT)?.cells[0].type ?? '');
  if (!top) throw noSuchModule(String(name), (await survey()).keys(), files[0]);
  for (const warning of new Set(warnings)) options.warn(warning);
  return flatten(netlist, top, library, options, files[0]);
}
