import { endingOf } from '../formats/source.js';
import type { Circuit } from '../model/circuit.js';
import type { Check, Claim, Design } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import { matchPorts } from '../model/match.js';
import { OutOfTime } from './deadline.js';
import { closureOf, specOf, withAssumptions, withMasks, type Assumptions, type Masks } from './demands.js';
import {
  asCircuit,
  isModuleFile,
  limitsOf,
  loadDesign,
  loadSpecification,
  opened,
  openModule,
  readDesign,
  splitSource,
  type LoadOptions,
  type Reading,
} from './design.js';

/** What is asked of a design. With neither `spec` nor `closureOf`: the closure of its own function. */
export interface Question<Of> extends Assumptions, Masks {
  readonly spec?: Of;
  readonly closureOf?: Of;
}

/** A check whose claim is built when its turn comes. */
export interface Planned extends Omit<Check, 'claim'> {
  readonly claim: () => Promise<Claim>;
  /** The netlist as its files have it, before any flip-flops were cut open. */
  readonly uncut?: Circuit;
}

/** Of the file that holds a claim on which two routes disagreed. */
export const REPRODUCTION_ENDING = '.claim';

/** The flags that a check in a `.mc` file states for itself. */
const STATED = {
  spec: '--spec',
  closureOf: '--closure-of',
  rounds: '--rounds',
  mask0: '--mask0',
  mask1: '--mask1',
};

/** The check of one circuit. */
export function planCircuit(design: Circuit, options: Question<Design> & LoadOptions): Planned {
  const { rounds = 1 } = options;
  if (options.spec && options.closureOf)
    throw new InputError('give a spec or a design to take the closure of, not both');
  enforce(limitsOf(options), 'rounds', rounds, 'the number of rounds');
  const circuit = withMasks(design, options);
  if (circuit.outputs.length === 0)
    throw new InputError(`${circuit.name} has no outputs, so there is nothing to check`);
  const target = options.spec
    ? specOf(options.spec, options)
    : closureOf(options.closureOf ?? circuit, options);
  return {
    name: `${circuit.name} implements ${target.name}${rounds > 1 ? ` in ${rounds} rounds` : ''}`,
    expected: 'proved',
    async claim() {
      const spec = await withAssumptions(matchPorts(circuit, target), options);
      return { kind: 'implements', circuit, spec, rounds, using: [] };
    },
  };
}

/** The checks of a `.mc` file. Assumptions in `options` are added to each. */
export async function planModule(
  file: string,
  options: Question<unknown> & Reading,
  text?: string,
): Promise<Planned[]> {
  for (const [field, flag] of Object.entries(STATED))
    if (options[field as keyof typeof STATED] !== undefined)
      throw new InputError(
        `${flag} applies to one design, not to a file's checks; name a circuit, as in ${file}:NAME`,
      );
  const { checks } = await openModule(file, options, text);
  if (checks.length === 0)
    throw new InputError(
      `there is nothing to check: the file has no 'check'; add one, or name a circuit, as in ${file}:NAME`,
      {
        file,
      },
    );
  return checks.map((check) => ({
    ...check,
    async claim() {
      const claim = check.claim();
      return { ...claim, spec: await withAssumptions(claim.spec, options) };
    },
  }));
}

/** The sources of each design: all Verilog, Yosys JSON and Liberty files form one, and any other is its own. */
function designsAmong(sources: readonly string[]): string[][] {
  const joint: string[] = [];
  const designs: string[][] = [];
  for (const source of sources) {
    if (!/\.(s?vh?|json|lib|liberty)(\.gz)?$/i.test(splitSource(source).file)) designs.push([source]);
    else if (joint.push(source) === 1) designs.push(joint);
  }
  return designs;
}

/** The files of a design, or the design itself. */
type Target = readonly string[] | Design;

/** The checks that a command line asks for. Every file is read before any is checked. */
export async function planChecks(
  sources: readonly string[],
  options: Question<Target> & Reading,
): Promise<Planned[]> {
  if (sources.length === 0) throw new InputError('there is nothing to check: no file is given');
  const loaded = async (target: Target | undefined, load: typeof loadDesign): Promise<Design | undefined> =>
    target && ('name' in target ? target : load(target, options));
  let targets: Question<Design> | undefined;
  const planDesign = async (files: readonly string[]): Promise<Planned[]> => {
    const { file, name } = splitSource(files[0]);
    if (name === undefined && isModuleFile(file)) return planModule(file, options);
    if (endingOf(file) === REPRODUCTION_ENDING)
      return [(await import('./reproduction.js')).readReproduction(file, limitsOf(options))];
    const uncut = asCircuit(await readDesign(files, options), 'be checked');
    const { spec, closureOf } = (targets ??= {
      spec: await loaded(options.spec, loadSpecification),
      closureOf: await loaded(options.closureOf, loadDesign),
    });
    return [{ ...planCircuit(opened(uncut, files, options), { ...options, spec, closureOf }), uncut }];
  };
  const plan: Planned[][] = [];
  for (const files of designsAmong(sources))
    plan.push(
      await planDesign(files).catch((error: unknown): Planned[] => {
        if (!(error instanceof OutOfTime)) throw error;
        return [{ name: files.join(' '), expected: 'proved', claim: () => Promise.reject(error) }];
      }),
    );
  return plan.flat();
}
