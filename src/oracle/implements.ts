import type { Machine } from '../model/circuit.js';
import type { Spec } from '../model/term.js';
import { allWords, type Trit, type Word } from '../model/trit.js';
import { allows, type Meter } from './evaluate.js';
import { possibleOutputs } from './execution.js';

/** An element of C_r(x) that is not in f(x), if there is one. The ports of both must be in the same order. */
export function forbiddenOutput(
  machine: Machine,
  spec: Spec,
  rounds: number,
  x: Word,
  meter?: Meter,
): readonly Trit[] | undefined {
  const allowed = allows(spec, meter);
  return possibleOutputs(machine, x, rounds, meter).find((y) => !allowed(x, y));
}

/** Whether C_r(ι) ⊆ f(ι) for every ι. */
export function implementsSpec(machine: Machine, spec: Spec, rounds: number, meter?: Meter): boolean {
  for (const x of allWords(machine.inputs.length))
    if (forbiddenOutput(machine, spec, rounds, x, meter)) return false;
  return true;
}
