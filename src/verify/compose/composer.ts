import type { Contract } from '../../model/claim.js';
import { wordsOf } from '../../model/ports.js';
import { listText } from '../../model/errors.js';
import { wordOf, type Obligation, type Verdict } from '../../model/result.js';
import { wordText } from '../../model/trit.js';
import { goalsOf } from '../../encode/goals.js';
import { doubtOfAssumptions } from '../assumptions.js';
import type { Decided } from '../decide.js';
import { findingOf } from '../implements.js';
import type { Decider } from '../questions.js';
import type { Settings } from '../settings.js';
import { Composition } from './composition.js';
import { findInstances } from './instances.js';
import { ranksIn } from '../samples.js';
import { unfold } from './unfold.js';

const titleOf = ({ circuit, spec }: Contract): string => `${circuit.name} implements ${spec.name}`;

/** Decides claims with the help of contracts, each of which is proved once, when it is first needed. */
export class Composer {
  /** In the order of proof: each rests only on those before it. */
  readonly obligations: Obligation[] = [];
  private readonly remarks: string[] = [];
  /** False while a contract is being proved, so that none can help to prove itself. */
  private readonly holding = new Map<Contract, boolean>();
  private readonly hints: bigint[] = [];

  /** Every flat question, about a part or about an abstraction, goes to `decider`. */
  constructor(
    private readonly using: readonly Contract[],
    private readonly decider: Decider,
  ) {}

  /** Where a contract was of no help, and why. */
  get notes(): string[] {
    const unused = this.using.filter((contract) => !this.holding.has(contract));
    const why = ({ circuit }: Contract): string =>
      circuit.locals.length > 0
        ? 'a part with registers keeps its gates'
        : `no instance of ${circuit.name} reaches an output`;
    return [
      ...this.remarks,
      ...unused.map((contract) => `'${titleOf(contract)}' is not used: ${why(contract)}`),
    ];
  }

  async decide(claim: Contract, rounds: number, settings: Settings): Promise<Decided> {
    const task = { machine: claim.circuit, spec: claim.spec, rounds };
    const unfolded = unfold(claim.circuit, rounds);
    if (!unfolded) return this.decider(task, settings);
    let isComposite = false;
    const instances = await findInstances(unfolded.circuit, this.using, (contract) => {
      isComposite = true;
      return this.holds(contract, settings);
    });
    if (!isComposite) return this.decider(task, settings);
    const reason = await doubtOfAssumptions(task.spec, settings);
    if (reason) return { goals: goalsOf(task.spec), decisions: new Map(), reason };
    const composition = new Composition(task, unfolded, instances, this.hints, this.decider, settings);
    const decided = await composition.decide();
    for (const obligation of composition.obligations(titleOf(claim))) this.obligations.push(obligation);
    return decided;
  }

  private async holds(contract: Contract, outer: Settings): Promise<boolean> {
    const known = this.holding.get(contract);
    if (known !== undefined) return known;
    this.holding.set(contract, false);
    const { circuit, spec } = contract;
    const name = titleOf(contract);
    const progress = (text: string): void => outer.progress?.(`${name}: ${text}`);
    const settings = { ...outer, eachOutput: false, progress };
    const decided = await this.decide(contract, 1, settings);
    const found = await findingOf({ machine: circuit, spec, rounds: 1 }, decided, settings);
    const verdict: Verdict =
      found.verdict === 'unknown'
        ? { verdict: found.verdict, reason: found.reason }
        : { verdict: found.verdict };
    this.obligations.push({ kind: 'part', name, ...verdict, engine: found.engine });
    for (const { inputs, clause } of found.counterexamples) {
      const input = wordOf(spec.inputs, inputs);
      const words = wordsOf(spec.inputs).map(
        ({ name, bits }) => `${name}=${wordText(bits.map((bit) => input[bit]))}`,
      );
      this.remarks.push(
        `${circuit.name} keeps its gates, since it breaks '${clause.text}' at ${listText(words)}`,
      );
      this.hints.push(...ranksIn(spec, input));
    }
    const isProved = found.verdict === 'proved';
    this.holding.set(contract, isProved);
    return isProved;
  }
}
