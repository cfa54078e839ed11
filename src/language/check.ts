import { namesOf, type Circuit } from '../model/circuit.js';
import { isCircuit, isSpec, type Check, type Claim, type Contract, type Design } from '../model/claim.js';
import { closure, functionOf } from '../model/closure.js';
import { matchPorts } from '../model/match.js';
import type { Spec } from '../model/term.js';
import { assuming, visiblePorts } from './assume.js';
import type { Instances } from './instances.js';
import { kindOf, type Context, type Entry, type Unit } from './part.js';
import { Resolver } from './resolve.js';
import { Scope } from './scope.js';
import { SpecElaborator } from './spec.js';
import type {
  CheckSyntax,
  Condition,
  Expression,
  Implementation,
  Reference,
  SpecReference,
} from './syntax.js';
import { run, type Task } from './task.js';
import { integerText } from './value.js';

/** Resolves the names of a check at once, and leaves its elaboration until it is asked for. */
export function checkOf(syntax: CheckSyntax, unit: Unit, instances: Instances): Check {
  const { question, using, rounds, assumptions, name, expected, at } = syntax;
  const resolver = new Resolver(unit);
  const resolveSpec = (reference: SpecReference): Entry => {
    const entry = resolver.reference(reference);
    if (reference.closure || kindOf(entry) === 'spec') return entry;
    throw unit.source.error(
      `${reference.name} is a ${kindOf(entry)}, not a spec; did you mean closure(${reference.name})?`,
      reference.at,
    );
  };
  for (const { circuit } of question.kind === 'implements' ? [question, ...using] : []) {
    const kind = kindOf(resolver.reference(circuit));
    if (kind !== 'circuit')
      throw unit.source.error(
        `${circuit.name} is a ${kind}, and only a circuit implements a spec`,
        circuit.at,
      );
  }
  const subject = resolveSpec(question.spec);
  for (const { spec } of using) resolveSpec(spec);
  if (rounds) resolver.expression(rounds);
  for (const { predicate } of assumptions)
    resolver.expression(predicate, visiblePorts(portNames(subject, 'input'), portNames(subject, 'output')));
  return {
    name,
    expected,
    location: unit.source.locate(at),
    claim: () => claimOf(syntax, instances.start(unit)),
  };
}

export function designOf(reference: Reference, context: Context): Design {
  const part = run(new SpecElaborator(context).part(reference, Scope.of()));
  return part.kind === 'circuit' ? part.blueprint.circuit : part.design;
}

function portNames({ content }: Entry, kind: 'input' | 'output'): string[] {
  if ('dag' in content) return namesOf(content[`${kind}s`]);
  return namesOf([...content.body.names.values()].filter((node) => node.kind === kind));
}

function claimOf(
  { question, rounds: count, masking, assumptions, using }: CheckSyntax,
  context: Context,
): Claim {
  const rounds = count ? run(roundsOf(count, context)) : 1;
  if (question.kind !== 'implements') {
    const spec = specOf(question.spec, rounds, assumptions, context);
    return question.kind === 'natural'
      ? { kind: 'natural', spec }
      : { kind: 'realizable', spec, rounds, masking };
  }
  const { circuit, spec } = contractOf(question, rounds, assumptions, context);
  return {
    kind: 'implements',
    circuit,
    spec,
    rounds,
    using: using.map((part) => contractOf(part, 1, [], context)),
  };
}

function* roundsOf(count: Expression, context: Context): Task<number> {
  const evaluator = new SpecElaborator(context);
  const rounds = evaluator.integer(
    yield evaluator.evaluate(count, Scope.of()),
    'the number of rounds',
    count.at,
  );
  if (rounds < 1n)
    throw evaluator.error(`a check needs at least 1 round, not ${integerText(rounds)}`, count.at);
  evaluator.source.enforce('rounds', rounds, 'the number of rounds', count.at);
  return Number(rounds);
}

function contractOf(
  implementation: Implementation,
  rounds: number,
  assumptions: readonly Condition[],
  context: Context,
): Contract {
  const circuit = designOf(implementation.circuit, context) as Circuit;
  if (circuit.outputs.length === 0)
    throw context.unit.source.error(
      `${circuit.name} has no outputs, so there is nothing to check`,
      implementation.circuit.at,
    );
  const spec = specOf(implementation.spec, rounds, assumptions, context);
  return {
    circuit,
    spec: context.unit.source.placing(implementation.spec.at, () => matchPorts(circuit, spec)),
  };
}

function specOf(
  reference: SpecReference,
  rounds: number,
  assumptions: readonly Condition[],
  context: Context,
): Spec {
  const { source } = context.unit;
  const design = designOf(reference, context);
  const f = isCircuit(design)
    ? source.placing(reference.at, () => functionOf(design, rounds, source.limits))
    : design;
  const spec = isSpec(f) && !reference.closure ? f : closure(f);
  return assuming(spec, assumptions, context);
}
