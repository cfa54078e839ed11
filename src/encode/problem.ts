import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Formula, type Assignment } from '../logic/formula.js';
import { masks, type Machine } from '../model/circuit.js';
import type { Spec } from '../model/term.js';
import { M, type Bit, type Trit } from '../model/trit.js';
import { Encoder, type Terms } from './encoder.js';
import { stableInputs, type Goal } from './goals.js';
import { DUAL_RAIL, fixed, isMeta, stable, type Rails, type Signal } from './rails.js';

/** Whether C_r ⊆ f. The spec has the machine's ports, in the same order. */
export interface Task {
  readonly machine: Machine;
  readonly spec: Spec;
  readonly rounds: number;
}

/** The free choices of an execution in which nothing resolves before the last write. */
export interface Witness {
  readonly input: readonly Trit[];
  /** For each masking input that holds M, the round (from 0) in which it is read as M. */
  readonly unmasked: readonly number[];
  /** What each output is written as if it evaluates to M. An output that is left out stays M. */
  readonly writes: Readonly<Record<number, Trit>>;
}

export interface EncodedInput {
  readonly signal: Signal;
  /** None if the input is fixed. */
  readonly variables: readonly Literal[];
  /** The variables' values for 0, for 1 and, unless the input is never M, for M. */
  readonly patterns: readonly (readonly Bit[])[];
  readonly valid: Literal;
  /** Variable k says that a masking register still masks in round k, given that it did before. */
  readonly delays: readonly Literal[];
}

export interface ProblemOptions {
  readonly rails?: Rails;
  /** Restricts the problem to the stable inputs, or to a single input. */
  readonly inputs?: 'stable' | readonly Trit[];
  /** The only goals that will be asked about. The outputs that they do not mention are left at M. */
  readonly goals?: readonly Goal[];
  /** One with the same rails, and with a formula that is still empty. */
  readonly encoder?: Encoder;
}

const STABLE_PATTERNS: readonly (readonly Bit[])[] = [[0], [1]];

/**
 * A task as a formula. Kleene evaluation is monotone, so the executions in which nothing resolves early cover
 * all others: the variables are the input, the round in which each mask drops, and the last write.
 */
export class Problem {
  readonly formula: Formula;
  readonly inputs: readonly EncodedInput[];
  /** The outputs as the last round evaluates them. */
  readonly outputs: readonly Signal[];
  /** Whether the circuit itself has a quantifier left in it, from a large ideal gate. */
  readonly quantifiedCircuit: boolean;
  readonly assumed: Literal;
  /** The spec's terms, with the outputs as evaluated. */
  readonly terms: Terms;
  /** For each output whose write is a choice: whether an M resolves, and to what. */
  readonly writes = new Map<number, readonly [Literal, Literal]>();
  private readonly written: Terms;
  private readonly fixedInput: readonly Trit[] | undefined;

  constructor(
    readonly task: Task,
    { rails = DUAL_RAIL, inputs, goals, encoder = new Encoder(new Formula(), rails) }: ProblemOptions = {},
  ) {
    const formula = (this.formula = encoder.formula);
    const { machine, spec, rounds } = task;
    const neverMeta = stableInputs(spec);
    this.fixedInput = typeof inputs === 'object' ? inputs : undefined;
    this.inputs = machine.inputs.map(({ type }, i): EncodedInput => {
      const isStable = inputs === 'stable' || neverMeta.has(i);
      const delays = formula.variables(type === 'simple' || isStable ? 0 : rounds - 1);
      if (this.fixedInput)
        return { signal: fixed(this.fixedInput[i]), variables: [], patterns: [], valid: TRUE, delays };
      const patterns = isStable ? STABLE_PATTERNS : rails.patterns;
      const variables = formula.variables(patterns[0].length);
      const signal = isStable ? stable(variables[0]) : rails.input(formula, variables);
      return {
        signal,
        variables,
        patterns,
        valid: isStable ? TRUE : rails.valid(formula, variables),
        delays,
      };
    });
    const wanted = goals
      ? [...new Set(goals.flatMap(({ outputs }) => outputs))]
      : [...machine.outputs.keys()];
    const outputs = new Array<Signal>(machine.outputs.length).fill(fixed(M));
    this.run(encoder, wanted).forEach((signal, k) => (outputs[wanted[k]] = signal));
    this.outputs = outputs;
    this.quantifiedCircuit = formula.projections.size > 0;
    const first = this.inputs.length;
    const signalOf = (index: number, output: (o: number) => Signal): Signal =>
      index < first ? this.inputs[index].signal : output(index - first);
    this.terms = encoder.terms(spec.terms, (index) => signalOf(index, (o) => this.outputs[o]));
    this.written = encoder.terms(spec.terms, (index) => signalOf(index, (o) => this.write(o)));
    this.assumed = formula.all(spec.assumes.map(({ term }) => this.terms.holds(term)));
  }

  /** Holds where the variables of every input stand for a trit. */
  get valid(): Literal {
    return this.formula.all(this.inputs.map(({ valid }) => valid));
  }

  /** Holds where an execution breaks the goal, whether or not its input is allowed. */
  violated({ alternatives, survivesWrites }: Goal): Literal {
    const terms = survivesWrites ? this.terms : this.written;
    return this.formula.all(alternatives.map((id) => terms.holds(id) ^ 1));
  }

  /** Reads an assignment. An input whose variables stand for no trit was of no account, and becomes 0. */
  witness(assignment: Assignment, goal?: Goal): Witness {
    const holds = (variable: Literal): boolean => assignment(variable >> 1);
    const tritOf = ({ variables, patterns, signal }: EncodedInput): Trit => {
      if (signal.value !== undefined) return holds(variables[1]) ? M : holds(variables[0]) ? 1 : 0;
      const matches = (pattern: readonly Bit[]): boolean =>
        variables.every((v, k) => holds(v) === !!pattern[k]);
      return Math.max(0, patterns.findIndex(matches)) as Trit;
    };
    const writes: Record<number, Trit> = {};
    for (const [output, [resolves, value]] of this.writes)
      if (goal?.survivesWrites === false && goal.outputs.includes(output) && holds(resolves))
        writes[output] = holds(value) ? 1 : 0;
    return {
      input: this.fixedInput ?? this.inputs.map(tritOf),
      unmasked: this.inputs.map(({ delays }) => [...delays.map(holds), false].indexOf(false)),
      writes,
    };
  }

  private run(encoder: Encoder, wanted: readonly number[]): Signal[] {
    const { machine, rounds } = this.task;
    const { formula } = this;
    const masking = this.inputs.map(() => TRUE);
    const read = ({ signal, delays }: EncodedInput, i: number, round: number): Signal => {
      if (delays.length === 0) return signal;
      const after = formula.and(isMeta(formula, signal), masking[i] ^ 1);
      masking[i] = round < delays.length ? formula.and(masking[i], delays[round]) : FALSE;
      const before = formula.and(isMeta(formula, signal), masking[i]);
      const [as0, as1] = machine.inputs[i].type === 'mask0' ? [before, after] : [after, before];
      return { is0: formula.or(signal.is0, as0), is1: formula.or(signal.is1, as1) };
    };
    let state = machine.locals.map(({ initial }) =>
      typeof initial === 'object' ? this.inputs[initial.input].signal : fixed(initial),
    );
    const nexts = machine.locals.map(({ next }) => next);
    const outputs = wanted.map((output) => machine.outputs[output].node);
    // Without locals or masks, every round is the same.
    for (let round = nexts.length > 0 || masks(machine, rounds) ? 0 : rounds - 1; ; round++) {
      const sources = [...this.inputs.map((input, i) => read(input, i, round)), ...state];
      if (round === rounds - 1) return encoder.gates(machine.dag, sources, outputs);
      state = encoder.gates(machine.dag, sources, nexts);
    }
  }

  private write(output: number): Signal {
    const { formula } = this;
    const evaluated = this.outputs[output];
    const [resolves, value] = this.writes.get(output) ?? formula.variables(2);
    this.writes.set(output, [resolves, value]);
    const settled = formula.and(isMeta(formula, evaluated), resolves);
    return {
      is0: formula.or(evaluated.is0, formula.and(settled, value ^ 1)),
      is1: formula.or(evaluated.is1, formula.and(settled, value)),
    };
  }
}
