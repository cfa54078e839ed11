import { InternalError } from '../model/errors.js';
import type { Conflict } from '../model/result.js';
import type { Spec } from '../model/term.js';
import { M, allWords, type Trit, type Word } from '../model/trit.js';
import { OutOfSteps, allowedOutputs, meterOf } from '../oracle/evaluate.js';
import { satisfy } from '../verify/satisfy.js';
import type { Settings } from '../verify/settings.js';
import { UnknownTable } from './table.js';

const STEPS = 1_000_000;
const MOST_METASTABLE = 10;

/** f(x) for each input, by the oracle, unless those sets are too large to list. */
function listed(spec: Spec, inputs: readonly Word[]): Trit[][][] | undefined {
  const meter = meterOf(STEPS);
  try {
    return 3 ** spec.outputs.length > STEPS ? undefined : inputs.map((x) => allowedOutputs(spec, x, meter));
  } catch (error) {
    if (error instanceof OutOfSteps) return undefined;
    throw error;
  }
}

const fault = (spec: Spec): InternalError =>
  new InternalError(`the conflict in ${spec.name} does not replay`);

/** Confirms from the oracle's sets that no Boolean function's closure lies within the spec at these inputs. */
export async function replayClash(
  spec: Spec,
  inputs: readonly (readonly Trit[])[],
  settings: Settings,
): Promise<void> {
  const sets =
    inputs.every((x) => x.filter((value) => value === M).length <= MOST_METASTABLE) && listed(spec, inputs);
  if (!sets) return;
  const table = new UnknownTable(spec.outputs.length);
  const { formula } = table;
  const avoided = inputs.flatMap((x, k) => {
    const rails = table.closureAt(x);
    const allowed = new Set(sets[k].map(String));
    const differs = (value: Trit, i: number) =>
      formula.any([0, 1].filter((b) => b !== value).map((b) => rails[2 * i + b]));
    return [...allWords(spec.outputs.length)]
      .filter((y) => !allowed.has(String(y)))
      .map((y) => formula.any(y.map(differs)));
  });
  if ((await satisfy(formula, formula.all(avoided), settings)).status === 'satisfiable') throw fault(spec);
}

/** Confirms from the oracle's sets that a property of natural functions fails at these inputs. */
export function replayUnnatural(spec: Spec, property: Conflict['property'], inputs: readonly Word[]): void {
  const [set, resolved] = listed(spec, inputs) ?? [];
  if (!set) return;
  const components = spec.outputs.map((_, i) => new Set(set.map((y) => y[i])));
  const holds =
    property === 'bit-wise'
      ? set.length === components.reduce((size, values) => size * values.size, 1)
      : property === 'closed'
        ? set.length > 0 && components.every((values) => values.size === (values.has(M) ? 3 : 1))
        : resolved.every((y) => y.every((value, i) => components[i].has(value)));
  if (holds) throw fault(spec);
}
