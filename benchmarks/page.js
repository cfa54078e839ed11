// Renders docs/benchmarks.md and its plot from the recorded figures.
import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './measure.js';
import { memoryText, outcomeText, timeText } from './rows.js';

export const PLOT = 'benchmarks.svg';
const US = 'metaprove';

const cell = (text = '') => String(text).replaceAll('|', '\\|');
const line = (cells) => `| ${cells.map(cell).join(' | ')} |`;
const unique = (items) => [...new Set(items)];
const toolOf = ({ tool = US }) => tool;

/** `columns` maps each heading to the text of a row. A column without any text is left out. */
function table(rows, columns) {
  const used = Object.entries(columns).filter(([, textOf]) => rows.some(textOf));
  const lines = rows.map((row) => line(used.map(([, textOf]) => textOf(row))));
  return [line(used.map(([heading]) => heading)), line(used.map(() => '---')), ...lines].join('\n');
}

const FIGURES = {
  Time: timeText,
  Memory: memoryText,
  Result: ({ result }) => result,
  Target: ({ target }) => target,
  Outcome: (row) => outcomeText(row).replace(/missed|WRONG/, '**$&**'),
};

/** Rows with a size make a curve for each tool: one line of the table for each size. */
function curveTable(rows) {
  const textOf = (row) => (row ? timeText(row) + (row.wrong ? ' **WRONG**' : '') : '');
  const columns = unique(rows.map(toolOf)).map((tool) => [
    tool,
    (size) => textOf(rows.find((row) => row.size === size && toolOf(row) === tool)),
  ]);
  return table(unique(rows.map(({ size }) => size)), { Bits: String, ...Object.fromEntries(columns) });
}

function sectionText({ name, title, method }, record, sharesMachine) {
  const command = `\`npm run bench -- ${name}\``;
  if (!record) return [`## ${title}`, method, `There are no figures yet: ${command}.`];
  const curve = record.rows.filter(({ size }) => size !== undefined);
  const rows = record.rows.filter(({ size, target }) => size === undefined || target);
  const hasPeers = rows.some(({ tool }) => tool);
  return [
    `## ${title}`,
    method,
    ...(curve.length > 0 ? [`![Time against width, for each tool](${PLOT})`, curveTable(curve)] : []),
    table(rows, {
      Problem: ({ problem }) => problem,
      Tool: (row) => hasPeers && toolOf(row),
      ...FIGURES,
      Version: ({ version }) => version,
    }),
    `Measured with ${command}${sharesMachine ? '' : ` on ${record.machine}`}.`,
  ];
}

export function pageText(sections, records) {
  const measured = sections.flatMap(({ name }) => records[name] ?? []);
  const machines = unique(measured.map(({ machine }) => machine));
  const targets = measured.flatMap(({ rows }) => rows.filter(({ target }) => target));
  const met = targets.filter(({ met }) => met).length;
  const blocks = [
    '# Benchmarks',
    'Every time is the wall-clock time of a whole process with default flags, from its start to its exit, and memory is its peak resident size. A short run is repeated up to five times, and the median counts. Every verdict is checked.' +
      (machines.length === 1 ? ` The machine: ${machines[0]}.` : ''),
    ...(targets.length > 0
      ? [
          '## Targets',
          `${met} of ${targets.length} are met.`,
          table(targets, { Problem: ({ problem }) => problem, ...FIGURES }),
        ]
      : []),
    ...sections.flatMap((section) => sectionText(section, records[section.name], machines.length === 1)),
    '## Running them',
    [
      '```sh',
      'npm run bench                      # every section',
      'npm run bench -- sorter start      # some sections',
      'npm run bench -- sorter --write    # and replace their figures on this page',
      '```',
    ].join('\n'),
    "The peers are Debian's `yosys`, `berkeley-abc` and `cadical`, and memory is measured by GNU `time`. Public netlists are read from `corpus/` and `cases/` in the folder that `METAPROVE_DATA` names. Whatever is missing is skipped, and the output says so. The exit status is 1 if a result is not the right one.",
    'This page is generated from `benchmarks/results.json`. To compare encodings and solvers, use [`metaprove bench`](encodings.md#the-bench-command).',
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** The curves of the rows that have a size, drawn by the plotter of `metaprove bench`. */
export async function plotText(rows) {
  const entryPoints = [join(root, 'src/bench/plot.ts')];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
  const { plotSvg, sampleOf } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
  );
  const answered = rows.filter(({ size, late, wrong }) => size !== undefined && !late && !wrong);
  const series = unique(answered.map(toolOf)).map((name) => ({
    name,
    points: answered.filter((row) => toolOf(row) === name).map(({ size, seconds }) => [size, seconds]),
  }));
  const [width, height] = [620, 360];
  const keys = series.map(
    ({ name }, k) =>
      `<g transform="translate(${width} ${36 + 22 * k})">${sampleOf(k)}<text x="44" y="10">${name}</text></g>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width + 130}" height="${height}" font-family="system-ui, sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    plotSvg({
      title: 'Time to prove the parallel-prefix 2-sort',
      xLabel: 'bits',
      x: 'sizes',
      series,
      width,
      height,
    }),
    ...keys,
    '</svg>\n',
  ].join('\n');
}
