import { readText } from '../formats/text.js';
import { InputError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import type { CheckResult, VerdictName } from '../model/result.js';
import { completeSet, fingerprintOf, type Envelope } from './shard.js';
import type { SharedResult } from './share.js';

/** What all shards of a run amount to: its checks, or the lists of another job, joined. */
export type Merged =
  { readonly checks: readonly CheckResult[] } | { readonly job: string; readonly [list: string]: unknown };

type Content = Envelope & Readonly<Record<string, unknown>>;

function readShard(file: string, limits: Limits): Content {
  const refusal = (reason: string): InputError => new InputError(reason, { file });
  const text = readText(file, limits);
  if (text.trim() === '') throw refusal('the file is empty: its shard did not finish');
  let content: Partial<Content> | null;
  try {
    content = JSON.parse(text) as typeof content;
  } catch {
    throw refusal('the file is cut off, or is not JSON: a shard must finish, and be run with --json');
  }
  const { index = 0, count = 0, fingerprint } = content?.shard ?? {};
  const isShard = [index, count].every(Number.isInteger) && index >= 1 && index <= count;
  if (content?.schema !== 1 || typeof content.job !== 'string' || !isShard || typeof fingerprint !== 'string')
    throw refusal('this is not the result of a shard, as --shard K/N --json prints it');
  const { digest, ...sealed } = content;
  if ((content.job === 'check' || digest !== undefined) && digest !== fingerprintOf(sealed))
    throw refusal('the file has been changed since its shard wrote it');
  return content as Content;
}

const union = <T>(lists: readonly (readonly T[] | undefined)[]): T[] => [
  ...new Set(lists.flatMap((list) => list ?? [])),
];

/** One check, from what each shard has on it. It is proved only if every share of it is. */
function joined(all: readonly SharedResult[]): CheckResult {
  const parts = all.filter(({ share }) => share !== 'none');
  const { share, ...deciding } =
    (['refuted', 'unknown', 'proved'] as const)
      .map((verdict) => parts.find((part) => part.share === verdict))
      .find((part) => part !== undefined) ?? all[0];
  if (parts.length <= 1) return deciding;

  const outputs = new Map<string, VerdictName>();
  for (const part of parts)
    for (const [name, verdict] of Object.entries(part.outputs ?? {}))
      if ((outputs.get(name) ?? 'unknown') === 'unknown') outputs.set(name, verdict);
  const found = new Map(
    parts.flatMap((part) => part.counterexamples.map((one) => [one.output, one] as const)),
  );
  const engines = (share === 'refuted' && outputs.size === 0 ? [deciding] : parts).map(
    ({ engine }) => engine,
  );
  const notes = union(parts.map((part) => part.notes));
  const routes = parts.map(({ crossCheck }) => crossCheck);
  const result = {
    ...deciding,
    verdict: share,
    engine: union(engines.map((engine) => engine.split('+').filter(Boolean))).join('+'),
    seconds: Math.round(1e4 * parts.reduce((sum, { seconds }) => sum + seconds, 0)) / 1e4,
    ...(outputs.size > 0 && {
      outputs: Object.fromEntries(outputs),
      counterexamples: [...outputs.keys()].flatMap((name) => found.get(name) ?? []),
    }),
    ...(notes.length > 0 && { notes }),
    crossCheck: routes.includes(undefined) ? undefined : union([routes]).join('; '),
  };
  return { ...result, ...(share === 'proved' && { reason: undefined }) } as CheckResult;
}

/** Joins the JSON of all shards of one run, and refuses any other set of files. */
export function mergeShards(files: readonly string[], limits: Limits): Merged {
  const shards = completeSet(files.map((file) => ({ file, content: readShard(file, limits) })));
  const [{ job }] = shards;
  if (job === 'check') {
    const lists = shards.map(({ checks }) => checks as SharedResult[]);
    return { checks: lists[0].map((_, position) => joined(lists.map((checks) => checks[position]))) };
  }
  const lists = Object.keys(shards[0]).filter((field) => Array.isArray(shards[0][field]));
  return {
    job,
    ...Object.fromEntries(lists.map((field) => [field, shards.flatMap((shard) => shard[field])])),
  };
}
