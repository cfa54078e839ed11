import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, check, closure, primes, synth } from '../../src/index.ts';
import { root } from '../support/cli.ts';

const mux = { text: 'circuit Mux {\n input a, b, s\n output o\n o = !s & a | s & b\n}', name: 'Mux' };

test('the closure at an input, and its primes', async () => {
  expect((await closure(mux, { input: { s: 'M' }, default: '1' })).outputs).toEqual({ o: '1' });
  const found = [];
  for await (const { inputs } of primes(mux)) found.push(inputs);
  expect(found).toHaveLength(3);
  expect(found).toContainEqual({ a: '1', b: '1' });
});

test('a synthesised circuit is a design like any other', async () => {
  const { circuit, gates } = await synth(mux);
  expect(gates).toBe(4);
  expect(await check(circuit, { closureOf: mux })).toMatchObject([{ verdict: 'proved' }]);
});

test('a search that is cut short gives the best circuit so far, and does not call it minimal', async () => {
  const sorter = `${join(root, 'specs/gray.mc')}:Sort<3>`;
  const controller = new AbortController();
  const progress = (text) => text.startsWith('at least') && controller.abort();
  const result = await synth(sorter, { minimal: true, signal: controller.signal, progress });
  expect(result).toMatchObject({ verdict: 'realizable', minimal: false, reason: 'interrupted' });
  expect(result.lowerBound).toBeLessThan(result.gates);
  expect(await check(result.circuit, { closureOf: sorter })).toMatchObject([{ verdict: 'proved' }]);
});

test('a misspelt option is refused', async () => {
  await expect(synth(mux, { minimum: true })).rejects.toThrow(InputError);
});
