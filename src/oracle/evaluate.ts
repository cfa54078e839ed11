import { Gate, type Dag } from '../model/circuit.js';
import { decode, encodeBit, precision } from '../model/code.js';
import { ARITHMETIC } from '../model/term-builder.js';
import type { BooleanFunction, Spec, Term, TermId } from '../model/term.js';
import {
  M,
  TRITS,
  allWords,
  and,
  metastablePositions,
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

/** For each kind of gate: its value without operands, and the table that takes in one operand more. */
const STARTS = new Uint8Array(Gate.Ideal).fill(1);
const TABLES = new Uint8Array(9 * Gate.Ideal);
/** For each kind of gate, what it makes of the result of that. */
const ENDS = new Uint8Array(3 * Gate.Ideal);
for (let kind = 0; kind < Gate.Ideal; kind++) {
  const among = (...kinds: number[]): boolean => kinds.includes(kind);
  const join = among(Gate.Zero, Gate.Or, Gate.Nor) ? or : among(Gate.Xor, Gate.Xnor) ? xor : and;
  STARTS[kind] = kind === Gate.Meta ? M : Number(join === and);
  for (const a of TRITS) {
    for (const b of TRITS) TABLES[9 * kind + 3 * a + b] = join(a, b);
    ENDS[3 * kind + a] = among(Gate.Not, Gate.Nand, Gate.Nor, Gate.Xnor) ? not(a) : a;
  }
}

function gateValue(dag: Dag, node: number, values: Word, meter: Meter): Trit {
  const { kinds, starts, operands } = dag;
  const kind = kinds[node];
  if (kind === Gate.Ideal) return idealValue(dag, node, values, meter);
  let value = STARTS[kind];
  for (let k = starts[node]; k < starts[node + 1]; k++)
    value = TABLES[9 * kind + 3 * value + values[operands[k]]];
  return ENDS[3 * kind + value] as Trit;
}

/** f^G, at every node, given what was read from the inputs and locals. */
export function evaluateDag(dag: Dag, read: Word, meter = unmetered): Word {
  meter(dag.kinds.length);
  const values = new Uint8Array(dag.kinds.length) as unknown as Trit[];
  for (let node = 0; node < dag.sources; node++) values[node] = read[node];
  for (let node = dag.sources; node < values.length; node++)
    values[node] = gateValue(dag, node, values, meter);
  return values;
}

const NOT_YET = 3;
/** A step on demand costs as much as many of a sweep over all nodes, so a long walk gives way to one. */
const LONGEST_WALK = 100;

/** The same on demand. A gate with an operand that decides it does not wait for its other operands. */
function nodeValues(dag: Dag, read: Word, meter: Meter): (node: number) => Trit {
  const { kinds, starts, operands } = dag;
  let values = new Uint8Array(kinds.length).fill(NOT_YET);
  for (let node = 0; node < dag.sources; node++) values[node] = read[node];
  return (root) => {
    const stack = [root];
    let steps = 0;
    for (; values[root] === NOT_YET; steps++) {
      if (steps > LONGEST_WALK + (kinds.length >> 4) && dag.ideals.size === 0) {
        values = evaluateDag(dag, read, meter) as unknown as typeof values;
        break;
      }
      const node = stack[stack.length - 1];
      const kind = kinds[node];
      const deciding = kind < Gate.And || kind > Gate.Nor ? -1 : 1 - STARTS[kind];
      const depth = stack.length;
      let k = starts[node];
      let missing = -1;
      for (; k < starts[node + 1] && values[operands[k]] !== deciding; k++) {
        if (values[operands[k]] !== NOT_YET) continue;
        // A wide gate asks for all its operands at once, so as not to be scanned once for each.
        if (starts[node + 1] - starts[node] > 8) stack.push(operands[k]);
        else if (missing < 0 || operands[k] < missing) missing = operands[k];
      }
      if (k < starts[node + 1]) values[node] = ENDS[3 * kind + deciding];
      else if (missing >= 0) stack.push(missing);
      else if (stack.length === depth) values[node] = gateValue(dag, node, values as unknown as Word, meter);
      while (stack.length > 0 && values[stack[stack.length - 1]] !== NOT_YET) stack.pop();
    }
    meter(steps + (kinds.length >> 6));
    return values[root] as Trit;
  };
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

type Compound = Exclude<Term, { op: 'variable' }>;

/** `unsure` is the value of a comparison with an undefined number. */
function evaluateTerm(term: Compound, args: Value[], unsure: Trit, meter: Meter): Value {
  const signals = args as Trit[];
  const numbers = args as bigint[];
  const truth = (holds: boolean): Trit => (holds ? 1 : 0);
  switch (term.op) {
    case 'constant':
    case 'number':
      return term.value;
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
      const valueOf = nodeValues(term.dag, signals, meter);
      return (index) => valueOf(term.outputs[index]);
    }
    case 'closure':
      return closureAt(term.of, signals, meter);
    default:
      return args.includes(undefined) ? undefined : ARITHMETIC[term.op](numbers[0], numbers[1]);
  }
}

const indicesByTerms = new WeakMap<readonly Term[], Int32Array>();

/** For each term, the index of its variable, or −1 if it is none. */
function variableIndices(terms: readonly Term[]): Int32Array {
  let indices = indicesByTerms.get(terms);
  if (indices?.length !== terms.length)
    indicesByTerms.set(
      terms,
      (indices = Int32Array.from(terms, (term) => (term.op === 'variable' ? term.index : -1))),
    );
  return indices;
}

/** The last arguments of each closure term, and its value there, which is dear to work out again. */
export type LastClosures = Map<TermId, { readonly args: readonly Value[]; readonly value: Value }>;

/** Returns the value of any term at the variables, each worked out once and only if it is asked for. */
function termValues(
  terms: readonly Term[],
  variables: Word,
  unsure: Trit,
  meter: Meter,
  closures?: LastClosures,
): (id: TermId) => Value {
  const values = new Map<TermId, Value>();
  const indices = variableIndices(terms);
  const isKnown = (id: TermId): boolean => indices[id] >= 0 || values.has(id);
  const known = (id: TermId): Value => (indices[id] >= 0 ? variables[indices[id]] : values.get(id));
  const evaluate = (id: TermId): Value => {
    const term = terms[id] as Compound;
    meter(10 + term.args.length);
    const args = term.args.map(known);
    const last = closures?.get(id);
    if (last?.args.every((arg, k) => arg === args[k])) return last.value;
    const value = evaluateTerm(term, args, unsure, meter);
    if (term.op === 'closure') closures?.set(id, { args, value });
    return value;
  };
  return (root) => {
    const stack = [root];
    while (stack.length > 0) {
      const depth = stack.length;
      const id = stack[depth - 1];
      if (!isKnown(id)) {
        for (const arg of terms[id].args) if (!isKnown(arg)) stack.push(arg);
        if (stack.length > depth) continue;
        values.set(id, evaluate(id));
      }
      stack.pop();
    }
    return known(root);
  };
}

function resultsAt(f: BooleanFunction, x: Word, meter: Meter): Tuple {
  const valueOf = termValues(f.terms, x, M, meter);
  return (output) => valueOf(f.results[output]) as Trit;
}

/** f(x) for a stable x. Elsewhere a stable result is the value of every resolution, and M says nothing. */
export function evaluateFunction(f: BooleanFunction, x: Word, meter = unmetered): Trit[] {
  const result = resultsAt(f, x, meter);
  return f.results.map((_, output) => result(output));
}

/** Branches whose evaluation is kept for the other outputs of a closure. Each holds a value for every gate. */
const KEPT_BRANCHES = 64;

/** Walks Res(x) one M at a time, and leaves a branch as soon as its value is known. */
function functionClosure(f: BooleanFunction, x: Word, meter: Meter): Tuple {
  const evaluated = new Map<string, Tuple>();
  const unstable = metastablePositions(x);
  return (output) => {
    let seen: Trit | undefined;
    const branches = unstable.length === 1 ? ['1', '0'] : [''];
    for (let branch = branches.pop(); branch !== undefined; branch = branches.pop()) {
      let results = evaluated.get(branch);
      if (!results) {
        const resolved = Array.from(x);
        for (let k = 0; k < branch.length; k++) resolved[unstable[k]] = branch[k] === '1' ? 1 : 0;
        results = resultsAt(f, resolved, meter);
        if (evaluated.size < KEPT_BRANCHES) evaluated.set(branch, results);
      }
      const value = results(output);
      if (value === M && branch.length < unstable.length) branches.push(`${branch}1`, `${branch}0`);
      else if ((seen ??= value) !== value) return M;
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
  closures: LastClosures = new Map(),
): (x: Word) => boolean {
  return (variables) => {
    const valueOf = termValues(terms, variables, 0, meter, closures);
    return roots.every((root) => valueOf(root) === 1);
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
