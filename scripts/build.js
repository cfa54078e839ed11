// Bundles src/ into dist/lib/. With arguments, builds only the bundles that they name.
// Bundles lie two folders deep, as the sources do, so that both find the package's files at '../../'.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, renameSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const workers = readdirSync(join(root, 'src'), { recursive: true }).filter((file) =>
  file.endsWith('-worker.ts'),
);

/** The form that bin/launcher.cjs runs: a digest, then one function, in ASCII, which is the quickest to read. */
function launchable(code) {
  const body = code
    .replace(/(?<![\w.])import\((?=")/g, 'importLate(')
    .replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const digest = createHash('sha256').update(body).digest('hex');
  return `// ${digest}\n(function (require, importLate, __filename) {\n${body}})\n`;
}

const bundles = [
  { source: 'index.ts', name: 'index', format: 'esm' },
  { source: 'cli/main.ts', name: 'cli', format: 'cjs', finish: launchable },
  ...workers.map((source) => ({ source, name: basename(source, '.ts'), format: 'cjs' })),
];

const wanted = process.argv.slice(2);
const isWanted = (name) => wanted.length === 0 || wanted.includes(name);
for (const { source, name, format, finish = (code) => code } of bundles) {
  if (!isWanted(name)) continue;
  const outfile = join(root, 'dist/lib', `${name}.${format === 'esm' ? 'js' : 'cjs'}`);
  const { outputFiles } = await build({
    entryPoints: [join(root, 'src', source)],
    outfile,
    bundle: true,
    packages: 'external',
    // Every run needs commander, so it belongs in the code cache.
    alias: { commander: join(root, 'node_modules/commander/index.js') },
    platform: 'node',
    target: 'node20',
    format,
    write: false,
    ...(format === 'cjs' && {
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    }),
  });
  mkdirSync(dirname(outfile), { recursive: true });
  const partial = `${outfile}.${process.pid}`;
  writeFileSync(partial, finish(outputFiles[0].text));
  renameSync(partial, outfile);
}

// Without the cache, the command line only starts more slowly.
if (isWanted('cli'))
  spawnSync(process.execPath, ['scripts/warm.cjs', 'check', 'specs/cmux.mc'], { cwd: root, timeout: 60_000 });
