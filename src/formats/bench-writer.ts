import type { Circuit } from '../model/circuit.js';
import { NamePool, percentEncoded } from '../model/name-pool.js';
import { NamedGates, netNames, stableInitial, type Writing } from './writing.js';

/** ABC takes every line that starts with INPUT or OUTPUT for a port. */
const spell = (name: string): string =>
  name.replace(/[\s\p{Cc}#(),=]|^(I(?=NPUT)|O(?=UTPUT)|<)/gu, percentEncoded);

export function benchWriting(circuit: Circuit): Writing {
  const pool = new NamePool(spell);
  const names = netNames(circuit, pool);
  const gates = new NamedGates(circuit, names, pool);
  function* lines(): Generator<string> {
    yield `# ${spell(circuit.name)}\n`;
    for (const name of names.inputs) if (name !== undefined) yield `INPUT(${name})\n`;
    for (const name of names.outputs) yield `OUTPUT(${name})\n`;
    for (const [k, local] of circuit.locals.entries())
      yield `${names.locals[k]} = DFF${stableInitial(local) ?? ''}(${gates.nameOf(local.next)})\n`;
    for (const { kind, name, operands } of gates)
      yield operands.length === 0
        ? `${name} = ${kind === 'One' ? 'vdd' : 'gnd'}\n`
        : `${name} = ${kind === 'Buffer' ? 'BUFF' : kind.toUpperCase()}(${operands.join(', ')})\n`;
  }
  return { changes: pool.changes, pieces: lines() };
}
