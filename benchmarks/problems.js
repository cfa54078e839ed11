// The generated problem files, by name. `node benchmarks/problems.js DIR [NAME...]` writes them to a folder.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { adder, chain, mesh, rotator, sorter, yosysHarness } from './circuits.js';

const CIRCUITS = { sort: sorter, adder, rotator, mesh: (gates) => mesh(gates), chain };

const FIXED = {
  'comparator.mc': () => 'function Less<N> {\n  input a[N], b[N]\n  output o\n  o = a < b\n}\n',
  'network.mc': () =>
    'import "std/network"\ncheck Network<10, 16> implements Ascending<10, 16>\n' +
    '  using PrefixSort<16> implements Sorted<16>\n',
  'huge-header.aig': () => 'aig 2000000001 1 0 1 2000000000\n2\n',
  'huge-wire.mc': () =>
    'circuit C {\n  input a\n  output o\n  wire w[10 ** 12]\n  o = a\n}\ncheck C implements closure(C)\n',
  'endless.mc': () =>
    'circuit C<N> {\n  input a\n  output o\n  o = C<N + 1>(a)\n}\ncheck C<0> implements closure(C<0>)\n',
  'brackets.mc': () =>
    `circuit C {\n  input a\n  output o\n  o = ${'('.repeat(200_000)}a${')'.repeat(200_000)}\n}\n` +
    'check C implements closure(C)\n',
};

const fanoutChecks = (copies) => `import "std/masking"
check FewMetastableCopies<${copies}> is realizable in ${copies} rounds with masking
check FewMetastableCopies<${copies}> is realizable in ${copies - 1} rounds with masking expect refuted
`;

/** The name says it all: `sort64.bench`, `adder256-broken-scrambled.bench`, or `sort32.v` for a Yosys harness. */
function textOf(name) {
  if (Object.hasOwn(FIXED, name)) return FIXED[name]();
  const [, kind, size, broken, scrambled, ending] =
    /^([a-z]+)(\d+)(-broken)?(-scrambled)?\.(bench|v|mc)$/.exec(name) ?? [];
  if (kind === 'fanout' && ending === 'mc') return fanoutChecks(Number(size));
  if (kind === 'sort' && ending === 'v') return yosysHarness(Number(size), !!broken);
  if (!Object.hasOwn(CIRCUITS, kind) || ending !== 'bench') throw new Error(`there is no problem '${name}'`);
  const netlist = CIRCUITS[kind](Number(size), !!broken);
  return scrambled ? netlist.scrambledBench(Number(size)) : netlist.bench();
}

/** Returns the path of the file. */
export function writeProblem(folder, name) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), textOf(name));
  return join(folder, name);
}

const USUAL = [
  ...[32, 64, 1024].map((bits) => `sort${bits}.bench`),
  'sort32.v',
  ...['sort256', 'adder256', 'rotator128'].flatMap((name) => [
    `${name}-scrambled.bench`,
    `${name}-broken-scrambled.bench`,
  ]),
  'mesh200000.bench',
  'mesh2000000.bench',
  'chain1000000.bench',
  ...Object.keys(FIXED),
];

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, ...names] = process.argv.slice(2);
  if (!folder) {
    console.error('usage: node benchmarks/problems.js DIR [NAME...]');
    process.exit(2);
  }
  for (const name of names.length > 0 ? names : USUAL) console.log(writeProblem(folder, name));
}
