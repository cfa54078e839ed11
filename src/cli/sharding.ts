import type { Observer } from '../jobs/design.js';
import type { Planned } from '../jobs/plan.js';
import { fingerprintOf, sealed, type Shard } from '../jobs/shard.js';
import type { SharedResult } from '../jobs/share.js';
import { version } from '../jobs/version.js';
import { plural } from '../model/errors.js';
import type { CheckResult } from '../model/result.js';

/** The flags on which it depends what a check's verdict means. The others only say how to reach it. */
const MEANING = [
  ...['rounds', 'mask0', 'mask1', 'assume', 'stable', 'maxMetastable'],
  ...['cells', 'eachOutput', 'crossCheck', 'precision'],
];

/** What `check` does beyond the usual when it runs as one shard. */
export class Sharding {
  private readonly read: string[] = [];

  constructor(
    private readonly shard: Shard,
    private readonly flags: object,
  ) {}

  /** Contents count, and paths do not: machines may mount the same files in different places. */
  readonly observe: Observer = (_, content) => void this.read.push(fingerprintOf(content));

  /** A shard has finished unless its time ran out or it was interrupted. Running it again would then do more. */
  json(plan: readonly Planned[], checks: readonly CheckResult[], finished: boolean): object {
    const meaning = MEANING.map((flag) => Reflect.get(this.flags, flag) as unknown);
    const fingerprint = fingerprintOf([version(), this.read, meaning, plan.map(({ name }) => name)]);
    return sealed('check', { ...this.shard, fingerprint }, { finished, checks });
  }

  isOwn = (result: CheckResult): boolean => (result as SharedResult).share !== 'none';

  /** The results as if the shard's part of each check were all of it, for the exit status. */
  shares(results: readonly CheckResult[]): CheckResult[] {
    return results
      .filter(this.isOwn)
      .map((result) => ({ ...result, verdict: (result as SharedResult).share }) as CheckResult);
  }

  summary(results: readonly CheckResult[]): string {
    const { index, count } = this.shard;
    const part = `${results.filter(this.isOwn).length} of ${plural(results.length, 'check')}`;
    return `shard ${index}/${count} took part in ${part}; for the verdict, merge the --json of all shards\n`;
  }
}
