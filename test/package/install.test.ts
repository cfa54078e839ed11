import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { HARD } from '../cli/designs.ts';
import { root } from '../support/cli.ts';
import { isCi, scratchFolder } from '../support/outside.ts';

const PATIENCE = 600_000;
const scratch = scratchFolder();
const repository = join(scratch, 'repository');
const env = { ...process.env, NO_COLOR: '1' };
const shell = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'mux.v': 'module mux(input a, b, s, output o); assign o = ~s & a | s & b; endmodule',
  'sort.mc': 'import "std/sort"\ncheck SerialSort<4> implements Sorted<4>',
  'hard.mc': HARD,
  'use.ts': `import { check, circuit, InputError, type CheckResult } from 'metaprove';
const wire = circuit('Wire', ({ input, output }) => output('o', input('a')));
const results: CheckResult[] = [];
for (const source of ['mux.v', 'sort.mc', wire]) results.push(...(await check(source)));
for (const solver of ['z3', 'minisat']) results.push(...(await check('sort.mc', { engine: 'sat', solver })));
results.push(...(await check('hard.mc', { jobs: 2, timeout: 5 })));
// @ts-expect-error The types are real ones.
const refusal: unknown = await check('mux.v', { rounds: 'two' }).catch((error: unknown) => error);
console.log(results.map(({ verdict }) => verdict).join(), refusal instanceof InputError);
`,
};

function expectWorkingInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, content] of Object.entries(FILES)) writeFileSync(join(folder, file), content);
  shell(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const command = join(folder, 'node_modules/.bin/metaprove');
  const status = (...args) => spawnSync(command, ['check', ...args], { cwd: folder, env }).status;
  expect(status('mux.v', '--html', 'mux.html')).toBe(1);
  expect(status('sort.mc', '--engine', 'smt')).toBe(0);
  expect(status('hard.mc', '--jobs', '2', '--timeout', '5')).toBe(3);
  shell(folder, join(root, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'use.ts');
  expect(shell(folder, process.execPath, 'use.js')).toBe(
    'refuted,proved,proved,proved,proved,proved,unknown,unknown true\n',
  );
}

describe.skipIf(!isCi)('outside the checkout', { timeout: PATIENCE }, () => {
  beforeAll(() => {
    const files = shell(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
      '\0',
    );
    for (const file of files.filter((path) => path && existsSync(join(root, path))))
      cpSync(join(root, file), join(repository, file));
    const git = (...args) =>
      shell(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args);
    git('init');
    git('add', '.');
    git('commit', '-m', 'The working tree');
  });

  test('npm start works on a fresh clone, whose package then installs', () => {
    const clone = join(scratch, 'clone');
    shell(scratch, 'git', 'clone', repository, clone);
    expect(shell(clone, 'npm', 'start')).toContain('2 checks: 1 proved, 1 refuted as expected');
    const packed = shell(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
    expectWorkingInstall('from a package', join(clone, packed));
  });

  test('a git URL installs', () => expectWorkingInstall('from git', `git+${pathToFileURL(repository)}`));
});
