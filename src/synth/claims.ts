import { isPlainlyClosed } from '../encode/goals.js';
import type { Claim } from '../model/claim.js';
import { plural } from '../model/errors.js';
import { signalsOf, type Conflict } from '../model/result.js';
import type { Finding } from '../verify/implements.js';
import type { Settings } from '../verify/settings.js';
import { measure } from './exact/basis.js';
import { functionsOf } from './functions.js';
import { whyNotNatural } from './natural.js';
import type { Style } from './pool.js';
import { demandAllowedInput, realize } from './realize.js';
import { replayUnnatural } from './replay.js';
import { reasonOf } from './stop.js';

type SpecClaim = Exclude<Claim, { kind: 'implements' }>;
type SpecFinding = Finding & { readonly conflict?: Conflict; readonly notes?: readonly string[] };

const ANY_CIRCUIT: Style = {
  construction: 'auto',
  basis: 'aig',
  maxDepth: Infinity,
  mostGates: 2_000_000,
  rough: true,
};

async function findingOn(claim: SpecClaim, settings: Settings): Promise<SpecFinding> {
  const { spec } = claim;
  const symbolic = { engine: 'bdd', counterexamples: [] };
  // A closure is natural. It stays so where assumptions free some inputs, if they free all that resolve to those.
  if (functionsOf(spec)?.only && (claim.kind === 'realizable' || isPlainlyClosed(spec))) {
    await demandAllowedInput(spec, settings);
    return { verdict: 'proved', engine: 'structure', counterexamples: [] };
  }
  if (claim.kind === 'natural') {
    await demandAllowedInput(spec, settings);
    const failure = await whyNotNatural(spec, settings);
    if (!failure) return { verdict: 'proved', ...symbolic };
    replayUnnatural(spec, failure.property, failure.inputs);
    const inputs = failure.inputs.map((x) => signalsOf(spec.inputs, x));
    return { verdict: 'refuted', ...symbolic, conflict: { ...failure, inputs } };
  }
  // By the unrolling theorem, further rounds add nothing to simple registers.
  const found = await realize(
    { spec, rounds: claim.masking ? claim.rounds : 1, style: ANY_CIRCUIT },
    settings,
  );
  const searched = { engine: 'synthesis', counterexamples: [] };
  if ('message' in found) return { verdict: 'refuted', ...searched, conflict: found };
  const { circuit } = found;
  const size = plural(measure(circuit, 'aig').gates, 'gate');
  const locals = circuit.locals.length > 0 ? ` and ${plural(circuit.locals.length, 'local register')}` : '';
  return {
    verdict: 'proved',
    ...searched,
    notes: [`A circuit of ${size}${locals} implements it; synth writes one.`],
  };
}

/** Decides `is natural` and `is realizable`. */
export async function checkSpec(claim: SpecClaim, settings: Settings): Promise<SpecFinding> {
  try {
    return await findingOn(claim, settings);
  } catch (error) {
    return { verdict: 'unknown', reason: reasonOf(error), engine: '', counterexamples: [] };
  }
}
