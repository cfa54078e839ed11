import { namesOf, type Circuit } from '../model/circuit.js';
import { InputError, listText, suggestion } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { unroll } from '../model/transform.js';
import type { ImplementsClaim } from '../verify/check.js';
import { asCircuit, readDesign, type Reading } from './design.js';
import { planChecks, type Planned, type Question } from './plan.js';

export interface Choice extends Question<readonly string[]> {
  /** The name of a check, or its number from 1. It may be left out where there is only one. */
  readonly check?: string;
}

/**
 * A design with its flip-flops. Every writer puts them on one plain clock, so any other clocking is refused for
 * unrolling, and is otherwise warned of.
 */
export async function exportedCircuit(
  sources: readonly string[],
  options: Reading,
  unroll?: number,
): Promise<Circuit> {
  const read = async (rounds?: number): Promise<Circuit> =>
    asCircuit(
      await readDesign(sources, { ...options, rounds }),
      'be exported; `closure -o` and `synth` make one',
    );
  try {
    return await read(1);
  } catch (error) {
    if (!(error instanceof InputError) || unroll !== undefined) throw error;
    const circuit = await read();
    options.warn?.(
      `the file has one plain clock, so it equals the design for one cycle only (${error.message})`,
    );
    return circuit;
  }
}

/** A start value bears its flip-flop's name. Where an output does too, it is the output that keeps it. */
export function unrolled(design: Circuit, rounds: number, limits: Limits): Circuit {
  const circuit = unroll(design, rounds, limits);
  const outputs = new Set(namesOf(circuit.outputs));
  const inputs = circuit.inputs.map((input) =>
    input.role === 'start' && outputs.has(input.name) ? { ...input, name: `start.${input.name}` } : input,
  );
  return { ...circuit, inputs };
}

function pick(plan: readonly Planned[], wanted: string | undefined): Planned {
  const named = plan.filter(({ name }) => name === (wanted ?? name));
  const check =
    named.length === 1 ? named[0] : /^\d+$/.test(wanted ?? '') ? plan[Number(wanted) - 1] : undefined;
  if (check) return check;
  const names = plan.map(({ name }) => name);
  const choices = `choose one with --check: ${listText(
    names.map((name, i) => `${i + 1} (${name})`),
    20,
  )}`;
  if (named.length > 1) throw new InputError(`there are ${named.length} checks; ${choices}`);
  throw new InputError(`there is no check '${wanted}'${suggestion(wanted ?? '', names) || `; ${choices}`}`);
}

/** The one check of a circuit that a command line names. */
export async function chosenCheck(
  sources: readonly string[],
  options: Choice & Reading,
): Promise<{ check: Planned; claim: ImplementsClaim }> {
  const check = pick(await planChecks(sources, options), options.check);
  const claim = await check.claim();
  if (claim.kind === 'implements') return { check, claim };
  throw new InputError(
    `'${check.name}' is about a spec alone; only a check of a circuit can be exported`,
    check.location,
  );
}
