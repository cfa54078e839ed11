import { M, not, product, type Trit } from '../../model/trit.js';
import { keyOf, type Demand } from './demands.js';
import { range } from './shapes.js';

/** Port i becomes port `renaming[i] >> 1`, inverted if that number is odd. */
export type Renaming = readonly number[];

const MOST_PERMUTED = 4;
const MOST_SYMMETRIES = 100;

/** The identity first. All renamings of a few ports; of more, the exchanges of two and the inversion of all. */
function renamings(ports: number, inverting: boolean): Renaming[] {
  const identity = range(0, ports).map((port) => 2 * port);
  const signs = inverting ? [0, 1] : [0];
  if (ports <= MOST_PERMUTED) {
    const images = identity.map((_, i) =>
      identity.flatMap((_, k) => signs.map((sign) => identity[(i + k) % ports] + sign)),
    );
    return [...product(images)].filter((image) => new Set(image.map((port) => port >> 1)).size === ports);
  }
  const exchanges = (sign: number): Renaming[] =>
    identity.flatMap((a, i) => range(0, i).map((k) => identity.with(k, a + sign).with(i, 2 * k + sign)));
  return signs.flatMap((sign) => [
    identity.map((port) => port + sign),
    ...(ports <= 16 ? exchanges(sign) : []),
  ]);
}

/**
 * Renamings of the inputs that, with some renaming of the outputs, map the demands onto themselves. They
 * turn a circuit that meets all the demands into another, of the same cost unless they invert and that counts.
 */
export function symmetriesOf(
  demands: readonly Demand[],
  inputs: number,
  outputs: number,
  inverting: boolean,
): Renaming[] {
  const known = new Set(demands.map(keyOf));
  const rows = new Set(demands.map(({ x }) => x.join('')));
  const ofOutputs = renamings(outputs, inverting);
  const isSymmetry = (renaming: Renaming): boolean => {
    const images: Trit[][] = [];
    for (const { x } of demands) {
      const image = x.map((): Trit => M);
      renaming.forEach((to, i) => (image[to >> 1] = to & 1 ? not(x[i]) : x[i]));
      if (!rows.has(image.join(''))) return false;
      images.push(image);
    }
    return ofOutputs.some((to) =>
      demands.every(({ anyOf }, i) =>
        known.has(
          keyOf({
            x: images[i],
            anyOf: anyOf.map((fact) => to[fact >> 1] ^ (fact & 1)).sort((a, b) => a - b),
          }),
        ),
      ),
    );
  };
  const moved = (renaming: Renaming): number => renaming.filter((to, i) => to !== 2 * i).length;
  return renamings(inputs, inverting)
    .slice(1)
    .filter(isSymmetry)
    .sort((a, b) => moved(a) - moved(b))
    .slice(0, MOST_SYMMETRIES);
}
