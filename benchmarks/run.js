// `npm run bench -- [SECTION...] [--write]` times us, and our peers, against the project's targets.
//
// A file of sections/ exports `section`: { name, title, method, needsData, rows }. `method` is Markdown, and
// `rows(data)` yields the rows that rows.js describes. `data` is the folder METAPROVE_DATA.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join, resolve } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from './measure.js';
import { PLOT, pageText, plotText } from './page.js';
import { memoryText, outcomeText, timeText } from './rows.js';

const NAMES = [
  'sorter',
  'scrambled',
  'start',
  'corpus',
  'closure',
  'synthesis',
  'minimal',
  'composition',
  'scale',
  'tests',
];
const RESULTS = join(root, 'benchmarks/results.json');

const sections = await Promise.all(
  NAMES.map(async (name) => (await import(`./sections/${name}.js`)).section),
);
const machine =
  `${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores, ` +
  `${Math.round(totalmem() / 2 ** 30)} GB, ${type()}, Node ${process.versions.node}`;

function show(row) {
  const { problem, tool = '', result, target } = row;
  const judged = [target && `target ${target}`, outcomeText(row)].filter(Boolean).join(': ');
  const cells = [
    problem.replaceAll('`', '').padEnd(48),
    tool.padEnd(8),
    timeText(row).padStart(9),
    memoryText(row).padStart(8),
  ];
  console.log(`  ${cells.join(' ')}  ${result}${judged && `  [${judged}]`}`);
}

const writeFormatted = async (filepath, text) =>
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));

/** The other sections keep the figures that they have. */
async function record(name, rows) {
  const records = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {};
  records[name] = { machine, rows };
  await writeFormatted(RESULTS, JSON.stringify(records));
  await writeFormatted(join(root, 'docs/benchmarks.md'), pageText(sections, records));
  if (rows.some(({ size }) => size !== undefined))
    writeFileSync(join(root, 'docs', PLOT), await plotText(rows));
}

const args = process.argv.slice(2);
const wanted = args.filter((arg) => arg !== '--write');
if (wanted.some((name) => !NAMES.includes(name))) {
  console.error(`usage: npm run bench -- [SECTION...] [--write]\nsections: ${NAMES.join(', ')}`);
  process.exit(wanted.includes('--help') ? 0 : 2);
}
// An exit, unlike the signal itself, ends the program that is being timed.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const data = process.env.METAPROVE_DATA && resolve(process.env.METAPROVE_DATA);
const all = [];
console.log(machine);
for (const section of sections.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  console.log(`\n${section.name}: ${section.title}`);
  if (section.needsData && !(data && existsSync(join(data, 'corpus')))) {
    console.log('  skipped: METAPROVE_DATA names no folder that holds corpus/');
    continue;
  }
  const rows = [];
  for await (const row of section.rows(data)) {
    show(row);
    rows.push(row);
  }
  if (args.includes('--write')) await record(section.name, rows);
  all.push(...rows);
}
const targets = all.filter(({ target }) => target);
const faults = all.filter(({ wrong, target, met }) => wrong || (target && !met));
console.log(
  `\n${targets.filter(({ met }) => met).length} of ${targets.length} targets met, in ${Math.round(process.uptime())} s`,
);
faults.forEach(show);
process.exitCode = faults.some(({ wrong }) => wrong) ? 1 : 0;
