import { runCheck } from '../../jobs/check.js';
import type { LoadOptions } from '../../jobs/design.js';
import { settingsOf, type Effort } from '../../jobs/effort.js';
import { planChecks, type Question } from '../../jobs/plan.js';
import { summaryOf } from '../../report/checked.js';
import { checkText, summaryText } from '../../report/text.js';
import { Status, type Subcommand } from '../command.js';
import { reading } from '../files.js';
import {
  ASSUME_OPTIONS,
  EFFORT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  MASK_OPTIONS,
  ROUNDS_OPTION,
  option,
  repeated,
} from '../options.js';
import { interruptible, print, printJson, progress, textStyle } from '../terminal.js';

interface Flags extends LoadOptions, Question<string[]>, Effort {
  readonly eachOutput?: boolean;
  readonly json?: boolean;
}

export const command: Subcommand<Flags> = {
  operands: ['<files...>', '.mc files, netlists, or FILE:NAME'],
  options: [
    option('--spec <design>', 'check against this spec', repeated),
    option('--closure-of <design>', 'check against the closure of this design', repeated),
    ROUNDS_OPTION,
    ...MASK_OPTIONS,
    option('--each-output', 'give a verdict for every output bit'),
    JSON_OPTION,
    ...ASSUME_OPTIONS,
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: ['metaprove check specs/cmux.mc'],
  run: (files, flags) =>
    interruptible(async (signal) => {
      const settings = {
        ...(await settingsOf({ ...flags, signal, progress })),
        eachOutput: !!flags.eachOutput,
      };
      const results = [];
      for (const check of await planChecks(files, reading(flags))) {
        const judged = await runCheck(check, settings, {});
        results.push(judged.result);
        if (!flags.json) print(checkText(judged, textStyle()));
      }
      if (flags.json) printJson({ checks: results });
      else print(summaryText(results, textStyle()));
      return { pass: Status.Expected, fail: Status.Refuted, unknown: Status.Undecided }[
        summaryOf(results).outcome
      ];
    }),
};
