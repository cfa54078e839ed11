import { Gate } from '../../model/circuit.js';
import { M } from '../../model/trit.js';
import type { Demand, Fact } from './demands.js';
import { operandSign, resultSign, type Literal, type Network } from './network.js';

const insistsOn = ({ anyOf }: Demand, fact: Fact): boolean => anyOf.length === 1 && anyOf[0] === fact;

/** Simulates a network on all demands at once, one bit of a word each. */
export class Lanes {
  readonly words: number;
  /** From `literal * words` on: the lanes in which the literal is 1. In neither it nor its inverse, it is M. */
  ones: Int32Array;
  /** The lanes whose input has no M. */
  readonly stable: Int32Array;
  private readonly used: Int32Array;
  /** From `fact * words` on: the lanes that the fact satisfies. */
  private readonly wanted: Int32Array;

  constructor(
    readonly demands: readonly Demand[],
    readonly inputs: number,
    readonly outputs: number,
  ) {
    const words = (this.words = Math.ceil(demands.length / 32));
    this.ones = new Int32Array(2 * (inputs + 1) * words).fill(-1, words, 2 * words);
    this.wanted = new Int32Array(2 * outputs * words);
    [this.stable, this.used] = [new Int32Array(words), new Int32Array(words)];
    demands.forEach(({ x, anyOf }, lane) => {
      const set = (table: Int32Array, row: number): number => (table[row * words + (lane >> 5)] |= 1 << lane);
      x.forEach((value, i) => value !== M && set(this.ones, 2 * (i + 1) + 1 - value));
      for (const fact of anyOf) set(this.wanted, fact);
      if (!x.includes(M)) set(this.stable, 0);
      set(this.used, 0);
    });
  }

  /** Evaluates the gates from position `first` on. */
  simulate({ inputs, gates }: Network, first = 0): void {
    const { words } = this;
    const size = 2 * (inputs + 1 + gates.length) * words;
    if (size > this.ones.length) {
      const larger = new Int32Array(2 * size);
      larger.set(this.ones);
      this.ones = larger;
    }
    const { ones } = this;
    for (let i = first; i < gates.length; i++) {
      const { kind, low, high } = gates[i];
      const a = low ^ operandSign(kind);
      const b = high ^ operandSign(kind);
      const result = (2 * (inputs + 1 + i)) ^ resultSign(kind);
      for (let w = 0; w < words; w++) {
        const a1 = ones[a * words + w];
        const a0 = ones[(a ^ 1) * words + w];
        const b1 = ones[b * words + w];
        const b0 = ones[(b ^ 1) * words + w];
        ones[result * words + w] = kind === Gate.Xor ? (a1 & b1) | (a0 & b0) : a1 & b1;
        ones[(result ^ 1) * words + w] = kind === Gate.Xor ? (a1 & b0) | (a0 & b1) : a0 | b0;
      }
    }
  }

  /** The lanes of one word whose demand the last simulation left unmet. */
  unmet({ outputs }: Network, word: number): number {
    const { ones, wanted, words } = this;
    let met = 0;
    for (let i = 0; i < outputs.length; i++) {
      met |= ones[outputs[i] * words + word] & wanted[(2 * i + 1) * words + word];
      met |= ones[(outputs[i] ^ 1) * words + word] & wanted[2 * i * words + word];
    }
    return this.used[word] & ~met;
  }

  /** Whether the literal was 1 in all these lanes in the last simulation. */
  covers(literal: Literal, lanes: Int32Array): boolean {
    const { ones, words } = this;
    for (let w = 0; w < words; w++) if (lanes[w] & ~ones[literal * words + w]) return false;
    return true;
  }

  /** The lanes that demand this fact and leave no choice. */
  demanding(fact: Fact): Int32Array {
    const lanes = new Int32Array(this.words);
    this.demands.forEach((demand, lane) => (lanes[lane >> 5] |= Number(insistsOn(demand, fact)) << lane));
    return lanes;
  }

  /** The lanes whose input shares no resolution with one that insists on the fact. Only there can its opposite hold. */
  apartFrom(fact: Fact): Int32Array {
    const { ones, words } = this;
    const lanes = this.used.slice();
    for (const { x } of this.demands.filter((demand) => insistsOn(demand, fact)))
      for (let w = 0; w < words; w++)
        lanes[w] &= x.reduce<number>(
          (clashes, value, i) => (value === M ? clashes : clashes | ones[(2 * (i + 1) + value) * words + w]),
          0,
        );
    return lanes;
  }

  failures(network: Network): Demand[] {
    this.simulate(network);
    const unmet = this.used.map((_, word) => this.unmet(network, word));
    return this.demands.filter((_, lane) => (unmet[lane >> 5] >>> lane) & 1);
  }
}
