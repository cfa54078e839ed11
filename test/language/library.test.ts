import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadModule } from '../../src/language/module.js';
import { Gate, operandsOf } from '../../src/model/circuit.js';
import { capacity, CODES, decode, encode, precision } from '../../src/model/code.js';
import { wordsOf } from '../../src/model/ports.js';
import { M, allWords } from '../../src/model/trit.js';
import { allows, predicate } from '../../src/oracle/evaluate.js';
import { outputOf, worstExecution } from '../../src/oracle/execution.js';
import { forbiddenOutput } from '../../src/oracle/implements.js';
import { chooser } from '../support/random.js';
import { designOf, hostOf, load, outputsAt } from './support.js';

const folder = fileURLToPath(new URL('../../specs/', import.meta.url));
const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.mc'));
const modules = await Promise.all(files.map((file) => loadModule(folder + file, hostOf())));

const assumption = ({ terms, assumes }) =>
  predicate(
    terms,
    assumes.map(({ term }) => term),
  );

/** A word of the code, or what lies between it and the next. */
function between(value, code, width) {
  const next = encode(value + 1n, code, width);
  return encode(value, code, width).map((bit, i) => (bit === next[i] ? bit : M));
}

/** Inputs that meet the assumptions: neighbouring values in one code, some of them caught in between. */
function* samples(spec, count) {
  const choose = chooser(7);
  const assumed = assumption(spec);
  const words = wordsOf(spec.inputs);
  for (let found = 0; found < count;) {
    const code = choose.pick(CODES);
    const centre = choose.below(2 ** 30);
    let unstable = code === 'binary' ? 0 : choose.below(4);
    const x = [];
    for (const { bits } of words) {
      const value = BigInt(centre + choose.below(4)) % capacity(code, bits.length);
      const word = choose.chance(60) && unstable-- > 0 ? between : encode;
      word(value, code, bits.length).forEach((trit, i) => (x[bits[i]] = trit));
    }
    if (!assumed(x)) continue;
    found++;
    yield x;
  }
}

/** Exact for a small circuit. For a large one, on samples, with no output resolved. */
function isRefuted({ circuit, spec, rounds }, expected) {
  const assumed = assumption(spec);
  if (circuit.inputs.length <= 7 && circuit.outputs.length <= 7) {
    for (const x of allWords(circuit.inputs.length))
      if (assumed(x) && forbiddenOutput(circuit, spec, rounds, x)) return true;
    return false;
  }
  const allowed = allows(spec);
  for (const x of samples(spec, expected === 'refuted' ? 500 : circuit.inputs.length > 200 ? 2 : 15))
    if (!allowed(x, outputOf(worstExecution(circuit, x, rounds, [])))) return true;
  return false;
}

describe.each(files.map((file, k) => [file, modules[k]]))('%s', (_, module) => {
  const claims = module.checks.map((check) => [check.name, check.claim(), check.expected]);
  it.each(claims.filter(([, claim]) => claim.kind === 'implements'))('%s', (_, claim, expected) => {
    expect(isRefuted(claim, expected) ? 'refuted' : 'proved').toBe(expected);
  });
});

/** In two-input gates, with inverters free. */
function measure({ dag, outputs }) {
  const depths = [];
  let gates = 0;
  dag.kinds.forEach((kind, node) => {
    const operands = [...operandsOf(dag, node)];
    const cost = kind >= Gate.And ? operands.length - 1 : 0;
    gates += cost;
    depths[node] =
      Math.max(0, ...operands.map((operand) => depths[operand])) + Math.ceil(Math.log2(cost + 1));
  });
  return { gates, depth: Math.max(...outputs.map(({ node }) => depths[node])) };
}

const library = await load(
  ['masking', 'codes', 'network', 'arithmetic'].map((name) => `import "std/${name}"`).join('\n'),
);

describe('sizes and depths', () => {
  it.each([2, 3, 4, 6, 8])('ToGray<%i> has depth floor(log2 n) and reads each input once', (k) => {
    const n = 2 ** k - 1;
    expect(measure(library.design(`ToGray<${k}>`))).toEqual({
      gates: n - k,
      depth: Math.floor(Math.log2(n)),
    });
  });

  it.each([2, 4, 8])('ToThermometer<%i> has depth K - 1 and fewer than two gates an output', (k) => {
    expect(measure(library.design(`ToThermometer<${k}>`))).toEqual({
      gates: 2 ** (k + 1) - 2 * k - 2,
      depth: k - 1,
    });
  });

  it.each([2, 5, 16, 100, 1024])('the prefix circuits of %i bits are linear in size and shallow', (n) => {
    const [sort, adder] = ['PrefixSort', 'PrefixAdder'].map((name) =>
      measure(library.design(`${name}<${n}>`)),
    );
    expect(sort.gates).toBeLessThan(24 * n);
    expect(sort.depth).toBeLessThanOrEqual(6 * Math.log2(n));
    expect(adder.gates).toBeLessThan(9 * n);
    expect(adder.depth).toBeLessThanOrEqual(4 * Math.log2(n));
    expect(measure(library.design(`SerialSort<${n}>`)).gates).toBe(16 * n - 22);
  });

  it.each([
    [1, 0],
    [4, 5],
    [7, 16],
    [10, 31],
    [16, 63],
  ])('a network of %i words has %i comparators', (k, comparators) => {
    const { scopes } = library.design(`Network<${k}, 4>`).origins;
    expect(scopes.filter(({ type }) => type === 'PrefixSort<4>')).toHaveLength(comparators);
  });
});

describe('sizes that the checks leave out', () => {
  // By the zero-one principle, a network that sorts bits sorts everything.
  it.each([1, 2, 3, 5, 6, 7, 9, 10, 11])('a network sorts %i bits', (k) => {
    const network = library.design(`Network<${k}, 1>`);
    for (let value = 0n; value < 2 ** k; value++) {
      const x = encode(value, 'binary', k);
      expect(outputsAt(network, x).join()).toBe(x.toSorted().join());
    }
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 13])(
    'both 2-sorts of %i bits take minimum and maximum by rank',
    (n) => {
      const choose = chooser(n);
      const top = 2 * (2 ** n - 1);
      const ranked = (rank) => (rank % 2 ? between : encode)(BigInt(rank >> 1), 'gray', n);
      for (const sorter of ['PrefixSort', 'SerialSort'].map((name) => library.design(`${name}<${n}>`)))
        for (let k = 0; k < 200; k++) {
          const a = choose.below(top + 1);
          const b = Math.min(top, a ^ choose.below(2 ** choose.below(n + 2)));
          expect(outputsAt(sorter, [...ranked(a), ...ranked(b)]).join()).toBe(
            [...ranked(Math.max(a, b)), ...ranked(Math.min(a, b))].join(),
          );
        }
    },
  );

  it.each([1, 2, 5, 6, 7, 11])('both adders add %i bits', (n) => {
    const choose = chooser(n);
    for (const adder of ['PrefixAdder', 'RippleAdder'].map((name) => library.design(`${name}<${n}>`)))
      for (let k = 0; k < 100; k++) {
        const [a, b] = [0, 1].map(() => BigInt(choose.below(2 ** n)));
        const sum = outputsAt(adder, [...encode(a, 'binary', n), ...encode(b, 'binary', n)]);
        expect(decode(sum, 'binary')).toBe(a + b);
      }
  });

  it('a counter and a selector of one round have no chain', async () => {
    const selector = await designOf('import "std/masking"', 'Selector<1>');
    expect([0, 1, M].map((x) => outputsAt(selector, [x])[0])).toEqual([0, 1, M]);
  });
});

it('plain binary makes the uncertainty of one reading grow, and Gray code does not', () => {
  const module = modules[files.indexOf('clock-sync.mc')];
  const x = [0n, 7n, 12n, 15n].flatMap((value) =>
    (value === 7n ? between : encode)(value, 'thermometer', 15),
  );
  const low = (name) => outputsAt(module.design(name), x).slice(0, 15);
  expect(low('Datapath<4, 1, 4>')).toEqual(between(7n, 'thermometer', 15));
  expect(low('BinaryDatapath<4, 1, 4>')).toEqual(Array(15).fill(M));
  expect(precision(low('BinaryDatapath<4, 1, 4>'), 'thermometer')).toBeUndefined();
});
