import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { M, type Trit } from '../model/trit.js';
import type { Demand } from './demand.js';
import { inputLiteral } from './logic.js';
import { Primes } from './primes.js';
import { TooLarge } from './stop.js';
import type { TritSets } from './trits.js';

/** Primes of `largest` among which each word of `one` has one that holds all its resolutions. */
async function neededPrimes(
  sets: TritSets,
  one: Edge,
  largest: Edge,
  mostLiterals: number,
): Promise<Trit[][]> {
  const cubes: Trit[][] = [];
  for (let [left, literals] = [one, 0]; left !== FALSE;) {
    const cube = sets.word(left, (values) => values[values.length - 1]);
    for (const signal of sets.order) {
      const value = cube[signal];
      cube[signal] = M;
      if (value !== M && !sets.has(largest, cube)) cube[signal] = value;
    }
    cubes.push(cube);
    if ((literals += cube.filter((value) => value !== M).length) > mostLiterals)
      throw new TooLarge(`it needs more than ${cubes.length - 1} prime implicants`);
    sets.allowance -= cube.length ** 2;
    left = await sets.run(() => sets.bdd.and(left, sets.cube(cube) ^ 1));
  }
  return cubes;
}

/**
 * The paper's sum of prime implicants, but only of those that the demand needs. It is 1 where one product holds
 * the whole of Res(x), and 0 where none meets it.
 */
export async function sumOfPrimes(
  sets: TritSets,
  [zero, one]: Demand,
  aig: Aig,
  mostLiterals: number,
): Promise<Literal> {
  // Unlike `sets.implicants`, this frees the inputs that are never M too.
  const implicants = sets.mapping((signal, at0, at1) =>
    sets.choice(signal, at0, at1, sets.bdd.and(at0, at1)),
  );
  const largest = await sets.run(() => implicants(sets.resolutions(zero) ^ 1));
  let cubes: Iterable<Trit[]>;
  if (one === largest) {
    const primes = new Primes(sets);
    const all = await sets.run(() => primes.of(one));
    const { count, literals } = primes.sizeOf(all);
    if (literals > mostLiterals) throw new TooLarge(`it has ${count} prime implicants`);
    cubes = primes.list(all, sets.order.length);
  } else cubes = await neededPrimes(sets, one, largest, mostLiterals);
  const product = (cube: Trit[]): Literal =>
    aig.all(cube.flatMap((value, i) => (value === M ? [] : [inputLiteral(i) ^ value ^ TRUE])));
  return aig.any(Array.from(cubes, product));
}
