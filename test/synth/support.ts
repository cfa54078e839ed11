import { bitNames } from '../../src/model/ports.js';
import { TermBuilder } from '../../src/model/term-builder.js';
import { M, TRITS, allWords, partialResolutions, product, resolutions } from '../../src/model/trit.js';
import { allowedOutputs } from '../../src/oracle/evaluate.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { randomSpec } from '../support/random-spec.js';
import { randomCircuit } from '../support/random.js';

export const settings = DEFAULT_SETTINGS;

export const STYLE = {
  construction: 'auto',
  basis: 'aig',
  maxDepth: Infinity,
  mostGates: 100_000,
  rough: false,
};

/** The spec whose f(x) is the list `allowed(x)`. */
export function tableSpec(inputs, outputs, allowed) {
  const builder = new TermBuilder();
  const equals = (word, first) =>
    builder.and(word.map((value, i) => builder.is(builder.variable(first + i), value)));
  const ensures = [...allWords(inputs)].map((x) => ({
    term: builder.or([builder.not(equals(x, 0)), ...allowed(x).map((y) => equals(y, inputs))]),
    text: x.join(''),
  }));
  const ports = { inputs: bitNames('x', [inputs]), outputs: bitNames('y', [outputs]) };
  return { kind: 'spec', name: 'Table', ...ports, terms: builder.terms, assumes: [], ensures };
}

/** Each f(x) is a few subcubes, or a product of any sets, or anything at all. */
export function randomTableSpec(choose, inputs, outputs) {
  const word = (values) => Array.from({ length: outputs }, () => choose.pick(values));
  const cubes = (count, values) =>
    Array.from({ length: count }, () => [...partialResolutions(word(values))]).flat();
  const kind = choose.below(4);
  return tableSpec(inputs, outputs, (x) => {
    if (kind === 0) return [...product(word([[0], [1], [0, 1], [0, M], TRITS, TRITS, TRITS]))];
    if (kind === 1) return [...allWords(outputs)].filter(() => choose.chance(75));
    return x.includes(M) ? cubes(2 + choose.below(4), [0, 1, M]) : cubes(1 + choose.below(2), [0, 1]);
  });
}

/** A spec of two inputs, as a table or with terms and assumptions of every kind. */
export function smallSpec(choose) {
  const outputs = 1 + choose.below(2);
  if (choose.chance(50)) return randomTableSpec(choose, 2, outputs);
  return randomSpec(choose, randomCircuit(choose, { inputs: 2, outputs, gates: 4, unknowns: true }), 1);
}

const joined = (words) => words[0].map((value, i) => (words.every((word) => word[i] === value) ? value : M));

/** The sets of reads that an input can give. A read is one of 0 to `rounds` ones, and an M is two neighbours. */
function cellsAt(x, rounds) {
  const edges = Array.from({ length: rounds }, (_, k) => [k, k + 1]);
  const sides = product(x.map((value) => (value === M ? edges : [[value * rounds]])));
  return [...sides].map((cell) => [...product(cell)].map(String));
}

/** Just what a random circuit with masking registers can write in so many rounds. */
export function plantedSpec(choose, inputs, outputs, rounds) {
  const steps = Array.from({ length: outputs }, (_, k) => ({
    weights: Array.from({ length: inputs }, () => 1 + choose.below(inputs)),
    bar: choose.chance(70) ? k : choose.below(inputs * rounds),
    sign: choose.below(2),
  }));
  const sum = (point, weights) => point.split(',').reduce((total, ones, i) => total + ones * weights[i], 0);
  const at = (point) => steps.map(({ weights, bar, sign }) => (sum(point, weights) > bar) ^ sign);
  return tableSpec(inputs, outputs, (x) =>
    cellsAt(x, rounds).flatMap((cell) => [...partialResolutions(joined(cell.map(at)))]),
  );
}

/** Tries every table over the reads. With `among`, only those inputs count. */
export function isRealizable(spec, rounds = 1, among = [...allWords(spec.inputs.length)]) {
  const cells = among.flatMap((x) => {
    const allowed = new Set(allowedOutputs(spec, x).map(String));
    return cellsAt(x, rounds).map((points) => ({ allowed, points }));
  });
  const points = [...new Set(cells.flatMap((cell) => cell.points))].sort();
  const values = [...resolutions(spec.outputs.map(() => M))];
  const fits = (table, { allowed, points }) =>
    !points.every((point) => point in table) ||
    [...partialResolutions(joined(points.map((point) => table[point])))].every((y) => allowed.has(String(y)));
  const extend = (table, k) =>
    cells.every((cell) => fits(table, cell)) &&
    (k === points.length || values.some((y) => extend({ ...table, [points[k]]: y }, k + 1)));
  return extend({}, 0);
}
