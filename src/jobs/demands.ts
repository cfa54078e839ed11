import { namesOf, type Circuit, type RegisterType } from '../model/circuit.js';
import { isCircuit, isSpec, type Design } from '../model/claim.js';
import { closure, functionOf } from '../model/closure.js';
import { InputError } from '../model/errors.js';
import { portFinder } from '../model/ports.js';
import { TermBuilder } from '../model/term-builder.js';
import type { Spec, TermId } from '../model/term.js';
import { withInputTypes } from '../model/transform.js';
import { limitsOf, type LoadOptions } from './design.js';

/** Which inputs count. All of these hold together. */
export interface Assumptions {
  /** Predicates of the `.mc` language, over the inputs. */
  readonly assume?: readonly string[];
  /** Ports, words or bits that are never M. */
  readonly stable?: readonly string[];
  /** The most input bits that are M at once. */
  readonly maxMetastable?: number;
}

/** The inputs that are masking registers. */
export interface Masks {
  readonly mask0?: readonly string[];
  readonly mask1?: readonly string[];
}

/** The closure of a spec, of a function, or of what a circuit computes in `rounds` rounds. */
export const closureOf = (design: Design, options: LoadOptions): Spec =>
  closure(isCircuit(design) ? functionOf(design, options.rounds, limitsOf(options)) : design);

/** A spec as it is. Anything else stands for its closure. */
export const specOf = (design: Design, options: LoadOptions): Spec =>
  isSpec(design) ? design : closureOf(design, options);

function bitsOf(inputs: readonly string[], ports: readonly string[]): number[] {
  return ports.length === 0 ? [] : ports.flatMap(portFinder(inputs, 'input'));
}

function withClause(spec: Spec, text: string, term: (builder: TermBuilder) => TermId): Spec {
  const builder = new TermBuilder();
  const clauses = [...spec.assumes, ...spec.ensures];
  const roots = builder.copy(
    spec.terms,
    clauses.map((clause) => clause.term),
    (index) => builder.variable(index),
  );
  const copied = clauses.map((clause, k) => ({ ...clause, term: roots[k] }));
  return {
    ...spec,
    assumes: [...copied.slice(0, spec.assumes.length), { text, term: term(builder) }],
    ensures: copied.slice(spec.assumes.length),
    terms: builder.terms,
  };
}

/** The spec, demanding nothing where one of the assumptions fails. */
export async function withAssumptions(spec: Spec, options: Assumptions & LoadOptions): Promise<Spec> {
  const { assume = [], stable = [], maxMetastable } = options;
  const { inputs } = spec;
  let result = spec;
  if (stable.length > 0)
    result = withClause(result, `stable(${stable.join(', ')})`, (builder) =>
      builder.stable(bitsOf(inputs, stable).map((bit) => builder.variable(bit))),
    );
  if (maxMetastable !== undefined)
    result = withClause(result, `at most ${maxMetastable} metastable`, (builder) =>
      builder.atMost(builder.metastable(builder.variables(inputs.length)), BigInt(maxMetastable)),
    );
  for (const predicate of assume) {
    const { withAssumption } = await import('../language/assume.js');
    result = withAssumption(result, predicate, '--assume', limitsOf(options));
  }
  return result;
}

export function withMasks(circuit: Circuit, masks: Masks): Circuit {
  const names = namesOf(circuit.inputs);
  const types = new Map<number, RegisterType>();
  for (const type of ['mask0', 'mask1'] as const)
    for (const bit of bitsOf(names, masks[type] ?? [])) {
      if ((types.get(bit) ?? type) !== type)
        throw new InputError(`'${names[bit]}' cannot be both a mask-0 and a mask-1 register`);
      types.set(bit, type);
    }
  return types.size === 0 ? circuit : withInputTypes(circuit, types);
}
