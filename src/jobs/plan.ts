import type { Circuit } from '../model/circuit.js';
import type { Check, Claim, Design } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import { matchPorts } from '../model/match.js';
import { closureOf, specOf, withAssumptions, withMasks, type Assumptions, type Masks } from './demands.js';
import {
  asCircuit,
  isModuleFile,
  limitsOf,
  loadDesign,
  loadSpecification,
  openModule,
  splitSource,
  type LoadOptions,
  type Reading,
} from './design.js';

/** What is asked of a design. With neither `spec` nor `closureOf`: the closure of its own function. */
export interface Question<Target> extends Assumptions, Masks {
  readonly spec?: Target;
  readonly closureOf?: Target;
}

/** A check whose claim is built when its turn comes. */
export interface Planned extends Omit<Check, 'claim'> {
  readonly claim: () => Promise<Claim>;
}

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

/** The checks that a command line asks for. Every file is read before any is checked. */
export async function planChecks(
  sources: readonly string[],
  options: Question<readonly string[]> & Reading,
): Promise<Planned[]> {
  if (sources.length === 0) throw new InputError('there is nothing to check: no file is given');
  const plan: Planned[] = [];
  for (const files of designsAmong(sources)) {
    const { file, name } = splitSource(files[0]);
    if (name === undefined && isModuleFile(file)) {
      for (const check of await planModule(file, options)) plan.push(check);
      continue;
    }
    const circuit = asCircuit(await loadDesign(files, options), 'be checked');
    const spec = options.spec && (await loadSpecification(options.spec, options));
    const closureOf = options.closureOf && (await loadDesign(options.closureOf, options));
    plan.push(planCircuit(circuit, { ...options, spec, closureOf }));
  }
  return plan;
}
