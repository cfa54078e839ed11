import type { Circuit } from '../model/circuit.js';
import { NamePool, percentEncoded } from '../model/name-pool.js';
import { UNDEFINED_NET } from './blif.js';
import { hasLiveUnknown } from './live.js';
import { NamedGates, netNames, stableInitial, type PlainGate, type Writing } from './writing.js';

const spell = (name: string): string =>
  name.replace(/[\s\p{Cc}#]|\\$|^\$(?=undef$)|^N(?=IL$)/gu, percentEncoded);

/** Each of these covers is its own closure, so both cell models read it as the gate. */
function rowsOf({ kind, operands }: PlainGate): string {
  const all = (mark: string): string => mark.repeat(operands.length);
  switch (kind) {
    case 'Zero':
      return '';
    case 'One':
      return '1\n';
    case 'Meta':
      return '1 1\n';
    case 'Buffer':
    case 'And':
      return `${all('1')} 1\n`;
    case 'Nand':
      return `${all('1')} 0\n`;
    case 'Or':
      return `${all('0')} 0\n`;
    case 'Not':
    case 'Nor':
      return `${all('0')} 1\n`;
    case 'Xor':
      return '01 1\n10 1\n';
    case 'Xnor':
      return '00 1\n11 1\n';
  }
}

/** Long lists go on over several lines, since some readers have a buffer of fixed size. */
const command = (word: string, names: readonly string[]): string =>
  `${word}${names.map((name, k) => (k > 0 && k % 16 === 0 ? ` \\\n  ${name}` : ` ${name}`)).join('')}\n`;

export function blifWriting(circuit: Circuit): Writing {
  const pool = new NamePool(spell);
  const names = netNames(circuit, pool);
  const gates = new NamedGates(circuit, names, pool);
  const clock = names.inputs[circuit.inputs.findIndex(({ role }) => role === 'clock')];
  function* lines(): Generator<string> {
    yield `.model ${spell(circuit.name) || 'top'}\n`;
    yield command(
      '.inputs',
      names.inputs.filter((name) => name !== undefined),
    );
    yield command('.outputs', names.outputs);
    const control = clock === undefined ? '' : ` re ${clock}`;
    for (const [k, local] of circuit.locals.entries())
      yield `.latch ${gates.nameOf(local.next)} ${names.locals[k]}${control} ${stableInitial(local) ?? 3}\n`;
    if (hasLiveUnknown(circuit)) yield `.names ${UNDEFINED_NET}\n`;
    for (const gate of gates)
      yield (
        command('.names', [...(gate.kind === 'Meta' ? [UNDEFINED_NET] : gate.operands), gate.name]) +
        rowsOf(gate)
      );
    yield '.end\n';
  }
  return { changes: pool.changes, pieces: lines() };
}
