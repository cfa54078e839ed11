import { expect, test } from 'vitest';
import { wordOf } from '../../src/model/result.js';
import { M, allWords, partialResolutions } from '../../src/model/trit.js';
import { implementsSpec } from '../../src/oracle/implements.js';
import { realize } from '../../src/synth/realize.js';
import { replayClash } from '../../src/synth/replay.js';
import { forSeeds } from '../support/random.js';
import {
  STYLE,
  isRealizable,
  plantedSpec,
  randomTableSpec,
  settings,
  smallSpec,
  tableSpec,
} from './support.js';

/** Compares with the search over all tables, and returns what was found. */
async function compared(spec, rounds) {
  const found = await realize({ spec, rounds, style: STYLE }, settings);
  expect('circuit' in found).toBe(isRealizable(spec, rounds));
  if ('circuit' in found) expect(implementsSpec(found.circuit, spec, rounds)).toBe(true);
  else {
    const inputs = found.inputs.map((signals) => wordOf(spec.inputs, signals));
    expect(isRealizable(spec, rounds, inputs)).toBe(false);
    // One output's chain of inputs is the shortest, though fewer might conflict over all outputs together.
    const isIrreducible =
      rounds === 1 && (spec.outputs.length === 1 || found.message.startsWith('No circuit'));
    for (const k of isIrreducible ? inputs.keys() : [])
      expect(isRealizable(spec, 1, inputs.toSpliced(k, 1))).toBe(true);
  }
  return found;
}

test('a spec gets a circuit that implements it, or a conflict from which no input can go', async () => {
  const kinds = new Set();
  await forSeeds(150, async (choose) => {
    const found = await compared(smallSpec(choose), 1);
    kinds.add(/No circuit|No output|Every value|in common/.exec(found.message)?.[0]);
  });
  expect(kinds.size).toBe(5);
});

test('three inputs', () => forSeeds(20, (choose) => compared(randomTableSpec(choose, 3, 2), 1)));

test('with masking registers, rounds add just what a search over all reads finds', async () => {
  const seen = { gained: 0, refuted: 0 };
  await forSeeds(50, async (choose) => {
    const [inputs, rounds] = choose.chance(70) ? [1, 2 + choose.below(2)] : [2, 2];
    const found = await compared(plantedSpec(choose, inputs, 3, rounds + choose.below(2)), rounds);
    seen.gained += found.reads > 1;
    seen.refuted += 'message' in found;
  });
  expect(Math.min(seen.gained, seen.refuted)).toBeGreaterThan(0);
});

test('a false conflict does not replay', async () => {
  const copy = tableSpec(1, 1, (x) => [...partialResolutions(x)]);
  await expect(replayClash(copy, [...allWords(1)], settings)).rejects.toThrow('does not replay');
  const resolve = tableSpec(1, 1, (x) => [...partialResolutions(x)].filter(([value]) => value !== M));
  await replayClash(resolve, [...allWords(1)], settings);
});
