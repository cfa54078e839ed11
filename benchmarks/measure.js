// Times whole processes, ours and the peers' alike.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { clearTimeout, setTimeout } from 'node:timers';
import { fileURLToPath } from 'node:url';
import { writeProblem } from './problems.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const launcher = join(root, 'bin/metaprove.cjs');

/** Programs run here, so that they can be given bare file names. */
export const folder = join(root, 'benchmarks/work');
mkdirSync(folder, { recursive: true });

/** A run is made this often, if that fits into this many seconds, and else three times or once. */
const [MOST_RUNS, REPEATING] = [5, 3];
const DEFAULT_LIMIT = 120;

/** Writes the generated problem of this name, and returns the name. */
export function problem(name) {
  writeProblem(folder, name);
  return name;
}

/** What a program says of its version, if it is installed. */
export function versionOf(program, ...args) {
  const { error, stdout } = spawnSync(program, args, { encoding: 'utf8' });
  return error ? undefined : stdout.trim().split('\n').at(-1);
}

const canWeigh = spawnSync('time', ['-f', '%M', process.execPath, '-v']).status === 0;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** One run. If it is ended at `limit` seconds, it is `late`. Its peak memory is known with `weigh` and GNU time. */
export function runOnce(
  command,
  { limit = DEFAULT_LIMIT, weigh = false, cwd = folder, env = process.env } = {},
) {
  const scale = weigh && canWeigh && join(folder, `peak-${process.pid}`);
  const [program, ...args] = scale ? ['time', '-q', '-f', '%M', '-o', scale, ...command] : command;
  const started = performance.now();
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const run = { stdout: '', stderr: '', late: false };
  const kill = () => child.exitCode === null && process.kill(-child.pid, 'SIGKILL');
  const timer = setTimeout(() => (run.late = kill()), 1000 * limit);
  process.on('exit', kill);
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (run[stream] += text));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      const seconds = run.late ? limit : (performance.now() - started) / 1000;
      clearTimeout(timer);
      process.off('exit', kill);
      const megabytes =
        scale && !run.late ? Math.round((1024 * parseInt(readFileSync(scale, 'utf8'))) / 1e6) : undefined;
      if (scale) rmSync(scale, { force: true });
      resolve({ ...run, status, seconds, megabytes });
    });
  });
}

/** The run with the median time. */
export async function timed(command, options) {
  const runs = [await runOnce(command, options)];
  const count = [MOST_RUNS, 3].find((count) => !runs[0].late && count * runs[0].seconds < REPEATING) ?? 1;
  while (runs.length < count) runs.push(await runOnce(command, options));
  const middle = median(runs.map(({ seconds }) => seconds));
  return runs.find(({ seconds }) => seconds === middle);
}

export const ours = (...args) => [process.execPath, launcher, ...args.map(String)];

/** Runs us, off the clock, and returns the JSON. */
export async function ask(...args) {
  const { stdout, stderr } = await runOnce(ours(...args, '--json'));
  if (!stdout) throw new Error(stderr.trim());
  return JSON.parse(stdout);
}
