import { operandsOf, type Circuit } from '../model/circuit.js';
import { IntList } from '../model/int-list.js';
import { NamePool, percentEncoded } from '../model/name-pool.js';
import { portInputs } from '../model/verilog-names.js';
import { liveNodes } from './live.js';
import { plainKind, stableInitial, type PlainKind, type Writing } from './writing.js';

const spell = (name: string): string => name.replace(/[\p{Cc}\ufeff]|^\s|\s$/gu, percentEncoded);

/** Joins neighbours, then their results, so that a wide gate becomes a shallow tree. */
function balanced(literals: number[], join: (a: number, b: number) => number): number {
  for (let k = 0; k + 1 < literals.length; k += 2) literals.push(join(literals[k], literals[k + 1]));
  return literals[literals.length - 1];
}

/** Two-input ANDs, never shared or folded. Each translation is exact in Kleene's logic. */
class AndGates {
  /** Two literals a gate, the larger first. */
  readonly operands = new IntList();

  constructor(private readonly registers: number) {}

  get count(): number {
    return this.operands.length / 2;
  }

  literalOf(kind: PlainKind, operands: number[]): number {
    const negated = Number(
      kind === 'One' || kind === 'Not' || kind === 'Nand' || kind === 'Nor' || kind === 'Xnor',
    );
    if (operands.length === 0) return negated;
    const join =
      kind === 'Xor' || kind === 'Xnor' ? this.xor : kind === 'Or' || kind === 'Nor' ? this.or : this.and;
    return operands.length === 1 ? operands[0] ^ negated : balanced(operands, join) ^ negated;
  }

  *text(): Generator<string> {
    const { items } = this.operands;
    for (let gate = 0; gate < this.count; gate++)
      yield `${this.output(gate)} ${items[2 * gate]} ${items[2 * gate + 1]}\n`;
  }

  binary(): Uint8Array {
    const { items, length } = this.operands;
    const bytes = new Uint8Array(5 * length);
    let size = 0;
    for (let k = 0; k < length; k++) {
      let distance = (k % 2 === 0 ? this.output(k / 2) : items[k - 1]) - items[k];
      for (; distance > 127; distance >>>= 7) bytes[size++] = (distance & 127) | 128;
      bytes[size++] = distance;
    }
    return bytes.subarray(0, size);
  }

  private output(gate: number): number {
    return 2 * (this.registers + gate + 1);
  }

  private readonly and = (a: number, b: number): number => {
    this.operands.push(Math.max(a, b));
    this.operands.push(Math.min(a, b));
    return this.output(this.count - 1);
  };
  private readonly or = (a: number, b: number): number => this.and(a ^ 1, b ^ 1) ^ 1;
  private readonly xor = (a: number, b: number): number => this.or(this.and(a, b ^ 1), this.and(a ^ 1, b));
}

export function aigerWriting(circuit: Circuit, form: 'aag' | 'aig'): Writing {
  const { dag, locals, outputs } = circuit;
  const inputs = portInputs(circuit);
  const sources = [...inputs, ...locals.map((_, k) => circuit.inputs.length + k)];
  const literals = new Int32Array(dag.kinds.length);
  sources.forEach((node, k) => (literals[node] = 2 * (k + 1)));
  const gates = new AndGates(sources.length);
  const live = liveNodes(circuit);
  for (let node = dag.sources; node < literals.length; node++) {
    if (!live[node]) continue;
    const operands = Array.from(operandsOf(dag, node), (operand) => literals[operand]);
    literals[node] = gates.literalOf(plainKind(dag.kinds[node], operands.length), operands);
  }

  const [registerNames, outputNames] = [new NamePool(spell), new NamePool(spell)];
  const symbols = [
    ...inputs.map((input, k) => `i${k} ${registerNames.claim(circuit.inputs[input].name)}\n`),
    ...locals.map(({ name }, k) => `l${k} ${registerNames.claim(name)}\n`),
    ...outputs.map(({ name }, k) => `o${k} ${outputNames.claim(name)}\n`),
  ];
  function* pieces(): Generator<string | Uint8Array> {
    yield `${form} ${sources.length + gates.count} ${inputs.length} ${locals.length} ${outputs.length} ${gates.count}\n`;
    if (form === 'aag') for (const input of inputs) yield `${literals[input]}\n`;
    for (const [k, local] of locals.entries()) {
      const own = literals[circuit.inputs.length + k];
      const reset = stableInitial(local) ?? own;
      yield `${form === 'aag' ? `${own} ` : ''}${literals[local.next]}${reset === 0 ? '' : ` ${reset}`}\n`;
    }
    for (const { node } of outputs) yield `${literals[node]}\n`;
    yield* form === 'aag' ? gates.text() : [gates.binary()];
    yield* symbols;
  }
  return { changes: [...registerNames.changes, ...outputNames.changes], pieces: pieces() };
}
