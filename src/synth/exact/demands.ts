import { variablesOf, type Spec, type TermId } from '../../model/term.js';
import { M, allWords, resolutions, type Trit } from '../../model/trit.js';
import { OutOfSteps, meterOf, predicate, type LastClosures, type Meter } from '../../oracle/evaluate.js';
import { isOver, type Budget } from '../../solvers/solver.js';

/** Twice an output's position, plus the stable value that the output has. */
export type Fact = number;

/**
 * At input x, one of these facts must hold. A spec is a set of such demands: a circuit can write y unless
 * one of its outputs is stable and differs from y, so each forbidden y is one demand.
 */
export interface Demand {
  readonly x: readonly Trit[];
  /** Ascending. */
  readonly anyOf: readonly Fact[];
}

/** Bounds on what is worked out by enumeration. What lies beyond them is learned from counterexamples. */
const MOST_JOINT_OUTPUTS = 6;
const MOST_ROWS = 20_000;
const TABLE_STEPS = 30_000_000;
const ROW_STEPS = 1_000_000;

export const keyOf = ({ x, anyOf }: Demand): string => `${x.join('')} ${anyOf.join()}`;

/** The facts that rule out the values `y` at the given outputs. */
const against = (y: readonly Trit[], outputs: readonly number[]): Fact[] =>
  outputs.flatMap((output, i) => (y[i] === M ? [2 * output, 2 * output + 1] : [2 * output + 1 - y[i]]));

const implies = (strong: readonly Fact[], weak: readonly Fact[]): boolean =>
  strong.every((fact) => weak.includes(fact));

function strongest(lists: Fact[][]): Fact[][] {
  const kept: Fact[][] = [];
  for (const list of lists.sort((a, b) => a.length - b.length))
    if (!kept.some((other) => implies(other, list))) kept.push(list);
  return kept;
}

/** The conjuncts of the `ensure`s, grouped by the outputs that they mention. */
function conjunctsOf(spec: Spec): { outputs: number[]; roots: TermId[] }[] {
  const groups = new Map<string, { outputs: number[]; roots: TermId[] }>();
  const roots = new Set(spec.ensures.map(({ term }) => term));
  for (const root of roots) {
    if (spec.terms[root].op === 'and') {
      for (const arg of spec.terms[root].args) roots.add(arg);
      continue;
    }
    const outputs = variablesOf(spec.terms, [root])
      .map((variable) => variable - spec.inputs.length)
      .filter((output) => output >= 0)
      .sort((a, b) => a - b);
    const group = groups.get(outputs.join()) ?? { outputs, roots: [] };
    groups.set(outputs.join(), group);
    group.roots.push(root);
  }
  return [...groups.values()];
}

/** Reads demands off a spec with the oracle. Every demand that it gives is one of the spec's. */
export class DemandReader {
  private meter: Meter = () => {};
  private readonly assumed: (x: Trit[]) => boolean;
  private readonly conjuncts: { outputs: number[]; holds: (variables: Trit[]) => boolean }[];

  constructor(
    private readonly spec: Spec,
    private readonly budget: Budget,
  ) {
    // The conjuncts of a closure's outputs all ask for its value at the same input.
    const closures: LastClosures = new Map();
    const test = (roots: TermId[]): ((variables: Trit[]) => boolean) =>
      predicate(spec.terms, roots, (steps) => this.meter(steps), closures);
    this.assumed = test(spec.assumes.map(({ term }) => term));
    this.conjuncts = conjunctsOf(spec).map(({ outputs, roots }) => ({ outputs, holds: test(roots) }));
  }

  /**
   * Demands that are together the whole spec, if it is small. Circuits are monotone, so a demand is left out
   * if it is also made with one more M; of a closure, the prime implicants and implicates remain.
   */
  table(stableOnly: boolean): Demand[] | undefined {
    const width = this.spec.inputs.length;
    if ((stableOnly ? 2 : 3) ** width > MOST_ROWS) return undefined;
    if (this.conjuncts.some(({ outputs }) => outputs.length > MOST_JOINT_OUTPUTS)) return undefined;
    const words = [...(stableOnly ? resolutions(new Array<Trit>(width).fill(M)) : allWords(width))];
    const rows = this.within(TABLE_STEPS, () => new Map(words.map((x) => [x.join(''), this.listsAt(x)])));
    if (!rows) return undefined;
    const inherited = (x: Trit[], anyOf: Fact[]): boolean =>
      x.some(
        (value, i) => value !== M && rows.get(x.with(i, M).join(''))?.some((list) => implies(list, anyOf)),
      );
    return words.flatMap((x) =>
      (rows.get(x.join('')) ?? []).filter((anyOf) => !inherited(x, anyOf)).map((anyOf) => ({ x, anyOf })),
    );
  }

  /** The demands at one input, if they are cheap to find. */
  at(x: readonly Trit[]): Demand[] {
    return (this.within(ROW_STEPS, () => this.listsAt([...x])) ?? []).map((anyOf) => ({ x, anyOf }));
  }

  /** The demand of a counterexample, or stronger ones, and whichever others at its input are cheap to find. */
  around(x: readonly Trit[], y: readonly Trit[]): Demand[] {
    const lists = this.at(x).map(({ anyOf }) => [...anyOf]);
    return strongest([...lists, against(y, [...y.keys()])]).map((anyOf) => ({ x, anyOf }));
  }

  /** Demands at the inputs that differ from x in one stable bit, as far as they are cheap to find. */
  beside(x: readonly Trit[]): Demand[] {
    const demands: Demand[] = [];
    this.within(ROW_STEPS, () =>
      x.forEach((value, i) => {
        const other = x.with(i, value ? 0 : 1);
        if (value !== M) for (const anyOf of this.listsAt(other)) demands.push({ x: other, anyOf });
      }),
    );
    return demands;
  }

  private listsAt(x: Trit[]): Fact[][] {
    if (!this.assumed(x)) return [];
    const variables = [...x, ...this.spec.outputs.map((): Trit => 0)];
    const lists: Fact[][] = [];
    for (const { outputs, holds } of this.conjuncts) {
      if (outputs.length > MOST_JOINT_OUTPUTS) continue;
      // No circuit writes M at a stable input.
      const ys = x.includes(M) ? allWords(outputs.length) : resolutions(outputs.map((): Trit => M));
      for (const y of ys) {
        outputs.forEach((output, i) => (variables[x.length + output] = y[i]));
        if (!holds(variables)) lists.push(against(y, outputs));
      }
    }
    return strongest(lists);
  }

  private within<T>(steps: number, work: () => T): T | undefined {
    const meter = meterOf(steps);
    let calls = 0;
    this.meter = (cost) => meter(++calls % 1024 === 0 && isOver(this.budget) ? Infinity : cost);
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfSteps) return undefined;
      throw error;
    }
  }
}
