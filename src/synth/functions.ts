import { Encoder } from '../encode/encoder.js';
import { goalsOf } from '../encode/goals.js';
import { FALSE, type Literal } from '../logic/aig.js';
import { constant } from '../logic/formula.js';
import type { Spec, Term } from '../model/term.js';
import { emptyLogic, inputLiteral, type Logic } from './logic.js';

/** The Boolean functions in whose closures a spec puts its outputs. */
export interface Functions {
  /** An unknown among the arguments is 0 here, which only narrows the closure. */
  readonly logic: Logic;
  /** Whether the spec ensures nothing else. */
  readonly only: boolean;
}

/** Undefined if the spec binds some output in other ways alone. */
export function functionsOf(spec: Spec): Functions | undefined {
  const { terms } = spec;
  const logic = emptyLogic(spec.inputs.length);
  const encoder = new Encoder(logic.formula);
  const literalOf = (arg: Term): Literal =>
    arg.op === 'variable' ? inputLiteral(arg.index) : constant(arg.op === 'constant' && arg.value === 1);
  const applied = new Map<Term, (output: number) => Literal>();
  const roots = new Map<number, Literal>();
  const goals = goalsOf(spec);
  for (const { closure, outputs } of goals) {
    const element = closure === undefined ? undefined : terms[closure];
    const tuple = element && terms[element.args[0]];
    if (element?.op !== 'element' || tuple?.op !== 'closure' || tuple.of.kind !== 'function') continue;
    const results =
      applied.get(tuple) ??
      encoder.apply(
        tuple.of,
        tuple.args.map((arg) => literalOf(terms[arg])),
      );
    applied.set(tuple, results);
    roots.set(outputs[0], results(element.index));
  }
  if (goals.some(({ outputs }) => outputs.some((output) => !roots.has(output)))) return undefined;
  return {
    logic: { ...logic, roots: spec.outputs.map((_, output) => roots.get(output) ?? FALSE) },
    only: roots.size === goals.length,
  };
}
