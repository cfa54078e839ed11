import { oracleViolation, problemOf } from '../../../benchmarks/catalogue/problem.js';
import { TermBuilder } from '../../../src/model/term-builder.js';
import { M, allWords } from '../../../src/model/trit.js';
import { forbiddenOutput } from '../../../src/oracle/implements.js';
import { loadSolver } from '../../../src/solvers/load.js';
import { Examiner } from '../../../src/synth/exact/examiner.js';
import { Ladder } from '../../../src/synth/exact/ladder.js';
import { minimalCircuit } from '../../../src/synth/exact/minimal.js';

export { problemOf };

/** Adds clauses to a spec. `clauses(builder, x, y)` returns the terms to assume and to ensure. */
export function extended(spec, clauses) {
  const builder = new TermBuilder();
  const copy = (list) =>
    builder.copy(
      spec.terms,
      list.map(({ term }) => term),
      (index) => builder.variable(index),
    );
  const [x, y] = [
    builder.variables(spec.inputs.length),
    builder.variables(spec.outputs.length, spec.inputs.length),
  ];
  const { assumes = [], ensures = [] } = clauses(builder, x, y);
  const joined = (old, added) => [...copy(old), ...added].map((term) => ({ term, text: '' }));
  return {
    ...spec,
    assumes: joined(spec.assumes, assumes),
    ensures: joined(spec.ensures, ensures),
    terms: builder.terms,
  };
}

export const onPrecisionOne = (spec, code, width) =>
  extended(spec, (builder, x) => ({
    assumes: Array.from({ length: x.length / width }, (_, i) =>
      builder.atMost(builder.add({ op: 'precision', code }, x.slice(i * width, (i + 1) * width)), 1n),
    ),
  }));

export const minimise = async (spec, options = {}) =>
  minimalCircuit(spec, {
    basis: 'aig',
    budget: {},
    solver: await loadSolver('cadical'),
    violation: oracleViolation(spec, options.boolean),
    ...options,
  });

const ones = (x) => x.toString(2).replaceAll('0', '').length;
const gray = (x) => x ^ (x >> 1);

export const multiplexer = () => problemOf(3, 1, (x) => (x >> (x >> 2)) & 1);
export const majority = () => problemOf(3, 1, (x) => ones(x) >> 1);
export const parity = (inputs) => problemOf(inputs, 1, (x) => ones(x) & 1);
export const fullAdder = () => problemOf(3, 2, ones);
export const toGray = () => ({
  spec: onPrecisionOne(problemOf(7, 3, (x) => gray(ones(x))).spec, 'thermometer', 7),
});

/** On two bits, the Gray code is its own inverse. */
export function twoSort() {
  const { spec, start } = problemOf(4, 4, (x) =>
    gray(x & 3) < gray(x >> 2) ? x : (x >> 2) | ((x & 3) << 2),
  );
  return { spec: onPrecisionOne(spec, 'gray', 2), start };
}

/** The size at which the solver alone finds a circuit, or Infinity if it refutes all up to `most`. */
export async function firstSize(spec, { basis, boolean = false, maxDepth = Infinity }, most) {
  const examiner = new Examiner(spec, basis, boolean, {}, oracleViolation(spec, boolean));
  const ladder = new Ladder(examiner, await loadSolver('cadical'), maxDepth, 0);
  let size = Infinity;
  while (size === Infinity && ladder.lowerBound <= most)
    if ((await ladder.step({})).status === 'found') size = ladder.lowerBound;
  ladder.close();
  return size;
}

/** A spec with further inputs that nothing depends on, and a test that tries those at M only, their worst. */
export function withIdleInputs(narrow, count) {
  const builder = new TermBuilder();
  const width = narrow.inputs.length;
  const roots = narrow.ensures.map(({ term }) => term);
  const ensures = builder
    .copy(narrow.terms, roots, (index) => builder.variable(index < width ? index : index + count))
    .map((term) => ({ term, text: '' }));
  const idle = Array.from({ length: count }, (_, i) => `idle[${i}]`);
  const spec = { ...narrow, inputs: [...narrow.inputs, ...idle], terms: builder.terms, ensures };
  const violation = async (circuit) => {
    for (const head of allWords(width)) {
      const x = [...head, ...idle.map(() => M)];
      const y = forbiddenOutput(circuit, spec, 1, x);
      if (y) return { x, y };
    }
    return 'none';
  };
  return { spec, violation };
}
