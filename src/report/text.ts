import type { Circuit } from '../model/circuit.js';
import type { CheckResult, Counterexample, Pivoted, Simulation } from '../model/result.js';
import {
  MARKS,
  conflictEntries,
  omissionText,
  type Entry,
  effortOf,
  factsOf,
  outcomeOf,
  outputEntries,
  remarkOf,
  summaryOf,
  type Checked,
} from './checked.js';
import { explain } from './explain.js';
import { printable } from './printable.js';
import { PATH_COLUMNS, ROUND_COLUMNS, headingsOf, roundRow, storyOf, type Row } from './story.js';
import { elided, linesText, tableLines, wrapped } from './table.js';
import { wordItems } from './words.js';

export interface TextOptions {
  readonly color?: boolean;
}

const STYLES = { pass: 32, fail: 31, unknown: 33, metastable: '1;35', strong: 1, faint: 2 };
type Paint = (style: keyof typeof STYLES, text: string) => string;

export const painter = ({ color }: TextOptions): Paint =>
  color ? (style, text) => text && `\x1b[${STYLES[style]}m${text}\x1b[0m` : (_, text) => text;

const WIDTH = 84;
const CELL_WIDTH = 28;
const MOST_COUNTEREXAMPLES = 3;
const MOST_OBLIGATIONS = 40;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `    ${line}`);

/** Joins the blocks that are not empty, with a blank line between two. */
const paragraphs = (blocks: readonly (readonly string[])[]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, i) => (i > 0 ? ['', ...block] : block));

const withMs = (line: string, paint: Paint): string =>
  line.replace(/=[01M]+(?= |$)/g, (word) => word.replace(/M+/g, (ms) => paint('metastable', ms)));

const prose = (sentence: string): string[] => wrapped(sentence.split(' '), WIDTH);

/** Labels on the left, each with its text on the right. */
export function labelled(entries: readonly Entry[], paint: Paint): string[] {
  const width = entries.reduce((widest, [label]) => Math.max(widest, label.length), 0) + 2;
  return entries.flatMap(([label, items]) =>
    wrapped(items.map(printable), WIDTH).map(
      (line, i) => (i > 0 ? ' '.repeat(width) : paint('faint', label.padEnd(width))) + withMs(line, paint),
    ),
  );
}

function rowLines(columns: readonly string[], rows: readonly Row[], paint: Paint): string[] {
  if (rows.length === 0) return [];
  const grid = [headingsOf(columns, rows)];
  const heights = rows.map((row) => {
    if (typeof row === 'string') return 0;
    const cells = row.cells.map((items) => wrapped(items, CELL_WIDTH));
    const height = Math.max(...cells.map((lines) => lines.length));
    for (let k = 0; k < height; k++) grid.push(cells.map((lines) => lines[k] ?? ''));
    return height;
  });
  const lines = tableLines(grid, { gap: 3 });
  let next = 1;
  const body = rows.flatMap((row, i) =>
    typeof row === 'string'
      ? [paint('faint', `… ${row}`)]
      : lines
          .slice(next, (next += heights[i]))
          .map((line) => (row.marked ? paint('fail', `${line}   ← not masked`) : withMs(line, paint))),
  );
  return [paint('faint', lines[0]), ...body];
}

function counterexampleLines(
  counterexample: Counterexample,
  circuit: Circuit | undefined,
  paint: Paint,
): string[] {
  const explanation = circuit && explain(circuit, counterexample);
  const story = storyOf(counterexample, explanation);
  const path = rowLines(PATH_COLUMNS, story.path, paint);
  return paragraphs([
    labelled(story.entries, paint),
    rowLines(ROUND_COLUMNS, story.rounds, paint),
    explanation && path.length > 0 ? [`How M reaches ${printable(explanation.output)}:`, ...path] : [],
    story.findings.flatMap(prose).map(printable),
  ]);
}

function headline(result: CheckResult, paint: Paint): string {
  const outcome = outcomeOf(result);
  return [
    paint(outcome, `${MARKS[outcome]} ${result.verdict.padEnd(7)}`),
    paint('strong', printable(result.name)) + printable(remarkOf(result)),
    paint('faint', `(${printable(effortOf(result))})`),
  ].join('  ');
}

/** A verdict with all that explains it. A blank line follows if there is more to it than a few facts. */
export function checkText({ result, circuit }: Checked, options: TextOptions = {}): string {
  const paint = painter(options);
  const facts = [...factsOf(result, MOST_OBLIGATIONS), ...outputEntries(result, 4 * WIDTH)];
  const { counterexamples } = result;
  const blocks = counterexamples.slice(0, MOST_COUNTEREXAMPLES).map((counterexample) => {
    const lines = counterexampleLines(counterexample, circuit, paint);
    if (!result.outputs || counterexample.output === undefined) return lines;
    return [paint('strong', `Counterexample for ${printable(counterexample.output)}`), ...indented(lines)];
  });
  const omitted = counterexamples.length - blocks.length;
  if (omitted > 0) blocks.push([omissionText(omitted)]);
  blocks.push(labelled(conflictEntries(result), paint));
  const details = paragraphs(blocks);
  return linesText([
    headline(result, paint),
    ...indented(labelled(facts, paint)),
    ...(details.length > 0 ? ['', ...indented(details), ''] : []),
  ]);
}

/** One line, with its line break, that counts the verdicts of a run. */
export function summaryText(results: readonly CheckResult[], options: TextOptions = {}): string {
  const { outcome, text } = summaryOf(results);
  return linesText([painter(options)(outcome, `${MARKS[outcome]} ${text}`)]);
}

/** Steps of a pivotal sequence that are shown at each end, and on each side of the one that matters. */
const SEQUENCE_MARGIN = 8;

function sequenceLines({ sequence, position, output }: Pivoted, paint: Paint): string[] {
  const isNear = (step: number): boolean =>
    [0, position, sequence.length - 1].some((anchor) => Math.abs(step - anchor) <= SEQUENCE_MARGIN);
  const entries = elided(sequence.length, isNear).map((step): Entry => {
    if (typeof step !== 'number') return ['', [`… ${step.omitted} more steps`]];
    const mark = step === position ? [`  ← ${output} can be M`] : [];
    return [String(step), [...wordItems(sequence[step], { room: 4 * WIDTH }), ...mark]];
  });
  return ['A pivotal sequence:', ...labelled(entries, paint), '', `An execution at step ${position}:`];
}

/** Every outcome and every round: these are the answer, so nothing is left out. */
export function simulationText(simulation: Simulation | Pivoted, options: TextOptions = {}): string {
  const { outcomes, incomplete, trace } = simulation;
  const paint = painter(options);
  const entries = outcomes.map((signals, i) => [i > 0 ? 'or' : 'outputs', wordItems(signals)] as const);
  const unstable = outcomes.some((signals) => Object.values(signals).includes('M'));
  return linesText(
    paragraphs([
      [
        ...('sequence' in simulation ? sequenceLines(simulation, paint) : []),
        ...labelled([...entries, ...factsOf(simulation, 0)], paint),
        ...(unstable ? ['Each M may also be written as 0 or as 1.'] : []),
        ...(incomplete ? [paint('unknown', `There may be other outcomes: ${printable(incomplete)}.`)] : []),
      ],
      rowLines(
        ROUND_COLUMNS,
        trace.map((round) => roundRow(round, { bits: 32 })),
        paint,
      ),
    ]),
  );
}
