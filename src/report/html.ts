import { coneOf, namesOf, type Circuit } from '../model/circuit.js';
import { wordOf, type CheckResult, type Counterexample } from '../model/result.js';
import { M, resolves, tritText, type Trit } from '../model/trit.js';
import { outputOf, worstExecution } from '../oracle/execution.js';
import {
  MARKS,
  conflictEntries,
  outputEntries,
  omissionText,
  type Entry,
  effortOf,
  factsOf,
  outcomeOf,
  remarkOf,
  summaryOf,
  type Checked,
} from './checked.js';
import { explain, type Explanation } from './explain.js';
import { MOST_KARNAUGH_INPUTS, axisText, karnaughMap } from './karnaugh.js';
import { pageText } from './page.js';
import { markup } from './printable.js';
import { failureScene } from './scene.js';
import { sceneSvg } from './schematic.js';
import { PATH_COLUMNS, ROUND_COLUMNS, headingsOf, storyOf, type Row } from './story.js';
import { SCHEMATIC_STYLE } from './style.js';

/** Each check gets an equal share of these, and at least its first. */
const MOST_COUNTEREXAMPLES = 16;
/** Counterexamples after this many on a page are told without their gates. */
const MOST_SCHEMATICS = 64;
const MOST_OBLIGATIONS = 1000;
const NAME_ROOM = 20_000;
/** Gate evaluations for one cell of a Karnaugh map. */
const MOST_MAP_STEPS = 50_000;

function itemsHtml(items: readonly string[]): string {
  const itemHtml = (item: string): string =>
    markup(item).replace(/=[01M]+$/, (digits) => digits.replace(/M+/g, '<b class="meta">$&</b>'));
  return items.map((item) => `<span>${itemHtml(item)}</span>`).join(' ');
}

function listHtml(entries: readonly Entry[]): string {
  const shown = entries.filter(([, items]) => items.length > 0);
  const rows = shown.map(([label, items]) => `<dt>${label}</dt><dd>${itemsHtml(items)}</dd>`);
  return rows.length > 0 ? `<dl>${rows.join('')}</dl>` : '';
}

/** What may be wider than the page scrolls by itself, by keyboard too. */
const scrolling = (label: string, content: string, classes = 'scroll'): string =>
  `<div class="${classes}" tabindex="0" role="group" aria-label="${markup(label)}">${content}</div>`;

function tableHtml(title: string, columns: readonly string[], rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const headings = headingsOf(columns, rows);
  const head = headings.filter(Boolean).map((heading) => `<th scope="col">${heading}</th>`);
  const body = rows.map((row) => {
    if (typeof row === 'string') return `<tr><td class="faint" colspan="${head.length}">… ${row}</td></tr>`;
    const cells = row.cells.filter((_, i) => headings[i]).map((items) => `<td>${itemsHtml(items)}</td>`);
    return `<tr${row.marked ? ' class="marked"' : ''}>${cells.join('')}</tr>`;
  });
  const table = `<table><thead><tr>${head.join('')}</tr></thead><tbody>${body.join('')}</tbody></table>`;
  return `<figure><h3>${markup(title)}</h3>${scrolling(title, table)}</figure>`;
}

/** The output's Boolean function, if it has few inputs, with the resolutions of the counterexample marked. */
function mapHtml({ circuit, output, end }: Explanation, counterexample: Counterexample): string {
  const { dag, inputs, locals, outputs } = circuit;
  const rounds = end.round + 1;
  if (dag.kinds.length * rounds > MOST_MAP_STEPS) return '';
  const cone = coneOf(dag, [end.node, ...(rounds > 1 ? locals.map(({ next }) => next) : [])]);
  locals.forEach(({ initial }, i) => {
    if (typeof initial === 'object' && cone[inputs.length + i]) cone[initial.input] = 1;
  });
  const support = Array.from(inputs.keys()).filter((i) => cone[i]);
  if (support.length === 0 || support.length > MOST_KARNAUGH_INPUTS) return '';
  const input = wordOf(namesOf(inputs), counterexample.inputs);
  const position = namesOf(outputs).indexOf(output);
  const valueAt = (x: Trit[]): Trit => {
    const point = input.map((value): Trit => (value === M ? 0 : value));
    support.forEach((source, i) => (point[source] = x[i]));
    return outputOf(worstExecution(circuit, point, rounds, []))[position];
  };
  const { rows, columns, cells } = karnaughMap(
    support.map((i) => inputs[i].name),
    valueAt,
    'stable',
  );
  const body = cells.map((row, i) => {
    const data = row.map((value, j) => {
      const inside = [...rows.values[i], ...columns.values[j]].every((bit, k) =>
        resolves(bit, input[support[k]]),
      );
      return `<td${inside ? ' class="subcube"' : ''}>${tritText(value)}</td>`;
    });
    return `<tr><th scope="row">${axisText(rows.values[i])}</th>${data.join('')}</tr>`;
  });
  const title = `Karnaugh map of ${output}`;
  const table = [
    `<table><thead><tr><th></th><th colspan="${columns.values.length}">${markup(columns.names.join(' '))}</th></tr>`,
    `<tr><th>${markup(rows.names.join(' '))}</th>`,
    ...columns.values.map((values) => `<th scope="col">${axisText(values)}</th>`),
    `</tr></thead><tbody>${body.join('')}</tbody></table>`,
  ].join('');
  return `<figure class="map"><h3>${markup(title)}</h3>${scrolling(title, table)}<figcaption>What the circuit computes on stable inputs. Outlined: the resolutions of the counterexample.</figcaption></figure>`;
}

async function drawingHtml(explanation: Explanation): Promise<string> {
  const scene = failureScene(explanation);
  const title = `The gates that drive ${explanation.output}`;
  const caption = [
    `${title}${explanation.end.round > 0 ? ', round by round' : ''}.`,
    explanation.path.length > 0 && 'The thick wire is the path of M; dashed wires carry M too.',
    !scene.whole && 'Only the relevant part is drawn: a dashed box stands for gates that are left out.',
  ];
  const drawing = scrolling(title, await sceneSvg(scene, title), 'scroll drawing');
  return `<figure>${drawing}<figcaption>${markup(caption.filter(Boolean).join(' '))}</figcaption></figure>`;
}

async function counterexampleHtml(
  counterexample: Counterexample,
  circuit: Circuit | undefined,
  open: boolean,
): Promise<string> {
  const explanation = circuit && explain(circuit, counterexample);
  const story = storyOf(counterexample, explanation);
  const subject = counterexample.output === undefined ? '' : ` for ${markup(counterexample.output)}`;
  return [
    `<details${open ? ' open' : ''}><summary>Counterexample${subject}</summary>`,
    listHtml(story.entries),
    story.findings.length > 0 ? `<p class="finding">${markup(story.findings.join(' '))}</p>` : '',
    explanation ? await drawingHtml(explanation) : '',
    '<div class="panels">',
    tableHtml('Rounds', ROUND_COLUMNS, story.rounds),
    explanation ? tableHtml(`How M reaches ${explanation.output}`, PATH_COLUMNS, story.path) : '',
    explanation ? mapHtml(explanation, counterexample) : '',
    '</div></details>',
  ].join('\n');
}

function verdictHtml(result: CheckResult): string {
  const outcome = outcomeOf(result);
  return `<span class="${outcome}">${MARKS[outcome]} ${result.verdict}</span> ${markup(result.name)}${markup(remarkOf(result))}`;
}

function checkHtml(result: CheckResult, index: number, counterexamples: readonly string[]): string {
  const omitted = result.counterexamples.length - counterexamples.length;
  return [
    `<section id="check-${index + 1}">`,
    `<h2>${verdictHtml(result)} <span class="faint">${markup(effortOf(result))}</span></h2>`,
    listHtml([
      ...factsOf(result, MOST_OBLIGATIONS),
      ...outputEntries(result, NAME_ROOM),
      ...conflictEntries(result),
    ]),
    ...counterexamples,
    omitted > 0 ? `<p class="faint">${omissionText(omitted)}</p>` : '',
    '</section>',
  ].join('\n');
}

export async function htmlPage(checks: readonly Checked[]): Promise<string> {
  const results = checks.map(({ result }) => result);
  const refuted = results.filter(({ counterexamples }) => counterexamples.length > 0);
  const share = Math.ceil(MOST_COUNTEREXAMPLES / refuted.length);
  const sections: string[] = [];
  let drawn = 0;
  for (const [index, { result, circuit }] of checks.entries()) {
    const blocks: string[] = [];
    for (const counterexample of result.counterexamples.slice(0, share))
      blocks.push(
        await counterexampleHtml(
          counterexample,
          drawn++ < MOST_SCHEMATICS ? circuit : undefined,
          blocks.length === 0,
        ),
      );
    sections.push(checkHtml(result, index, blocks));
  }
  const { outcome, text } = summaryOf(results);
  const links = results.map((result, i) => `<li><a href="#check-${i + 1}">${verdictHtml(result)}</a></li>`);
  return pageText(text, SCHEMATIC_STYLE, [
    `<h1 class="${outcome}">${MARKS[outcome]} ${text}</h1>`,
    links.length > 1 && refuted.length > 0
      ? `<nav aria-label="Verdicts"><ul>${links.join('')}</ul></nav>`
      : '',
    ...sections,
  ]);
}
