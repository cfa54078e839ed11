// Bundles src/ into dist/lib/. With arguments, builds only the bundles that they name.
// Bundles lie two folders deep, as the sources do, so that both find the package's files at '../../'.
import { readdirSync, renameSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const workers = readdirSync(join(root, 'src'), { recursive: true }).filter((file) =>
  file.endsWith('-worker.ts'),
);
const bundles = [
  { source: 'index.ts', name: 'index', format: 'esm' },
  // CommonJS starts faster than a module does, which is most of the time of a small check.
  { source: 'cli/main.ts', name: 'cli', format: 'cjs' },
  ...workers.map((source) => ({ source, name: basename(source, '.ts'), format: 'cjs' })),
];

const wanted = process.argv.slice(2);
for (const { source, name, format } of bundles) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const outfile = join(root, 'dist/lib', `${name}.${format === 'esm' ? 'js' : 'cjs'}`);
  const { outputFiles } = await build({
    entryPoints: [join(root, 'src', source)],
    outfile,
    bundle: true,
    packages: 'external',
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
  writeFileSync(partial, outputFiles[0].contents, { mode: 0o755 });
  renameSync(partial, outfile);
}
