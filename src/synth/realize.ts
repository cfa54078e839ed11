import type { Circuit } from '../model/circuit.js';
import { InternalError } from '../model/errors.js';
import { signalsOf, type Conflict } from '../model/result.js';
import type { Spec } from '../model/term.js';
import { doubtOfAssumptions } from '../verify/assumptions.js';
import { checkFlat } from '../verify/implements.js';
import type { Settings } from '../verify/settings.js';
import { forClosure, forDemands } from './construct.js';
import { functionsOf } from './functions.js';
import { circuitFor, type Logic } from './logic.js';
import { clocked, heldInput, orderOverReads, overReads } from './masking.js';
import type { Style } from './pool.js';
import { orderFor, relationOf } from './relation.js';
import { failingOutputs, patched } from './repair.js';
import { replayClash } from './replay.js';
import { solve } from './solve.js';
import { Stopped, TooLarge, breathe } from './stop.js';

/** The refusal of a circuit that would be too large. */
export class Oversized extends TooLarge {}

export interface Request {
  readonly spec: Spec;
  /** The rounds of the circuit. Only with more than one can it have masking registers. */
  readonly rounds: number;
  readonly style: Style;
  /** Gates with the spec's ports, which are kept for each output that meets it. The spec is then a closure. */
  readonly original?: Circuit;
  /** Applied to the logic before it is proved. It must keep the ports. */
  readonly finish?: (logic: Circuit) => Circuit;
  /** Work on the reads of all rounds, though fewer might do. */
  readonly allReads?: boolean;
}

/** A circuit that `check` has proved. */
export interface Realized {
  readonly circuit: Circuit;
  /** The gates of the circuit, which implement `target`: the spec over as many reads of each input. */
  readonly logic: Circuit;
  readonly target: Spec;
  readonly reads: number;
  /** The outputs for which the original's gates would not do. */
  readonly rebuilt?: readonly string[];
}

/** Refuses assumptions that nothing satisfies, as a check does. */
export async function demandAllowedInput(spec: Spec, settings: Settings): Promise<void> {
  if (spec.assumes.length === 0) return;
  await doubtOfAssumptions(spec, settings);
  await breathe(settings);
}

/** The circuit around some logic, if `check` proves it. */
export async function proved(
  { spec, rounds }: Request,
  logic: Circuit,
  reads: number,
  settings: Settings,
): Promise<Circuit | undefined> {
  const circuit = reads > 1 ? clocked(spec, logic, reads) : logic;
  const progress = (text: string): void => settings.progress?.(`proving the circuit: ${text}`);
  const finding = await checkFlat(
    { machine: circuit, spec, rounds },
    { ...settings, eachOutput: false, progress },
  );
  if (finding.verdict === 'unknown') throw new Stopped(finding.reason);
  return finding.verdict === 'proved' ? circuit : undefined;
}

export function failProof({ name }: Spec): never {
  throw new InternalError(`the circuit that was built for ${name} does not implement it`);
}

async function withinLimit({ spec, style }: Request, build: () => Promise<Logic>): Promise<Logic> {
  try {
    return await build();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    throw new Oversized(
      `a circuit for ${spec.name} is over the limit of ${style.mostGates} gates: ${error.message}`,
    );
  }
}

/** Builds the closures that the spec names. That meets it if it says nothing else, and often if it does. */
async function byClosures(request: Request, settings: Settings): Promise<Realized | undefined> {
  const { spec, style, original, finish = (logic) => logic } = request;
  const functions = functionsOf(spec);
  if (!functions) return undefined;
  const outputs = original ? await failingOutputs(original, spec, settings) : [...spec.outputs.keys()];
  const names = outputs.map((output) => spec.outputs[output]);
  const h = { ...functions.logic, roots: outputs.map((output) => functions.logic.roots[output]) };
  const gates = await withinLimit(request, () => forClosure(spec, h, names, style, settings));
  const logic = finish(original ? patched(original, outputs, gates) : circuitFor(spec, gates));
  const circuit =
    (await proved(request, logic, 1, settings)) ?? (functions.only ? failProof(spec) : undefined);
  return circuit && { circuit, logic, target: spec, reads: 1, ...(original && { rebuilt: names }) };
}

/** A proved circuit for a spec, or inputs whose demands conflict. */
export async function realize(request: Request, settings: Settings): Promise<Realized | Conflict> {
  const { spec, rounds, style, finish = (logic) => logic } = request;
  const fewestReads = request.allReads ? rounds : 1;
  const built = fewestReads === 1 && (await byClosures(request, settings));
  if (built) return built;
  const order = await orderFor(spec, settings);
  // What the last few reads can do, all of them can.
  for (let reads = fewestReads; ; reads = Math.min(rounds, 2 * reads)) {
    const target = reads > 1 ? overReads(spec, reads) : spec;
    const found = await solve(
      await relationOf(target, settings, { order: orderOverReads(spec, order, reads) }),
      settings,
    );
    if ('outputs' in found) {
      const logic = finish(
        circuitFor(target, await withinLimit(request, () => forDemands(target, found, style))),
      );
      return {
        circuit: (await proved(request, logic, reads, settings)) ?? failProof(spec),
        logic,
        target,
        reads,
      };
    }
    if (reads < rounds && !found.bitwise) continue;
    await replayClash(target, found.inputs, settings);
    const inputs = new Map(found.inputs.map((x) => heldInput(x, reads)).map((x) => [x.join(''), x]));
    return { message: found.message, inputs: Array.from(inputs.values(), (x) => signalsOf(spec.inputs, x)) };
  }
}
