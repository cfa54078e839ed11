import { loadSolver } from '../../src/solvers/load.js';
import { measure } from '../../src/synth/exact/basis.js';
import { minimalCircuit } from '../../src/synth/exact/minimal.js';
import { circuitFrom, formulaOf } from './formula.js';
import { oracleViolation, problemOf } from './problem.js';

export const KINDS = ['boolean', 'containing'];
/** For each size in the first pass, which settles the small classes and finds a good circuit for the others. */
const FIRST_CONFLICTS = 10_000;

const problemFor = ({ inputs, table }) => problemOf(inputs, 1, (row) => parseInt(table, 16) >> row);
export const isOpen = ({ lowerBound, gates }) => lowerBound < gates;
export const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** A class before any search: its bounds are 0 and the size of the sum of its prime implicants. */
export function freshEntry(npnClass) {
  const { start } = problemFor(npnClass);
  const bounds = { lowerBound: 0, gates: measure(start, 'aig').gates, circuit: formulaOf(start), seconds: 0 };
  return { ...npnClass, boolean: { ...bounds }, containing: { ...bounds } };
}

/** Narrows one pair of bounds, until they meet, the lower one is `enough`, or the budget is spent. */
async function narrow(entry, kind, budget, enough) {
  const [bounds, boolean, started] = [entry[kind], kind === 'boolean', cpuSeconds()];
  const { spec } = problemFor(entry);
  const { circuit, gates, lowerBound } = await minimalCircuit(spec, {
    basis: 'aig',
    boolean,
    budget,
    solver: await loadSolver('cadical'),
    violation: oracleViolation(spec, boolean),
    start: circuitFrom(bounds.circuit, spec),
    lowerBound: bounds.lowerBound,
    enough,
  });
  const seconds = Math.ceil(10 * (bounds.seconds + cpuSeconds() - started)) / 10;
  entry[kind] = { lowerBound, gates, circuit: formulaOf(circuit), seconds };
  // A containing circuit is a Boolean one too.
  const { boolean: plain, containing } = entry;
  containing.lowerBound = Math.max(containing.lowerBound, plain.lowerBound);
  if (containing.gates < plain.gates) [plain.gates, plain.circuit] = [containing.gates, containing.circuit];
}

/**
 * Narrows the entries in place, and yields after each step. Each size takes about ten times as long to refute
 * as the one before, so all classes get to one size before any goes on, and those that it settles come first.
 */
export async function* search(entries, signal) {
  const pairs = KINDS.flatMap((kind) => entries.map((entry) => ({ entry, kind })));
  // Without metastable rows a size is harder to refute.
  const rank = ({ entry, kind }) => 2 * entry[kind].gates + Number(kind === 'boolean');
  async function* pass(isDue, budget, enough) {
    for (const { entry, kind } of pairs.toSorted((a, b) => rank(a) - rank(b))) {
      if (signal.aborted || !isOpen(entry[kind]) || !isDue(entry[kind])) continue;
      await narrow(entry, kind, { ...budget, signal }, enough);
      yield { entry, kind };
    }
  }
  yield* pass(({ seconds }) => seconds === 0, { conflicts: FIRST_CONFLICTS });
  for (let enough = 1; !signal.aborted && pairs.some(({ entry, kind }) => isOpen(entry[kind])); enough++)
    yield* pass(({ lowerBound }) => lowerBound < enough, {}, enough);
}
