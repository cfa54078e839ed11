import { coneOf, namesOf, type Circuit } from './circuit.js';
import { InputError, listText, plural, suggestion } from './errors.js';
import { portsOf, splitName } from './ports.js';
import { TermBuilder } from './term-builder.js';
import { termCone, type BooleanFunction, type Clause, type Spec, type Term, type TermId } from './term.js';

const UNMATCHED = -1;

/**
 * The spec with exactly the circuit's ports, in the circuit's order. Ports are matched by name, and failing
 * that by the spellings that tools give to the bits of a bus.
 */
export function matchPorts(circuit: Circuit, spec: Spec): Spec {
  const [inputs, outputs] = [namesOf(circuit.inputs), namesOf(circuit.outputs)];
  if (sameNames(inputs, spec.inputs) && sameNames(outputs, spec.outputs)) return spec;
  const inputAt = pair(spec.inputs, inputs);
  const outputAt = pair(spec.outputs, outputs);

  const read = inputAt.includes(UNMATCHED) ? readVariables(spec) : new Set<number>();
  const idle = (i: number): boolean => spec.optionalInputs?.has(spec.inputs[i]) === true && !read.has(i);
  const sides = { circuit: circuit.name, spec: spec.name };
  requireAll('input', sides, inputs, spec.inputs, inputAt, (i) => circuit.inputs[i].role !== undefined, idle);
  requireAll('output', sides, outputs, spec.outputs, outputAt);

  const builder = new TermBuilder();
  const clauses = [...spec.assumes, ...spec.ensures];
  const roots = builder.copy(spec.terms, rootsOf(spec), (index) => {
    if (index >= inputAt.length) return builder.variable(inputs.length + outputAt[index - inputAt.length]);
    return inputAt[index] === UNMATCHED ? builder.constant(0) : builder.variable(inputAt[index]);
  });
  const copied = clauses.map((clause, k): Clause => ({ ...clause, term: roots[k] }));
  const [assumes, ensures] = [copied.slice(0, spec.assumes.length), copied.slice(spec.assumes.length)];
  return { kind: 'spec', name: spec.name, inputs, outputs, terms: builder.terms, assumes, ensures };
}

const sameNames = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i]);

const rootsOf = ({ assumes, ensures }: Spec): TermId[] => [...assumes, ...ensures].map(({ term }) => term);

/** For each of `wanted`, its position in `offered`. A loose spelling counts only where it fits one name. */
function pair(wanted: readonly string[], offered: readonly string[]): number[] {
  const positions = wanted.map(() => UNMATCHED);
  const taken = new Uint8Array(offered.length);
  for (const spelling of [exact, bracketed, undelimited, soleBit]) {
    if (!positions.includes(UNMATCHED)) break;
    const ours = uniqueKeys(spelling(wanted), (i) => positions[i] === UNMATCHED);
    const theirs = uniqueKeys(spelling(offered), (i) => !taken[i]);
    for (const [key, i] of ours) {
      const position = theirs.get(key) ?? UNMATCHED;
      if (i === UNMATCHED || position === UNMATCHED) continue;
      positions[i] = position;
      taken[position] = 1;
    }
  }
  return positions;
}

function uniqueKeys(keys: readonly string[], isFree: (position: number) => boolean): Map<string, number> {
  const positions = new Map<string, number>();
  keys.forEach((key, i) => isFree(i) && positions.set(key, positions.has(key) ? UNMATCHED : i));
  return positions;
}

const exact = (names: readonly string[]): readonly string[] => names;

/** `g_3`, `g_3_`, `g<3>` and `g(3)` as `g[3]`, and `x_1__2_` as `x[1][2]`. */
const bracketed = (names: readonly string[]): string[] =>
  names.map((name) =>
    name.replace(/(?<=.)(?:<(\d+)>|\((\d+)\)|_(\d+)(?:_(?!\d)|(?=$|[_[<(])))/g, '[$1$2$3]'),
  );

/** `g[3]` as `g3`. With two indices the digits would run together, so only the last loses its brackets. */
const undelimited = (names: readonly string[]): string[] =>
  bracketed(names).map((name) => name.replace(/(?<=\D)\[(\d+)\]$/, '$1'));

/** `x[0]` as `x`, if that is all of `x`. */
function soleBit(names: readonly string[]): string[] {
  const keys = bracketed(names);
  for (const { name, bits } of portsOf(keys))
    if (bits.length === 1 && splitName(keys[bits[0]]).indices.every((index) => index === 0))
      keys[bits[0]] = name;
  return keys;
}

/** The variables on which the value of a spec or function can depend, seen through closures and netlists. */
function readVariables(of: Spec | BooleanFunction): Set<number> {
  const needed = new Set(of.kind === 'spec' ? rootsOf(of) : of.results);
  const variables = new Set<number>();
  for (const id of termCone(of.terms, needed).reverse()) {
    const term = of.terms[id];
    if (!needed.has(id)) continue;
    if (term.op === 'variable') variables.add(term.index);
    const reads = readArguments(term);
    term.args.forEach((arg, k) => reads(k) && needed.add(arg));
  }
  return variables;
}

function readArguments(term: Term): (position: number) => boolean {
  if (term.op === 'logic') {
    const cone = coneOf(term.dag, term.outputs);
    return (position) => cone[position] === 1;
  }
  const read = term.op === 'closure' ? readVariables(term.of) : undefined;
  return (position) => read?.has(position) ?? true;
}

function requireAll(
  kind: 'input' | 'output',
  titles: { readonly circuit: string; readonly spec: string },
  ofCircuit: readonly string[],
  ofSpec: readonly string[],
  positions: readonly number[],
  circuitMayKeep: (position: number) => boolean = () => false,
  specMayKeep: (position: number) => boolean = () => false,
): void {
  const matched = new Set(positions);
  const sides = [
    {
      title: titles.spec,
      all: ofSpec,
      left: ofSpec.filter((_, i) => positions[i] === UNMATCHED && !specMayKeep(i)),
    },
    {
      title: titles.circuit,
      all: ofCircuit,
      left: ofCircuit.filter((_, i) => !matched.has(i) && !circuitMayKeep(i)),
    },
  ];
  const [owner, other] = sides[0].left.length > 0 ? sides : sides.reverse();
  if (owner.left.length === 0) return;
  const baseOf = (name: string): string => splitName(bracketed([name])[0]).base;
  const base = baseOf(owner.left[0]);
  const [here, there] = [owner, other].map(({ all }) => all.filter((name) => baseOf(name) === base).length);
  if (there > 0 && here !== there)
    throw new InputError(
      `width mismatch: ${kind} '${base}' has ${plural(here, 'bit')} in ${owner.title}, but ${there} in ${other.title}`,
    );
  const shown = (names: readonly string[]): string[] => (there > 0 ? [...names] : namesOf(portsOf(names)));
  const [missing, spare] = [shown(owner.left), shown(other.left)];
  const quoted = (names: readonly string[]): string => listText(names.map((name) => `'${name}'`));
  const hint =
    (there === 0 && suggestion(missing[0], spare)) ||
    (spare.length > 0 ? `; it has ${quoted(spare)} instead` : '');
  throw new InputError(
    `port mismatch: ${owner.title} has the ${kind}${missing.length > 1 ? 's' : ''} ${quoted(missing)}, which ${other.title} lacks${hint}`,
  );
}
