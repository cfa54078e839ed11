import type { Spec } from '../model/term.js';
import { decide } from './decide.js';
import { bareInputs } from './questions.js';
import { samples } from './samples.js';
import type { Settings } from './settings.js';
import { isAssumed } from './trial.js';

/**
 * Decides a spec's assumptions alone. The engines refuse them if nothing satisfies them, which reasoning by rank
 * or synthesis would not notice. Returns the reason if that could not be settled.
 */
export async function doubtOfAssumptions(spec: Spec, settings: Settings): Promise<string | undefined> {
  if (isAssumed(spec, samples(spec, []).next().value)) return undefined;
  const terms = [...spec.terms, { op: 'constant', value: 1, args: [] } as const];
  const trivial = { ...spec, terms, outputs: [], ensures: [{ term: terms.length - 1, text: 'true' }] };
  const task = { machine: bareInputs(spec.inputs.length), spec: trivial, rounds: 1 };
  const { decisions, reason } = await decide(task, { ...settings, engine: 'auto' });
  return decisions.size > 0 ? undefined : reason;
}
