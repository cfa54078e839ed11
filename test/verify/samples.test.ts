import { expect, test } from 'vitest';
import { implementsSpec } from '../../src/oracle/implements.js';
import { sampleRanks } from '../../src/verify/engines/samples.js';
import { Run } from '../../src/verify/run.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { claimOf } from './compose/support.js';

/** The verdict of this engine by itself, and the task. */
async function bySamples(text) {
  const { circuit: machine, spec, rounds } = await claimOf(text);
  const run = new Run({ machine, spec, rounds }, DEFAULT_SETTINGS);
  for (const steps = sampleRanks(run); !run.board.finished && !steps.next().done;);
  const isRefuted = [...run.board.decisions.values()].some(({ verdict }) => verdict === 'refuted');
  return { verdict: isRefuted ? 'refuted' : run.board.finished ? 'proved' : 'unknown', ...run.task };
}

const checkOf = (body, demand, type = 'simple', rounds = 1) => `
  circuit C { input t[3], s${type === 'simple' ? '' : `: ${type}`}; output o[2]; ${body} }
  spec S { input t[3], s; output o[2]; assume precision(t, thermometer) <= 1; ensure ${demand} }
  check C implements S in ${rounds} rounds`;

const FAULTS = ['000', '00M', '001', '0M1', '011', 'M11', '111'].flatMap((t) =>
  ['0', '1', 'M'].map((s) => [t, s]),
);

test.each(FAULTS)('a fault at t=%s and s=%s alone is found', async (t, s) => {
  expect((await bySamples(checkOf('o = 0', `o == 1 || t != "${t}" || s != ${s}`))).verdict).toBe('refuted');
});

test.each([
  ['all ranks are a proof', checkOf('o = ToGray<2>(t)', 'precision(o, gray) <= 1'), 'proved', true],
  ['but not of what a write can break', checkOf('o = {t[0], t[0]}', 'o[0] == o[1]'), 'unknown', false],
  ['nor of what a late mask can', checkOf('o = {s, s}', 's == M => o == 3', 'mask0', 2), 'unknown', false],
])('%s', async (_, text, expected, holds) => {
  const { verdict, machine, spec, rounds } = await bySamples(text);
  expect([verdict, implementsSpec(machine, spec, rounds)]).toEqual([expected, holds]);
});

test('samples find one plain multiplexer in a wide network', async () => {
  expect((await bySamples('check LeakyNetwork<7, 16> implements Ascending<7, 16>')).verdict).toBe('refuted');
});
