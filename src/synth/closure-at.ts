import { Encoder } from '../encode/encoder.js';
import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Formula, evaluator } from '../logic/formula.js';
import { RandomBits, Simulator, WORDS, lowestBit } from '../logic/simulator.js';
import type { NamedFunction } from '../model/closure.js';
import { InternalError } from '../model/errors.js';
import { signalsOf, type Signals } from '../model/result.js';
import type { ClosureValue } from '../model/synthesis.js';
import type { BooleanFunction, Spec } from '../model/term.js';
import { M, TRITS, tritText, type Trit } from '../model/trit.js';
import { evaluateFunction } from '../oracle/evaluate.js';
import { Session } from '../verify/session.js';
import type { Settings } from '../verify/settings.js';
import { allowedBy, possibleValues, relationOf, satisfiable } from './relation.js';
import { Stopped, breathe, reasonOf } from './stop.js';

const SIMULATIONS = 12;
const FIRST_CONFLICTS = 1000;
/** Beside the trits, what a spec may give: no output at all. */
const NONE = 3;

/** For each value, a resolution at which an output has it: null if there is none, undefined if that is open. */
type Sightings = (readonly Trit[] | null | undefined)[];

/** Random resolutions show most values. SAT finds the others or rules them out, the easy ones first. */
async function sightFunction(f: BooleanFunction, x: readonly Trit[], seen: Sightings[], settings: Settings) {
  const formula = new Formula();
  const args = Array.from({ length: f.arity }, (_, i) => ((x[i] ?? M) === M ? formula.variable() : x[i]));
  const result = new Encoder(formula).apply(f, args);
  const sought = seen.flatMap((sightings, output) =>
    [0, 1].map((value) => ({ sightings, output, value, literal: result(output) ^ value ^ 1 })),
  );
  for (const { sightings, value, literal } of sought) if (literal === FALSE) sightings[value] = null;
  const open = () => sought.filter(({ sightings, value }) => sightings[value] === undefined);
  const record = (holds: (literal: Literal) => boolean): void => {
    const resolution = args.map((arg): Trit => (holds(arg) ? 1 : 0));
    const replayed = evaluateFunction(f, resolution);
    for (const { sightings, output, value } of open().filter(({ literal }) => holds(literal))) {
      if (replayed[output] !== value) throw new InternalError('a witness of the closure does not replay');
      sightings[value] = resolution;
    }
  };
  record(evaluator(formula, () => false));
  record(evaluator(formula, () => true));

  const simulator = new Simulator(formula, [...args, ...open().map(({ literal }) => literal)]);
  const random = new RandomBits();
  for (let run = 0; run < SIMULATIONS && open().length > 0; run++) {
    // Long ANDs and ORs change only at words that are nearly all ones or all zeros.
    for (const variable of simulator.variables)
      for (let word = 0; word < WORDS; word++)
        simulator.set(variable, word, random.sparse(1 + (run >> 1)) ^ -(word & 1));
    simulator.run();
    for (const { sightings, value, literal } of open()) {
      await breathe(settings);
      for (let word = 0; word < WORDS && sightings[value] === undefined; word++) {
        const bits = simulator.get(literal, word);
        if (bits !== 0) record((other) => ((simulator.get(other, word) >>> lowestBit(bits)) & 1) === 1);
      }
    }
  }
  if (open().length === 0) return;

  const session = await Session.open(formula, settings);
  try {
    for (let conflicts = FIRST_CONFLICTS; open().length > 0; conflicts *= 4)
      for (const { sightings, value, literal } of open()) {
        await breathe(settings);
        settings.progress?.(`${open().length} outputs left`);
        if (sightings[value] !== undefined) continue;
        const outcome = await session.satisfy([literal], conflicts);
        if (outcome.status === 'satisfiable') record(evaluator(formula, outcome.assignment));
        else if (outcome.status === 'unsatisfiable') {
          sightings[value] = null;
          session.learn(literal ^ 1);
        } else if (outcome.cause === 'memory' || outcome.cause === 'failure')
          throw new Stopped(outcome.reason);
      }
  } finally {
    session.close();
  }
}

async function sightSpec(spec: Spec, x: readonly Trit[], seen: Sightings[], settings: Settings) {
  const relation = await relationOf(spec, settings, { within: x });
  const { sets } = relation;
  const resolutionIn = (set: number): Trit[] | null => {
    const word = set === FALSE ? null : sets.word(set);
    return word && x.map((value, i) => (value === M ? word[i] : value));
  };
  const nonEmpty = await satisfiable(relation);
  const empty = resolutionIn(nonEmpty ^ TRUE);
  for (const part of relation.parts) {
    const allowed = await allowedBy(relation, part);
    for (const output of part.outputs) {
      const can = await possibleValues(relation, allowed, output);
      const found = await sets.each(TRITS, (value) => resolutionIn(sets.bdd.and(nonEmpty, can[value])));
      seen[output - x.length] = [...found, empty];
    }
  }
}

/** [f]_M(x), with the resolutions that witness each M. */
export async function closureAt(
  f: NamedFunction | Spec,
  x: readonly Trit[],
  settings: Settings,
): Promise<ClosureValue> {
  const seen = f.outputs.map((): Sightings => [undefined, undefined]);
  let reason: string | undefined;
  try {
    await ('function' in f ? sightFunction(f.function, x, seen, settings) : sightSpec(f, x, seen, settings));
  } catch (error) {
    reason = reasonOf(error);
  }
  const named = new Map<readonly Trit[], Signals>();
  const witness = (sightings: Sightings, value: number) => {
    const resolution = sightings[value] as Trit[];
    if (!named.has(resolution)) named.set(resolution, signalsOf(f.inputs, resolution));
    return {
      inputs: named.get(resolution) as Signals,
      value: value === NONE ? ('none' as const) : tritText(value as Trit),
    };
  };
  const findings = seen.map((sightings, output) => {
    const values = [...sightings.keys()].filter((value) => sightings[value]);
    const isStable = values.length === 1 && values[0] < M;
    const value = sightings.includes(undefined)
      ? ('unknown' as const)
      : tritText(isStable ? (values[0] as Trit) : M);
    return {
      name: f.outputs[output],
      value,
      witnesses: () => values.slice(0, 2).map((at) => witness(sightings, at)),
    };
  });
  return {
    outputs: Object.fromEntries(findings.map(({ name, value }) => [name, value])),
    witnesses: Object.fromEntries(
      findings.filter(({ value }) => value === 'M').map(({ name, witnesses }) => [name, witnesses()]),
    ),
    ...(reason !== undefined && { reason }),
  };
}
