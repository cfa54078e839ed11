import { Gate, namesOf, operandsOf, type Circuit } from '../model/circuit.js';
import { signalsOf, wordOf, type Counterexample, type Round } from '../model/result.js';
import { M, metastablePositions, resolutions, tritText, type Bit, type Word } from '../model/trit.js';
import { OutOfSteps, evaluateDag, meterOf, type Meter } from '../oracle/evaluate.js';
import { initialState } from '../oracle/execution.js';

/** A node of the circuit in one round, which counts from 0. */
export interface Place {
  readonly round: number;
  readonly node: number;
}

/** A gate that gives M although it has one value for every resolution of the metastable inputs. */
interface Hazard {
  /** Its position on the path. */
  readonly position: number;
  readonly value: Bit;
}

export interface Explanation {
  readonly circuit: Circuit;
  /** The output that is explained, and its node in the last round. */
  readonly output: string;
  readonly end: Place;
  /** The value of every node, by round. A run that is too long to replay lacks its early rounds. */
  readonly values: ReadonlyMap<number, Word>;
  /** How M reached the output, from its source on. Empty if the output is stable. */
  readonly path: readonly Place[];
  readonly hazard?: Hazard;
}

/** Gate evaluations for the replay, and again for the resolutions: each takes some tens of milliseconds. */
const STEPS = 4_000_000;

/** The values that a node takes over all resolutions, as a set with one bit for each trit. */
type Seen = Uint8Array;
const steadyValue = (seen: number | undefined): Bit | undefined =>
  seen === 1 ? 0 : seen === 2 ? 1 : undefined;

function withinSteps<T>(steps: number, work: (meter: Meter) => T): T | undefined {
  try {
    return work(meterOf(steps));
  } catch (error) {
    if (error instanceof OutOfSteps) return undefined;
    throw error;
  }
}

/** What each round reads, with the one round that a counterexample may leave out. */
export const readsOf = ({ inputs, trace }: Counterexample): Round['read'][] =>
  trace.length > 0 ? trace.map(({ read }) => read) : [{ inputs, locals: {} }];

/** The value of every node in a round with this read. */
export const valuesAt = ({ dag, inputs, locals }: Circuit, read: Round['read'], meter?: Meter): Word =>
  evaluateDag(dag, [...wordOf(namesOf(inputs), read.inputs), ...wordOf(namesOf(locals), read.locals)], meter);

function replay(circuit: Circuit, counterexample: Counterexample): Map<number, Word> | undefined {
  const reads = readsOf(counterexample);
  const size = circuit.dag.kinds.length;
  const first = Math.max(0, reads.length - Math.ceil(STEPS / size));
  return withinSteps(
    2 * STEPS + size,
    (meter) => new Map(reads.slice(first).map((read, i) => [first + i, valuesAt(circuit, read, meter)])),
  );
}

/**
 * Runs every resolution of the Ms among the inputs and initial values, or gives up: a hazard is never
 * claimed from a sample. An M constant stays M, which can only hide a hazard.
 */
function resolve(circuit: Circuit, input: Word, rounds: number, cone?: Uint8Array): Seen[] | undefined {
  const { dag, locals } = circuit;
  const start = [...input, ...locals.map(({ initial }) => (typeof initial === 'object' ? 0 : initial))].map(
    (value, source) => (cone && !cone[source] && value === M ? 0 : value),
  );
  const steps = 2 ** metastablePositions(start).length * rounds * dag.kinds.length;
  const allowance = Math.max(STEPS, 2 * dag.kinds.length);
  if (steps > allowance) return undefined;
  return withinSteps(2 * allowance, (meter) => {
    const seen = Array.from({ length: rounds }, () => new Uint8Array(dag.kinds.length));
    for (const resolved of resolutions(start)) {
      const inputs = resolved.slice(0, input.length);
      let state = initialState(circuit, inputs).locals.map((value, i) =>
        value === M ? resolved[input.length + i] : value,
      );
      for (const marks of seen) {
        const values = evaluateDag(dag, [...inputs, ...state], meter);
        for (let node = 0; node < marks.length; node++) marks[node] |= 1 << values[node];
        state = locals.map(({ next }) => values[next]);
      }
    }
    return seen;
  });
}

/** The nodes from which M flows into `root`. No other M bears on its value within one round. */
function metastableCone({ dag }: Circuit, values: Word, root: number): Uint8Array {
  const marks = new Uint8Array(root + 1);
  marks[root] = 1;
  for (let node = root; node >= dag.sources; node--)
    if (marks[node] && values[node] === M)
      for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) marks[dag.operands[k]] = 1;
  return marks;
}

/** What a node's value is made from: the operands of a gate, or what a local was given a round earlier. */
export function feedersOf({ dag, inputs, locals }: Circuit, { round, node }: Place): Place[] {
  if (dag.kinds[node] !== Gate.Read)
    return Array.from(operandsOf(dag, node), (from) => ({ round, node: from }));
  return node < inputs.length || round === 0
    ? []
    : [{ round: round - 1, node: locals[node - inputs.length].next }];
}

/**
 * Walks back from the output along Ms: through steady nodes for as long as there are any, and then through
 * nodes whose M is warranted. The first steady gate of such a path is one whose M matters to the output.
 */
function follow(
  circuit: Circuit,
  values: ReadonlyMap<number, Word>,
  end: Place,
  seen: readonly Seen[] | undefined,
): Pick<Explanation, 'path' | 'hazard'> {
  const steady = ({ round, node }: Place): Bit | undefined => steadyValue(seen?.[round][node]);
  const path: Place[] = [];
  for (let at: Place | undefined = end; at;) {
    path.push(at);
    const warranted: boolean = steady(at) === undefined;
    const feeders: Place[] = feedersOf(circuit, at).filter(
      ({ round, node }) => values.get(round)?.[node] === M,
    );
    at = feeders.find((feeder) => (steady(feeder) === undefined) === warranted) ?? feeders[0];
  }
  const position = path.reverse().findIndex((place) => steady(place) !== undefined);
  const value = position < 0 ? undefined : steady(path[position]);
  return { path, hazard: value === undefined ? undefined : { position, value } };
}

/** The outputs that may be to blame: the one that is named, or else those that the clause speaks of. */
export function suspectsOf({ output, outputs, allowed }: Counterexample): string[] {
  if (output !== undefined) return [output];
  const mentioned = Object.keys(allowed[0] ?? {});
  return mentioned.length > 0 ? mentioned : Object.keys(outputs);
}

/** Follows a counterexample through the gates. Undefined if no output is to blame, or the replay is too dear. */
export function explain(circuit: Circuit, counterexample: Counterexample): Explanation | undefined {
  const { allowed, inputs, outputs } = counterexample;
  const round = Math.max(0, counterexample.trace.length - 1);
  const values = replay(circuit, counterexample);
  const last = values?.get(round);
  const names = new Set(suspectsOf(counterexample));
  const suspects = circuit.outputs.filter(({ name }) => names.has(name));
  if (!values || !last || suspects.length === 0) return undefined;
  const admits = (name: string, value: string): boolean =>
    allowed.some((signals) => !Object.hasOwn(signals, name) || signals[name] === value);
  const wrong = suspects.find(({ name, node }) => last[node] !== M && !admits(name, outputs[name]));
  const unstable = suspects.filter(({ node }) => last[node] === M);
  if (unstable.length === 0) {
    const { name, node } = wrong ?? suspects[0];
    return { circuit, output: name, end: { round, node }, values, path: [] };
  }

  const alone = unstable.length === 1 && circuit.locals.length === 0 && round === 0;
  const cone = alone ? metastableCone(circuit, last, unstable[0].node) : undefined;
  const seen = resolve(circuit, wordOf(namesOf(circuit.inputs), inputs), round + 1, cone);
  // A hazard is the cause only if the clause would accept the value that masking M would give.
  const hazardous = unstable.filter(({ name, node }) => {
    const value = steadyValue(seen?.[round][node]);
    return value !== undefined && admits(name, tritText(value));
  });
  const candidates = hazardous.length > 0 ? hazardous : unstable;
  const { name, node } = candidates.find((output) => !admits(output.name, 'M')) ?? candidates[0];
  const end = { round, node };
  return {
    circuit,
    output: name,
    end,
    values,
    ...follow(circuit, values, end, hazardous.length > 0 ? seen : undefined),
  };
}

/** The table of rounds. One that a counterexample leaves out is rebuilt, if it has been replayed. */
export function roundsOf(counterexample: Counterexample, explanation?: Explanation): readonly Round[] {
  const values = explanation?.values.get(0);
  if (counterexample.trace.length > 0 || !explanation || !values) return counterexample.trace;
  const { outputs } = explanation.circuit;
  const evaluated = outputs.map(({ node }) => values[node]);
  return [
    {
      round: 1,
      read: { inputs: counterexample.inputs, locals: {} },
      evaluated: { locals: {}, outputs: signalsOf(namesOf(outputs), evaluated) },
      written: { locals: {}, outputs: counterexample.outputs },
    },
  ];
}
