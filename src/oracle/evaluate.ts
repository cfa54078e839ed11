import { Gate, type Dag } from '../model/circuit.js';
import { decode, encodeBit, precision } from '../model/code.js';
import { ARITHMETIC } from '../model/term-builder.js';
import { termCone, type BooleanFunction, type Spec, type Term, type TermId } from '../model/term.js';
import {
  M,
  allWords,
  and,
  not,
  or,
  partialResolutions,
  resolves,
  xor,
  type Trit,
  type Word,
} from '../model/trit.js';

/** Thrown when an enumeration would take more steps than it was given. */
export class OutOfSteps extends Error {}

/** Called with the cost of each piece of work. It may throw {@link OutOfSteps}. */
export type Meter = (steps: number) => void;
const unmetered: Meter = () => {};

export function meterOf(allowance: number): Meter {
  return (steps) => {
    if ((allowance -= steps) < 0) throw new OutOfSteps();
  };
}

/** f^G, at every node, given what was read from the inputs and locals. */
export function evaluateDag(dag: Dag, read: Word, meter = unmetered): Word {
  const { kinds, starts, operands } = dag;
  meter(kinds.length);
  const values = new Uint8Array(kinds.length) as unknown as Trit[];
  for (let node = 0; node < dag.sources; node++) values[node] = read[node];
  for (let node = dag.sources; node < kinds.length; node++) {
    const kind = kinds[node];
    const end = starts[node + 1];
    let value: Trit;
    if (kind === Gate.Or || kind === Gate.Nor || kind === Gate.Zero) {
      value = 0;
      for (let k = starts[node]; k < end; k++) value = or(value, values[operands[k]]);
    } else if (kind === Gate.Xor || kind === Gate.Xnor) {
      value = 0;
      for (let k = starts[node]; k < end; k++) value = xor(value, values[operands[k]]);
    } else if (kind === Gate.Meta) value = M;
    else if (kind === Gate.Ideal) value = idealValue(dag, node, values, meter);
    else {
      value = 1;
      for (let k = starts[node]; k < end; k++) value = and(value, values[operands[k]]);
    }
    const inverts = kind === Gate.Not || kind === Gate.Nand || kind === Gate.Nor || kind === Gate.Xnor;
    values[node] = inverts ? not(value) : value;
  }
  return values;
}

function idealValue(dag: Dag, node: number, values: Word, meter: Meter): Trit {
  const gate = dag.ideals.get(node);
  if (!gate) throw new RangeError(`node ${node} has no function`);
  const x = Array.from(
    dag.operands.subarray(dag.starts[node], dag.starts[node + 1]),
    (operand) => values[operand],
  );
  return functionClosure(gate.function, x, meter)(gate.output);
}

/** A tuple's elements are worked out only when asked for: one bit of a closure can cost 2^n steps. */
type Tuple = (index: number) => Trit;
type Value = Trit | bigint | undefined | Tuple;

/** `unsure` is the value of a comparison with an undefined number. */
function evaluateTerm(term: Term, args: Value[], variables: Word, unsure: Trit, meter: Meter): Value {
  const signals = args as Trit[];
  const numbers = args as bigint[];
  const truth = (holds: boolean): Trit => (holds ? 1 : 0);
  switch (term.op) {
    case 'constant':
    case 'number':
      return term.value;
    case 'variable':
      return variables[term.index];
    case 'not':
      return not(signals[0]);
    case 'and':
      return signals.reduce(and, 1);
    case 'or':
      return signals.reduce(or, 0);
    case 'xor':
      return signals.reduce(xor, 0);
    case 'if':
    case 'choose':
      if (signals[0] !== M || args[1] === args[2]) return signals[0] === 1 ? args[1] : args[2];
      return term.op === 'if' ? M : undefined;
    case 'same':
      return truth(signals[0] === signals[1]);
    case 'inRes':
      return truth(resolves(signals[0], signals[1]));
    case 'less':
      return args.includes(undefined) ? unsure : truth(numbers[0] < numbers[1]);
    case 'atMost':
      return args.includes(undefined) ? unsure : truth(numbers[0] <= numbers[1]);
    case 'equal':
      return args.includes(undefined) ? unsure : truth(numbers[0] === numbers[1]);
    case 'encode':
      return args[0] === undefined ? M : encodeBit(numbers[0], term.code, term.width, term.index);
    case 'decode':
      return decode(signals, term.code);
    case 'precision':
      return precision(signals, term.code);
    case 'nth':
      return args.includes(undefined) ? undefined : numbers.sort((a, b) => (a < b ? -1 : 1))[term.rank];
    case 'element':
      return (args[0] as Tuple)(term.index);
    case 'logic': {
      const values = evaluateDag(term.dag, signals, meter);
      return (index) => values[term.outputs[index]];
    }
    case 'closure':
      return closureAt(term.of, signals, meter);
    default:
      return args.includes(undefined) ? undefined : ARITHMETIC[term.op](numbers[0], numbers[1]);
  }
}

function evaluateTerms(
  terms: readonly Term[],
  cone: Iterable<TermId>,
  variables: Word,
  unsure: Trit,
  meter: Meter,
): Value[] {
  const values = new Array<Value>(terms.length);
  for (const id of cone) {
    const term = terms[id];
    meter(10 + term.args.length);
    values[id] = evaluateTerm(
      term,
      term.args.map((arg) => values[arg]),
      variables,
      unsure,
      meter,
    );
  }
  return values;
}

/** f(x) for a stable x. Elsewhere a stable result is the value of every resolution, and M says nothing. */
export function evaluateFunction(f: BooleanFunction, x: Word, meter = unmetered): Trit[] {
  const values = evaluateTerms(f.terms, f.terms.keys(), x, M, meter);
  return f.results.map((result) => values[result] as Trit);
}

/** Walks Res(x) one M at a time, and leaves a branch as soon as its value is known. */
function functionClosure(f: BooleanFunction, x: Word, meter: Meter): Tuple {
  const evaluated = new Map<string, Trit[]>();
  const unstable = Array.from(x).flatMap((value, i) => (value === M ? [i] : []));
  return (output) => {
    let seen: Trit | undefined;
    const branches = [''];
    for (let branch = branches.pop(); branch !== undefined; branch = branches.pop()) {
      let results = evaluated.get(branch);
      if (!results) {
        const resolved = Array.from(x);
        for (let k = 0; k < branch.length; k++) resolved[unstable[k]] = branch[k] === '1' ? 1 : 0;
        results = evaluateFunction(f, resolved, meter);
        if (evaluated.size < 4096) evaluated.set(branch, results);
      }
      if (results[output] === M && branch.length < unstable.length) branches.push(`${branch}1`, `${branch}0`);
      else if ((seen ??= results[output]) !== results[output]) return M;
    }
    return seen ?? M;
  };
}

/** Definition 24 for a set-valued function: a bit is b if f(x') allows exactly b there, all over Res_M(x). */
function specClosure(spec: Spec, x: Word, meter: Meter): Tuple {
  let result: Trit[] | undefined;
  for (const resolved of partialResolutions(x)) {
    const outputs = allowedOutputs(spec, resolved, meter);
    if (outputs.length === 0) return () => M;
    for (const y of outputs) result = y.map((value, i) => (!result || result[i] === value ? value : M));
  }
  return (output) => result?.[output] ?? M;
}

/** [f]_M(x), bit by bit, with M for "anything". */
export const closureAt = (f: BooleanFunction | Spec, x: Word, meter = unmetered): Tuple =>
  f.kind === 'function' ? functionClosure(f, x, meter) : specClosure(f, x, meter);

/** Returns a test of whether all the given predicates hold at a value of the variables. */
export function predicate(
  terms: readonly Term[],
  roots: readonly TermId[],
  meter = unmetered,
): (x: Word) => boolean {
  const cone = termCone(terms, roots);
  return (variables) => {
    const values = evaluateTerms(terms, cone, variables, 0, meter);
    return roots.every((root) => values[root] === 1);
  };
}

/** Returns a test of whether y ∈ f(x). */
export function allows(spec: Spec, meter = unmetered): (x: Word, y: Word) => boolean {
  const [assumed, ensured] = [spec.assumes, spec.ensures].map((clauses) =>
    predicate(
      spec.terms,
      clauses.map(({ term }) => term),
      meter,
    ),
  );
  return (x, y) => !assumed(x) || ensured([...x, ...y]);
}

/** f(x), in full. */
export function allowedOutputs(spec: Spec, x: Word, meter = unmetered): Trit[][] {
  const allowed = allows(spec, meter);
  const outputs: Trit[][] = [];
  for (const y of allWords(spec.outputs.length)) {
    meter(y.length);
    if (allowed(x, y)) outputs.push(y);
  }
  return outputs;
}
