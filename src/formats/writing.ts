import { Gate, operandsOf, type Circuit, type Local } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import type { NamePool } from '../model/name-pool.js';
import { portInputs } from '../model/verilog-names.js';
import { liveNodes } from './live.js';

/** A circuit in one format. */
export interface Writing {
  /** The names that the format cannot hold as they are. */
  readonly changes: readonly string[];
  readonly pieces: Iterable<string | Uint8Array>;
}

export const stableInitial = ({ initial }: Local): 0 | 1 | undefined =>
  initial === 0 || initial === 1 ? initial : undefined;

export type PlainKind = Exclude<keyof typeof Gate, 'Read' | 'Ideal'>;

/** An XOR or XNOR has exactly two operands, and an AND, NAND, OR or NOR at least two. */
export interface PlainGate {
  readonly kind: PlainKind;
  readonly name: string;
  readonly operands: readonly string[];
}

const KIND_NAMES = Object.keys(Gate) as PlainKind[];

/** What each junction is with no operand, and with one. */
const DEGENERATE: Partial<Record<PlainKind, readonly PlainKind[]>> = {
  And: ['One', 'Buffer'],
  Nand: ['Zero', 'Not'],
  Or: ['Zero', 'Buffer'],
  Nor: ['One', 'Not'],
  Xor: ['Zero', 'Buffer'],
  Xnor: ['One', 'Not'],
};

export function plainKind(kind: number, arity: number): PlainKind {
  if (kind === Gate.Ideal) throw new InternalError('an ideal gate must be lowered before it is written');
  const name = KIND_NAMES[kind];
  return DEGENERATE[name]?.[arity] ?? name;
}

/** How a file refers to the registers of a circuit. An input without a port has no name. */
export interface RegisterNames {
  readonly inputs: readonly (string | undefined)[];
  readonly locals: readonly string[];
  readonly outputs: readonly string[];
}

/** The live gates of a circuit over named nets. A gate that drives an output bears its name. */
export class NamedGates {
  private readonly names = new Map<number, string>();
  private readonly prefix: string;

  constructor(
    private readonly circuit: Circuit,
    private readonly registers: RegisterNames,
    pool: NamePool,
  ) {
    this.prefix = pool.numberPrefix();
    [...registers.inputs, ...registers.locals].forEach((name, node) => this.names.set(node, name ?? ''));
    circuit.outputs.forEach(
      ({ node }, k) => this.names.has(node) || this.names.set(node, registers.outputs[k]),
    );
  }

  nameOf(node: number): string {
    return this.names.get(node) ?? this.prefix + node;
  }

  /** Operands come first. `inner` says that the gate's net is no port. */
  *[Symbol.iterator](): Generator<PlainGate & { readonly inner: boolean }> {
    const { dag, outputs } = this.circuit;
    const live = liveNodes(this.circuit);
    let spare = dag.kinds.length;
    for (let node = dag.sources; node < dag.kinds.length; node++) {
      if (!live[node]) continue;
      let operands = Array.from(operandsOf(dag, node), (operand) => this.nameOf(operand));
      const kind = plainKind(dag.kinds[node], operands.length);
      if (kind === 'Xor' || kind === 'Xnor') {
        for (let k = 0; k + 2 < operands.length; k += 2) {
          const name = this.prefix + spare++;
          yield { kind: 'Xor', name, operands: operands.slice(k, k + 2), inner: true };
          operands.push(name);
        }
        operands = operands.slice(-2);
      }
      yield { kind, name: this.nameOf(node), operands, inner: !this.names.has(node) };
    }
    for (const [k, { node }] of outputs.entries()) {
      const [name, driver] = [this.registers.outputs[k], this.nameOf(node)];
      if (name !== driver) yield { kind: 'Buffer', name, operands: [driver], inner: false };
    }
  }
}

/** For formats in which a port is a net: an output that shows the register of its name is that register's net. */
export function netNames(circuit: Circuit, pool: NamePool): RegisterNames {
  const registers = [...circuit.inputs, ...circuit.locals];
  const names = registers.map((): string | undefined => undefined);
  const registerName = (node: number): string => (names[node] ??= pool.claim(registers[node].name));
  portInputs(circuit).forEach(registerName);
  const outputs = circuit.outputs.map(({ name, node }) =>
    registers.at(node)?.name === name ? registerName(node) : pool.claim(name),
  );
  const locals = circuit.locals.map((_, k) => registerName(circuit.inputs.length + k));
  return { inputs: names.slice(0, circuit.inputs.length), locals, outputs };
}

/** Yosys takes a level of its stack for each operator of a chain, so a longer one is split by brackets. */
const LONGEST_CHAIN = 100;

function chain(operands: readonly string[], operator: string): string {
  if (operands.length <= LONGEST_CHAIN) return operands.join(operator);
  const half = operands.length >> 1;
  return [operands.slice(0, half), operands.slice(half)]
    .map((part) => `(${chain(part, operator)})`)
    .join(operator);
}

/** A gate in the operators that Verilog and `.mc` share. `not` and the constants 0, 1 and M differ. */
export function expressionOf(
  { kind, operands }: PlainGate,
  not: string,
  constants: readonly string[],
): string {
  if (operands.length === 0) return constants[kind === 'Zero' ? 0 : kind === 'One' ? 1 : 2];
  if (operands.length === 1) return (kind === 'Not' ? not : '') + operands[0];
  const joined = chain(operands, kind === 'And' || kind === 'Nand' ? ' & ' : kind[0] === 'X' ? ' ^ ' : ' | ');
  return kind === 'Nand' || kind === 'Nor' || kind === 'Xnor' ? `${not}(${joined})` : joined;
}
