import { Command } from 'commander';
import { version } from '../jobs/version.js';
import { Status, type ExitStatus, type Subcommand } from './command.js';
import { reportFailure } from './failure.js';
import { clearProgress, print, tell } from './terminal.js';

/** Only the command that is asked for is loaded. */
const COMMANDS: readonly [name: string, summary: string, load: () => Promise<{ command: Subcommand }>][] = [
  ['check', 'prove or refute that circuits contain metastability', () => import('./commands/check.js')],
  ['simulate', 'show every outcome of one input, and one execution', () => import('./commands/simulate.js')],
  ['closure', 'show or build the best that any circuit can do', () => import('./commands/closure.js')],
  ['synth', 'build a circuit for a spec, or show that there is none', () => import('./commands/synth.js')],
  ['export', 'write a design, a formula or a test bench', () => import('./commands/export.js')],
  ['bench', 'compare encodings, solvers and engines', () => import('./commands/bench.js')],
  ['merge', 'join the results of all shards of a run', () => import('./commands/merge.js')],
];

const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`;

async function main(args: readonly string[]): Promise<ExitStatus> {
  let status: ExitStatus = Status.Expected;
  const program = new Command('metaprove')
    .description('A formal verifier for metastability-containing circuits.')
    .option('-V, --version', 'print the version')
    .on('option:version', () => finish(print(`${version()}\n`) ? Status.Expected : Status.BadInput))
    .addHelpText('after', examplesText(['metaprove check design.v --each-output', 'metaprove check --help']))
    .configureOutput({ writeOut: print, writeErr: tell })
    .exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args.find((arg) => !arg.startsWith('-'));
  for (const [name, summary, load] of COMMANDS) {
    const entry = program.command(name).description(summary);
    if (name !== wanted) continue;
    const { command } = await load();
    entry.argument(...command.operands).addHelpText('after', examplesText(command.examples));
    for (const option of command.options) entry.addOption(option);
    entry.action(async (operands: string[], flags: object) => {
      status = await command.run(operands, flags as never);
    });
  }
  await program.parseAsync(args, { from: 'user' });
  return status;
}

/** All output is written synchronously, so nothing is lost by not waiting for a solver's threads. */
function finish(status: ExitStatus): never {
  clearProgress();
  process.exit(status);
}

const fail = (error: unknown): Promise<never> =>
  reportFailure(error).then(finish, () => finish(Status.Fault));

// Work that never ends, with nothing left to wait for, must not pass for success.
process.exitCode = Status.Fault;
process.on('uncaughtException', fail);
main(process.argv.slice(2)).then(finish, fail);
