import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll } from 'vitest';

/** The folder that holds `corpus/` and `cases/`, if there is one. */
export const dataFolder = process.env.METAPROVE_DATA;

/** Set by .ci/run, for tests that are slow or that need an outside tool, root or the npm registry. */
export const isCi = process.env.METAPROVE_CI !== undefined;

/** In CI, the path of an outside tool, if it is installed. */
export const tool = (name) =>
  (isCi ? (process.env.PATH ?? '') : '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/** An empty folder that is removed after the file's tests. Call it at the top of a test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'metaprove-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
