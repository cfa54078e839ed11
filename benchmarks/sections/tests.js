import { root, runOnce } from '../measure.js';
import { demand, rowOf, within } from '../rows.js';

const TARGET = { seconds: 180 };

export const section = {
  name: 'tests',
  title: 'The test suite',
  method: '`npm test` as in a fresh clone: without the corpus and without outside tools.',
  async *rows() {
    const env = { ...process.env, METAPROVE_DATA: undefined, METAPROVE_CI: undefined, NO_COLOR: '1' };
    const run = await runOnce(['npm', 'test'], { cwd: root, env, limit: 2 * TARGET.seconds });
    const row = await rowOf('`npm test`', run, ({ status, stdout }) => {
      const counts = /^\s*Tests +(.*) \(\d+\)$/m.exec(stdout)?.[1].replaceAll(' |', ',');
      demand(status === 0, counts ?? 'it failed');
      return counts;
    });
    yield within(row, TARGET);
  },
};
