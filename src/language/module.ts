import type { Check, Design } from '../model/claim.js';
import { InputError, listText } from '../model/errors.js';
import { checkOf, designOf } from './check.js';
import { ExpressionParser } from './expression-parser.js';
import { Instances } from './instances.js';
import { Loader, type Host } from './loader.js';
import { kindOf, signatureOf, type Unit } from './part.js';
import { Resolver } from './resolve.js';
import { Source } from './source.js';

export type { Host };

/** A `.mc` file whose names have all been resolved. Nothing is elaborated until it is asked for. */
export interface Module {
  readonly checks: readonly Check[];
  /** `Sort<8>`, say. Without a name: the file's only definition, or else its only circuit. */
  design(name?: string): Design;
}

/** With `source`, that is the text, and `file` only names it and anchors its imports. */
export async function loadModule(file: string, host: Host, source?: string): Promise<Module> {
  const { unit, syntax } = await new Loader(host).load(file, source ?? host.readText(file));
  const instances = new Instances();
  return {
    checks: syntax.checks.map((check) => checkOf(check, unit, instances)),
    design: (name = soleName(unit)) => {
      const naming = { ...unit, source: new Source(`${file}:${name}`, name, host.limits) };
      const parser = (): ExpressionParser => new ExpressionParser(naming.source);
      try {
        const reference = unit.entries.has(name) ? { name, at: 0, parameters: [] } : readReference(parser());
        new Resolver(naming).reference(reference);
        return designOf(reference, instances.start(naming));
      } catch (error) {
        const inName = error instanceof InputError && error.location?.file === naming.source.file;
        throw inName ? new InputError(error.reason, { file }) : error;
      }
    },
  };
}

const readReference = (parser: ExpressionParser) => parser.whole(() => parser.reference());

function soleName(unit: Unit): string {
  const own = [...unit.entries].filter(([, entry]) => entry.unit === unit);
  const candidates = own.length === 1 ? own : own.filter(([, entry]) => kindOf(entry) === 'circuit');
  if (candidates.length === 1) return candidates[0][0];
  const { file } = unit.source;
  if (own.length === 0) throw new InputError('this file defines nothing', { file });
  const choices = own.map(([, entry]) => signatureOf(entry));
  throw new InputError(
    `name one definition, as in '${file}:${choices[0]}'; there are ${listText(choices, 30)}`,
    { file },
  );
}
