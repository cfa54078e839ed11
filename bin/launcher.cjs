// Runs the bundle of the command line from V8's code cache, since compiling it takes longer than a small check.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const bundle = join(__dirname, '../dist/lib/cli.cjs');
const cache = join(__dirname, '../dist/lib/cli.cache');

/** These take milliseconds to load, and most runs never call them. */
const DEFERRED = new Set(['node:child_process', 'node:zlib', 'node:crypto', 'node:worker_threads']);

const requireLate = (name) =>
  DEFERRED.has(name) ? new Proxy({}, { get: (_, member) => require(name)[member] }) : require(name);

/** V8 refuses a cache of another version, but tells sources apart only by length. So both start with a digest. */
function cachedFor(heading) {
  try {
    const bytes = readFileSync(cache);
    return bytes.subarray(0, heading.length).equals(heading) ? bytes.subarray(heading.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Returns a function that gives the content of a cache for all that has been compiled by then. */
function launch() {
  const source = readFileSync(bundle);
  const heading = source.subarray(0, source.indexOf('\n'));
  const script = new Script(source.toString('latin1'), { filename: bundle, cachedData: cachedFor(heading) });
  // Cached code cannot import a module by itself.
  script.runInThisContext()(requireLate, (name) => import(name), bundle);
  return () => Buffer.concat([heading, script.createCachedData()]);
}

module.exports = { cache, launch };
