import { Gate } from '../../model/circuit.js';
import type { Lanes } from './lanes.js';
import { Gates, RULES, costOf, tidy, type Basis, type Literal, type Network } from './network.js';

/** The temperature falls from the first to the second over a cycle, in gates. */
const HOT = 1.2;
const COLD = 0.25;
const MOVES_PER_GATE_AND_CYCLE = 200;
const MOST_DIVISORS = 100;
/** What a level over the depth limit weighs, in gates. */
const DEPTH_PENALTY = 4;

/** The lanes in which a signal must be 1, and those in which it must be 0. */
type Need = readonly [Int32Array, Int32Array];

/**
 * Simulated annealing by resubstitution: a gate is replaced by up to three new ones that agree with it
 * wherever an output depends on it. It only proposes circuits, so no proof rests on it.
 */
export class Annealer {
  /** Grows in step with the time spent, but is the same on every run. */
  work = 0;
  private current: Network;
  private energy: number;
  private moves = 0;
  private seed = 0x2545f491;
  private divisors: Literal[] = [];
  private needs: Need[] = [];

  constructor(
    start: Network,
    private readonly basis: Basis,
    private readonly maxDepth: number,
  ) {
    this.current = start;
    this.energy = this.energyOf(start);
  }

  restart(network: Network): void {
    this.current = network;
    this.energy = this.energyOf(network);
  }

  /** Walks on until `work` reaches `until`, or to a network within the depth and with fewer than `toBeat` gates. */
  improve(lanes: Lanes, toBeat: number, until: number): Network | undefined {
    const { words } = lanes;
    this.needs = Array.from({ length: 4 }, () => [new Int32Array(words), new Int32Array(words)]);
    const cycle = MOVES_PER_GATE_AND_CYCLE * Math.min(toBeat, 1000);
    while (this.work < until) {
      if (this.current.gates.length === 0) this.work = until;
      const next = this.current.gates.length > 0 && this.move(lanes);
      // A cycle starts cold, since the first network is usually far too large.
      const temperature = HOT + (COLD - HOT) * ((this.moves++ / cycle + 0.8) % 1);
      if (!next) continue;
      const energy = this.energyOf(next);
      const swollen = energy > this.energy && energy > 1.5 * toBeat + 4;
      if (swollen || this.below(1 << 20) >= (1 << 20) * Math.exp((this.energy - energy) / temperature))
        continue;
      [this.current, this.energy] = [next, energy];
      if (energy < toBeat && costOf(next, this.basis).depth <= this.maxDepth) return next;
    }
    return undefined;
  }

  private energyOf(network: Network): number {
    const { gates, depth } = costOf(network, this.basis);
    return gates + DEPTH_PENALTY * Math.max(0, depth - this.maxDepth);
  }

  private below(bound: number): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 1) % bound;
  }

  private move(lanes: Lanes): Network | undefined {
    const { inputs, gates, outputs } = this.current;
    const position = this.below(gates.length);
    const node = inputs + 1 + position;
    this.work += (inputs + gates.length) * (lanes.words + 8);
    this.findNeed(lanes, position);
    this.findDivisors(node);
    const added = new Gates(this.basis, inputs, [...gates]);
    const dice = this.below(10);
    const by = this.find(lanes, added, 0, 0) ?? this.find(lanes, added, 0, dice < 5 ? 1 : dice < 9 ? 2 : 3);
    return by === undefined ? undefined : tidy({ inputs, gates: added.list, outputs }, { node, by });
  }

  /** A gate matters where a demand fails once the gate is M or, in a lane that has no M, inverted. */
  private findNeed(lanes: Lanes, position: number): void {
    lanes.simulate(this.current);
    const { ones, stable, words } = lanes;
    const [on, off] = this.needs[0];
    const at = 2 * (this.current.inputs + 1 + position) * words;
    for (let w = 0; w < words; w++) {
      on[w] = ones[at + w];
      off[w] = ones[at + words + w];
      ones[at + w] = off[w] & stable[w];
      ones[at + words + w] = on[w] & stable[w];
    }
    lanes.simulate(this.current, position + 1);
    for (let w = 0; w < words; w++) {
      const matters = lanes.unmet(this.current, w);
      on[w] &= matters;
      off[w] &= matters;
    }
  }

  /** Literals that do not depend on the node, in random order. Its own operands are always among them. */
  private findDivisors(node: number): void {
    const { inputs, gates } = this.current;
    const depends = new Array<boolean>(inputs + 1 + gates.length).fill(false);
    const own = gates[node - inputs - 1];
    const sparse = depends.length > MOST_DIVISORS;
    const divisors: Literal[] = [];
    depends[node] = true;
    for (let other = 0; other < depends.length; other++) {
      if (other > node) {
        const { low, high } = gates[other - inputs - 1];
        depends[other] = depends[low >> 1] || depends[high >> 1];
      }
      const near = other === 0 || other === own.low >> 1 || other === own.high >> 1;
      if (depends[other] || (sparse && !near && this.below(depends.length) >= MOST_DIVISORS)) continue;
      for (let literal = 2 * other; literal <= 2 * other + 1; literal++) {
        const place = this.below(divisors.length + 1);
        divisors.push(place < divisors.length ? divisors[place] : literal);
        divisors[place] = literal;
      }
    }
    this.divisors = divisors;
  }

  /** A chain of exactly `count` new gates over the divisors that meets `needs[level]`. */
  private find(lanes: Lanes, added: Gates, level: number, count: number): Literal | undefined {
    const { divisors } = this;
    const need = this.needs[level];
    this.work += divisors.length;
    if (count === 0) return divisors.find((a) => lanes.covers(a, need[0]) && lanes.covers(a ^ 1, need[1]));
    const { kinds } = RULES[this.basis];
    const first = this.below(divisors.length);
    let tries = count === 1 ? Infinity : 3;
    for (let i = 0; i < divisors.length && tries > 0; i++) {
      const a = divisors[(first + i) % divisors.length];
      const kind = kinds[this.below(kinds.length)];
      const sign = this.below(2);
      for (let inverse = sign; inverse < sign + 2 && a > 1; inverse++) {
        const split = kind === Gate.Xor && inverse === sign ? splitXor : splitAnd;
        if (!split(lanes, a, need[inverse & 1], need[~inverse & 1], this.needs[level + 1])) continue;
        tries--;
        const b = this.find(lanes, added, level + 1, count - 1);
        if (b === undefined) continue;
        const gate =
          split === splitXor ? added.xor(a, b) : added.conjunction(kind === Gate.Xor ? Gate.And : kind, a, b);
        return gate ^ (inverse & 1);
      }
    }
    return undefined;
  }
}

/** Whether `a & b` can be 1 at `on` and 0 at `off`, with some help from a. If so, `rest` is what b must do. */
function splitAnd(lanes: Lanes, a: Literal, on: Int32Array, off: Int32Array, rest: Need): boolean {
  if (!lanes.covers(a, on)) return false;
  let helps = false;
  for (let w = 0; w < lanes.words; w++) {
    rest[0][w] = on[w];
    rest[1][w] = off[w] & ~lanes.ones[(a ^ 1) * lanes.words + w];
    helps ||= rest[1][w] !== off[w];
  }
  return helps;
}

/** The same for `a ^ b`. */
function splitXor({ ones, words }: Lanes, a: Literal, on: Int32Array, off: Int32Array, rest: Need): boolean {
  for (let w = 0; w < words; w++) {
    const one = ones[a * words + w];
    const zero = ones[(a ^ 1) * words + w];
    if ((on[w] | off[w]) & ~(one | zero)) return false;
    rest[0][w] = (on[w] & zero) | (off[w] & one);
    rest[1][w] = (on[w] & one) | (off[w] & zero);
  }
  return true;
}
