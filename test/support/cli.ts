import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './outside.ts';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The `metaprove` command. It runs what `node scripts/build.js` built last. */
export const launcher = join(root, 'bin/metaprove.cjs');

/** Loading extra certificates would double the time that Node takes to start. */
export const environment = {
  ...process.env,
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
};

/** Runs the command line. `json` is its standard output, parsed. */
export function metaprove(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [launcher, ...args], {
    cwd: root,
    // Reading extra certificates takes Node as long as a small check takes.
    env: { ...environment, NODE_EXTRA_CA_CERTS: undefined },
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    timeout: 110_000,
    ...options,
  });
  return Object.defineProperty({ status, stdout, stderr }, 'json', { get: () => JSON.parse(stdout) });
}

/** A scratch folder with these files, and the command line run in it. Call it at the top of a test file. */
export function workspace(files = {}) {
  const folder = scratchFolder();
  const write = (name, content) => writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { folder, write, read, run: (...args) => metaprove(args, { cwd: folder }) };
}
