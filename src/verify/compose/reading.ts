import { goalsOf, type Goal } from '../../encode/goals.js';
import { CODES } from '../../model/code.js';
import { wordsOf } from '../../model/ports.js';
import { TermBuilder } from '../../model/term-builder.js';
import { variablesOf, type Spec, type Term, type TermId } from '../../model/term.js';
import { evaluateFunction } from '../../oracle/evaluate.js';
import { bareInputs, byClause, taskOf, type Decider } from '../questions.js';
import type { Settings } from '../settings.js';
import { boundOf, bounded, coded, indicesOf, keyOf, sharpInputs, type Coded } from '../coded.js';
import { guessSelection } from './guess.js';
import { Selections, type Operand } from './selections.js';

/** Goals that together say: this output word lies in the closure of a selection among input words. */
export interface Statement {
  /** In the spec's variables, as the operands are. */
  readonly word: Coded;
  readonly goals: readonly number[];
  /** Among the `thresholds` of the reading. */
  readonly selection: TermId;
}

/** What a spec says in terms of ranks. */
export interface Reading {
  readonly goals: readonly Goal[];
  readonly statements: readonly Statement[];
  readonly thresholds: readonly Term[];
  readonly operands: readonly Operand[];
}

/** An output that must lie in the closure of one result of a function. */
interface Demand {
  readonly goal: number;
  readonly variable: number;
  /** A term over the spec's inputs, read as a Boolean function. */
  readonly result: TermId;
}

/** The demands by the closure that they are about, and again by the closure and the clause. */
function demandsOf(spec: Spec, goals: readonly Goal[], builder: TermBuilder): Demand[][] {
  const results = new Map<TermId, TermId[] | undefined>();
  const resultsOf = (tuple: Term): TermId[] | undefined => {
    const args = indicesOf(spec.terms, tuple.args)?.map((index) => builder.variable(index));
    return args && tuple.op === 'closure' && tuple.of.kind === 'function'
      ? builder.apply(tuple.of, args)
      : undefined;
  };
  const groups = new Map<string, Demand[]>();
  goals.forEach(({ closure, outputs, clause }, goal) => {
    const element = closure === undefined ? undefined : spec.terms[closure];
    if (element?.op !== 'element') return;
    const [id] = element.args;
    if (!results.has(id)) results.set(id, resultsOf(spec.terms[id]));
    const result = results.get(id)?.[element.index];
    if (result === undefined) return;
    for (const key of [`${id}`, `${id} ${clause}`]) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push({ goal, variable: spec.inputs.length + outputs[0], result });
    }
  });
  return [...groups.values()];
}

/** Lists of demands that may be about a word: a port, a word whose precision is bounded, or a whole group. */
function candidatesOf(spec: Spec, goals: readonly Goal[], builder: TermBuilder): Demand[][] {
  const words = [
    ...goals.flatMap(({ alternatives }) => alternatives.flatMap((id) => boundOf(spec.terms, id) ?? [])),
    ...wordsOf(spec.outputs).map(({ bits }) => ({ bits: bits.map((bit) => spec.inputs.length + bit) })),
  ];
  const groups = demandsOf(spec, goals, builder);
  const found = groups.flatMap((group) => {
    const byVariable = new Map(group.map((demand) => [demand.variable, demand]));
    return words
      .filter(({ bits }) => bits.length > 0 && bits.every((bit) => byVariable.has(bit)))
      .map(({ bits }) => bits.map((bit) => byVariable.get(bit) as Demand));
  });
  const distinct = new Map([...found, ...groups].map((word) => [word.map(({ goal }) => goal).join(), word]));
  return [...distinct.values()];
}

class Reader {
  private readonly builder = new TermBuilder();
  private readonly selections = new Selections(this.builder.terms);

  constructor(
    private readonly spec: Spec,
    private readonly decider: Decider,
    private readonly settings: Settings,
  ) {}

  async read(): Promise<Reading> {
    const goals = goalsOf(this.spec);
    const statements: Statement[] = [];
    const read = new Set<number>();
    const candidates = candidatesOf(this.spec, goals, this.builder);
    for (const method of ['byForm', 'byProof'] as const)
      for (const demands of candidates) {
        if (method === 'byProof' && demands.some(({ goal }) => read.has(goal))) continue;
        for (const statement of await this[method](demands)) {
          statements.push(statement);
          for (const goal of statement.goals) read.add(goal);
        }
      }
    const { thresholds, operands } = this.selections;
    return { goals, statements, thresholds: thresholds.terms, operands };
  }

  /** `results` are those of the demands, or terms that equal them. */
  private byForm(
    demands: readonly Demand[],
    results = demands.map(({ result }) => result),
    codes = [...CODES],
  ) {
    const words = new Map(codes.map((code) => coded(results, code)).map((word) => [keyOf(word), word]));
    return [...words.values()].flatMap((word): Statement[] => {
      const selection = this.selections.read(word);
      if (selection === undefined) return [];
      const bits = demands.map(({ variable }) => variable);
      return [{ word: { bits, code: word.code }, goals: demands.map(({ goal }) => goal), selection }];
    });
  }

  /** For a function that is written in another way: guesses the selection, and proves the two equal. */
  private async byProof(demands: readonly Demand[]): Promise<Statement[]> {
    const { spec, builder } = this;
    const results = demands.map(({ result }) => result);
    const arity = spec.inputs.length;
    const lowest = { kind: 'function', arity, terms: builder.terms, results: [results[0]] } as const;
    const sharp = sharpInputs(spec);
    const ports = CODES.map((code) => wordsOf(spec.inputs).map(({ bits }) => coded(bits, code)));
    const support = new Set(variablesOf(builder.terms, results));
    for (const layout of sharp.length > 0 ? [sharp] : ports) {
      const words = layout.filter(({ bits }) => bits.some((bit) => support.has(bit)));
      const number = guessSelection(builder, arity, words, (x) => evaluateFunction(lowest, x)[0]);
      if (number === undefined) continue;
      for (const code of CODES) {
        const guessed = builder.encode(number, code, results.length);
        const statements = this.byForm(demands, guessed, [code]);
        if (statements.length > 0 && (await this.areEqual(results, guessed, statements[0])))
          return statements;
      }
    }
    return [];
  }

  /** On the stable inputs at which the operands of the statement are code words. */
  private async areEqual(
    a: readonly TermId[],
    b: readonly TermId[],
    { selection }: Statement,
  ): Promise<boolean> {
    const { spec, builder, selections } = this;
    const arity = spec.inputs.length;
    const valid = variablesOf(selections.thresholds.terms, [selection]).flatMap((index) => {
      const operand = selections.operands[index];
      return typeof operand !== 'bigint' && operand.code === 'thermometer'
        ? bounded(builder, operand, 0n)
        : [];
    });
    const equal = a.map((bit, i) => builder.add({ op: 'same' }, [bit, b[i]]));
    const assumes = [builder.stable(builder.variables(arity)), ...valid];
    const task = taskOf(bareInputs(arity), [...builder.terms], assumes, equal);
    const decided = await this.decider(task, { ...this.settings, eachOutput: false });
    return byClause(task.spec, decided).every((decision) => decision?.verdict === 'proved');
  }
}

export const readingOf = (spec: Spec, decider: Decider, settings: Settings): Promise<Reading> =>
  new Reader(spec, decider, settings).read();
