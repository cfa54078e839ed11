import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { Formula, type Assignment } from '../logic/formula.js';
import { listText } from '../model/errors.js';
import { M, type Trit, type Word } from '../model/trit.js';
import { Session } from '../verify/session.js';
import { stopReason, type Settings } from '../verify/settings.js';
import type { Clash } from './bitwise.js';
import { closureDemand, type Demand } from './demand.js';
import { memoised } from './memoised.js';
import type { Part, Relation } from './relation.js';
import { nodesBelow } from './shannon.js';
import { Stopped, TooLarge, breathe } from './stop.js';

/** Bounds the rows times the outputs, and the formula. About a gigabyte, with the solver. */
const MOST_ENTRIES = 3_000_000;
const FIRST_ROWS = 32;

/** The table of an unknown Boolean function as variables, made as they are needed, and its closure. */
export class UnknownTable {
  readonly formula = new Formula();
  /** The stable rows so far, each with a variable for every output. */
  readonly rows: { readonly x: Word; readonly variables: readonly Literal[] }[] = [];
  private entries = 0;

  /** Element 2k + b says that output k is b at every resolution. */
  private readonly rails = memoised<string, Literal[]>(
    function* (this: UnknownTable, x: string): Generator<string, Literal[], Literal[]> {
      const { formula, outputs } = this;
      this.entries += outputs + x.length / 16;
      if (Math.max(this.entries, formula.size) > MOST_ENTRIES)
        throw new TooLarge('the spec is not bit-wise, and has too many inputs for a search over its table');
      if (x.includes(`${M}`)) {
        const [low, high] = [yield x.replace(`${M}`, '0'), yield x.replace(`${M}`, '1')];
        return low.map((rail, k) => formula.and(rail, high[k]));
      }
      const variables = formula.variables(outputs);
      this.rows.push({ x: Array.from(x, Number) as Trit[], variables });
      return variables.flatMap((variable) => [variable ^ 1, variable]);
    }.bind(this),
  );

  constructor(private readonly outputs: number) {}

  closureAt(x: readonly Trit[]): Literal[] {
    return this.rails(x.join(''));
  }
}

interface Row {
  readonly x: readonly Trit[];
  readonly met: Literal;
}

/** Holds where the table's closure at x is a pattern that is allowed there. */
function rowAt({ sets }: Relation, { outputs }: Part, patterns: Edge, table: UnknownTable, x: Trit[]): Row {
  const { formula } = table;
  const rails = table.closureAt(x);
  const met = memoised<Edge, Literal>(function* (set) {
    while (set > TRUE && !outputs.includes(sets.top(set)))
      set = sets.branches(set, sets.top(set))[x[sets.top(set)]];
    if (set <= TRUE) return set;
    const k = outputs.indexOf(sets.top(set));
    const [at0, at1, atM] = sets.branches(set, outputs[k]);
    // Whatever is allowed with an M is allowed with 0 and with 1.
    return formula.any([
      formula.and(rails[2 * k], yield at0),
      formula.and(rails[2 * k + 1], yield at1),
      yield atM,
    ]);
  })(patterns);
  return { x, met };
}

/**
 * The inputs that a part's table needs, top first, and where they count. An input that only the assumptions
 * read is left out if those are independent of the others: any solution stays one with it fixed.
 */
async function scopeOf({ spec, sets, assumed }: Relation, { ensured }: Part) {
  const { bdd } = sets;
  const read = (roots: Edge[]): Set<number> => new Set(nodesBelow(bdd, roots).map((node) => sets.top(node)));
  const own = read([ensured]);
  const [inner, outer] = await sets.each(
    [false, true].map((side) => sets.forgetting((signal) => own.has(signal) === side)),
    (forget) => forget(assumed),
  );
  const isApart = (await sets.run(() => bdd.and(inner, outer))) === assumed;
  const needed = isApart ? own : read([ensured, assumed]);
  const signals = sets.order.filter((signal) => signal < spec.inputs.length && needed.has(signal));
  return { signals, counted: isApart ? inner : assumed };
}

/** A subset of `rows` that clashes together with `kept`, and from which none can go (Junker's QuickXplain). */
async function core(
  solve: (rows: readonly Row[]) => Promise<Assignment | undefined>,
  kept: readonly Row[],
  rows: readonly Row[],
): Promise<Row[]> {
  if (!(await solve(kept))) return [];
  if (rows.length === 1) return [...rows];
  const [early, late] = [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)];
  const needed = await core(solve, [...kept, ...early], late);
  return [...(await core(solve, [...kept, ...needed], early)), ...needed];
}

/**
 * Decides any part, by SAT over the table of a Boolean function whose closure is to lie within it. Rows join in
 * growing batches, those below the suspects first, so that a clash is found even where the table is too large.
 */
export async function solveTable(
  relation: Relation,
  part: Part,
  patterns: Edge,
  suspects: Clash['inputs'],
  settings: Settings,
): Promise<Demand[] | Clash> {
  const { spec, sets, assumed, inputsOf } = relation;
  const { bdd } = sets;
  const { signals, counted } = await scopeOf(relation, part);
  const demanding = await sets.run(() => bdd.and(counted, inputsOf(patterns ^ 1)));
  const near = suspects.reduce((union, x) => bdd.or(union, sets.cube(x, signals)), FALSE);
  const table = new UnknownTable(part.outputs.length);
  const session = await Session.open(table.formula, settings);
  const solve = async (rows: readonly Row[]): Promise<Assignment | undefined> => {
    const outcome = await session.satisfy(rows.map(({ met }) => met));
    if (outcome.status !== 'unknown')
      return outcome.status === 'satisfiable' ? outcome.assignment : undefined;
    throw new Stopped(outcome.cause === 'time' ? stopReason(settings) : outcome.reason);
  };
  const rows: Row[] = [];
  const addRows = async (): Promise<Assignment | undefined> => {
    let batch = FIRST_ROWS;
    for (const side of [near, near ^ 1])
      for (const x of sets.words(await sets.run(() => bdd.and(demanding, side)), signals)) {
        await breathe(settings);
        if (rows.push(rowAt(relation, part, patterns, table, x)) < batch) continue;
        settings.progress?.(`${rows.length} rows of the table`);
        if (!(await solve(rows))) return undefined;
        batch *= 4;
      }
    return solve(rows);
  };
  try {
    const assignment = await addRows();
    if (!assignment) {
      const rest = sets.word(assumed);
      const names = listText(part.outputs.map((output) => spec.outputs[output - spec.inputs.length]));
      return {
        inputs: (await core(solve, [], rows)).map(({ x }) =>
          x.map((value, signal) => (signals.includes(signal) ? value : rest[signal])),
        ),
        message: `No circuit gives ${names} values that are allowed at all of these inputs, however an M resolves.`,
        bitwise: false,
      };
    }
    const functions = part.outputs.map(() => FALSE);
    for (const { x, variables } of table.rows) {
      await breathe(settings);
      const point = signals.reduceRight((rest, i) => bdd.and(sets.is(i, 1) ^ x[i] ^ 1, rest), TRUE);
      variables.forEach((variable, k) => {
        if (assignment(variable >> 1)) functions[k] = bdd.or(functions[k], point);
      });
    }
    return await sets.each(functions, (h) => closureDemand(sets, h, bdd.and(assumed, demanding)));
  } finally {
    session.close();
  }
}
