import { Gate, gateName, operandsOf, originOf, type Circuit } from '../model/circuit.js';
import { listText, locationText, plural } from '../model/errors.js';
import type { Counterexample, Round, Signals } from '../model/result.js';
import { M, tritText } from '../model/trit.js';
import type { Entry } from './checked.js';
import { roundsOf, type Explanation, type Place } from './explain.js';
import { shortened } from './printable.js';
import { elided } from './table.js';
import { wordItems, type WordOptions } from './words.js';

/** A row of a table whose cells are lists of items, or a sentence about rows that are left out. */
export type Row = { readonly cells: readonly (readonly string[])[]; readonly marked?: boolean } | string;

/** A counterexample in words, cut to a readable size. The text and the page differ only in how they set it. */
interface Story {
  /** The inputs, the clause, what was allowed and what came out. */
  readonly entries: readonly Entry[];
  readonly rounds: readonly Row[];
  readonly path: readonly Row[];
  /** Sentences on the cause. */
  readonly findings: readonly string[];
}

export const ROUND_COLUMNS = ['round', 'read', 'evaluate', 'write'];
export const PATH_COLUMNS = ['round', 'gate', 'net', 'instance', 'cell', 'source'];

const MOST_ALLOWED = 6;
const MOST_OPERANDS = 6;
/** Rows kept at each end of a long table. */
const ENDS = 5;

export function roundRow({ round, read, evaluated, written }: Round, options: WordOptions): Row {
  const items = (first: Signals, second: Signals): string[] =>
    [first, second].flatMap((signals) => wordItems(signals, options));
  // An input with a local's name is its start value, which the local shows in the first round.
  const inputs = Object.entries(read.inputs).filter(([name]) => !Object.hasOwn(read.locals, name));
  return {
    cells: [
      [String(round)],
      items(Object.fromEntries(inputs), read.locals),
      items(evaluated.locals, evaluated.outputs),
      items(written.locals, written.outputs),
    ],
  };
}

function roundRows(rounds: readonly Round[], focus: string | undefined): Row[] {
  return elided(rounds.length, (i) => i < ENDS || i >= rounds.length - ENDS).map((item) =>
    typeof item === 'number'
      ? roundRow(rounds[item], { room: 56, bits: 16, focus })
      : `${item.omitted} more rounds`,
  );
}

/** `input`, `mask0 input`, `local`, `constant` or the name of a gate. */
export function kindText({ dag, inputs }: Circuit, node: number): string {
  if (node < inputs.length) return inputs[node].type === 'simple' ? 'input' : `${inputs[node].type} input`;
  if (node < dag.sources) return 'local';
  return dag.kinds[node] <= Gate.Meta ? 'constant' : gateName(dag.kinds[node]);
}

/** A gate with the values of its operands, or with their counts if they are many. */
function gateText({ circuit, values }: Explanation, { round, node }: Place): string {
  const digits = Array.from(operandsOf(circuit.dag, node), (from) =>
    tritText(values.get(round)?.[from] ?? M),
  );
  if (digits.length === 0) return kindText(circuit, node);
  const counted = (digit: string): string[] => {
    const count = digits.filter((other) => other === digit).length;
    return count === 0 ? [] : [count === 1 ? digit : `${count} × ${digit}`];
  };
  const shown = digits.length <= MOST_OPERANDS ? digits : ['M', '0', '1'].flatMap(counted);
  return `${kindText(circuit, node)}(${shown.join(', ')})`;
}

function netOf({ circuit, end, output }: Explanation, { round, node }: Place): string | undefined {
  const isOutput = node === end.node && round === end.round && node >= circuit.dag.sources;
  return isOutput ? output : circuit.origins.net[node];
}

function pathRows(explanation: Explanation): Row[] {
  const { circuit, path, hazard, end } = explanation;
  const keep = (i: number): boolean =>
    path.length <= 3 * ENDS ||
    i < ENDS - 1 ||
    i > path.length - ENDS ||
    (hazard !== undefined && Math.abs(i - hazard.position) <= 2);
  return elided(path.length, keep).map((item) => {
    if (typeof item !== 'number') return `${item.omitted} more gates`;
    const place = path[item];
    const { instance, cell, location } = originOf(circuit, place.node);
    const texts = [
      end.round > 0 ? String(place.round + 1) : '',
      gateText(explanation, place),
      netOf(explanation, place),
      instance,
      cell,
      location?.line === undefined
        ? ''
        : locationText({ ...location, file: location.file.replace(/.*[/\\]/s, '') }),
    ];
    return {
      cells: texts.map((text) => (text ? [shortened(text, 36)] : [])),
      marked: item === hazard?.position,
    };
  });
}

function hazardFindings(explanation: Explanation, { inputs }: Counterexample): string[] {
  const { circuit, path, hazard, end } = explanation;
  if (!hazard) return [];
  const place = path[hazard.position];
  const { instance, cell, location } = originOf(circuit, place.node);
  const net = netOf(explanation, place);
  const where = [
    `the ${kindText(circuit, place.node)} gate`,
    net !== undefined && `that drives ${net}`,
    instance !== undefined ? `in instance ${instance} (${cell})` : cell !== undefined && `in cell ${cell}`,
    end.round > 0 && `in round ${place.round + 1}`,
  ].filter(Boolean);
  const unstable = [
    ...Object.keys(inputs).filter((name) => inputs[name] === 'M'),
    ...circuit.locals.filter(({ initial }) => initial === M).map(({ name }) => name),
  ];
  const resolve = `${listText(unstable, 4)} ${unstable.length === 1 ? 'resolves' : 'resolve'}`;
  return [
    `M should have been masked at ${where.join(' ')}${location ? `, ${locationText(location)}` : ''}.`,
    `That gate gives M, yet it is ${hazard.value} however ${resolve}.`,
  ];
}

function findingsOf(counterexample: Counterexample, explanation: Explanation | undefined): string[] {
  const findings = explanation ? hazardFindings(explanation, counterexample) : [];
  if (explanation && explanation.path.length > 0) {
    const { output, path, values } = explanation;
    const written = counterexample.outputs[output];
    if (written !== 'M') findings.push(`${output} evaluates to M, which may be written as ${written}.`);
    if (path[0].round > 0 && !values.has(path[0].round - 1))
      findings.push(`The path is not followed through the first ${plural(path[0].round, 'round')}.`);
  }
  if (!counterexample.minimal) findings.push('Time ran out before every M here was shown to be needed.');
  return findings;
}

/** The outputs that the clause speaks of, so that what came out lines up with what was allowed. */
function clauseOutputs({ outputs, allowed, output }: Counterexample): Signals {
  const names = allowed.length > 0 ? Object.keys(allowed[0]) : output === undefined ? [] : [output];
  return names.length > 0 ? Object.fromEntries(names.map((name) => [name, outputs[name]])) : outputs;
}

export function storyOf(counterexample: Counterexample, explanation: Explanation | undefined): Story {
  const { inputs, outputs, allowed, clause } = counterexample;
  const focus = counterexample.output ?? explanation?.output;
  const outputItems = (signals: Signals): string[] =>
    wordItems(signals, { room: 160, focus, among: outputs });
  const alternatives = allowed
    .slice(0, MOST_ALLOWED)
    .flatMap((signals, i) => [...(i > 0 ? ['or'] : []), ...outputItems(signals)]);
  if (allowed.length > MOST_ALLOWED) alternatives.push('or others');
  const { file, line } = clause;
  const place = file === undefined ? [] : [` (${locationText({ file, line })})`];
  return {
    entries: [
      ['inputs', wordItems(inputs, { room: 480 })],
      ['violates', [...shortened(clause.text, 400).split(/\s+/), ...place]],
      ['allowed', alternatives],
      ['got', outputItems(clauseOutputs(counterexample))],
    ],
    rounds: roundRows(roundsOf(counterexample, explanation), focus),
    path: explanation ? pathRows(explanation) : [],
    findings: findingsOf(counterexample, explanation),
  };
}

/** The headings of the columns in which some row has something to show; the others are empty. */
export const headingsOf = (columns: readonly string[], rows: readonly Row[]): string[] =>
  columns.map((heading, i) =>
    rows.some((row) => typeof row !== 'string' && row.cells[i].length > 0) ? heading : '',
  );
