import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { environment, launcher, root, workspace } from '../support/cli.ts';
import { isCi, scratchFolder, tool } from '../support/outside.ts';
import { startSlurm } from './cluster.ts';

// While the file `stall` is there, shard 2 says who it is and waits to be killed.
const WRAPPER = `#!/bin/sh
[ "$1" = check ] && echo "$3" >> started
if [ "$3" = 2/3 ] && [ -e stall ]; then echo "$$ \${SLURM_ARRAY_JOB_ID:-}" > stalled; exec sleep 100; fi
exec '${process.execPath}' '${launcher}' "$@"
`;
const DESIGN = `circuit Wide {
  input a[6], b[6], s
  output o[6]
  for i in 0..5 { o[i] = !s & a[i] | s & b[i] | a[i] & b[i] }
  o[5] = !s & a[5] | s & b[5]
}`;
const ARGS = ["it's wide.mc:Wide", '--each-output', '--assume', 'stable({a, b})'];

const { folder, write } = workspace({ "it's wide.mc": DESIGN, wrapper: WRAPPER });
const slurmFolder = scratchFolder();
const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
chmodSync(join(folder, 'wrapper'), 0o755);

async function recipe(name, results, env = {}, args = ARGS) {
  const child = spawn(join(root, 'recipes', name), [results, '3', ...args], {
    cwd: folder,
    env: { ...environment, ...env, METAPROVE: join(folder, 'wrapper'), PARALLEL_HOME: folder },
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  const [status] = await once(child, 'close');
  return { status, printed };
}

async function killAndRerun(name, env, kill) {
  const results = `results of ${name}`;
  for (const file of ['stall', 'stalled']) write(file, '');
  const first = recipe(name, results, env);
  await vi.waitUntil(() => read('stalled').endsWith('\n'), { timeout: 60_000 });
  kill(...read('stalled').trim().split(' '));
  expect(await first).toMatchObject({ status: 2, printed: expect.stringContaining('missing shard: 2/3') });

  for (const file of ['stall', 'started']) rmSync(join(folder, file));
  const second = await recipe(name, results, env);
  expect(second.printed).toMatch(/1 refuted, 5 proved\n +refuted +o\[5\]/);
  expect(second.status).toBe(1);
  expect(read('started')).toBe('2/3\n');
  expect(readdirSync(join(folder, results)).filter((file) => file.endsWith('.json'))).toEqual([]);
  expect(readdirSync(join(folder, results, 'merged'))).toEqual(['1.json', '2.json', '3.json']);
}

describe('recipes', () => {
  test.skipIf(!tool('parallel'))('GNU parallel repeats just the shard that was killed', () =>
    killAndRerun('parallel.sh', {}, (pid) => process.kill(Number(pid), 'SIGKILL')),
  );

  test.skipIf(!tool('parallel'))('a shard that runs out of time leaves no result', async () => {
    const { status } = await recipe('parallel.sh', 'late', {}, [...ARGS, '--timeout', '0.0001']);
    expect(status).toBe(2);
    expect(readdirSync(join(folder, 'late')).filter((file) => file.endsWith('.json'))).toEqual([]);
  });

  test.skipIf(!isCi)('a Slurm job array repeats just the shard that was cancelled', async () => {
    const { env, stop } = await startSlurm(slurmFolder);
    try {
      await killAndRerun('slurm.sh', env, (_, job) =>
        spawn('scancel', [`${job}_2`], { env: { ...environment, ...env } }),
      );
    } finally {
      await stop();
    }
  });
});
