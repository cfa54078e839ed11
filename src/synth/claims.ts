import { isPlainlyClosed } from '../encode/goals.js';
import type { Claim } from '../model/claim.js';
import { InternalError, plural } from '../model/errors.js';
import { signalsOf, type Conflict } from '../model/result.js';
import type { Spec } from '../model/term.js';
import type { Checked, CheckOptions } from '../verify/check.js';
import type { Settings } from '../verify/settings.js';
import { confirmNatural } from './confirm.js';
import { measure } from './exact/basis.js';
import { functionsOf } from './functions.js';
import { whyNotNatural } from './natural.js';
import type { Style } from './pool.js';
import { demandAllowedInput, realize } from './realize.js';
import { replayUnnatural } from './replay.js';
import { reasonOf } from './stop.js';

type SpecClaim = Exclude<Claim, { kind: 'implements' }>;
type SpecFinding = Checked & { readonly conflict?: Conflict };

const ANY_CIRCUIT: Style = {
  construction: 'auto',
  basis: 'aig',
  maxDepth: Infinity,
  mostGates: 2_000_000,
  rough: true,
};

const BY_STRUCTURE: SpecFinding = { verdict: 'proved', engine: 'structure', counterexamples: [] };

/** A closure stays natural where assumptions free some inputs, if they free all that resolve to those. */
async function natural(spec: Spec, settings: Settings): Promise<SpecFinding> {
  if (functionsOf(spec)?.only && isPlainlyClosed(spec)) return BY_STRUCTURE;
  const failure = await whyNotNatural(spec, settings);
  if (!failure) return { verdict: 'proved', engine: 'bdd', counterexamples: [] };
  replayUnnatural(spec, failure.property, failure.inputs);
  const inputs = failure.inputs.map((x) => signalsOf(spec.inputs, x));
  return { verdict: 'refuted', engine: 'bdd', counterexamples: [], conflict: { ...failure, inputs } };
}

async function byCircuit(spec: Spec, rounds: number, settings: Settings): Promise<SpecFinding> {
  const found = await realize({ spec, rounds, style: ANY_CIRCUIT }, settings);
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

async function findingOn(claim: SpecClaim, settings: Settings, crossCheck: boolean): Promise<SpecFinding> {
  const { spec } = claim;
  await demandAllowedInput(spec, settings);
  if (claim.kind === 'realizable') {
    if (!crossCheck && functionsOf(spec)?.only) return BY_STRUCTURE;
    // By the unrolling theorem, further rounds add nothing to simple registers.
    const found = await byCircuit(spec, claim.masking ? claim.rounds : 1, settings);
    return crossCheck && found.verdict === 'proved'
      ? { ...found, crossCheck: 'a check of the circuit' }
      : found;
  }
  const found = await natural(spec, settings);
  if (!crossCheck || found.verdict !== 'proved') return found;
  // A natural function has a circuit, and that shows that no f(x) is empty.
  if ((await byCircuit(spec, 1, settings)).verdict !== 'proved')
    throw new InternalError(`${spec.name} was found natural, but not realizable`);
  await confirmNatural(spec, settings);
  return { ...found, crossCheck: 'sat, and a check of a circuit' };
}

/** Decides `is natural` and `is realizable`. */
export async function checkSpec(
  claim: SpecClaim,
  settings: Settings,
  { crossCheck = false }: CheckOptions = {},
): Promise<SpecFinding> {
  try {
    return await findingOn(claim, settings, crossCheck);
  } catch (error) {
    return { verdict: 'unknown', reason: reasonOf(error), engine: '', counterexamples: [] };
  }
}
