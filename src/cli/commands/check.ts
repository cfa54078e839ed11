import { InvalidArgumentError } from 'commander';
import type { LoadOptions } from '../../jobs/design.js';
import { settingsOf, type Effort } from '../../jobs/effort.js';
import { planChecks, type Question } from '../../jobs/plan.js';
import { runChecks } from '../../jobs/run.js';
import { CODES, type Code } from '../../model/code.js';
import { outcomeOf, type Checked } from '../../report/checked.js';
import { checkText, summaryText } from '../../report/text.js';
import { isOver } from '../../solvers/solver.js';
import type { CheckOptions } from '../../verify/check.js';
import type { Subcommand } from '../command.js';
import { reading, writeWhole } from '../files.js';
import { ASSUME_OPTIONS, EFFORT_OPTIONS, LOAD_OPTIONS, QUESTION_OPTIONS, group, option } from '../options.js';
import { interruptible, print, printJson, progress, textStyle, warn } from '../terminal.js';
import { REPORT_OPTIONS, statusOf, writeReports, type ReportFlags } from '../verdicts.js';

interface Flags extends LoadOptions, Question<string[]>, Effort, CheckOptions, ReportFlags {
  readonly eachOutput?: boolean;
  readonly vcd?: string;
  readonly shard?: string;
}

function codedWord(text: string, earlier: CheckOptions['precision'] = []): CheckOptions['precision'] {
  const [, word, code] = /^(.+):([^:]*)$/s.exec(text) ?? [];
  if (CODES.includes(code as Code)) return [...earlier, { word, code: code as Code }];
  throw new InvalidArgumentError(`It must be WORD:CODE, where the code is one of ${CODES.join(', ')}.`);
}

/** A counterexample that was not expected is the one to look at. */
async function writeVcd(file: string, checks: readonly Checked[]): Promise<void> {
  const refuted = checks.filter(({ result }) => result.counterexamples.length > 0);
  const { result, circuit } = refuted.find((check) => outcomeOf(check.result) === 'fail') ?? refuted[0] ?? {};
  if (!circuit) warn(`${file} is not written, since there is no counterexample`);
  else writeWhole(file, (await import('../../report/vcd.js')).vcdText(circuit, result.counterexamples[0]));
}

export const command: Subcommand<Flags> = {
  operands: ['<files...>', '.mc files, netlists, or FILE:NAME'],
  options: [
    ...group('What to check', [
      ...QUESTION_OPTIONS,
      option('--each-output', 'give a verdict for every output bit'),
      option('--precision <word:code>', "find an output word's worst precision, as in hi:gray", codedWord),
      option('--cross-check', 'confirm each proof by a second, independent route'),
      option('--shard <K/N>', 'do part K of N; `merge` joins the --json of all parts'),
    ]),
    ...ASSUME_OPTIONS,
    ...group('Reports', [...REPORT_OPTIONS, option('--vcd <file>', 'write a counterexample as a waveform')]),
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    'metaprove check specs/cmux.mc',
    'metaprove check netlist.v cells.lib --each-output --html report.html',
    "metaprove check sorter.blif --spec 'specs/gray.mc:Sorted<8>'",
    'metaprove check synthesised.v --closure-of original.v --stable mode',
  ],
  async run(files, flags) {
    const shard =
      flags.shard === undefined ? undefined : (await import('../../jobs/shard.js')).parseShard(flags.shard);
    const sharding = shard && new (await import('../sharding.js')).Sharding(shard, flags);
    const loading = reading(flags, [flags.vcd, flags.html, flags.junit], sharding?.observe);
    const settings = { ...(await settingsOf({ ...flags, progress })), eachOutput: !!flags.eachOutput };
    progress('reading');
    const plan = await planChecks(files, { ...loading, deadline: settings.deadline });

    const checks: Checked[] = [];
    const finished = await interruptible(async (signal) => {
      for await (const judged of runChecks(plan, { ...settings, signal }, { ...flags, shard })) {
        const { result } = judged;
        // Only a counterexample needs its circuit later.
        checks.push(result.counterexamples.length > 0 ? judged : { result });
        if (!flags.json && (sharding?.isOwn(result) ?? true)) print(checkText(judged, textStyle()));
      }
      return !isOver({ ...settings, signal });
    });
    const results = checks.map(({ result }) => result);
    if (flags.json) printJson(sharding?.json(plan, results, finished) ?? { checks: results });
    else print(sharding?.summary(results) ?? summaryText(results, textStyle()));
    if (flags.vcd !== undefined) await writeVcd(flags.vcd, checks);
    await writeReports(checks, flags);
    return statusOf(sharding?.shares(results) ?? results);
  },
};
