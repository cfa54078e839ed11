import { FALSE } from '../logic/aig.js';
import type { Settings } from '../verify/settings.js';
import { solveBitwise, type Clash } from './bitwise.js';
import type { Demand, Demands } from './demand.js';
import { allowedBy, satisfiable, type Relation } from './relation.js';
import { TooLarge } from './stop.js';
import { solveTable } from './table.js';

/**
 * Whether a spec has a natural subfunction, which is whether the closure of some Boolean function lies within
 * it: the closure of a natural function's values on stable inputs is a subfunction of it.
 */
export async function solve(relation: Relation, settings: Settings): Promise<Demands | Clash> {
  const { spec, sets, assumed } = relation;
  const first = spec.inputs.length;
  const trimmed = (clash: Clash): Clash => ({ ...clash, inputs: clash.inputs.map((x) => x.slice(0, first)) });
  const empty = (await satisfiable(relation)) ^ 1;
  if (empty !== FALSE)
    return trimmed({
      inputs: [sets.word(empty)],
      message: 'No output is allowed at this input.',
      bitwise: true,
    });

  const patternsOf = sets.resolving((signal) => signal >= first);
  const outputs: Demand[] = [];
  const settle = (signals: readonly number[], demands: readonly Demand[]): void =>
    signals.forEach((signal, k) => (outputs[signal - first] = demands[k]));
  const open = [];
  for (const part of relation.parts) {
    const allowed = await allowedBy(relation, part);
    const found = await solveBitwise(relation, part, await sets.run(() => patternsOf(allowed)));
    if ('inputs' in found) return trimmed(found);
    if ('suspects' in found) open.push({ part, ...found });
    else settle(part.outputs, found);
  }
  // A part that is too large must not hide a clash in another.
  let tooLarge: TooLarge | undefined;
  for (const { part, suspects } of open)
    try {
      const patterns = await sets.run(() => patternsOf(part.ensured));
      const found = await solveTable(relation, part, patterns, suspects, settings);
      if ('inputs' in found) return trimmed(found);
      settle(part.outputs, found);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      tooLarge = error;
    }
  if (tooLarge) throw tooLarge;
  return { sets, assumed, outputs };
}
