import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { Command } from 'commander';
import { format, resolveConfig } from 'prettier';
import { writeWhole } from '../../src/formats/text.js';
import { fingerprintOf, owns, parseShard } from '../../src/jobs/shard.js';
import { version } from '../../src/jobs/version.js';
import { InputError } from '../../src/model/errors.js';
import { classesOf } from './classes.js';
import { boundsText, pageOf } from './page.js';
import { KINDS, cpuSeconds, freshEntry, search } from './search.js';

const command = new Command('node benchmarks/catalogue.js')
  .description('Finds the smallest Boolean and containing circuit of each NPN class. Run it again to go on.')
  .option('--minutes <number>', 'processor time for this run', '60')
  .option('--inputs <list>', 'the widths of the classes: 3, 4 or both', '3,4')
  .option('--file <path>', 'the results so far, kept up to date (default: benchmarks/catalogue.json)')
  .option('--page <path>', 'the page to write (default: docs/catalogue.md, but none with --file or --shard)')
  .option('--shard <K/N>', "take one share of the classes, and print it for 'metaprove merge'")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2));

function readResults(file) {
  if (!existsSync(file)) return { classes: [], machines: [] };
  try {
    const { job, classes, machines } = JSON.parse(readFileSync(file, 'utf8'));
    if (job === 'catalogue') return { classes: [...classes], machines: [...machines] };
  } catch {
    // Refused below.
  }
  throw new InputError('these are not the results of a catalogue', { file });
}

/** Ends after this much processor time, however busy the machine is, or at Ctrl-C. */
function signalAfter(minutes) {
  const stop = new globalThis.AbortController();
  const timer = setInterval(() => cpuSeconds() >= 60 * minutes && stop.abort(), 100).unref();
  stop.signal.addEventListener('abort', () => clearInterval(timer));
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stop.abort());
  if (minutes === 0) stop.abort();
  return stop.signal;
}

async function run(root, flags) {
  const minutes = Number(flags.minutes);
  if (!(minutes >= 0)) throw new InputError(`--minutes takes a number, not '${flags.minutes}'`);
  if (!/^(3|4|3,4)$/.test(flags.inputs)) throw new InputError('--inputs takes 3, 4 or 3,4');
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const usual = shard ? `work/catalogue-${shard.index}-of-${shard.count}.json` : 'catalogue.json';
  const file = flags.file ?? join(root, 'benchmarks', usual);
  const page = flags.page ?? (flags.file || shard ? undefined : join(root, 'docs/catalogue.md'));
  const style = await resolveConfig(join(root, 'package.json'));

  const known = readResults(file);
  const wanted = flags.inputs.split(',').flatMap((inputs) => classesOf(Number(inputs)));
  const byTable = new Map(known.classes.map((entry) => [entry.table, entry]));
  const entries = wanted
    .filter((_, position) => !shard || owns(shard, position))
    .map((one) => byTable.get(one.table) ?? freshEntry(one));
  for (const entry of entries) byTable.set(entry.table, entry);
  const classes = [...byTable.values()].sort((a, b) => a.inputs - b.inputs || (a.table < b.table ? -1 : 1));
  const machines = new Set(known.machines);
  const results = (list) => ({ schema: 1, job: 'catalogue', machines: [...machines], classes: list });
  const json = () => JSON.stringify(results(classes));

  writeWhole(file, json());
  for await (const { entry, kind } of search(entries, signalAfter(minutes))) {
    machines.add(`${cpus()[0]?.model.trim() ?? process.arch}, Node ${process.versions.node}`);
    writeWhole(file, json());
    console.error(`${entry.table} ${kind}: ${boundsText(entry[kind])}`);
  }
  writeWhole(file, await format(json(), { ...style, parser: 'json' }));
  if (page) writeWhole(page, await format(pageOf(results(classes)), { ...style, parser: 'markdown' }));
  if (!shard) return;
  // Only what is printed has the stamp, so the file of a shard that was killed cannot be merged.
  const fingerprint = fingerprintOf({ version: version(), wanted, kinds: KINDS });
  const content = { ...results(entries), shard: { ...shard, fingerprint } };
  console.log(JSON.stringify({ ...content, digest: fingerprintOf(content) }));
}

export async function main(root) {
  try {
    await run(root, command.parse().opts());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  }
}
