import type { Circuit } from '../../model/circuit.js';
import { InternalError } from '../../model/errors.js';
import type { Spec } from '../../model/term.js';
import { M, wordText, type Trit } from '../../model/trit.js';
import type { Budget } from '../../solvers/solver.js';
import { circuitOf } from './basis.js';
import { gatesForSupports, separateOutputs } from './bounds.js';
import { DemandReader, keyOf, type Demand } from './demands.js';
import { Lanes } from './lanes.js';
import { RULES, type Basis, type Network } from './network.js';
import { symmetriesOf, type Renaming } from './symmetry.js';

/** An input and a forbidden output that the candidate can write there, if there is one. */
export type Violation = (
  candidate: Circuit,
) => Promise<{ readonly x: readonly Trit[]; readonly y: readonly Trit[] } | 'none' | 'unknown'>;

/** Comparing all pairs of demands stops at this many. */
const MOST_COMPARED = 2000;

/** A few stable inputs, at which a wide spec may show what its outputs depend on. */
const probes = (width: number): Trit[][] =>
  [1, 2, 3].flatMap((period) =>
    [true, false].map((first) =>
      Array.from({ length: width }, (_, i) => ((i % period === 0) === first ? 1 : 0)),
    ),
  );

/** What is known of a spec: all its demands if it is small, or else those that candidates have failed. */
export class Examiner {
  readonly symmetries: readonly Renaming[];
  /** For each output, inputs that it depends on in every correct circuit. */
  readonly supports: readonly Set<number>[];
  /** Whether all demands are known, and are few enough to be compared in pairs. */
  readonly isSmall: boolean;
  private readonly complete: boolean;
  private readonly forOutputs: number;
  private readonly reader: DemandReader;
  private readonly demands: Demand[];
  private readonly keys = new Set<string>();
  private packed: Lanes | undefined;

  constructor(
    readonly spec: Spec,
    readonly basis: Basis,
    stableOnly: boolean,
    budget: Budget,
    private readonly violation: Violation,
  ) {
    this.reader = new DemandReader(spec, budget);
    const table = this.reader.table(stableOnly);
    this.complete = table !== undefined;
    this.demands = table ?? [];
    const compared = this.demands.slice(0, MOST_COMPARED);
    this.isSmall = table?.length === compared.length;
    // A symmetry of some demands need not be one of the spec.
    this.symmetries = this.isSmall
      ? symmetriesOf(compared, spec.inputs.length, spec.outputs.length, RULES[basis].inverter === 0)
      : [];
    this.supports = spec.outputs.map(() => new Set());
    this.findSupports(compared, compared);
    if (!table)
      for (const x of probes(spec.inputs.length)) this.findSupports(this.reader.at(x), this.reader.beside(x));
    const separate = this.isSmall ? separateOutputs(this.lanes, this.supports) : [];
    this.forOutputs = gatesForSupports(separate.map((output) => this.supports[output].size));
  }

  /** An output that depends on k inputs takes k − 1 two-input gates, on at least log₂ k levels. */
  get widestSupport(): number {
    return this.supports.reduce((most, { size }) => Math.max(most, size), 0);
  }

  /** No correct circuit has fewer two-input gates. */
  get fewestGates(): number {
    return Math.max(this.widestSupport - 1, this.forOutputs);
  }

  get lanes(): Lanes {
    return (this.packed ??= new Lanes([...this.demands], this.spec.inputs.length, this.spec.outputs.length));
  }

  /** Demands that the network fails: none only if `violation` has found it correct. */
  async failures(network: Network): Promise<readonly Demand[] | 'unknown'> {
    const known = this.lanes.failures(network);
    if (known.length > 0) return known;
    const found = await this.violation(circuitOf(network, this.basis, this.spec));
    if (typeof found === 'string') return found === 'none' ? [] : found;
    const learned = this.reader.around(found.x, found.y).filter((demand) => !this.keys.has(keyOf(demand)));
    for (const demand of learned) {
      this.keys.add(keyOf(demand));
      this.demands.push(demand);
    }
    this.packed = undefined;
    const failures = this.lanes.failures(network);
    if (this.complete || failures.length === 0)
      throw new InternalError(
        `the counterexample ${wordText(found.x)} to a candidate for ${this.spec.name} does not replay`,
      );
    this.findSupports(learned, this.reader.beside(found.x));
    return failures;
  }

  /**
   * If an output must be 0 at one input and 1 at another, and the two clash in one bit only, then they have
   * resolutions that differ in just that bit, and the output tells those apart.
   */
  private findSupports(some: readonly Demand[], others: readonly Demand[]): void {
    for (const { x, anyOf } of some)
      for (const other of anyOf.length === 1 ? others : []) {
        if (other.anyOf.length !== 1 || other.anyOf[0] !== (anyOf[0] ^ 1)) continue;
        const clashes = (value: Trit, i: number): boolean => value !== M && other.x[i] === 1 - value;
        const first = x.findIndex(clashes);
        if (first >= 0 && first === x.findLastIndex(clashes)) this.supports[anyOf[0] >> 1].add(first);
      }
  }
}
