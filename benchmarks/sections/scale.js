import { ours, problem, timed } from '../measure.js';
import { demand, ourRow, rowOf, within } from '../rows.js';

const LARGE = {
  'mesh200000.bench': 'Read and simulate 200,000 gates',
  'mesh2000000.bench': 'Read and simulate 2,000,000 gates',
  'chain1000000.bench': 'Read and simulate a chain 1,000,000 gates deep',
};

const EXCESSIVE = {
  'huge-header.aig': 'Refuse a header that claims two billion gates',
  'huge-wire.mc': 'Refuse `wire w[10 ** 12]`',
  'endless.mc': 'Refuse endless recursion',
  'brackets.mc': 'Refuse 200,000 brackets',
};

/** Without constants, a circuit makes M of M everywhere. */
function allMetastable({ outcomes: [outputs] }) {
  demand(
    Object.values(outputs).every((value) => value === 'M'),
    'a stable output',
  );
  return 'every output M';
}

function refusal({ status, stderr }) {
  demand(status === 2 && /limit/.test(stderr), stderr || `exit status ${status}`);
  return 'refused';
}

export const section = {
  name: 'scale',
  title: 'Large and excessive inputs',
  method: '`simulate FILE --default M` on generated `.bench` files, and `check` on files that pass a limit.',
  async *rows() {
    for (const [file, title] of Object.entries(LARGE))
      yield ourRow(title, ['simulate', problem(file), '--default=M'], allMetastable);
    for (const [file, title] of Object.entries(EXCESSIVE)) {
      const run = await timed(ours('check', problem(file)), { weigh: true });
      yield within(await rowOf(title, run, refusal), { seconds: 2 });
    }
  },
};
