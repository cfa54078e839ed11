// Installs and builds whatever is missing or stale. With --types, the type declarations too.
// It runs on a fresh clone, so it imports nothing but Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined);

/** All that it prints goes to standard error, which leaves standard output to the command that follows. */
function run(activity, command, args) {
  console.error(`${activity} ...`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${activity} failed${error ? `: ${error.message}` : ''}`);
  process.exit(status ?? 1);
}

const { packages } = JSON.parse(read('package-lock.json'));
const isInstalled = ([path, { version, optional }]) =>
  path === '' || optional || JSON.parse(read(`${path}/package.json`) ?? '{}').version === version;
if (!Object.entries(packages).every(isInstalled)) {
  // A surrounding `npm install --global`, `--omit=dev` or `--dry-run` hands its settings down.
  const own = [
    '--include=dev',
    '--global=false',
    '--location=project',
    '--dry-run=false',
    `--prefix=${root}`,
  ];
  const args = ['ci', ...own, '--ignore-scripts', '--no-audit', '--no-fund'];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) run('Installing', process.execPath, [npm, ...args]);
  else run('Installing', 'npm', args);
}

const digest = createHash('sha256').update(process.version);
const sources = readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path));
for (const path of [
  ...sources.sort(),
  'scripts/build.js',
  'bin/launcher.cjs',
  'package-lock.json',
  'tsconfig.json',
])
  if (statSync(join(root, path)).isFile()) digest.update(path).update(read(path));
const fingerprint = digest.digest('hex');

/** A folder's stamp says what it was made from and what it held, so that a deleted file is missed too. */
function make(folder, activity, args) {
  const stamp = `${folder}.stamp`;
  const state = () => [fingerprint, ...readdirSync(join(root, folder)).sort()].join('\n');
  if (existsSync(join(root, folder)) && read(stamp) === state()) return;
  rmSync(join(root, stamp), { force: true });
  run(activity, process.execPath, args);
  writeFileSync(join(root, stamp), state());
}

make('dist/lib', 'Building', ['scripts/build.js']);
if (process.argv.includes('--types'))
  make('dist/types', 'Declaring types', ['node_modules/typescript/bin/tsc']);
