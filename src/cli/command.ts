import type { Option } from 'commander';

/** The exit statuses. */
export const Status = { Expected: 0, Refuted: 1, BadInput: 2, Undecided: 3, Fault: 4 } as const;
export type ExitStatus = (typeof Status)[keyof typeof Status];

/** What each file of `commands/` exports as `command`. */
export interface Subcommand<Flags = never> {
  /** `<design...>` or `[files...]`, and what it means. */
  readonly operands: readonly [syntax: string, meaning: string];
  readonly options: readonly Option[];
  /** Command lines for `--help`. */
  readonly examples: readonly string[];
  /** Bad input is an InputError. Any other error is a fault of ours. */
  run(operands: string[], flags: Flags): Promise<ExitStatus>;
}
