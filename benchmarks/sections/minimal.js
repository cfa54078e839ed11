import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, root, timed, versionOf } from '../measure.js';
import { demand, ourRow, rowOf, skipped } from '../rows.js';

/** The definitions of minimal.mc: their sizes, and the most seconds that they may take. */
const CONTAINING = [
  ['Multiplexer', 'multiplexer', 4],
  ['Majority', 'majority', 4],
  ['Parity', 'three-input parity', 6],
  ['FullAdder', 'full adder', 8, 1.1],
  ['ThermometerToGray', '7-bit thermometer to Gray', 4],
  ['TwoSort', '2-bit 2-sort', 10, 38],
];

/** Truth tables of four inputs, with their Boolean sizes. */
const BOOLEAN = { '0116': 9, '0169': 8, '19e6': 7, '0660': 7 };
const ABC_SETUPS = ['-a -g', '-a -g -o', '-a'];
const ABC_LIMIT = 60;

const minimalAt =
  (wanted) =>
  ({ gates, minimal }) => {
    demand(minimal && gates === wanted, `${gates} gates, not a minimum of ${wanted}`);
    return `${gates} gates, minimal`;
  };

function plaOf(table) {
  const rows = Array.from({ length: 16 }, (_, row) => row).filter((row) => (parseInt(table, 16) >> row) & 1);
  const lines = ['.i 4', '.o 1', ...rows.map((row) => `${row.toString(2).padStart(4, '0')} 1`), '.e', ''];
  writeFileSync(join(folder, `${table}.pla`), lines.join('\n'));
  return `${table}.pla`;
}

/** Each set-up is ended once it has taken as long as the best before it. */
async function abcRow(title, table, gates) {
  let best;
  for (const setup of ABC_SETUPS) {
    const script = [gates - 1, gates]
      .map((size) => `twoexact ${setup} -v -I 4 -N ${size} ${table}`)
      .join('; ');
    const run = await timed(['berkeley-abc', '-c', script], {
      limit: best?.seconds ?? ABC_LIMIT,
      weigh: true,
    });
    const row = await rowOf(title, run, ({ stdout }) => {
      demand(/has no solution[^]*Realization of/.test(stdout), `no minimum of ${gates} by ${setup}`);
      return `${gates} gates, by twoexact ${setup}`;
    });
    if (!best || !row.late) best = { ...row, tool: 'ABC' };
    if (row.wrong) break;
  }
  return best;
}

export const section = {
  name: 'minimal',
  title: 'Minimal circuits',
  method:
    "`synth benchmarks/minimal.mc:NAME --minimal`, in two-input ANDs with free inverters. With `--boolean`, four-input functions are named by their truth tables, as in the [catalogue](catalogue.md). ABC's `twoexact -a` is told the minimum: it only refutes the size below, and finds a circuit of that size. Its time is that of the fastest of three set-ups.",
  async *rows() {
    for (const [name, title, gates, seconds] of CONTAINING) {
      const args = ['synth', join(root, `benchmarks/minimal.mc:${name}`), '--minimal'];
      yield ourRow(`Minimal ${title}`, args, minimalAt(gates), { seconds });
    }
    const hasAbc = versionOf('berkeley-abc', '-c', 'version') !== undefined;
    for (const [table, gates] of Object.entries(BOOLEAN).sort((a, b) => a[1] - b[1])) {
      const title = `Boolean minimum of \`${table}\``;
      yield ourRow(title, ['synth', plaOf(table), '--minimal', '--boolean'], minimalAt(gates));
      yield hasAbc ? abcRow(title, table, gates) : skipped(title, 'berkeley-abc is not installed');
    }
  },
};
