// `npm start` shows the main job; `npm start -- ARGS` is `metaprove ARGS`, in the folder where it was typed.
import './ensure.js';
import { fileURLToPath } from 'node:url';

if (process.argv.length > 2) process.chdir(process.env.INIT_CWD ?? '.');
else {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  process.argv.push('check', 'specs/start.mc');
}
await import('../bin/metaprove.cjs');
