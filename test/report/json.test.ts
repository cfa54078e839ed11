import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonPieces } from '../../src/report/json.js';

test('the pieces join to what JSON.stringify writes', () =>
  fc.assert(
    fc.property(fc.object({ maxDepth: 4, stringUnit: 'binary' }), (value) => {
      expect([...jsonPieces(value)].join('')).toBe(`${JSON.stringify(value, undefined, 2)}\n`);
    }),
    { seed: 1, numRuns: 300 },
  ));
