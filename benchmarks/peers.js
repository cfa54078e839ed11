// The other ways to check a 2-sort. Whatever a peer is given is made off the clock.
import { join } from 'node:path';
import { ask, ours, problem, root, timed, versionOf } from './measure.js';
import { demand, rowOf } from './rows.js';

/** The operands with which we check or export the sorter. */
export const sorterCheck = (bits, broken) => [
  problem(`sort${bits}${broken ? '-broken' : ''}.bench`),
  ...['--spec', `${join(root, 'specs/std/sort.mc')}:Sorted<${bits}>`],
];

async function miter(bits, broken, file, ...flags) {
  await ask('export', ...sorterCheck(bits, broken), ...flags, '-o', file);
  return file;
}

/**
 * Each peer is run up to `widest` bits, for at most `limit` seconds. `setups` gives its commands by name, and
 * `proved` and `refuted` are what it prints.
 */
export const PEERS = [
  {
    name: 'oracle',
    version: () => 'built in',
    widest: 8,
    limit: 10,
    setups: (bits, broken) => ({
      enumerate: ours('check', ...sorterCheck(bits, broken), '--engine=enumerate', '--json'),
    }),
    proved: /"verdict": "proved"/,
    refuted: /"verdict": "refuted"/,
  },
  {
    name: 'Yosys',
    version: () => versionOf('yosys', '-V'),
    widest: 32,
    limit: 150,
    setups(bits, broken) {
      // Merging equal cells keeps x as it is. The other passes of `opt` may not.
      const script =
        `read_verilog ${problem(`sort${bits}${broken ? '-broken' : ''}.v`)}; hierarchy -top top; proc; flatten; ` +
        'opt_merge; opt_clean; sat -enable_undef -set-def-inputs -prove ok 1';
      return { 'sat -enable_undef': ['yosys', '-p', script] };
    },
    proved: /no model found: SUCCESS/,
    refuted: /model found: FAIL/,
  },
  {
    name: 'ABC',
    version: () => versionOf('berkeley-abc', '-c', 'version'),
    widest: 64,
    limit: 20,
    async setups(bits, broken) {
      const file = await miter(bits, broken, 'miter.aig', '--miter', '--encoding=expansion');
      const abc = (script) => ['berkeley-abc', '-c', script];
      return {
        'dc2; dsat': abc(`read ${file}; dc2; dsat`),
        '&glucose': abc(`&read ${file}; &glucose`),
        '&cec -m': abc(`&read ${file}; &cec -m`),
      };
    },
    proved: /^UNSATISFIABLE|Networks are equivalent/m,
    refuted: /^SATISFIABLE|Networks are NOT EQUIVALENT/m,
  },
  {
    name: 'CaDiCaL',
    version: () => versionOf('cadical', '--version'),
    widest: 64,
    limit: 60,
    async setups(bits, broken) {
      const cadical = async (clauses, ...flags) => [
        ...['cadical', '-q', '-n', ...flags],
        await miter(bits, broken, `${clauses}.cnf`, `--encoding=expansion,${clauses}`),
      ];
      return { tseitin: await cadical('tseitin'), 'polarity, --unsat': await cadical('polarity', '--unsat') };
    },
    proved: /^s UNSATISFIABLE/m,
    refuted: /^s SATISFIABLE/m,
  },
];

/** The row of the peer's fastest set-up. Each is ended once it has taken as long as the best before it. */
export async function peerRow(peer, title, bits, broken) {
  const verdict = broken ? 'refuted' : 'proved';
  let best;
  for (const [setup, command] of Object.entries(await peer.setups(bits, broken))) {
    const run = await timed(command, { limit: best?.seconds ?? peer.limit, weigh: true });
    const row = await rowOf(title, run, ({ stdout }) => {
      demand(peer[verdict].test(stdout), `not ${verdict} by ${setup}`);
      return `${verdict} by ${setup}`;
    });
    if (!best || !row.late) best = { ...row, tool: peer.name };
    if (row.wrong) break;
  }
  return best;
}
