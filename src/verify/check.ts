import type { Claim } from '../model/claim.js';
import type { Obligation, WordPrecision } from '../model/result.js';
import type { Spec } from '../model/term.js';
import type { Composer } from './compose/composer.js';
import { decide } from './decide.js';
import { findingOf, type Finding } from './implements.js';
import { bitsOf, worstPrecision, type OutputWord } from './precision.js';
import type { Settings } from './settings.js';

export type ImplementsClaim = Claim & { readonly kind: 'implements' };

export interface CheckOptions {
  /** Confirm a proof by a second route. */
  readonly crossCheck?: boolean;
  /** Output words whose worst precision is wanted. */
  readonly precision?: readonly OutputWord[];
}

export type Checked = Finding & {
  readonly obligations?: readonly Obligation[];
  readonly precision?: readonly WordPrecision[];
  readonly crossCheck?: string;
  readonly notes?: readonly string[];
};

/** Proves or refutes that a circuit implements a spec. */
export async function checkImplements(
  claim: ImplementsClaim,
  settings: Settings,
  { crossCheck, precision: words = [] }: CheckOptions = {},
): Promise<Checked> {
  const { circuit, spec, rounds, using } = claim;
  const task = { machine: circuit, spec, rounds };
  // A misspelt word is refused before the work, not after it.
  for (const word of words) bitsOf(spec, word);
  const second = crossCheck ? new (await import('./cross-check.js')).CrossCheck(claim) : undefined;
  const decider = second?.decider ?? decide;
  let composer: Composer | undefined;
  if (using.length > 0) composer = new (await import('./compose/composer.js')).Composer(using, decider);
  const decideSpec = async (spec: Spec, settings: Settings) => {
    if (!composer) return decider({ ...task, spec }, settings);
    const decided = await composer.decide({ circuit, spec }, rounds, settings);
    await second?.confirmOnGates({ ...task, spec }, decided, settings);
    return decided;
  };

  const finding = await findingOf(task, await decideSpec(spec, settings), settings);
  const [obligations, notes] = [[...(composer?.obligations ?? [])], composer?.notes ?? []];
  const hasProof = [finding.verdict, ...Object.values(finding.outputs ?? {})].includes('proved');
  const confirmers = hasProof ? second?.summary : undefined;
  const precision: WordPrecision[] = [];
  for (const word of words)
    precision.push(
      await worstPrecision(task, word, (bound) => decideSpec(bound, { ...settings, eachOutput: false })),
    );
  return {
    ...finding,
    ...(obligations.length > 0 && { obligations }),
    ...(precision.length > 0 && { precision }),
    ...(confirmers && { crossCheck: confirmers }),
    ...(notes.length > 0 && { notes }),
  };
}
