import { join } from 'node:path';
import { median, ours, root, runOnce } from '../measure.js';
import { demand, rowOf } from '../rows.js';

const [RUNS, FACTOR] = [41, 2.5];

export const section = {
  name: 'start',
  title: 'Start-up',
  method: `The medians of ${RUNS} runs each, taken in turn. \`NODE_EXTRA_CA_CERTS\` is unset, since it slows Node's own start.`,
  async *rows() {
    const commands = [[process.execPath, '-e', '0'], ours('check', join(root, 'specs/cmux.mc'))];
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    const runs = [[], []];
    for (let k = 0; k < RUNS; k++)
      for (const [i, command] of commands.entries()) runs[i].push(await runOnce(command, { env }));
    const [node, check] = runs.map((own) => median(own.map(({ seconds }) => seconds)));
    yield rowOf('`node -e 0`', { seconds: node }, () => '');
    const row = await rowOf('`check specs/cmux.mc`', { seconds: check }, () => {
      for (const { status, stderr } of runs[1]) demand(status === 0, stderr || `exit status ${status}`);
      return `${(check / node).toFixed(2)} times Node's start`;
    });
    yield { ...row, target: `${FACTOR} times`, met: !row.wrong && check <= FACTOR * node };
  },
};
