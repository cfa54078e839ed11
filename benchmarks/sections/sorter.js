import { PEERS, peerRow, sorterCheck } from '../peers.js';
import { ourRow, skipped, verdictIs } from '../rows.js';

const WIDTHS = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];
const BROKEN_WIDTH = 4;
const WIDEST_TARGET = { seconds: 10, megabytes: 1500 };
const LEADS = [
  { tool: 'Yosys', size: 32, factor: 50 },
  { tool: 'CaDiCaL', size: 64, factor: 10 },
];

/** A peer that gave no answer took at least its limit. */
function leadRow({ tool, size, factor }, rows) {
  const problem = `${size}-bit 2-sort, lead over ${tool}`;
  const [us, peer] = [undefined, tool].map((wanted) =>
    rows.find((row) => row.size === size && row.tool === wanted),
  );
  if (!peer) return skipped(problem, `${tool} was not run`);
  const lead = peer.seconds / us.seconds;
  const met = lead >= factor && !us.late && !us.wrong && !peer.wrong;
  return {
    problem,
    result: `${peer.late ? 'over ' : ''}${(Math.floor(10 * lead) / 10).toFixed(1)} times as fast`,
    target: `${factor} times`,
    met,
  };
}

export const section = {
  name: 'sorter',
  title: 'The 2-sort, beside other tools',
  method: `The parallel-prefix Gray code 2-sort, as a flat \`.bench\` file, against \`Sorted<N>\`. Each peer must also refute a broken twin.

| Tool | Set-up |
|---|---|
| metaprove | \`check sortN.bench --spec 'specs/std/sort.mc:Sorted<N>'\` |
| oracle | The same with \`--engine enumerate\`. |
| Yosys | A Verilog harness with x for M and four Boolean sorters for the closure: \`proc; flatten; opt_merge; opt_clean; sat -enable_undef -set-def-inputs -prove ok 1\`. |
| ABC | The expansion miter from \`metaprove export\`. The fastest of \`dc2; dsat\`, \`&glucose\` and \`&cec -m\` counts. |
| CaDiCaL | The same miter in DIMACS. The faster of Tseitin clauses, and polarity-aware clauses with \`--unsat\`, counts. |

Writing a harness or a miter is not counted in a peer's time.`,
  async *rows() {
    const peers = [];
    for (const peer of PEERS) {
      const version = peer.version();
      if (version) peers.push(peer);
      const title = `${BROKEN_WIDTH}-bit broken twin`;
      yield version
        ? { ...(await peerRow(peer, title, BROKEN_WIDTH, true)), version }
        : { ...skipped(title, 'not installed'), tool: peer.name };
    }
    const rows = [];
    for (const size of WIDTHS) {
      const title = `${size}-bit 2-sort`;
      const target = size === WIDTHS.at(-1) ? WIDEST_TARGET : undefined;
      rows.push({
        ...(await ourRow(title, ['check', ...sorterCheck(size)], verdictIs('proved'), target)),
        size,
      });
      yield rows.at(-1);
      for (const peer of peers) {
        if (size > peer.widest || rows.some(({ tool, late }) => late && tool === peer.name)) continue;
        rows.push({ ...(await peerRow(peer, title, size, false)), size });
        yield rows.at(-1);
      }
    }
    for (const lead of LEADS) yield leadRow(lead, rows);
  },
};
