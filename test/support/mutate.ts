import { InputError } from '../../src/model/errors.js';
import { chooser } from './random.js';

const NUMBERS = ['0', '1', '2', '-1', '31', '64', '255', '65536', '2147483648', '1e9', '9'.repeat(30)];
const ODDITIES = [
  '__proto__',
  'constructor',
  '\\',
  '\n',
  '\r',
  '\0',
  '"',
  '`',
  '#',
  '(',
  ')',
  '{',
  '[',
  '\xff',
  ' ',
];

/** One change to a text whose characters stand for bytes. Whole words and lines move, so that many mutants parse. */
function mutateOnce(choose, text) {
  const at = choose.below(text.length + 1);
  const edit = (separator, change) => {
    const parts = text.split(separator);
    change(parts, choose.below(parts.length));
    return parts.join('');
  };
  const unit = choose.pick([/(?<=\n)/, /\b/, /(?<=\s)/, '']);
  return choose.pick([
    () => text.slice(0, at),
    () => text.slice(0, at) + String.fromCharCode(choose.below(256)) + text.slice(at + 1),
    () => text.slice(0, at) + choose.pick(ODDITIES).repeat(choose.pick([1, 1, 2, 3000])) + text.slice(at),
    () => text.slice(0, at) + text.slice(at).replace(/\d+/, choose.pick(NUMBERS)),
    () =>
      text.slice(0, at) + text.slice(at).replace(/[a-z]\w*/i, choose.pick(text.match(/\w+/g) ?? ODDITIES)),
    () => edit(unit, (parts, k) => parts.splice(k, 1)),
    () => edit(unit, (parts, k) => parts.splice(k, 0, choose.pick(parts))),
    () => edit(unit, (parts, k) => parts.splice(k, 1, choose.pick(parts))),
    () => edit(unit, (parts, k) => parts.splice(choose.below(parts.length), 0, ...parts.splice(k, 1))),
  ])();
}

/**
 * Gives `parse` the bytes of mutated samples. It may return, or throw an InputError that names a file; anything
 * else fails with the mutant. METAPROVE_FUZZ_SCALE multiplies `runs`, and METAPROVE_SEED picks other mutants.
 * Returns how many mutants were accepted.
 */
export async function fuzz(samples, runs, parse) {
  for (const sample of samples) await parse(Buffer.from(sample));
  const choose = chooser(Number(process.env.METAPROVE_SEED ?? 1));
  let accepted = 0;
  for (let run = runs * Number(process.env.METAPROVE_FUZZ_SCALE ?? 1); run > 0; run--) {
    let mutant = Buffer.from(choose.pick(samples)).toString('latin1');
    do mutant = mutateOnce(choose, mutant);
    while (choose.chance(45));
    try {
      await parse(Buffer.from(mutant, 'latin1'));
      accepted++;
    } catch (error) {
      if (!(error instanceof InputError && error.location))
        throw new Error(`${error} on the mutant ${JSON.stringify(mutant)}`, { cause: error });
    }
  }
  return accepted;
}
