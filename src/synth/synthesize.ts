import type { Circuit } from '../model/circuit.js';
import { InputError, plural } from '../model/errors.js';
import { wordOf } from '../model/result.js';
import type { Spec } from '../model/term.js';
import { loadSolver } from '../solvers/load.js';
import { isOver } from '../solvers/solver.js';
import { checkFlat } from '../verify/implements.js';
import { stopReason, type Settings } from '../verify/settings.js';
import type { Synthesis } from '../model/synthesis.js';
import { measure } from './exact/basis.js';
import type { Violation } from './exact/examiner.js';
import {
  Oversized,
  demandAllowedInput,
  failProof,
  proved,
  realize,
  type Realized,
  type Request,
} from './realize.js';
import { Stopped, reasonOf } from './stop.js';

export interface Order extends Omit<Request, 'allReads'> {
  readonly minimal: boolean;
  /** Whether the spec assumes that every input is stable. */
  readonly boolean: boolean;
}

export interface Synthesized {
  readonly result: Synthesis;
  /** Proved, and present if the verdict is `realizable`. */
  readonly circuit?: Circuit;
}

/** Milliseconds past the deadline in which the best circuit of a search may still be proved. */
const GRACE = 2000;

const ONE_SHAPE = 'Only circuits that store their reads and compute in the last round were searched.';

function realizable(
  { style }: Order,
  { circuit, rebuilt }: Realized,
  lowerBound = 0,
  reason?: string,
): Synthesized {
  const { gates, depth } = measure(circuit, style.basis);
  const result: Synthesis = {
    verdict: 'realizable',
    gates,
    depth,
    lowerBound,
    minimal: gates === lowerBound,
    basis: style.basis,
    locals: circuit.locals.length,
    ...(rebuilt && { rebuilt }),
    ...(reason !== undefined && { reason }),
  };
  return { result, circuit };
}

const violationOf =
  (spec: Spec, settings: Settings): Violation =>
  async (machine) => {
    const quiet = { ...settings, eachOutput: false, progress: undefined };
    const { verdict, counterexamples } = await checkFlat({ machine, spec, rounds: 1 }, quiet);
    if (verdict !== 'refuted') return verdict === 'proved' ? 'none' : verdict;
    const [{ inputs, outputs }] = counterexamples;
    return { x: wordOf(spec.inputs, inputs), y: wordOf(spec.outputs, outputs) };
  };

/** The exact search, for the fewest gates or else for the first circuit that is shallow enough. */
async function searched(order: Order, start: Realized, settings: Settings): Promise<Synthesized> {
  const { basis, maxDepth } = order.style;
  const { minimalCircuit } = await import('./exact/minimal.js');
  const found = await minimalCircuit(start.target, {
    basis,
    ...(maxDepth < Infinity && { maxDepth }),
    boolean: order.boolean,
    budget: settings,
    solver: await loadSolver(settings.solver),
    start: start.logic,
    anySize: !order.minimal,
    progress: settings.progress,
    violation: violationOf(start.target, settings),
  });
  const explained = (reason: string): string => (isOver(settings) ? stopReason(settings) : reason);
  // A clocked circuit may use a gate in several rounds, so that bounds on this shape are none on all circuits.
  const isGeneral = order.rounds === 1;
  if (found.status === 'unknown')
    return {
      result: {
        verdict: 'unknown',
        reason: explained(found.reason),
        lowerBound: isGeneral ? found.lowerBound : 0,
      },
    };
  if (found.status === 'none') {
    const message = `No circuit in the ${basis} basis has at most ${plural(maxDepth, 'level')} of gates.`;
    if (!isGeneral) throw new Stopped('no circuit that computes in its last round alone is that shallow');
    return { result: { verdict: 'unrealizable', conflict: { message, inputs: [] } } };
  }
  const before = measure(start.logic, basis);
  const logic = { ...found.circuit, name: start.logic.name };
  const late = { ...settings, signal: undefined, deadline: Math.max(settings.deadline, Date.now() + GRACE) };
  const best =
    before.gates === found.gates && before.depth <= found.depth
      ? start
      : {
          ...start,
          rebuilt: undefined,
          circuit: (await proved(order, logic, start.reads, late)) ?? failProof(order.spec),
        };
  const reason = found.reason && explained(found.reason);
  if (!order.minimal) return realizable(order, best, isGeneral ? found.lowerBound : 0);
  if (isGeneral) return realizable(order, best, found.lowerBound, reason);
  const { result, circuit } = realizable(order, best, 0, reason);
  return { result: { ...result, notes: [ONE_SHAPE] }, circuit };
}

/** A proved circuit for a spec, or the reason that there is none. */
export async function synthesize(order: Order, settings: Settings): Promise<Synthesized> {
  try {
    await demandAllowedInput(order.spec, settings);
    const start = await realize({ ...order, allReads: order.minimal }, settings);
    if ('message' in start) return { result: { verdict: 'unrealizable', conflict: start } };
    const isTooDeep = measure(start.logic, order.style.basis).depth > order.style.maxDepth;
    return order.minimal || isTooDeep ? await searched(order, start, settings) : realizable(order, start);
  } catch (error) {
    if (error instanceof Oversized)
      throw new InputError(
        `${error.message}; raise it with --limit synthesis=N, or allow fewer inputs, as with --stable`,
      );
    return { result: { verdict: 'unknown', reason: reasonOf(error), lowerBound: 0 } };
  }
}
