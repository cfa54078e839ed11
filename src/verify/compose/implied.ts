import { assumptionsOf } from '../../encode/goals.js';
import { wordsOf } from '../../model/ports.js';
import { TermBuilder } from '../../model/term-builder.js';
import type { Spec } from '../../model/term.js';
import { boundOf, bounded, stableVariable } from '../coded.js';
import { bareInputs, byClause, taskOf, type Decider } from '../questions.js';
import type { Settings } from '../settings.js';

/**
 * A spec with the same allowed inputs, which says outright what the assumptions imply about the precision and
 * stability of its input words. Ranks rest on those, however the user has put them.
 */
export async function withImplied(spec: Spec, decider: Decider, settings: Settings): Promise<Spec> {
  const isPlain = (id: number): boolean =>
    stableVariable(spec.terms, id) !== undefined || (boundOf(spec.terms, id)?.most ?? 2n) <= 1n;
  if (assumptionsOf(spec).every(isPlain)) return spec;
  const builder = new TermBuilder();
  const assumes = builder.copy(spec.terms, assumptionsOf(spec), (index) => builder.variable(index));
  const candidates = wordsOf(spec.inputs).flatMap(({ bits }) => [
    builder.stable(bits.map((bit) => builder.variable(bit))),
    bounded(builder, { bits, code: 'thermometer' }, 1n),
    bounded(builder, { bits, code: 'gray' }, 1n),
  ]);
  const task = taskOf(bareInputs(spec.inputs.length), builder.terms, assumes, candidates);
  const decisions = byClause(task.spec, await decider(task, { ...settings, eachOutput: true }));
  const implied = task.spec.ensures.filter((_, k) => decisions[k]?.verdict === 'proved');
  return { ...task.spec, assumes: [...task.spec.assumes, ...implied], ensures: [] };
}
