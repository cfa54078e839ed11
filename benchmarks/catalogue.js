// The catalogue of minimal circuits. `node benchmarks/catalogue.js --help` tells how to run it.
// It needs more of the search than the package exports, so it is bundled with the sources first.
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const bundle = new URL(`work/catalogue-${randomUUID()}.mjs`, import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL('catalogue/main.js', import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
const { main } = await import(bundle).finally(() => rmSync(bundle));
await main(fileURLToPath(new URL('..', import.meta.url)));
