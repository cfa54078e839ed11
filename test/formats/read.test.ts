import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { formatOf, readNetlist, readPlaSpec } from '../../src/formats/read.js';
import { namesOf } from '../../src/model/circuit.js';
import { dataFolder, scratchFolder } from '../support/outside.js';
import { outputsAt, readOptions, ternaryTable } from './support.js';

const folder = scratchFolder();
const read = (...paths) => readNetlist(paths, readOptions());

test('the ending names the format, in any case and before .gz', () => {
  const paths = ['a.BENCH', 'a.v.Eblif.GZ', 'a.aig', 'a.lib.gz', 'a.json', 'a.mc', 'a.gz', 'a.v/blif'];
  expect(paths.map(formatOf).join()).toBe('bench,blif,aiger,liberty,yosys-json,,,');
});

test.each([
  ['bench', 'INPUT(é)\nOUTPUT(y)\ny = NOT(é)'],
  ['blif', '.model m\n.inputs é\n.outputs y\n.names é y\n0 1\n.end'],
  ['aag', 'aag 1 1 0 1 0\n2\n3\ni0 é\no0 y'],
  ['pla', '.i 1\n.o 1\n.ilb é\n.ob y\n0 1'],
])('a .%s file reads alike however it was saved', async (ending, text) => {
  const path = join(folder, `as saved é.${ending.toUpperCase()}`);
  const windows = `\ufeff${text.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}\r\n\r\n`;
  for (const content of [
    text,
    Buffer.from(text, 'latin1'),
    Buffer.from(windows, 'utf16le'),
    gzipSync(windows),
  ]) {
    writeFileSync(path, content);
    const circuit = await read(path);
    expect([namesOf(circuit.inputs), ternaryTable(circuit)]).toEqual([['é'], ['1', '0', '2']]);
  }
});

test('files that form no design are refused', async () => {
  await expect(read('a.txt')).rejects.toThrow(/a.txt: the file's ending names no netlist format/);
  await expect(read('a.lib')).rejects.toThrow(/a Liberty library is no design/);
  for (const paths of [
    ['a.blif', 'b.blif'],
    ['a.v', 'b.json'],
    ['a.lib', 'b.bench'],
  ])
    await expect(read(...paths)).rejects.toThrow(/cannot form one design/);
});

describe.skipIf(!dataFolder)('public netlists', () => {
  const REFUSED = {
    'corpus/malformed/s208.1.bench': /web page/,
    'corpus/blif-extra/carry_chain.blif': /:15: model 'CARRY0' is not defined/,
    'corpus/blif-extra/gatesi.blif': /:6: cell 'ORNOT' is unknown/,
    'corpus/blif-extra/test.eblif': /:12: model 'dff' is a black box/,
    'cases/stray-line.blif': /:4: stray text/,
  };
  const inData = (name) => read(join(dataFolder, name));
  const files = () =>
    ['corpus', 'cases'].flatMap((part) =>
      readdirSync(join(dataFolder, part), { recursive: true }).map((name) => `${part}/${name}`),
    );

  test('each reads, or gives its true cause', async () => {
    const names = files().filter((name) => ['bench', 'blif', 'aiger', 'pla'].includes(formatOf(name)));
    expect(names.length).toBeGreaterThan(100);
    for (const name of names) {
      if (name in REFUSED) await expect(inData(name)).rejects.toThrow(REFUSED[name]);
      else if (formatOf(name) !== 'pla') await inData(name);
      else {
        const spec = readPlaSpec(join(dataFolder, name), readOptions());
        expect(spec.outputs).toEqual(namesOf((await inData(name)).outputs));
      }
    }
  });

  test('the ASCII and binary forms of an AIGER file agree', async () => {
    for (const name of files().filter((name) => /aiger-yosys.*\.aag$/.test(name))) {
      const [ascii, binary] = [await inData(name), await inData(name.replace(/aag$/, 'aig'))];
      expect(ternaryTable(binary, 3), name).toEqual(ternaryTable(ascii, 3));
    }
  });

  test('the small cases', async () => {
    expect(ternaryTable(await inData('cases/off-set.blif')).join('')).toBe('012111212');
    const latch = await inData('cases/default-reset.aag');
    expect([outputsAt(latch, '1', 1), outputsAt(latch, '1', 2)]).toEqual(['0', '1']);
  });
});
