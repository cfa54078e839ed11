// Fuzzes every parser for longer than the test suite does: npm run fuzz -- [MUTANTS [SEED]]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { fileURLToPath } from 'node:url';

const [mutants = '100000', seed = String(randomInt(1, 2 ** 30))] = process.argv.slice(2);
if (![mutants, seed].every((value) => /^[1-9]\d*$/.test(value))) {
  console.error('usage: npm run fuzz -- [MUTANTS [SEED]]');
  process.exit(2);
}

console.log(`${mutants} mutants for the quickest parsers; repeat with: npm run fuzz -- ${mutants} ${seed}`);
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--reporter', 'verbose', 'test/formats/fuzz.test.ts'],
  {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    env: { ...process.env, METAPROVE_FUZZ_SCALE: String(mutants / 1000), METAPROVE_SEED: seed },
    stdio: 'inherit',
  },
);
process.exit(status ?? 1);
