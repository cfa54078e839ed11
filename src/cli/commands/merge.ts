import { limitsOf, type LoadOptions } from '../../jobs/design.js';
import { mergeShards } from '../../jobs/merge.js';
import { InputError } from '../../model/errors.js';
import { checkText, summaryText } from '../../report/text.js';
import { Status, type Subcommand } from '../command.js';
import { reading } from '../files.js';
import { LIMIT_OPTION } from '../options.js';
import { print, printJson, textStyle } from '../terminal.js';
import { REPORT_OPTIONS, statusOf, writeReports, type ReportFlags } from '../verdicts.js';

export const command: Subcommand<ReportFlags & LoadOptions> = {
  operands: ['<files...>', 'what each shard printed with --json'],
  options: [...REPORT_OPTIONS, LIMIT_OPTION],
  examples: [
    'metaprove check design.v --each-output --shard 1/2 --json > 1.json',
    'metaprove check design.v --each-output --shard 2/2 --json > 2.json',
    'metaprove merge 1.json 2.json --junit verdicts.xml',
  ],
  async run(files, flags) {
    reading(flags, [flags.html, flags.junit]).observe(files, '');
    const merged = mergeShards(files, limitsOf(flags));
    if ('job' in merged) {
      if (flags.html ?? flags.junit) throw new InputError('--html and --junit are for the shards of a check');
      printJson(merged);
      return Status.Expected;
    }
    const checks = merged.checks.map((result) => ({ result }));
    if (flags.json) printJson(merged);
    else
      print(
        checks.map((check) => checkText(check, textStyle())).join('') +
          summaryText(merged.checks, textStyle()),
      );
    await writeReports(checks, flags);
    return statusOf(merged.checks);
  },
};
