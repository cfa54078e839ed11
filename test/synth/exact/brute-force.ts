// Small problems as tables, and their cheapest circuits by trying all. Nothing here is shared with the search.
import { TermBuilder } from '../../../src/model/term-builder.js';
import { M, TRITS, allWords, and, not, or, partialResolutions, xor } from '../../../src/model/trit.js';

const nand = (a, b) => not(and(a, b));
const signed = (gate) => [gate, (a, b) => gate(not(a), b), (a, b) => gate(a, not(b))];
const ANDS = [...signed(and), (a, b) => and(not(a), not(b))];

/** An inverter that counts is a gate which ignores its second operand. */
const GATES = { aig: ANDS, xaig: [...ANDS, xor], nand: [nand], demorgan: [and, or, not] };
const invertsFreely = (basis) => basis.endsWith('aig');

/** The outputs of a random circuit, in which each gate is likely to be read. */
function randomFunction(choose, basis, inputs, outputs, size) {
  const unread = Array.from({ length: inputs }, (_, i) => i);
  const take = (signals) =>
    unread.length > 0 && choose.chance(60)
      ? unread.splice(choose.below(unread.length), 1)[0]
      : choose.below(signals);
  const gates = Array.from({ length: size }, (_, i) => {
    const gate = [choose.pick(GATES[basis]), take(inputs + i), take(inputs + i)];
    unread.push(inputs + i);
    return gate;
  });
  const roots = Array.from({ length: outputs }, () => unread.pop() ?? choose.below(inputs + size));
  const inverted = roots.map(() => invertsFreely(basis) && choose.chance(50));
  return (x) => {
    const values = [...x];
    for (const [gate, a, b] of gates) values.push(gate(values[a], values[b]));
    return roots.map((root, i) => (inverted[i] ? not(values[root]) : values[root]));
  };
}

/** Exchanges two positions of a word, or none, and inverts some. Done twice, it changes nothing. */
function randomMirror(choose, width) {
  const [a, b] = [choose.below(width), choose.below(width)];
  const inverted = Array.from({ length: width }, () => choose.chance(25));
  inverted[a] = inverted[b];
  return (word) =>
    word
      .with(a, word[b])
      .with(b, word[a])
      .map((value, i) => (inverted[i] ? not(value) : value));
}

/**
 * A spec that some circuit of `size` gates meets: the outputs allowed at each of at most 31 assumed inputs.
 * Many are relations, and many have a symmetry.
 */
function randomTable(choose, basis, size) {
  const [inputs, outputs] = [choose.pick([2, 3, 3, 3, 4]), choose.pick([1, 1, 2, 2, 3])];
  const boolean = choose.chance(25);
  const f = randomFunction(choose, basis, inputs, outputs, size);
  const [assumed, loose] = [choose.pick([100, 100, 80, 50]), choose.pick([0, 0, 10, 30])];
  const [ofX, ofY] = choose.chance(35) ? [inputs, outputs].map((width) => randomMirror(choose, width)) : [];
  const rows = new Map();
  for (const x of allWords(inputs)) {
    const unstable = x.filter((value) => value === M).length;
    const likely = inputs < 4 || unstable === 0 || (unstable === 1 && choose.chance(40));
    if (!likely || (boolean && unstable > 0) || !choose.chance(assumed) || rows.size >= 30) continue;
    const patterns = [f(x), ...(choose.chance(loose) ? [choose.pick([...allWords(outputs)])] : [])];
    if (ofX) patterns.push(ofY(f(ofX(x))));
    const allowed = patterns.flatMap((pattern) => [...partialResolutions(pattern)]);
    rows.set(x.join(''), { x, allowed });
    if (ofX) rows.set(ofX(x).join(''), { x: ofX(x), allowed: allowed.map(ofY) });
  }
  return { inputs, outputs, boolean, rows: [...rows.values()] };
}

export function specOf({ inputs, outputs, rows }) {
  const builder = new TermBuilder();
  const is = (word, first) =>
    builder.and(word.map((value, i) => builder.is(builder.variable(first + i), value)));
  const clause = (term) => ({ term, text: '' });
  return {
    kind: 'spec',
    name: 'Table',
    inputs: Array.from({ length: inputs }, (_, i) => `x${i}`),
    outputs: Array.from({ length: outputs }, (_, i) => `y${i}`),
    assumes: [clause(builder.or(rows.map(({ x }) => is(x, 0))))],
    ensures: rows.map(({ x, allowed }) =>
      clause(builder.or([builder.not(is(x, 0)), ...allowed.map((y) => is(y, inputs))])),
    ),
    terms: builder.terms,
  };
}

/** A signal is the rows in which it is 0, those in which it is 1, those in which it is M, and its depth. */
const signalOf = (values) => [
  ...TRITS.map((trit) => values.reduce((mask, value, row) => mask | (Number(value === trit) << row), 0)),
  0,
];
const DEPTH = 3;
const inverse = ([zero, one, unstable, depth]) => [one, zero, unstable, depth];

/** A gate on signals. */
function lifted(gate) {
  const table = TRITS.map((a) => TRITS.map((b) => gate(a, b)));
  return (a, b) => {
    const result = [0, 0, 0, 1 + Math.max(a[DEPTH], b[DEPTH])];
    for (let i = 0; i < 3; i++) for (let k = 0; k < 3; k++) result[table[i][k]] |= a[i] & b[k];
    return result;
  };
}

/** For each number of leading outputs, a test of whether signals for those can be part of a solution. */
function testsOf({ outputs, rows }) {
  const safe = rows.map(({ allowed }) => {
    const texts = new Set(allowed.map(String));
    return [...allWords(outputs)].filter((y) =>
      [...partialResolutions(y)].every((z) => texts.has(String(z))),
    );
  });
  return Array.from({ length: outputs }, (_, last) => {
    const forbidden = [...allWords(last + 1)].map((y) => ({
      y,
      at: signalOf(safe.map((list) => Number(list.some((z) => y.every((value, i) => value === z[i])))))[0],
    }));
    return (signals) =>
      forbidden.every(({ y, at }) => {
        for (let i = 0; i <= last; i++) at &= signals[i][y[i]];
        return at === 0;
      });
  });
}

/** The fewest gates of a circuit for the table, or Infinity if that is more than `most`. */
export function fewestGates(table, basis, maxDepth, most) {
  const { inputs, outputs, rows } = table;
  const [gates, tests] = [GATES[basis].map(lifted), testsOf(table)];
  const constants = [0, 1].map((bit) => signalOf(rows.map(() => bit)));
  const signals = Array.from({ length: inputs }, (_, i) => signalOf(rows.map(({ x }) => x[i])));
  const taken = [];
  const completes = (output, offered) =>
    output === outputs ||
    offered.some((signal) => {
      taken[output] = signal;
      return tests[output](taken) && completes(output + 1, offered);
    });
  const over = (a) => {
    const results = [];
    for (const b of signals) for (const gate of gates) results.push(gate(a, b));
    return results;
  };
  // Each circuit is met once: a gate that has been passed over is not taken later.
  const search = (candidates, left) => {
    if (left === 0)
      return completes(0, [...constants, ...signals, ...(invertsFreely(basis) ? signals.map(inverse) : [])]);
    return candidates.some((signal, i) => {
      const isKnown = signals.some(
        (old) => old[0] === signal[0] && old[1] === signal[1] && old[DEPTH] <= signal[DEPTH],
      );
      if (isKnown || signal[DEPTH] > maxDepth) return false;
      signals.push(signal);
      const found = search(left > 1 ? [...candidates.slice(i + 1), ...over(signal)] : [], left - 1);
      signals.pop();
      return found;
    });
  };
  const first = [...new Map(signals.flatMap(over).map((signal) => [String(signal), signal])).values()];
  for (let size = 0; size <= most; size++) if (search(first, size)) return size;
  return Infinity;
}

/** Most random circuits have a tiny equivalent, so this draws until a table needs `least` gates. */
export function tableNeeding(choose, basis, least, size) {
  for (;;) {
    const table = randomTable(choose, basis, size);
    if (fewestGates(table, basis, Infinity, least - 1) === Infinity) return table;
  }
}
