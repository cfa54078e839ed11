import { variablesOf, type Spec, type Term, type TermId } from '../model/term.js';
import { M } from '../model/trit.js';

/** A piece of an `ensure` clause that can be proved by itself. It holds if one of its alternatives does. */
export interface Goal {
  /** Which of the spec's `ensures` it is part of. */
  readonly clause: number;
  readonly alternatives: readonly TermId[];
  /** The outputs that it mentions. */
  readonly outputs: readonly number[];
  /** Whether it stays true when an M of the output resolves. Then only the evaluated output needs a proof. */
  readonly survivesWrites: boolean;
  /** Set if it says that one output lies in the closure of a function of distinct inputs and constants. */
  readonly closure?: TermId;
}

/** What is known of each term when the variables from `first` on may resolve. */
function resolutionFacts(
  terms: readonly Term[],
  first: number,
): { mentions: Uint8Array; survives: Uint8Array } {
  const mentions = new Uint8Array(terms.length);
  const survives = new Uint8Array(terms.length);
  const isVariable = (id: TermId): boolean => terms[id].op === 'variable' || !mentions[id];
  const isConstant = (id: TermId, meta: boolean): boolean => {
    const term = terms[id];
    return term.op === 'constant' && (term.value === M) === meta;
  };
  const compares = (id: TermId, meta: boolean): boolean => {
    const { op, args } = terms[id];
    return op === 'same' && args.some((arg, k) => isVariable(arg) && isConstant(args[1 - k], meta));
  };
  const shrinks = (id: TermId): boolean => {
    const term = terms[id];
    if (term.op === 'precision') return term.args.every(isVariable);
    return (
      term.op === 'decode' && term.code === 'thermometer' && term.args.every((arg) => compares(arg, true))
    );
  };
  const stays = ({ op, args }: Term, id: TermId): boolean => {
    if (op === 'and' || op === 'or') return args.every((arg) => survives[arg]);
    if (op === 'not') return compares(args[0], true);
    if (op === 'inRes') return isVariable(args[0]) && !mentions[args[1]];
    if (op === 'atMost' || op === 'less') return shrinks(args[0]) && !mentions[args[1]];
    return compares(id, false);
  };
  terms.forEach((term, id) => {
    mentions[id] = Number(
      term.op === 'variable' ? term.index >= first : term.args.some((arg) => mentions[arg]),
    );
    survives[id] = Number(!mentions[id] || stays(term, id));
  });
  return { mentions, survives };
}

/** The terms of which a term is the conjunction or the disjunction, in order. */
export function flatten(terms: readonly Term[], op: 'and' | 'or', roots: readonly TermId[]): TermId[] {
  const found: TermId[] = [];
  const seen = new Set<TermId>();
  const stack = roots.toReversed();
  for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
    if (seen.has(id)) continue;
    seen.add(id);
    if (terms[id].op !== op) found.push(id);
    else for (const arg of terms[id].args.toReversed()) stack.push(arg);
  }
  return found;
}

export const assumptionsOf = ({ terms, assumes }: Spec): TermId[] =>
  flatten(
    terms,
    'and',
    assumes.map(({ term }) => term),
  );

/** Whether the form of the assumptions shows that the allowed inputs are closed under resolving an M. */
export function isPlainlyClosed(spec: Spec): boolean {
  const { survives } = resolutionFacts(spec.terms, 0);
  return assumptionsOf(spec).every((id) => survives[id]);
}

/** The inputs that the assumptions say outright are never M. */
export function stableInputs(spec: Spec): Set<number> {
  const { terms } = spec;
  const inputs = new Set<number>();
  const note = (id: TermId, meta: boolean): void => {
    const [signal, value] = terms[id].args.map((arg) => terms[arg]);
    if (
      terms[id].op === 'same' &&
      signal.op === 'variable' &&
      value.op === 'constant' &&
      (value.value === M) === meta
    )
      inputs.add(signal.index);
  };
  const denied = new Set<TermId>();
  for (const id of assumptionsOf(spec)) {
    const { op, args } = terms[id];
    const [count, bound] = args.map((arg) => terms[arg]);
    const isNone = (op === 'atMost' || op === 'equal') && bound.op === 'number' && bound.value === 0n;
    if (op === 'not') denied.add(args[0]);
    else if (op === 'same') note(id, false);
    else if (isNone && count.op === 'decode') for (const arg of count.args) denied.add(arg);
  }
  for (const id of denied) note(id, true);
  return inputs;
}

/** Splits the `ensures` at conjunctions, also where one stands behind a condition on the inputs. */
export function goalsOf(spec: Spec): Goal[] {
  const { terms } = spec;
  const first = spec.inputs.length;
  const { mentions, survives } = resolutionFacts(terms, first);
  const direct = new Map<TermId, boolean>();
  const isDirectClosure = (id: TermId): boolean => {
    const term = terms[id];
    if (term.op !== 'closure' || term.of.kind !== 'function' || mentions[id]) return false;
    if (!direct.has(id)) {
      const inputs = term.args.filter((arg) => terms[arg].op !== 'constant');
      const indices = new Set(variablesOf(terms, inputs));
      direct.set(id, inputs.every((arg) => terms[arg].op === 'variable') && indices.size === inputs.length);
    }
    return direct.get(id) === true;
  };
  const closureOf = ([id, ...others]: readonly TermId[]): TermId | undefined => {
    if (id === undefined || others.length > 0 || terms[id].op !== 'inRes') return undefined;
    const [output, pattern] = terms[id].args;
    const isElement = terms[pattern].op === 'element' && isDirectClosure(terms[pattern].args[0]);
    return isElement && terms[output].op === 'variable' && mentions[output] ? pattern : undefined;
  };
  const outputsOf = (alternatives: readonly TermId[]): number[] => {
    const seen = new Set(alternatives);
    const outputs = new Set<number>();
    for (const id of seen) {
      const term = terms[id];
      if (!mentions[id]) continue;
      if (term.op === 'variable') outputs.add(term.index - first);
      for (const arg of term.args) seen.add(arg);
    }
    return [...outputs].sort((a, b) => a - b);
  };

  const goals: Goal[] = [];
  spec.ensures.forEach(({ term }, clause) => {
    const pending = [[term]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const alternatives = flatten(terms, 'or', next);
      const [only, another] = alternatives.filter((id) => mentions[id]);
      if (only !== undefined && another === undefined && terms[only].op === 'and') {
        const guards = alternatives.filter((id) => id !== only);
        for (const part of flatten(terms, 'and', [only]).reverse()) pending.push([...guards, part]);
      } else
        goals.push({
          clause,
          alternatives,
          outputs: outputsOf(alternatives),
          survivesWrites: alternatives.every((id) => survives[id]),
          closure: closureOf(alternatives),
        });
    }
  });
  return goals;
}
