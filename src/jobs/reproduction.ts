import { deserialize, serialize } from 'node:v8';
import { gunzipSync, gzipSync } from 'node:zlib';
import { readText } from '../formats/text.js';
import type { Claim } from '../model/claim.js';
import { InputError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import type { Disagreement, Route } from '../verify/disagreement.js';
import type { Planned } from './plan.js';
import { version } from './version.js';

/** The flags of `check` that take a route. */
export const flagsOf = ({ engine, solver, encoding }: Route): string[] => [
  ...['--engine', engine, '--solver', solver],
  ...['--encoding', Object.values(encoding).join(',')],
];

/**
 * A file that needs no other: the claim exactly as the engines saw it, whatever it was read from, and in plain
 * JSON what went wrong. Only the version that wrote it can read it.
 */
export function reproductionText({
  message,
  claim,
  proving,
  refuting,
  counterexample,
}: Disagreement): string {
  const packed = gzipSync(serialize(claim)).toString('base64');
  const content = { version: version(), message, proving, refuting, counterexample, claim: packed };
  return `${JSON.stringify(content, undefined, 2)}\n`;
}

export function readReproduction(file: string, limits: Limits): Planned {
  const text = readText(file, limits);
  try {
    const content = JSON.parse(text) as { version: string; claim: string };
    const bytes = gunzipSync(Buffer.from(content.claim, 'base64'), { maxOutputLength: limits.unpackedSize });
    const claim = deserialize(bytes) as Claim & { kind: 'implements' };
    const name = `${claim.circuit.name} implements ${claim.spec.name}`;
    if (content.version === version()) return { name, expected: 'proved', claim: async () => claim };
  } catch {
    throw new InputError('the file is damaged, or was not written by --cross-check', { file });
  }
  throw new InputError(`the file was written by another version than ${version()}`, { file });
}
