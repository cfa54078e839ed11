import { Gate } from '../../model/circuit.js';

export const BASES = ['aig', 'xaig', 'nand', 'demorgan'] as const;
export type Basis = (typeof BASES)[number];

export type Kind = typeof Gate.And | typeof Gate.Or | typeof Gate.Nand | typeof Gate.Xor;

/** The two-input gates of each basis, and what an inverter adds to size and depth. */
export const RULES: Record<Basis, { readonly kinds: readonly Kind[]; readonly inverter: 0 | 1 }> = {
  aig: { kinds: [Gate.And], inverter: 0 },
  xaig: { kinds: [Gate.And, Gate.Xor], inverter: 0 },
  nand: { kinds: [Gate.Nand], inverter: 1 },
  demorgan: { kinds: [Gate.And, Gate.Or], inverter: 1 },
};

/** Twice a node, plus 1 for its inverse. Node 0 is the constant 0; the inputs follow, and then the gates. */
export type Literal = number;

export interface NetworkGate {
  readonly kind: Kind;
  readonly low: Literal;
  readonly high: Literal;
}

/**
 * Two-input gates, operands first. A node has one inverter for all who read its inverse: a second one, or
 * two in a row, would never make a circuit smaller or shallower.
 */
export interface Network {
  readonly inputs: number;
  readonly gates: readonly NetworkGate[];
  readonly outputs: readonly Literal[];
}

export interface Cost {
  readonly gates: number;
  readonly depth: number;
}

export function costOf({ inputs, gates, outputs }: Network, basis: Basis): Cost {
  const { inverter } = RULES[basis];
  const depths = new Array<number>(inputs + 1 + gates.length).fill(0);
  const inverted = new Array<number>(depths.length).fill(0);
  const read = (literal: Literal): number => {
    const extra = literal > 1 ? literal & inverter : 0;
    inverted[literal >> 1] |= extra;
    return depths[literal >> 1] + extra;
  };
  gates.forEach(({ low, high }, i) => (depths[inputs + 1 + i] = 1 + Math.max(read(low), read(high))));
  const depth = outputs.reduce((most, output) => Math.max(most, read(output)), 0);
  return { gates: inverted.reduce((sum, one) => sum + one, gates.length), depth };
}

/** And, Or and Nand are each an And between inversions: 1 where the operands or the result are inverted. */
export const operandSign = (kind: Kind): number => Number(kind === Gate.Or);
export const resultSign = (kind: Kind): number => Number(kind !== Gate.And);

/** Shares equal gates and folds only what Kleene's logic allows: `a & !a` and `a ^ a` stay. */
class Sharing {
  readonly gates: NetworkGate[] = [];
  private readonly table: number[];

  constructor(
    private readonly inputs: number,
    capacity: number,
  ) {
    this.table = new Array<number>(2 * capacity + 1).fill(-1);
  }

  add(kind: Kind, a: Literal, b: Literal): Literal {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (kind === Gate.Xor)
      return low <= 1 ? high ^ low : this.share(kind, low & ~1, high & ~1) ^ ((a ^ b) & 1);
    if (low > 1 && low !== high) return this.share(kind, low, high);
    return (
      (low === operandSign(kind) || (high ^ operandSign(kind)) === 0 ? 0 : high ^ operandSign(kind)) ^
      resultSign(kind)
    );
  }

  private share(kind: Kind, low: Literal, high: Literal): Literal {
    const { table, gates } = this;
    let slot = ((Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b)) >>> 1) % table.length;
    for (; table[slot] >= 0; slot = (slot + 1) % table.length) {
      const gate = gates[table[slot]];
      if (gate.kind === kind && gate.low === low && gate.high === high) break;
    }
    if (table[slot] < 0) table[slot] = gates.push({ kind, low, high }) - 1;
    return 2 * (this.inputs + 1 + table[slot]);
  }
}

/**
 * The same ternary function without constant operands, equal gates or unused ones. With a `replacement`,
 * that node's readers read the literal instead, which must not depend on the node.
 */
export function tidy(
  network: Network,
  replacement?: { readonly node: number; readonly by: Literal },
): Network {
  const { inputs, gates, outputs } = network;
  const sharing = new Sharing(inputs, gates.length);
  const moved = new Array<Literal>(inputs + 1 + gates.length).fill(-1);
  for (let node = 0; node <= inputs; node++) moved[node] = 2 * node;
  const source = (literal: Literal): Literal =>
    literal >> 1 === replacement?.node ? replacement.by ^ (literal & 1) : literal;
  const move = (literal: Literal): Literal => moved[literal >> 1] ^ (literal & 1);
  const path = outputs.map((output) => source(output) >> 1).reverse();
  let folded = false;
  while (path.length > 0) {
    const node = path[path.length - 1];
    if (moved[node] >= 0) {
      path.pop();
      continue;
    }
    const gate = gates[node - inputs - 1];
    const low = source(gate.low);
    const high = source(gate.high);
    if (moved[low >> 1] < 0) path.push(low >> 1);
    else if (moved[high >> 1] < 0) path.push(high >> 1);
    else folded = (moved[node] = sharing.add(gate.kind, move(low), move(high))) <= 1 || folded;
  }
  const result = { inputs, gates: sharing.gates, outputs: outputs.map((output) => move(source(output))) };
  // A gate that became a constant may have been the only reader of another. A second pass meets no constants.
  return folded ? tidy(result) : result;
}

/** Adds gates of one basis to a list. */
export class Gates {
  constructor(
    private readonly basis: Basis,
    private readonly inputs: number,
    readonly list: NetworkGate[] = [],
  ) {}

  and(a: Literal, b: Literal): Literal {
    return this.conjunction(RULES[this.basis].kinds[0], a, b);
  }

  or(a: Literal, b: Literal): Literal {
    return this.basis === 'demorgan' ? this.add(Gate.Or, a, b) : this.and(a ^ 1, b ^ 1) ^ 1;
  }

  /** Both forms are M as soon as an operand is. */
  xor(a: Literal, b: Literal): Literal {
    return this.basis === 'xaig' ? this.add(Gate.Xor, a, b) : this.or(this.and(a, b ^ 1), this.and(a ^ 1, b));
  }

  /** `a & b`, by way of a gate of this kind. */
  conjunction(kind: Kind, a: Literal, b: Literal): Literal {
    return this.add(kind, a ^ operandSign(kind), b ^ operandSign(kind)) ^ resultSign(kind);
  }

  private add(kind: Kind, low: Literal, high: Literal): Literal {
    return 2 * (this.inputs + this.list.push({ kind, low, high }));
  }
}
