import { coneOf, namesOf, type Circuit } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import { signalsOf, type Pivoted, type Simulation } from '../model/result.js';
import { withInputTypes } from '../model/transform.js';
import { M, parseWord, type Trit, type TritText } from '../model/trit.js';
import { OutOfSteps, meterOf } from '../oracle/evaluate.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import { metastableExecution } from '../oracle/pivotal.js';
import { traceOf } from '../oracle/trace.js';
import type { Settings } from '../verify/settings.js';
import { withMasks, type Masks } from './demands.js';
import { limitsOf, type LoadOptions } from './design.js';
import { inputWord, type Assignment } from './inputs.js';
import { outcomesOf } from './outcomes.js';

export interface Stimulus extends Masks, LoadOptions {
  /** The value of the inputs that are not named. */
  readonly default?: TritText;
}

/** What the resolutions at ideal gates may cost the oracle, beyond the gates themselves. */
const IDEAL_STEPS = 2_000_000;

function prepared(design: Circuit, options: Stimulus): { circuit: Circuit; rounds: number } {
  const { rounds = 1 } = options;
  enforce(limitsOf(options), 'rounds', rounds, 'the number of rounds');
  return { circuit: withMasks(design, options), rounds };
}

/** A flip-flop starts from M unless it is named, and a clock or supply that no logic reads needs no value. */
function inputOf({ inputs, locals, outputs, dag }: Circuit, values: Assignment, options: Stimulus): Trit[] {
  const given = parseWord(options.default ?? '')?.[0];
  const read = coneOf(dag, [...outputs.map(({ node }) => node), ...locals.map(({ next }) => next)]);
  return inputWord(namesOf(inputs), values, (i) => {
    const { role } = inputs[i];
    return given ?? (role === 'start' ? M : role && !read[i] ? 0 : undefined);
  });
}

/**
 * The oracle tries every resolution at an ideal gate, so with many Ms there, plain gates stand in for it. No
 * execution has more Ms than the one in which every input that can be M is read so in every round.
 */
async function affordable(circuit: Circuit, input: readonly Trit[], options: Stimulus): Promise<Circuit> {
  if (circuit.dag.ideals.size === 0) return circuit;
  const { rounds = 1 } = options;
  const simple = withInputTypes(circuit, new Map(circuit.inputs.map((_, i) => [i, 'simple'])));
  try {
    worstExecution(simple, input, rounds, [], meterOf(IDEAL_STEPS + 50 * rounds * circuit.dag.kinds.length));
    return circuit;
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
    return (await import('../synth/lower.js')).lowerIdeals(circuit, limitsOf(options));
  }
}

/** A result, with the circuit whose gates were run for it. */
export interface Simulated<Result> {
  readonly result: Result;
  readonly circuit: Circuit;
}

const remarksOn = ({ cells, notes }: Circuit) => ({
  ...(cells && { cells }),
  ...(notes.length > 0 && { notes }),
});

export async function simulateCircuit(
  design: Circuit,
  values: Assignment,
  options: Stimulus,
  settings: Settings,
): Promise<Simulated<Simulation>> {
  const { circuit: masked, rounds } = prepared(design, options);
  const input = inputOf(masked, values, options);
  const circuit = await affordable(masked, input, options);
  const { outcomes, reason } = await outcomesOf(circuit, input, rounds, settings);
  const names = namesOf(circuit.outputs);
  const result = {
    outcomes: outcomes.map(({ output }) => signalsOf(names, output)),
    ...(reason !== undefined && { incomplete: reason }),
    trace: traceOf(circuit, worstExecution(circuit, input, rounds, outcomes[0].unmasked)),
    ...remarksOn(design),
  };
  return { result, circuit };
}

/** Marino's theorem: between two inputs with disjoint outputs lies one that leaves an output metastable. */
export async function simulateBetween(
  design: Circuit,
  ends: readonly [from: Assignment, to: Assignment],
  options: Stimulus,
): Promise<Simulated<Pivoted>> {
  const { circuit: masked, rounds } = prepared(design, options);
  const [from, to] = ends.map((values) => inputOf(masked, values, options));
  const steps = 2 * from.filter((value, i) => value !== to[i]).length;
  enforce(limitsOf(options), 'gates', steps * from.length, 'the number of bits in the pivotal sequence');
  const between = from.map((value, i) => (value === to[i] ? value : M));
  const circuit = await affordable(masked, between, options);
  const found = metastableExecution(circuit, from, to, rounds);
  if (!found)
    throw new InputError(
      'the outputs at the two inputs are not disjoint: no output is 0 at one and 1 at the other, so nothing forces an M between them',
    );
  const [inputs, outputs] = [circuit.inputs, circuit.outputs].map(namesOf);
  const result = {
    sequence: found.sequence.map((word) => signalsOf(inputs, word)),
    position: found.position,
    output: outputs[found.output],
    outcomes: [signalsOf(outputs, outputOf(found.execution))],
    trace: traceOf(circuit, found.execution),
    ...remarksOn(design),
  };
  return { result, circuit };
}
