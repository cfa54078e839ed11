import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCheck } from '../../src/jobs/check.js';
import { mergeShards } from '../../src/jobs/merge.js';
import { sealed } from '../../src/jobs/shard.js';
import { runShare } from '../../src/jobs/share.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { implementsSpec } from '../../src/oracle/implements.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { scratchFolder } from '../support/outside.js';
import { randomSpec } from '../support/random-spec.js';
import { forSeeds, randomCircuit } from '../support/random.js';

const folder = scratchFolder();

test("merged shards give the oracle's verdict, and no shard proves what it refutes", async () => {
  const seen = new Set();
  await forSeeds(60, async (choose) => {
    const claims = Array.from({ length: 1 + choose.below(3) }, () => {
      const circuit = randomCircuit(choose, { outputs: 1 + choose.below(4), gates: 6 });
      return { kind: 'implements', circuit, spec: randomSpec(choose, circuit, 1), rounds: 1, using: [] };
    });
    const plan = claims.map((claim) => ({
      name: 'check',
      expected: choose.chance(80) ? 'proved' : 'refuted',
      claim: async () => claim,
    }));
    const truths = claims.map(({ circuit, spec }) =>
      implementsSpec(circuit, spec, 1) ? 'proved' : 'refuted',
    );
    const settings = { ...DEFAULT_SETTINGS, eachOutput: choose.chance(50) };
    const count = 1 + choose.below(4);
    const files = [];
    for (let index = 1; index <= count; index++) {
      const checks = [];
      for (const position of plan.keys()) {
        const { result } = await runShare(plan, position, { index, count }, settings, {});
        expect([truths[position], 'unknown']).toContain(result.verdict);
        seen.add(`${result.verdict} ${result.share}`);
        checks.push(result);
      }
      files.push(join(folder, `${index}.json`));
      writeFileSync(
        files.at(-1),
        JSON.stringify(sealed('check', { index, count, fingerprint: '' }, { checks })),
      );
    }
    const { checks } = mergeShards(files, DEFAULT_LIMITS);
    expect(checks.map(({ verdict }) => verdict)).toEqual(truths);
    for (const [position, merged] of checks.entries()) {
      const { result } = await runCheck(plan[position], settings, {});
      expect(merged.outputs).toEqual(result.outputs);
      expect(merged.counterexamples).toHaveLength(result.counterexamples.length);
    }
  });
  expect([...seen].sort()).toEqual(['proved proved', 'refuted refuted', 'unknown none', 'unknown proved']);
});
