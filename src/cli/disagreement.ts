import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { REPRODUCTION_ENDING } from '../jobs/plan.js';
import { flagsOf, reproductionText } from '../jobs/reproduction.js';
import { fingerprintOf } from '../jobs/shard.js';
import { InputError } from '../model/errors.js';
import { printable } from '../report/printable.js';
import type { Disagreement, Route } from '../verify/disagreement.js';
import { writeWhole } from './files.js';

const quoted = (word: string): string =>
  /^[\w./,:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** Saves the claim in the working folder, or else in that for temporary files, and says how to run it again. */
export function keepDisagreement(disagreement: Disagreement): string {
  const text = reproductionText(disagreement);
  const name = `metaprove-disagreement-${fingerprintOf(text).slice(0, 8)}${REPRODUCTION_ENDING}`;
  for (const file of [name, join(tmpdir(), name)]) {
    try {
      writeWhole(file, text);
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    const line = (route: Route, ...more: string[]): string =>
      `  ${printable(['metaprove', 'check', file, ...flagsOf(route), ...more].map(quoted).join(' '))}\n`;
    const { proving, refuting } = disagreement;
    return `This reproduces it, and needs no other file:\n${line(proving, '--cross-check')}The second route alone:\n${line(refuting)}`;
  }
  return 'No file that reproduces it could be written.\n';
}
