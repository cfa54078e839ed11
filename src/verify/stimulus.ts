import type { EncodedInput } from '../encode/problem.js';
import type { Literal } from '../logic/aig.js';
import { WORDS, type Simulator } from '../logic/simulator.js';
import { M, metastablePositions, type Trit } from '../model/trit.js';

const EVEN_LANES = 0x55555555;
const BLOCKS_A_RUN = 16 * WORDS;

/** Gives an input the value 0 in the lanes `zeros`, 1 in the lanes `ones`, and M in the others. */
export function drive(
  simulator: Simulator,
  input: EncodedInput,
  word: number,
  zeros: number,
  ones: number,
): void {
  const { variables, patterns } = input;
  const meta = patterns[M] ?? patterns[0];
  for (let k = 0; k < variables.length; k++)
    simulator.set(
      variables[k] >> 1,
      word,
      (zeros & -patterns[0][k]) | (ones & -patterns[1][k]) | (~(zeros | ones) & -meta[k]),
    );
}

/**
 * Settles the Ms of a hazard, in place, until no single one can go. The closure keeps its value as Ms settle,
 * so the violation stays for exactly as long as the rail is false.
 */
export function shrinkHazard(
  simulator: Simulator,
  inputs: readonly EncodedInput[],
  rail: Literal,
  input: Trit[],
): void {
  const load = (i: number, word: number, settled: number): void =>
    drive(
      simulator,
      inputs[i],
      word,
      input[i] === 0 ? -1 : settled & EVEN_LANES,
      input[i] === 1 ? -1 : settled & ~EVEN_LANES,
    );
  const reset = (i: number): void => {
    for (let word = 0; word < WORDS; word++) load(i, word, 0);
  };
  /** Lanes 2k and 2k + 1 settle blocks 0 to k, to 0 and to 1. Takes the last lane that keeps the hazard. */
  const settle = (blocks: readonly (readonly number[])[]): boolean => {
    blocks.forEach((block, k) => {
      for (const i of block)
        for (let word = k >> 4; word < WORDS; word++) load(i, word, word === k >> 4 ? -1 << (2 * k) : -1);
    });
    simulator.run();
    let lane = 2 * blocks.length - 1;
    while (lane >= 0 && (simulator.get(rail, lane >> 5) >>> lane) & 1) lane--;
    const taken = blocks.slice(0, (lane >> 1) + 1);
    for (const i of taken.flat()) input[i] = lane & 1 ? 1 : 0;
    blocks.flat().forEach(reset);
    return lane >= 0;
  };
  inputs.forEach((_, i) => reset(i));
  const idle = metastablePositions(input).filter(
    (i) => !inputs[i].variables.some((v) => simulator.has(v >> 1)),
  );
  for (const i of idle) input[i] = 0;
  // An M that is needed stays needed as others settle, because the rail is monotone.
  let untried = metastablePositions(input);
  const needed = new Set<number>();
  while (untried.length > 0 && untried.length + needed.size > 1) {
    const size = Math.ceil(untried.length / BLOCKS_A_RUN);
    const blocks = Array.from({ length: Math.ceil(untried.length / size) }, (_, k) =>
      untried.slice(k * size, (k + 1) * size),
    );
    const [first] = untried;
    if (!settle(blocks) && (size === 1 || !settle([[first]]))) needed.add(first);
    untried = untried.filter((i) => input[i] === M && !needed.has(i));
  }
}
