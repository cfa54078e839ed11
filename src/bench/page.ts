import { pageText } from '../report/page.js';
import { markup } from '../report/printable.js';
import { methodText } from './methods.js';
import { plotSvg, sampleOf, type Series } from './plot.js';
import type { Benchmark, Row } from './run.js';
import { HEADINGS, NUMERIC, cellsOf, summaryText } from './tables.js';

const STYLE = `
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1.5rem; list-style: none; margin: .5rem 0; padding: 0; font-size: .85rem; }
.legend svg { margin-right: .4em; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 28rem), 1fr)); gap: 1rem; }
.plots svg, figure > svg { width: 100%; height: auto; }
td { white-space: nowrap; }
.number { text-align: right; }
`;

const secondsOf = (row: Row): number[] =>
  row.verdict === 'unknown' || row.seconds === undefined ? [] : [row.seconds];

const section = (heading: string, remark: string, ...content: string[]): string =>
  `<section><h2>${heading}<span class="faint">${remark}</span></h2>\n${content.join('\n')}</section>`;

function tableHtml(rows: readonly Row[]): string {
  const line = (tag: string, cells: readonly string[]): string =>
    cells
      .map((cell, i) => `<${tag}${NUMERIC.includes(i) ? ' class="number"' : ''}>${markup(cell)}</${tag}>`)
      .join('');
  const body = rows.map(
    (row) => `<tr${row.verdict === 'unknown' ? ' class="unknown"' : ''}>${line('td', cellsOf(row))}</tr>`,
  );
  return `<div class="scroll"><table><tr>${line('th', HEADINGS)}</tr>\n${body.join('\n')}</table></div>`;
}

/** A cactus plot of all problems, a scaling plot of each family, and the table. */
export function benchPage(benchmark: Benchmark): string {
  const { rows, timeout: limit, disagreements } = benchmark;
  const methods = [...new Set(rows.map(methodText))];
  const seriesOf = (pointsOf: (rows: Row[]) => Series['points']): Series[] =>
    methods.map((name) => ({ name, points: pointsOf(rows.filter((row) => methodText(row) === name)) }));
  const keys = methods.map(
    (name, k) =>
      `<li><svg width="36" height="12" aria-hidden="true">${sampleOf(k)}</svg>${markup(name)}</li>`,
  );
  const legend = `<ul class="legend">${keys.join('')}</ul>`;
  const ranked = (own: Row[]): Series['points'] =>
    own
      .flatMap(secondsOf)
      .sort((a, b) => a - b)
      .map((seconds, k) => [k + 1, seconds]);
  const cactus = plotSvg({
    title: 'Time for one problem',
    xLabel: 'problems decided within that time',
    x: 'counts',
    series: seriesOf(ranked),
    width: 1000,
    height: 380,
    limit,
  });
  const families = new Set(rows.filter(({ size }) => size !== undefined).map(({ problem }) => problem));
  const scaling = [...families].map((title) => {
    const series = seriesOf((own) =>
      own
        .filter(({ problem }) => problem === title)
        .flatMap((row) => secondsOf(row).map((y) => [row.size ?? 0, y] as const)),
    );
    return plotSvg({ title, xLabel: 'size', x: 'sizes', series, width: 500, height: 250, limit });
  });
  const summary = summaryText(benchmark);
  return pageText(summary, STYLE, [
    `<h1>${markup(summary)}</h1>`,
    ...disagreements.map((sentence) => `<p class="finding">Disagreement: ${markup(sentence)}.</p>`),
    section('Cactus plot', 'lower and further right is better', legend, `<figure>${cactus}</figure>`),
    scaling.length > 0
      ? section(
          'Scaling',
          'a line ends at the last size that was decided',
          legend,
          `<div class="plots">${scaling.join('\n')}</div>`,
        )
      : '',
    section('Rows', `at most ${limit} s each, on one thread`, tableHtml(rows)),
  ]);
}
