import {
  loadDesign,
  loadSpecification,
  opened,
  openModule,
  readDesign,
  type LoadOptions,
} from '../jobs/design.js';
import { namesOf } from '../model/circuit.js';
import { isCircuit, isSpec, type Design as Model } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import { frozen, LOAD_RULES, validated } from './values.js';

/** A circuit, function or spec, made by `load` or `circuit`. Ports are listed bit by bit. */
export interface Design {
  readonly kind: 'circuit' | 'function' | 'spec';
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** The content of a `.mc` file. */
export interface Text {
  readonly text: string;
  /** One definition, such as `Sort<8>`. */
  readonly name?: string;
  /** Names the text in messages, and anchors its imports. It need not exist. */
  readonly file?: string;
}

/** `FILE` or `FILE:NAME`, the files of one design, `.mc` text, or a design that is at hand. */
export type Source = string | readonly string[] | Text | Design;

/** What lies behind each design. Its typed arrays are no part of the API. */
const models = new WeakMap<object, (options: LoadOptions) => Model>();

/** `under` gives the model that a job with these options sees. */
export function designOf(model: Model, under: (options: LoadOptions) => Model = () => model): Design {
  const { name } = model;
  const design: Design = isCircuit(model)
    ? { kind: 'circuit', name, inputs: namesOf(model.inputs), outputs: namesOf(model.outputs) }
    : {
        kind: isSpec(model) ? 'spec' : 'function',
        name,
        inputs: [...model.inputs],
        outputs: [...model.outputs],
      };
  models.set(frozen(design), under);
  return design;
}

/** The paths of a source that is files. */
export function pathsOf(source: Source): readonly string[] | undefined {
  const paths: unknown[] = [source].flat();
  return paths.length > 0 && paths.every((path) => typeof path === 'string') ? paths : undefined;
}

export const isText = (source: Source): source is Text =>
  typeof (source as Text | undefined)?.text === 'string';

export const fileOf = ({ file = '<text>' }: Text): string => file;

/** With `asSpec`, a PLA file is free at its don't-cares. */
export async function modelOf(source: Source, options: LoadOptions, asSpec = false): Promise<Model> {
  const paths = pathsOf(source);
  if (paths) return (asSpec ? loadSpecification : loadDesign)(paths, options);
  if (isText(source)) return (await openModule(fileOf(source), options, source.text)).design(source.name);
  const under = models.get(source as Design);
  if (under) return under(options);
  throw new InputError('a design is a path, a list of paths, { text }, or what load or circuit returned');
}

/** Reads a design once, for many jobs. A netlist with flip-flops that will run over rounds needs `rounds` here too. */
export async function load(source: Source, options: LoadOptions = {}): Promise<Design> {
  const paths = pathsOf(source);
  const isClocked = validated(options, LOAD_RULES).rounds !== undefined;
  if (!paths) return designOf(await modelOf(source, options));
  const whole = await readDesign(paths, options);
  const cut = opened(whole, paths, {});
  return designOf(isClocked ? whole : cut, ({ rounds }) => {
    if (rounds === undefined) return cut;
    // Only reading it for rounds makes sure that its flip-flops share one clock.
    if (isClocked || cut === whole) return whole;
    throw new InputError(
      `${whole.name} has flip-flops, so to run it over rounds, load it with the option 'rounds'`,
    );
  });
}
