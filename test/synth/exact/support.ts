import { CircuitBuilder } from '../../../src/model/builder.js';
import { Gate } from '../../../src/model/circuit.js';
import { closure, functionOf } from '../../../src/model/closure.js';
import { TermBuilder } from '../../../src/model/term-builder.js';
import { M, allWords, resolutions } from '../../../src/model/trit.js';
import { closureAt } from '../../../src/oracle/evaluate.js';
import { forbiddenOutput } from '../../../src/oracle/implements.js';
import { loadSolver } from '../../../src/solvers/load.js';
import { minimalCircuit } from '../../../src/synth/exact/minimal.js';

const numberOf = (bits) => bits.reduce((sum, bit, i) => sum + (bit << i), 0);
const stableWords = (width) => resolutions(new Array(width).fill(M));

/** For each output, the sum of the cubes at which `valueAt(x, output)` is 1. */
function sumOfCubes(inputs, outputs, cubes, valueAt) {
  const builder = new CircuitBuilder('F');
  const nets = Array.from({ length: inputs }, (_, i) => builder.input(`x[${i}]`));
  const literals = (x) =>
    x.flatMap((value, i) => (value === M ? [] : [value ? nets[i] : builder.gate(Gate.Not, [nets[i]])]));
  for (let output = 0; output < outputs; output++) {
    const terms = cubes
      .filter((x) => valueAt(x, output) === 1)
      .map((x) => builder.gate(Gate.And, literals(x)));
    builder.output(`y[${output}]`, builder.gate(Gate.Or, terms));
  }
  return builder.build();
}

/** The closure of a function from numbers to numbers, and the sum of its prime implicants. */
export function problemOf(inputs, outputs, f) {
  const named = functionOf(
    sumOfCubes(inputs, outputs, [...stableWords(inputs)], (x, i) => (f(numberOf(x)) >> i) & 1),
  );
  const implied = (x, output) => closureAt(named.function, x)(output) === 1;
  const prime = (x, output) =>
    Number(implied(x, output) && x.every((value, i) => value === M || !implied(x.with(i, M), output)));
  return {
    spec: closure(named),
    get start() {
      return sumOfCubes(inputs, outputs, [...allWords(inputs)], prime);
    },
  };
}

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

export const oracleViolation = (spec, boolean) => async (circuit) => {
  for (const x of boolean ? stableWords(spec.inputs.length) : allWords(spec.inputs.length)) {
    const y = forbiddenOutput(circuit, spec, 1, x);
    if (y) return { x, y };
  }
  return 'none';
};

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
