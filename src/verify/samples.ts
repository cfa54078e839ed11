import { stableInputs } from '../encode/goals.js';
import { RandomBits } from '../logic/simulator.js';
import { capacity } from '../model/code.js';
import { wordsOf } from '../model/ports.js';
import type { Spec } from '../model/term.js';
import { M, type Trit, type Word } from '../model/trit.js';
import { coded, rankOf, sharpInputs, wordOfRank } from './coded.js';

/** The oracle's work on a closure doubles with each M. */
const MOST_MS = 3;

/** The ranks of the words in a part's counterexample, which the same words of the whole may lead to. */
export function ranksIn(spec: Spec, input: Word): bigint[] {
  const sharp = sharpInputs(spec);
  const words = sharp.length > 0 ? sharp : wordsOf(spec.inputs).map(({ bits }) => coded(bits, 'gray'));
  return words.flatMap(({ bits, code }) => {
    const word = bits.map((bit) => input[bit]);
    return rankOf(word, code) ?? [];
  });
}

/**
 * Inputs without end, in which the words that are assumed to have precision 1 have it. A sorter's faults show
 * where words are close and one is between two values, so the words crowd round such a rank, or round the
 * `hints`. The others lie anywhere, to steer those through the circuit.
 */
export function* samples(spec: Spec, hints: readonly bigint[]): Generator<Trit[], never> {
  const words = sharpInputs(spec).map((word) => ({
    ...word,
    top: 2n * capacity(word.code, word.bits.length),
  }));
  const random = new RandomBits();
  const pick = <T>(items: readonly T[]): T => items[random.below(items.length)];
  const upTo = (top: bigint): bigint => {
    let value = 0n;
    for (let rest = top; rest > 0n; rest >>= 24n) value = (value << 32n) | BigInt(random.word() >>> 0);
    return value % (top + 1n);
  };
  const bound = new Set([...words.flatMap(({ bits }) => bits), ...stableInputs(spec)]);
  const loose = Array.from(spec.inputs.keys()).filter((bit) => !bound.has(bit));
  for (;;) {
    const range = words.length > 0 ? pick(words).top : 0n;
    // The more ones a rank ends in, the higher is the bit of its Gray word that is M.
    const centre = upTo(range) | ((2n << BigInt(random.below(range.toString(2).length))) - 1n);
    const near = [-3n, -2n, -1n, -1n, 0n, 0n, 1n, 1n, 2n, 3n].map((offset) => centre + offset);
    const crowd = hints.length > 0 && random.below(2) ? hints : near;
    const share = 1 + random.below(4);
    const input = spec.inputs.map(() => random.below(2) as Trit);
    let unstable = loose.length > 0 ? random.below(MOST_MS) : 0;
    for (let k = 0; k < unstable; k++) input[pick(loose)] = M;
    const start = random.below(words.length + 1);
    for (const { bits, code, top } of [...words.slice(start), ...words.slice(0, start)]) {
      const wanted = random.below(4) < share ? pick(crowd) : pick([0n, top, upTo(top) & ~1n]);
      let rank = wanted < 0n ? 0n : wanted > top ? top : wanted;
      if (rank & 1n && ++unstable > MOST_MS) rank += pick([-1n, 1n]);
      wordOfRank(rank, code, bits.length).forEach((value, k) => (input[bits[k]] = value));
    }
    yield input;
  }
}
