import type { Location } from '../../model/errors.js';
import { splitName } from '../../model/ports.js';
import type { Assignment, Cell, Module, Netlist } from './netlist.js';

/**
 * Yosys drops the names of gate primitives, and the lines of inverters and plain assignments. They are looked
 * up in the text here, by the net that each drives, for reports. It also drops which assignments are blocking,
 * which tells a block's temporaries from its registers. Nothing here changes a gate.
 */

interface Statement {
  readonly location: Location;
  readonly gate?: { readonly type: string; readonly name: string };
}

const NAME = String.raw`\\\S+|[\w$]+`;
const NET = String.raw`(?:${NAME})(?:\s{0,9}\[\d+\])?`;
const STATEMENT = new RegExp(
  String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\S+|\bmodule\s+(${NAME})|\bassign\s+(${NET})|` +
    String.raw`\b(n?and|x?n?or|(?:not|buf)(?:if[01])?)\b\s*(?:#\s*(?:[\w.]+|\([^()]*\)))?(?=\s*(?:(?:${NAME})\s*)?\()([^;]*)`,
  'g',
);
const BLOCKING =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|(?<![\w$])([\w$]+)(?:\s*\[[^=;]{0,200}\])?\s*(?:[-+&|^]?=(?!=)|\+\+|--)/g;
const GATE = new RegExp(String.raw`(?:^|,)\s*(?:(${NAME})\s*)?\(([^()]*)\)`, 'dg');

const plain = (name: string): string => name.replace(/^\s*\\|\s/g, '');

function addTo<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Adds the statements of a file to `modules`, by module and driven net. */
function index(file: string, text: string, modules: Map<string, Map<string, Statement[]>>): void {
  let [line, nextBreak] = [1, text.indexOf('\n')];
  const locate = (position: number): Location => {
    for (; nextBreak >= 0 && nextBreak < position; line++) nextBreak = text.indexOf('\n', nextBreak + 1);
    return { file, line };
  };
  let statements = new Map<string, Statement[]>();
  for (const { 0: whole, 1: module, 2: target, 3: type, 4: gates, index } of text.matchAll(STATEMENT)) {
    if (module) modules.set(plain(module), (statements = new Map()));
    if (target) addTo(statements, plain(target), { location: locate(index) });
    for (const gate of type ? gates.matchAll(GATE) : []) {
      const start = (gate.indices?.[1] ?? gate.indices?.[2])?.[0] ?? 0;
      const location = locate(index + whole.length - gates.length + start);
      for (const output of gate[2].split(',').slice(0, type === 'not' || type === 'buf' ? -1 : 1))
        addTo(statements, plain(output).replace(/\[(?!\d+\]$).*/, '[]'), {
          location,
          gate: { type, name: plain(gate[1] ?? '') },
        });
    }
  }
}

function annotateModule(module: Module, statements: ReadonlyMap<string, Statement[]> | undefined): void {
  const drivers = new Map<number | undefined, Cell>();
  for (const cell of module.cells) if (cell.type[0] === '$') drivers.set(cell.pins.get('Y')?.[0] ?? -1, cell);
  const operandOf = (cell: Cell): Cell | undefined => drivers.get(cell.pins.get('A')?.[0]);
  for (const cell of drivers.values()) cell.location ??= operandOf(cell)?.location;

  const byTarget = new Map<string, Assignment[]>();
  for (const assignment of module.assignments) {
    assignment.location = drivers.get(assignment.value[0])?.location;
    const name = module.names[assignment.target[0]];
    if (name !== undefined)
      addTo(byTarget, assignment.target.length > 1 ? splitName(name).base : name, assignment);
  }
  for (const [name, assignments] of byTarget) {
    // A statement of a `generate` loop lacks the name of its block, or has an index that is no number.
    const inBlock = name.replace(/.*\./, '');
    const written =
      statements?.get(name) ?? statements?.get(inBlock) ?? statements?.get(`${splitName(inBlock).base}[]`);
    // The counts differ where `ifdef` or `generate` picks among statements, and then no pairing is sure.
    if (written?.length !== assignments.length) continue;
    assignments.forEach((assignment, k) => {
      const { location, gate } = written[k];
      assignment.location ??= location;
      for (
        let cell = drivers.get(assignment.value[0]);
        gate && cell && !cell.primitive;
        cell = operandOf(cell)
      ) {
        cell.location ??= location;
        cell.primitive = gate;
      }
    });
  }
}

/** The variables before `=`, `+=` or `++` in the text of an `always` block. One that is missed stays a register. */
function blockingTargets(lines: readonly string[]): Set<string> {
  const text = lines.join('\n');
  const block = text.slice(Math.max(0, text.search(/\balways/)));
  return new Set(Array.from(block.matchAll(BLOCKING), ([, name]) => name));
}

export function annotate(netlist: Netlist, texts: readonly (readonly [file: string, text: string])[]): void {
  const modules = new Map<string, Map<string, Statement[]>>();
  for (const [file, text] of texts) index(file, text, modules);
  for (const module of netlist.values()) annotateModule(module, modules.get(module.name));

  const processes = [...netlist.values()].flatMap((module) => module.processes);
  const lines = new Map(processes.length > 0 ? texts.map(([file, text]) => [file, text.split('\n')]) : []);
  for (const process of processes) {
    const { location, lastLine } = process;
    if (location?.line && lastLine)
      process.blocking = blockingTargets(lines.get(location.file)?.slice(location.line - 1, lastLine) ?? []);
  }
}
