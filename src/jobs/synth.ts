import { endingOf } from '../formats/source.js';
import { isWritable, writeNetlist } from '../formats/write.js';
import type { Circuit } from '../model/circuit.js';
import { isCircuit, type Design } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import type { Construction } from '../model/synthesis.js';
import { cutLocals, unroll, withInputTypes } from '../model/transform.js';
import { toBasis, type Basis } from '../synth/exact/basis.js';
import { lowerIdeals } from '../synth/lower.js';
import { withLocals } from '../synth/repair.js';
import { synthesize, type Synthesized } from '../synth/synthesize.js';
import type { Settings } from '../verify/settings.js';
import { closureOf, specOf, withAssumptions, type Assumptions } from './demands.js';
import { limitsOf, loadSpecification, opened, readDesign, type LoadOptions, type Reading } from './design.js';

/** What circuit is wanted for a design. */
export interface Wishes extends Assumptions, LoadOptions {
  /** Search for the fewest gates. */
  readonly minimal?: boolean;
  /** The gates to use and to count; `aig` by default. */
  readonly basis?: Basis;
  readonly maxDepth?: number;
  /** Only stable inputs count. */
  readonly boolean?: boolean;
  /** The inputs may be masking registers, and are read in each of `rounds` rounds. */
  readonly masking?: boolean;
  readonly construction?: Construction;
}

/** A design, with the netlist that it was cut from if its flip-flops are to be put back. */
export interface Subject {
  readonly design: Design;
  readonly uncut?: Circuit;
}

export function demandWritable(file: string | undefined): void {
  if (file !== undefined && !isWritable(file))
    throw new InputError(
      "the file's ending names no format to write; those are .v .sv .blif .aag .aig .bench .mc",
      { file },
    );
}

/** With `asSpec`, a PLA file is free at its don't-cares. */
export async function loadSubject(
  sources: readonly string[],
  options: Reading,
  asSpec: boolean,
): Promise<Subject> {
  if (asSpec && endingOf(sources[0]) === '.pla') return { design: await loadSpecification(sources, options) };
  const whole = await readDesign(sources, options);
  const design = opened(whole, sources, options);
  if (design === whole) return { design };
  // Flip-flops can be written only if they are the model's registers, which a reading with rounds makes sure of.
  try {
    const uncut = (await readDesign(sources, { ...options, rounds: 1, warn: undefined })) as Circuit;
    return { design: cutLocals(uncut), uncut };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    options.warn?.(`the flip-flops stay cut open in the circuit that is built: ${error.message}`);
    return { design };
  }
}

/** The gates that a circuit's outputs may keep. */
function gatesOf(circuit: Circuit, wishes: Wishes): Circuit {
  const simple = withInputTypes(circuit, new Map(circuit.inputs.map((_, i) => [i, 'simple'])));
  return lowerIdeals(unroll(simple, wishes.rounds ?? 1, limitsOf(wishes)), limitsOf(wishes));
}

/**
 * A proved circuit for a design. The closure of a spec is built from any gates, and a repaired netlist keeps its
 * own; the circuit for a spec itself is in the gates of the basis.
 */
export async function buildCircuit(
  goal: 'closure' | 'spec',
  { design, uncut }: Subject,
  wishes: Wishes,
  settings: Settings,
): Promise<Synthesized> {
  const {
    minimal = false,
    boolean = false,
    basis = 'aig',
    construction = 'auto',
    maxDepth = Infinity,
  } = wishes;
  const limits = limitsOf(wishes);
  if (wishes.masking && wishes.rounds === undefined)
    throw new InputError('masking registers are of use only over several rounds: give --rounds R');
  enforce(limits, 'rounds', wishes.rounds ?? 1, 'the number of rounds');
  if (design.outputs.length === 0)
    throw new InputError(`${design.name} has no outputs, so there is nothing to build`);
  const demanded = (goal === 'closure' ? closureOf : specOf)(design, wishes);
  const spec = await withAssumptions(
    demanded,
    boolean ? { ...wishes, stable: [...demanded.inputs] } : wishes,
  );
  const { result, circuit } = await synthesize(
    {
      spec,
      rounds: wishes.masking ? (wishes.rounds ?? 1) : 1,
      style: {
        construction,
        basis,
        maxDepth,
        mostGates: Math.min(limits.synthesis, limits.gates),
        rough: false,
      },
      ...(isCircuit(design) &&
        construction === 'auto' &&
        maxDepth === Infinity && { original: gatesOf(design, wishes) }),
      ...(goal === 'spec' && { finish: (logic: Circuit) => toBasis(logic, basis) }),
      minimal,
      boolean,
    },
    settings,
  );
  const { cells, notes } = isCircuit(design) ? design : { cells: undefined, notes: [] };
  const all = [...notes, ...(result.notes ?? [])];
  return {
    result: { ...result, ...(cells && { cells }), ...(all.length > 0 && { notes: all }) },
    circuit: circuit && { ...(uncut ? withLocals(uncut, circuit) : circuit), name: design.name },
  };
}

export function writeCircuit(
  { circuit }: Synthesized,
  file: string | undefined,
  { warn }: LoadOptions,
): void {
  if (circuit && file !== undefined) writeNetlist(circuit, file, warn ?? (() => {}));
}
