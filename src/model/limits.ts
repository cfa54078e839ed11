import { InputError, type Location } from './errors.js';

/** Bounds on input, each checked before the memory for it is taken. */
export interface Limits {
  /** Bytes of one file on disk. */
  readonly fileSize: number;
  /** Bytes of one gzipped file once unpacked. */
  readonly unpackedSize: number;
  /** Brackets, blocks and operators within one another. */
  readonly nesting: number;
  /** Definitions or models that instantiate one another. */
  readonly recursion: number;
  /** Bits of one port, wire, word or number. */
  readonly width: number;
  /** Gates of one flattened circuit, and steps of one `.mc` loop nest. */
  readonly gates: number;
  readonly rounds: number;
  /** Seconds that Yosys may take to elaborate Verilog, in which loops and macros can expand without end. */
  readonly elaboration: number;
  /** Gates that synthesis may build. The effort that it spends before it refuses grows with this. */
  readonly synthesis: number;
}

export const DEFAULT_LIMITS: Limits = {
  fileSize: 500_000_000,
  unpackedSize: 500_000_000,
  nesting: 250,
  recursion: 2000,
  width: 2_000_000,
  gates: 20_000_000,
  rounds: 100_000,
  elaboration: 300,
  synthesis: 100_000,
};

/** Refuses `amount` if it passes a limit. `what` completes the sentence "... is over the limit". */
export function enforce(
  limits: Limits,
  limit: keyof Limits,
  amount: number | bigint,
  what: string,
  location?: Location,
): void {
  if (amount > limits[limit])
    throw new InputError(
      `${what} is over the limit of ${limits[limit]}; raise it with --limit ${limit}=N`,
      location,
    );
}
