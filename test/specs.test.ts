import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, workspace } from './support/cli.js';
import { dataFolder } from './support/outside.js';

const modulesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.mc'))
    .map((file) => join(folder, file));

const { run } = workspace();

function expectAsStated(file) {
  const { status, json } = run('check', file, '--json', '--jobs', '2');
  for (const { name, verdict, expected, engine, obligations } of json.checks) {
    expect(verdict, name).toBe(expected);
    if (verdict !== 'proved' || !obligations) continue;
    expect(engine, name).toBe('composition');
    expect(obligations.filter((obligation) => obligation.verdict !== 'proved')).toEqual([]);
  }
  expect(status).toBe(0);
}

test.each(modulesIn(join(root, 'specs')).map((file) => file.slice(root.length)))(
  '%s ends as it expects',
  (file) => expectAsStated(join(root, file)),
);

test.skipIf(!dataFolder)('the examples end as they expect', () =>
  modulesIn(join(dataFolder, 'examples')).forEach(expectAsStated),
);

test('the datapath, exported to Verilog and read again, still meets its spec', () => {
  const source = join(root, 'specs/clock-sync.mc');
  const design = `${source}:Datapath<3, 1, 2>`;
  expect(run('export', design, '-o', 'datapath.v').status).toBe(0);
  expect(run('check', 'datapath.v', '--spec', `${source}:OrderStatistics<3, 1, 2>`).status).toBe(0);
});
