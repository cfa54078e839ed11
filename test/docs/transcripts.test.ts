// Runs the ```console blocks of README.md and docs/*.md.
//
// - Each page runs from top to bottom in an empty folder of its own, which holds copies of specs/ and recipes/.
//   `metaprove` is on the PATH, `import ... from 'metaprove'` works, and `npm` runs the project's scripts.
// - A line that starts with `$ ` is a bash command, which a `\` at its end continues. The lines up to the next
//   command are what it prints, on standard output and standard error together. `$ echo $?` shows its status.
// - A page supplies an input file with a block whose first line is, say, ```verilog file=mux.v
// - A line `...` stands for any lines, and `...` within a line for any text. Blank lines at the end of an
//   output and spaces at the end of a line do not count.
// - Times are masked (`12 ms`, `1.5 s`, `"seconds": 0.01`), and so is the engine that won the race, where it
//   stands before a time, in brackets at the end of an obligation, or in `"engine": "..."`.
// - ```console needs=yosys,iverilog runs a block only in CI, with those programs there. A later block that
//   uses its files must say the same. The need `data` is METAPROVE_DATA, whose corpus/ and cases/ are linked in.
// - Commands that are not to be run go in a ```sh block.
//
// One page: npx vitest run test/docs -t tutorial.md
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { environment, launcher, root } from '../support/cli.ts';
import { dataFolder, scratchFolder, tool } from '../support/outside.ts';
import { blocksOf, commandsOf, fits } from './transcript.ts';

const scratch = scratchFolder();
const SEPARATOR = '\x1e';

beforeAll(() => {
  for (const folder of ['bin', 'node_modules']) mkdirSync(join(scratch, folder));
  symlinkSync(launcher, join(scratch, 'bin/metaprove'));
  symlinkSync(root, join(scratch, 'node_modules/metaprove'));
});

function prepare(folder) {
  for (const name of ['specs', 'recipes']) cpSync(join(root, name), join(folder, name), { recursive: true });
  for (const name of dataFolder ? ['corpus', 'cases'] : [])
    symlinkSync(join(dataFolder, name), join(folder, name));
}

/** What each command prints. They share one shell, and each sees the status of the one before. */
function outputsOf(commands, cwd) {
  const script = [
    'exec 2>&1',
    'npm() { command npm --silent --prefix "$PROJECT" "$@"; }',
    `separate() { local status=$?; printf '${SEPARATOR}'; return $status; }`,
    ...commands.flatMap(({ command }) => [command, 'separate']),
  ].join('\n');
  const PATH = [join(scratch, 'bin'), process.env.PATH].join(delimiter);
  const env = { ...environment, PATH, PROJECT: root, NODE_EXTRA_CA_CERTS: undefined };
  return spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', timeout: 110_000 }).stdout.split(
    SEPARATOR,
  );
}

const pages = [...readdirSync(root), ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
for (const page of pages.filter((name) => name.endsWith('.md'))) {
  const blocks = blocksOf(readFileSync(join(root, page), 'utf8'));
  if (!blocks.some(({ language }) => language === 'console')) continue;
  describe(page, () => {
    const folder = join(scratch, basename(page, '.md'));
    beforeAll(() => prepare(folder));
    let supplied = 0;
    blocks.forEach(({ language, line, needs, text }, position) => {
      if (language !== 'console') return;
      const isMissing = (need) => !(need === 'data' ? dataFolder : tool(need));
      test.skipIf(needs.some(isMissing))(`line ${line}`, () => {
        for (const { file, text } of blocks.slice(supplied, position).filter(({ file }) => file)) {
          mkdirSync(dirname(join(folder, file)), { recursive: true });
          writeFileSync(join(folder, file), text);
        }
        supplied = position;
        const commands = commandsOf(text);
        const outputs = outputsOf(commands, folder);
        commands.forEach(({ command, output }, k) => {
          if (!fits(output, outputs[k] ?? '(not run)')) expect(outputs[k], `$ ${command}`).toBe(output);
        });
      });
    });
  });
}
