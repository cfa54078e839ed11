import { endingOf } from '../../formats/source.js';
import { isWritable, writeNetlist } from '../../formats/write.js';
import { judge } from '../../jobs/check.js';
import { withMasks } from '../../jobs/demands.js';
import { limitsOf, type Reading } from '../../jobs/design.js';
import { settingsOf, type Effort } from '../../jobs/effort.js';
import { chosenCheck, exportedCircuit, unrolled, type Choice } from '../../jobs/export.js';
import { InputError } from '../../model/errors.js';
import { printable } from '../../report/printable.js';
import { lowerIdeals } from '../../synth/lower.js';
import type { FormulaFormat } from '../../verify/export.js';
import { Status, type ExitStatus, type Subcommand } from '../command.js';
import { reading, writeWhole } from '../files.js';
import {
  ASSUME_OPTIONS,
  EFFORT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  QUESTION_OPTIONS,
  group,
  option,
  wholeNumber,
} from '../options.js';
import { interruptible, printJson, progress, tell, warn } from '../terminal.js';

interface Flags extends Choice, Reading, Effort {
  readonly output: string;
  readonly unroll?: number;
  readonly miter?: boolean;
  readonly testBench?: boolean;
  readonly json?: boolean;
}

const FORMULAS: Readonly<Record<string, FormulaFormat | undefined>> = {
  '.cnf': 'dimacs',
  '.dimacs': 'dimacs',
  '.smt2': 'smtlib',
  '.smt': 'smtlib',
  '.aag': 'aag',
  '.aig': 'aig',
};

/** The flags that mean nothing for a design by itself. */
const ABOUT_CHECKS = {
  miter: '--miter',
  check: '--check',
  spec: '--spec',
  closureOf: '--closure-of',
  assume: '--assume',
  stable: '--stable',
  maxMetastable: '--max-metastable',
};

async function writeDesign(sources: string[], flags: Flags): Promise<ExitStatus> {
  const { output: file, unroll: rounds } = flags;
  if (flags.rounds !== undefined)
    throw new InputError(
      '--rounds is for the formula of a check; to export R rounds of a design, use --unroll R',
    );
  const design = withMasks(await exportedCircuit(sources, flags, rounds), flags);
  const circuit = rounds === undefined ? design : unrolled(design, rounds, limitsOf(flags));
  if (isWritable(file)) writeNetlist(lowerIdeals(circuit, limitsOf(flags)), file, warn);
  else writeWhole(file, await (await import('../../report/schematic.js')).schematicSvg(circuit));
  return Status.Expected;
}

async function writeFormula(sources: string[], flags: Flags): Promise<ExitStatus> {
  const settings = await settingsOf({ ...flags, progress });
  const { circuit, spec, rounds } = (await chosenCheck(sources, flags)).claim;
  const { exportFormula } = await import('../../verify/export.js');
  const format = FORMULAS[endingOf(flags.output)] as FormulaFormat;
  writeWhole(flags.output, await exportFormula({ machine: circuit, spec, rounds }, format, settings));
  return Status.Expected;
}

async function writeTestBench(sources: string[], flags: Flags): Promise<ExitStatus> {
  const settings = await settingsOf({ ...flags, progress });
  const { check, claim } = await chosenCheck(sources, flags);
  const { result } = await interruptible((signal) => judge(check, claim, { ...settings, signal }, {}, 0));
  if (result.verdict === 'refuted') {
    const { testBench } = await import('../../report/test-bench.js');
    writeWhole(flags.output, testBench(check.uncut ?? claim.circuit, result.counterexamples[0]));
    return Status.Expected;
  }
  const verdict = result.verdict === 'unknown' ? `unknown (${result.reason})` : result.verdict;
  tell(`${printable(`${check.name} is ${verdict}, so there is no counterexample to write`)}\n`);
  return result.verdict === 'unknown' ? Status.Undecided : Status.Refuted;
}

const WRITERS = { design: writeDesign, formula: writeFormula, 'test bench': writeTestBench };

/** An AIGER file can hold a design or a miter. It is a miter if any flag speaks of a check. */
function kindOf(flags: Flags): keyof typeof WRITERS {
  const file = flags.output;
  const ending = endingOf(file);
  const [, asked] =
    Object.entries(ABOUT_CHECKS).find(([field]) => Reflect.get(flags, field) !== undefined) ?? [];
  const isDesign = isWritable(file) || ending === '.svg';
  const refusal = (reason: string): InputError => new InputError(reason, { file });
  if (!isDesign && !FORMULAS[ending])
    throw refusal(
      "the file's ending names no format to write; those are .v .sv .blif .aag .aig .bench .mc .svg for a design, and .cnf .smt2 .aag .aig for a check",
    );
  if (flags.testBench && !['.v', '.sv'].includes(ending))
    throw refusal('a test bench is Verilog: name a .v file');
  if (!flags.testBench && asked && !FORMULAS[ending])
    throw refusal(`${asked} is for a check: name a .cnf, .smt2, .aag or .aig file, or add --test-bench`);
  const kind = flags.testBench ? 'test bench' : asked || !isDesign ? 'formula' : 'design';
  if (kind !== 'design' && flags.unroll !== undefined)
    throw new InputError('--unroll is for a design; a check of R rounds is --rounds R');
  if (/\.gz$/i.test(file) && !(kind === 'design' && isWritable(file)))
    throw refusal('only a netlist is written gzipped');
  return kind;
}

export const command: Subcommand<Flags> = {
  operands: ['<design...>', 'a netlist, FILE:NAME, or a .mc file with checks'],
  options: [
    option(
      '-o, --output <file>',
      '.v .blif .aag .aig .bench .mc .svg, or for a check .cnf .smt2',
    ).makeOptionMandatory(),
    option('--unroll <R>', 'write R rounds as one circuit without local registers', wholeNumber(1)),
    JSON_OPTION,
    ...group('Checks', [
      option('--miter', 'in a .aag or .aig file, write the check and not the design').conflicts('testBench'),
      option('--test-bench', 'write a counterexample as a Verilog test bench'),
      option('--check <name>', 'which check of a .mc file: its name, or its number from 1'),
      ...QUESTION_OPTIONS,
    ]),
    ...ASSUME_OPTIONS,
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    "metaprove export 'specs/gray.mc:SerialSort<8>' -o sort8.v",
    'metaprove export counter.v --unroll 4 -o counter4.blif',
    'metaprove export specs/cmux.mc --check 1 -o cmux.cnf',
    'metaprove export netlist.v --test-bench -o bench.v',
  ],
  async run(sources, flags) {
    const loading = reading(flags, [flags.output]);
    const kind = kindOf(flags);
    const status = await WRITERS[kind](sources, loading);
    if (flags.json) printJson({ kind, file: status === Status.Expected ? flags.output : null });
    return status;
  },
};
