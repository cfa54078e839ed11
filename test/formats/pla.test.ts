import { expect, test } from 'vitest';
import { parsePla, parsePlaSpec } from '../../src/formats/pla.js';
import { namesOf } from '../../src/model/circuit.js';
import { allWords, M, resolutions } from '../../src/model/trit.js';
import { allows } from '../../src/oracle/evaluate.js';
import { implementsSpec } from '../../src/oracle/implements.js';
import { forSeeds } from '../support/random.js';
import { expectRefusal, outputsAt, readOptions } from './support.js';

const read = (text, options = readOptions()) => parsePla(text, 'f.pla', options);
const specOf = (text) => parsePlaSpec(text, 'f.pla', readOptions());

test('a circuit is the AND-OR of its on-set, or with ideal cells the closure of that', () => {
  const text = '.i 3\n.o 2\n.ilb s a b\n.ob y n\n.p 2\n01- 1-\n1-1 10\n.e\n';
  const [written, ideal] = ['formula', 'ideal'].map((cells) => read(text, readOptions({ cells })));
  expect([namesOf(written.inputs), namesOf(written.outputs)]).toEqual([specOf(text).inputs, ['y', 'n']]);
  expect([outputsAt(written, '010'), outputsAt(written, 'M11')]).toEqual(['10', 'M0']);
  expect(outputsAt(ideal, 'M11')).toBe('10');
  expect([written, ideal].map((circuit) => implementsSpec(circuit, specOf(text), 1))).toEqual([false, true]);
});

test('titles, bars, digits, comments and rows over two lines are read', () => {
  const circuit = read('a title\n.i 2\n.o 11\n1 2|4~3000\n00001# last\n');
  expect(outputsAt(circuit, '1M')).toBe('10000000001');
  expect([circuit.inputs[1].name, circuit.outputs[1].name]).toEqual(['x1', 'z01']);
});

test('without an on-set, the circuit is 1 wherever no row says otherwise', () => {
  const circuit = read('.i 2\n.o 1\n.type dr\n00 0\n01 -\n');
  expect(['00', '01', '1M'].map((x) => outputsAt(circuit, x))).toEqual(['0', '0', '1']);
});

test('a spec binds an output exactly where every resolution is in its on-set, or in its off-set', () =>
  forSeeds(200, (choose) => {
    const type = choose.pick(['f', 'fd', 'fr', 'fdr', 'r', 'dr']);
    const marks = (count, from) => Array.from({ length: count }, () => choose.pick(from)).join('');
    const rows = Array.from({ length: choose.below(5) }, () => [marks(3, '01-'), marks(2, '01-~')]);
    const text = `.i 3\n.o 2\n.type ${type}\n${rows.map((row) => `${row.join(' ')}\n`).join('')}`;
    const listed = (x, output, mark) =>
      rows.some(([cube, sets]) => sets[output] === mark && x.every((bit, i) => cube[i] !== String(1 - bit)));
    const clash = (x) => [0, 1].some((output) => listed(x, output, '0') && listed(x, output, '1'));
    if (/f.*r/.test(type) && [...resolutions([M, M, M])].some(clash))
      return expect(() => specOf(text)).toThrow(/sets 'z\d' to 1 at an input where line \d sets it to 0/);
    const demanded = (x, output) => {
      if (type.includes('d') && listed(x, output, '-')) return undefined;
      if (type.includes('f') && listed(x, output, '1')) return 1;
      if (type.includes('r') && listed(x, output, '0')) return 0;
      return !type.includes('r') ? 0 : !type.includes('f') ? 1 : undefined;
    };
    const allowed = allows(specOf(text));
    for (const x of allWords(3)) {
      const meets = (value, output) =>
        [0, 1].every((b) => value === b || [...resolutions(x)].some((at) => demanded(at, output) !== b));
      const words = [...allWords(2)];
      expect(words.filter((y) => allowed(x, y))).toEqual(words.filter((y) => y.every(meets)));
    }
  }));

test('rows that .p does not count, and text after .e, give warnings', () => {
  const options = readOptions();
  expect(outputsAt(read('.i 1\n.o 1\n.p 0\n1 1\n.e\n0 1\n', options), '0')).toBe('0');
  expect(options.warnings).toEqual([
    expect.stringMatching(/announces 0 rows/),
    expect.stringMatching(/:6: /),
  ]);
});

test('ideal cells with too many pins in all are refused before they are made', () => {
  expect(() => read('.i 5000\n.o 5000\n', readOptions({ cells: 'ideal' }))).toThrow(/--limit gates=N/);
});

test.each([
  ['11 1\n', /expected .i/, 1],
  ['.i 2\n.o 1\n1x 1\n', /'x' cannot stand in a row/, 3],
  ['.i 2\n.o 1\n1 1\n11 1\n', /does not have 2 inputs and 1 output/, 3],
  ['.i 2\n.o 1\n11\n.e\n', /does not have/, 3],
  ['.i 2\n.o 1\n11\n', /cut off/, 3],
  ['.i 2\n.o 1\n.p 2\n11 1\n', /cut off: .p announces 2 rows/, 4],
  ['.i 2\n.o 1\n.ilb a\n', /.ilb has 1 name, but .i says 2/, 3],
  ['.i 2\n.o 1\n.ilb a a\n', /'a' is declared twice/, 3],
  ['.i 2000000000\n', /--limit width=N/, 1],
  ['.mv 3 2 4\n', /multiple-valued/, 1],
  ['.type esop\n', /the type is one of/, 1],
])('refuses %j', (text, message, line) => expectRefusal(() => read(text), message, line));
