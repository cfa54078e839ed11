import { originOf, type Circuit } from '../../model/circuit.js';
import type { Contract } from '../../model/claim.js';
import type { Obligation } from '../../model/result.js';
import { TermBuilder } from '../../model/term-builder.js';
import type { TermId } from '../../model/term.js';
import type { Trit } from '../../model/trit.js';
import { evaluateDag } from '../../oracle/evaluate.js';
import { bounded, keyOf, type Coded } from '../coded.js';
import { byClause, enginesOf, taskOf, type Decider } from '../questions.js';
import { ranksIn } from '../samples.js';
import type { Settings } from '../settings.js';
import { cutOut, reachedFrom } from './cut.js';
import { MOST_GUESSED, guessSelection } from './guess.js';
import { isCopy, type Instance } from './instances.js';
import type { Ranks } from './ranks.js';

/** An input word of some gates, in their own variables, and the precision that it is known to have. */
type Operand = Coded & { readonly most: bigint };

/** What could be proved of some gates. `ports` tells the codes in which their inputs and outputs are read. */
interface Lemma {
  readonly ports: string;
  readonly gates: Circuit;
  readonly contract?: Contract;
}

/**
 * Gates between words that have ranks and a word that needs one, for which the user gave no contract: a change
 * of code, say. A contract is guessed for them and proved, and then they are an instance like any other.
 */
export class Glue {
  readonly obligations: Obligation[] = [];
  /** Ranks at which gates broke what was guessed. */
  readonly hints: bigint[] = [];
  private readonly lemmas: Lemma[] = [];
  private readonly tried = new Set<string>();
  private readonly driven: ReadonlySet<number>;

  constructor(
    private readonly circuit: Circuit,
    instances: readonly Instance[],
    private readonly ranks: Ranks,
    private readonly decider: Decider,
    private readonly settings: Settings,
  ) {
    this.driven = new Set(instances.flatMap(({ outputs }) => outputs));
  }

  /** New instances that drive words whose ranks were asked for in vain. */
  async instances(): Promise<Instance[]> {
    const { dag } = this.circuit;
    const holders = this.ranks.holders();
    const isCut = (node: number): boolean => holders.has(node) || node < dag.sources || this.driven.has(node);
    const found: Instance[] = [];
    for (const word of this.ranks.missing()) {
      if (this.tried.has(keyOf(word))) continue;
      const cut = reachedFrom(dag, word.bits, isCut).filter(isCut);
      if (!cut.every((node) => holders.has(node))) continue;
      this.tried.add(keyOf(word));
      const words = [...new Set(cut.map((node) => holders.get(node) as Coded))];
      if (words.length === 0 || words.length > MOST_GUESSED) continue;
      const ports = { inputs: words.flatMap(({ bits }) => bits), outputs: word.bits };
      const contract = await this.contractFor(words, word, ports);
      if (contract) found.push({ ...ports, path: '', contract });
    }
    return found;
  }

  private async contractFor(
    words: readonly Coded[],
    result: Coded,
    ports: Pick<Instance, 'inputs' | 'outputs'>,
  ) {
    const { dag } = this.circuit;
    let next = 0;
    const operands = words.map(({ bits, code }): Operand => ({
      bits: bits.map(() => next++),
      code,
      most: bits.every((node) => this.ranks.isStable(node)) ? 0n : 1n,
    }));
    const key = [result.code, ...operands.map(({ bits, code, most }) => [bits.length, code, most])].join();
    let lemma = this.lemmas.find((known) => known.ports === key && isCopy(dag, ports, known.gates));
    if (!lemma) {
      const gates = cutOut(dag, ports.inputs, ports.outputs);
      lemma = { ports: key, gates, contract: await this.prove(gates, operands, result) };
      this.lemmas.push(lemma);
    }
    return lemma.contract;
  }

  /** That the gates select among their operands, or else that they keep precision 1. */
  private async prove(gates: Circuit, operands: readonly Operand[], { bits, code }: Coded) {
    const arity = gates.inputs.length;
    const builder = new TermBuilder();
    const assumes = operands.map((operand) => bounded(builder, operand, operand.most));
    const outputs = bits.map((_, k) => arity + k);
    const claims = new Map<string, TermId>();
    const body = new TermBuilder();
    const lowestAt = (x: Trit[]): Trit => evaluateDag(gates.dag, x)[gates.outputs[0].node];
    const number = guessSelection(body, arity, operands, lowestAt);
    if (number !== undefined) {
      const results = body.encode(number, code, bits.length);
      const of = { kind: 'function', arity, terms: body.terms, results } as const;
      const values = builder.elements(
        builder.add({ op: 'closure', of }, builder.variables(arity)),
        bits.length,
      );
      const demands = values.map((value, k) => builder.inRes(builder.variable(outputs[k]), value));
      claims.set(operands.length === 1 ? 'keep the rank' : 'select by rank', builder.and(demands));
    }
    if (code !== 'binary') claims.set('keep precision 1', bounded(builder, { bits: outputs, code }, 1n));

    for (const [text, claim] of claims) {
      const task = taskOf(gates, builder.terms, assumes, [claim]);
      const decided = await this.decider(task, { ...this.settings, eachOutput: false });
      const [decision] = byClause(task.spec, decided);
      if (decision?.verdict === 'refuted') this.hints.push(...ranksIn(task.spec, decision.witness.input));
      if (decision?.verdict !== 'proved') continue;
      const name = `${this.titleOf(bits[0])} ${text}`;
      this.obligations.push({
        kind: 'part',
        name,
        verdict: 'proved',
        engine: enginesOf(decided.decisions.values()),
      });
      return { circuit: gates, spec: task.spec };
    }
    return undefined;
  }

  private titleOf(node: number): string {
    const { net, instance } = originOf(this.circuit, node);
    const word = net?.replace(/\[\d+\]$/, '') ?? 'a word';
    return `the gates that drive ${word} in ${instance ?? this.circuit.name}, and their copies,`;
  }
}
