import { FALSE, TRUE } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { listText } from '../model/errors.js';
import { wordsOf } from '../model/ports.js';
import type { Conflict } from '../model/result.js';
import type { Spec } from '../model/term.js';
import { M, TRITS, tritText, wordText, type Trit } from '../model/trit.js';
import type { Settings } from '../verify/settings.js';
import { allowedBy, possibleValues, relationOf, satisfiable, type Relation } from './relation.js';

export interface Unnatural extends Required<Omit<Conflict, 'inputs'>> {
  readonly inputs: readonly (readonly Trit[])[];
}

/** One output's f_i: for each value, the inputs at which it is allowed. */
interface Component {
  readonly name: string;
  readonly can: readonly Edge[];
}

const valuesText = ({ sets }: Relation, { can }: Component, x: readonly Trit[]): string =>
  `{${TRITS.filter((value) => sets.has(can[value], x))
    .map(tritText)
    .join(', ')}}`;

/** The components, unless some f(x) is less than their product. */
async function componentsOf(relation: Relation, nonEmpty: Edge): Promise<Component[] | Unnatural> {
  const { spec, sets } = relation;
  const { bdd } = sets;
  const components: Component[] = [];
  for (const part of relation.parts) {
    const allowed = await allowedBy(relation, part);
    const names = part.outputs.map((output) => spec.outputs[output - spec.inputs.length]);
    let product = TRUE;
    for (const [k, output] of part.outputs.entries()) {
      const can = await possibleValues(relation, allowed, output);
      components.push({ name: names[k], can });
      product = await sets.run(() => bdd.and(product, sets.choice(output, can[0], can[1], can[M])));
    }
    const missing = await sets.run(() => bdd.and(nonEmpty, bdd.and(product, allowed ^ 1)));
    if (missing === FALSE) continue;
    const word = sets.word(missing);
    const shown = wordsOf(names).map(
      ({ name, bits }) => `${name}=${wordText(bits.map((k) => word[part.outputs[k]]))}`,
    );
    const message = `${listText(shown)} is forbidden at this input, though each of its bits occurs in an allowed output.`;
    return { property: 'bit-wise', message, inputs: [word] };
  }
  return components;
}

async function notClosed(relation: Relation, component: Component): Promise<Unnatural | undefined> {
  const { sets } = relation;
  const [can0, can1, canM] = component.can;
  const open = await sets.run(() => sets.bdd.ite(sets.bdd.and(can0, can1), canM ^ 1, canM));
  if (open === FALSE) return undefined;
  const x = sets.word(open);
  const message = `At this input ${component.name} lies in ${valuesText(relation, component, x)}, which is none of {0}, {1} and {0, 1, M}.`;
  return { property: 'closed', message, inputs: [x] };
}

/** Only for a closed component. The paper asks this of Res(x), not of Res_M(x). */
async function notSpecific(
  relation: Relation,
  component: Component,
  stable: Edge,
): Promise<Unnatural | undefined> {
  const { sets } = relation;
  const { bdd } = sets;
  for (const other of component.can.slice(0, M)) {
    const loosened = await sets.run(() => bdd.and(bdd.and(stable, other), sets.resolutions(other ^ 1)));
    if (loosened === FALSE) continue;
    const resolution = sets.word(loosened);
    const above = sets.order.reduceRight(
      (rest, signal) => bdd.and(sets.is(signal, resolution[signal] ? 0 : 1) ^ 1, rest),
      TRUE,
    );
    const x = sets.word(await sets.run(() => bdd.and(above, other ^ 1)));
    const [narrow, wide] = [x, resolution].map((at) => valuesText(relation, component, at));
    const message = `${component.name} lies in ${narrow} at the first input, but in ${wide} at the second, which is a resolution of it.`;
    return { property: 'specific', message, inputs: [x, resolution] };
  }
  return undefined;
}

async function firstFailure(relation: Relation): Promise<Unnatural | undefined> {
  const { sets } = relation;
  const nonEmpty = await satisfiable(relation);
  const components = await componentsOf(relation, nonEmpty);
  if (!Array.isArray(components)) return components;
  if (nonEmpty !== TRUE)
    return {
      property: 'closed',
      message: 'No output is allowed at this input.',
      inputs: [sets.word(nonEmpty ^ 1)],
    };
  const stable = sets.order.reduceRight((rest, signal) => sets.choice(signal, rest, rest, FALSE), TRUE);
  for (const test of [notClosed, notSpecific])
    for (const component of components) {
      const failure = await test(relation, component, stable);
      if (failure) return failure;
    }
  return undefined;
}

/** The first of bit-wise, closed and specific that a spec is not, with inputs that show it. */
export async function whyNotNatural(spec: Spec, settings: Settings): Promise<Unnatural | undefined> {
  const failure = await firstFailure(await relationOf(spec, settings));
  return failure && { ...failure, inputs: failure.inputs.map((x) => x.slice(0, spec.inputs.length)) };
}
