import { InputError, listText, suggestion } from '../../model/errors.js';
import type { Library } from '../liberty/library.js';
import type { Module, Netlist } from './netlist.js';

export const noSuchModule = (name: string, known: Iterable<string>, file: string): InputError =>
  new InputError(`there is no module '${name}'${suggestion(name, known)}`, { file });

/** The module marked as top, or else the only one that no other instantiates. */
export function findTop(netlist: Netlist, library: Library, file: string): Module {
  const marked = [...netlist.values()].filter(({ attributes }) => attributes.top);
  if (marked.length === 1) return marked[0];
  const used = new Set<string | undefined>();
  for (const module of netlist.values())
    for (const { type } of module.cells)
      if (netlist.get(type)?.name !== module.name) used.add(netlist.get(type)?.name);
  const roots = [...netlist]
    .filter(([type, { name }]) => !used.has(name) && type === name)
    .map(([, module]) => module);
  const designs = roots.filter(({ name, attributes }) => !attributes.blackbox && !library.has(name));
  const candidates = designs.length > 0 ? designs : roots;
  if (candidates.length === 1) return candidates[0];
  if (netlist.size === 0) throw new InputError('there is no module', { file });
  if (candidates.length === 0)
    throw new InputError('there is no top module: the modules instantiate one another', { file });
  const names = candidates.map(({ name }) => `'${name}'`);
  throw new InputError(`there are several top modules: ${listText(names, 20)}; choose one with --top`, {
    file,
  });
}
