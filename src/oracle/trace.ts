import { namesOf, type Machine } from '../model/circuit.js';
import { signalsOf, type Round } from '../model/result.js';
import type { Trit } from '../model/trit.js';
import type { Step } from './execution.js';

/** An execution under the registers' names. `lastOutputs` replaces what its last round writes to the outputs. */
export function traceOf(
  machine: Machine,
  execution: readonly Step[],
  lastOutputs?: readonly Trit[],
): Round[] {
  const [inputs, locals, outputs] = [machine.inputs, machine.locals, machine.outputs].map(namesOf);
  return execution.map(({ read, evaluated, successor }, k) => ({
    round: k + 1,
    read: { inputs: signalsOf(inputs, read), locals: signalsOf(locals, read.slice(inputs.length)) },
    evaluated: {
      locals: signalsOf(locals, evaluated),
      outputs: signalsOf(outputs, evaluated.slice(locals.length)),
    },
    written: {
      locals: signalsOf(locals, successor.locals),
      outputs: signalsOf(outputs, (k === execution.length - 1 && lastOutputs) || successor.outputs),
    },
  }));
}
