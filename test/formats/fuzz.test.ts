import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseAiger } from '../../src/formats/aiger.js';
import { parseBench } from '../../src/formats/bench.js';
import { parseBlif } from '../../src/formats/blif.js';
import { parsePla, parsePlaSpec } from '../../src/formats/pla.js';
import { readNetlist } from '../../src/formats/read.js';
import { decodeText } from '../../src/formats/text.js';
import { withAssumption } from '../../src/language/assume.js';
import { designOf, load } from '../language/support.js';
import { fuzz } from '../support/mutate.js';
import { scratchFolder } from '../support/outside.js';
import {
  AIGER,
  BENCH,
  BLIF,
  LIBERTY,
  MAPPED_JSON,
  MC,
  MC_WITH_PARTS,
  PLA,
  PREDICATE,
  VERILOG,
  YOSYS_JSON,
} from './samples.js';
import { evaluated, readOptions } from './support.js';

const folder = scratchFolder();
const limits = { gates: 20_000, width: 1000, rounds: 100, elaboration: 20 };
const settings = () => [readOptions({ limits }), readOptions({ limits, cells: 'ideal', clocked: true })];

/** Whatever a reader accepts is a circuit in order, which the oracle can run. */
function expectSound(circuit) {
  const { starts, operands, kinds } = circuit.dag;
  const inOrder = (_, node) =>
    operands.subarray(starts[node], starts[node + 1]).every((at) => at >= 0 && at < node);
  expect(kinds.every(inOrder)).toBe(true);
  expect(
    evaluated(
      circuit,
      circuit.inputs.map(() => 1),
    ),
  ).not.toContain(undefined);
}

const fromText = (parse) => (bytes, options) => parse(decodeText(bytes, 'mutant'), 'mutant', options);

const fromFile =
  (name, others = {}) =>
  (bytes, options) => {
    const files = Object.entries({ ...others, [name]: bytes });
    for (const [file, content] of files) writeFileSync(join(folder, file), content);
    return readNetlist(
      files.map(([file]) => join(folder, file)),
      options,
    );
  };

function plaAndSpec(text, file, options) {
  parsePlaSpec(text, file, options);
  return parsePla(text, file, options);
}

test.each([
  ['.bench', 1000, [BENCH], fromText(parseBench)],
  ['BLIF', 1000, [BLIF], fromText(parseBlif)],
  ['AIGER', 1000, AIGER, (bytes, options) => parseAiger(bytes, 'mutant', options)],
  ['PLA', 1000, PLA, fromText(plaAndSpec)],
  ['gzip and UTF-16', 200, [gzipSync(BENCH), Buffer.from(BENCH, 'utf16le')], fromFile('mutant.bench')],
  ['Yosys JSON', 300, [YOSYS_JSON], fromFile('mutant.json')],
  ['Verilog', 15, [VERILOG], fromFile('mutant.v')],
  ['Liberty', 300, [LIBERTY], fromFile('mutant.lib', { 'mapped.json': MAPPED_JSON })],
])('%s gives a circuit or a located error', { timeout: 0 }, async (_, runs, samples, parse) => {
  const accepted = await fuzz(samples, runs, async (bytes) => {
    for (const options of settings()) expectSound(await parse(bytes, options));
  });
  expect(accepted).toBeGreaterThan(0);
});

test('.mc gives claims or a located error', { timeout: 0 }, async () => {
  const accepted = await fuzz([MC, MC_WITH_PARTS], 1000, async (bytes) => {
    const { checks } = await load(decodeText(bytes, 'mutant.mc'), {}, limits);
    for (const check of checks) check.claim();
  });
  expect(accepted).toBeGreaterThan(0);
});

test('--assume gives a spec or a located error', { timeout: 0 }, async () => {
  const spec = await designOf('spec S { input d[2], `e.f`; output o }');
  const accepted = await fuzz([PREDICATE], 500, (bytes) =>
    withAssumption(spec, bytes.toString(), '--assume', readOptions({ limits }).limits),
  );
  expect(accepted).toBeGreaterThan(0);
});
