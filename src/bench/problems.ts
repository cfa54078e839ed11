import { existsSync } from 'node:fs';
import type { Reading } from '../jobs/design.js';
import { planChecks, planModule, type Question } from '../jobs/plan.js';
import type { Claim } from '../model/claim.js';
import { InputError, suggestion } from '../model/errors.js';
import { FAMILIES } from './families.js';

export const DEFAULT_SIZES: readonly number[] = [4, 8, 16];

/** A member of a family, or one check of a user's. */
export interface Problem {
  /** The members of a family share their name, and follow each other by size. */
  readonly name: string;
  readonly size?: number;
  /** The verdict that it has by construction. */
  readonly known?: 'proved' | 'refuted';
  readonly claim: () => Promise<Claim>;
}

export interface ProblemOptions extends Question<readonly string[]>, Reading {
  readonly sizes?: readonly number[];
}

const TWINS = FAMILIES.flatMap((family) =>
  [false, true].map((broken) => ({ family, broken, name: family.name + (broken ? '-broken' : '') })),
);

const FILES_ONLY = ['spec', 'closureOf', 'rounds', 'mask0', 'mask1'] as const;

function membersOf({ family, broken, name }: (typeof TWINS)[number], options: ProblemOptions): Problem[] {
  const { sizes = DEFAULT_SIZES, assume, stable, maxMetastable, limit } = options;
  // An assumption can rule out the very inputs on which a twin fails.
  const isRestricted = [assume, stable, maxMetastable].some((assumption) => assumption !== undefined);
  const known = broken ? (isRestricted ? undefined : 'refuted') : 'proved';
  return [...new Set(sizes.map(family.fit))]
    .sort((a, b) => a - b)
    .map((size) => ({
      name,
      size,
      known,
      async claim() {
        const text = `import "${family.imports}"\n${family.text(size, broken)}\n`;
        const [check] = await planModule(`${name}.mc`, { assume, stable, maxMetastable, limit }, text);
        return check.claim();
      },
    }));
}

/** Operands name families, their broken twins, or files as `check` takes them. None stands for all families. */
export async function problemsOf(operands: readonly string[], options: ProblemOptions): Promise<Problem[]> {
  const names = TWINS.map(({ name }) => name);
  const files = operands.filter((operand) => !names.includes(operand));
  for (const file of files.filter((file) => !/[./\\]/.test(file) && !existsSync(file))) {
    const hint =
      suggestion(file, names) || `; the families are ${FAMILIES.map(({ name }) => name).join(', ')}`;
    throw new InputError(`there is no family or file '${file}'${hint}`);
  }
  const twins = TWINS.filter(
    ({ family, name }) => operands.length === 0 || operands.includes(family.name) || operands.includes(name),
  );
  if (twins.length === 0 && options.sizes) throw new InputError('--sizes applies to families, not to files');
  if (files.length === 0 && FILES_ONLY.some((field) => options[field] !== undefined))
    throw new InputError('a family has its own spec, rounds and masks; name a file to choose them');
  const checks = files.length > 0 ? await planChecks(files, options) : [];
  // Versions of one design have one name.
  const seen = new Map<string, number>();
  return [
    ...twins.flatMap((twin) => membersOf(twin, options)),
    ...checks.map(({ name, claim }) => {
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      return { name: count > 1 ? `${name} #${count}` : name, claim };
    }),
  ];
}
