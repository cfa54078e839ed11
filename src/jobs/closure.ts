import { isCircuit, type Design } from '../model/claim.js';
import { functionOf, type NamedFunction } from '../model/closure.js';
import { InputError } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import { signalsOf } from '../model/result.js';
import type { ClosureValue, Prime } from '../model/synthesis.js';
import type { Spec } from '../model/term.js';
import { M, parseWord, type Trit, type TritText } from '../model/trit.js';
import { closureAt } from '../synth/closure-at.js';
import type { Settings } from '../verify/settings.js';
import { limitsOf, type LoadOptions } from './design.js';
import { inputWord, type Assignment } from './inputs.js';

export interface Point extends LoadOptions {
  readonly input?: Assignment;
  /** The value of the inputs that are not named. */
  readonly default?: TritText;
}

/** What the closure is taken of: a circuit stands for its Boolean function. */
export function closedOver(design: Design, options: LoadOptions): NamedFunction | Spec {
  const { rounds = 1 } = options;
  enforce(limitsOf(options), 'rounds', rounds, 'the number of rounds');
  if (design.outputs.length === 0)
    throw new InputError(`${design.name} has no outputs, so it has no closure`);
  return isCircuit(design) ? functionOf(design, rounds, limitsOf(options)) : design;
}

/** An input that need not be named, such as a clock or the start value of a flip-flop, is M. */
export function closureValue(design: Design, point: Point, settings: Settings): Promise<ClosureValue> {
  const f = closedOver(design, point);
  const fallback = (i: number): string => point.default ?? (f.optionalInputs?.has(f.inputs[i]) ? 'M' : '');
  return closureAt(
    f,
    inputWord(f.inputs, point.input ?? {}, (i) => parseWord(fallback(i))?.[0]),
    settings,
  );
}

export const primeOf = (inputs: readonly string[], output: string, cube: readonly Trit[]): Prime => ({
  output,
  inputs: signalsOf(
    inputs.filter((_, i) => cube[i] !== M),
    cube.filter((value) => value !== M),
  ),
});
