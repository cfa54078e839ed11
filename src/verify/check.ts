import type { Claim } from '../model/claim.js';
import type { Code } from '../model/code.js';
import type { Obligation, WordPrecision } from '../model/result.js';
import { checkFlat, type Finding } from './implements.js';
import type { Settings } from './settings.js';

export type ImplementsClaim = Claim & { readonly kind: 'implements' };

export interface CheckOptions {
  /** Confirm a proof by a second route. */
  readonly crossCheck?: boolean;
  /** Output words whose worst precision is wanted. */
  readonly precision?: readonly { readonly word: string; readonly code: Code }[];
}

export type Checked = Finding & {
  readonly obligations?: readonly Obligation[];
  readonly precision?: readonly WordPrecision[];
  readonly crossCheck?: string;
  readonly notes?: readonly string[];
};

/** Proves or refutes that a circuit implements a spec. */
export async function checkImplements(
  { circuit, spec, rounds }: ImplementsClaim,
  settings: Settings,
  options: CheckOptions = {},
): Promise<Checked> {
  void options;
  return checkFlat({ machine: circuit, spec, rounds }, settings);
}
