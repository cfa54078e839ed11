import { expect, test } from 'vitest';
import { NameTable } from '../../src/formats/name-table.js';

test('names are numbered in order, and kept apart among so many that some hashes are equal', () => {
  const table = new NameTable();
  const names = Array.from({ length: 300_000 }, (_, k) => `n${k}`);
  expect(names.every((name, k) => table.number(name) === k)).toBe(true);
  expect(names.every((name, k) => table.find(name) === k)).toBe(true);
  expect(table.number('(n12, n123)', 1, 4)).toBe(12);
  expect(table.find('n')).toBeUndefined();
});
