import { markup } from '../report/printable.js';

type Point = readonly [x: number, y: number];

export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
}

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  /** Sizes lie on a logarithmic scale, counts on a linear one. The other axis is seconds, logarithmic. */
  readonly x: 'sizes' | 'counts';
  /** A series has the look of its position, so plots of the same series can share one legend. */
  readonly series: readonly Series[];
  readonly width: number;
  readonly height: number;
  /** A time limit, drawn if a point comes near it. */
  readonly limit?: number;
}

/** After Okabe and Ito: distinct under colour blindness, and visible on light and dark pages. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8a8a8a'];
const DASHES = ['none', '6 3', '2 3', '9 3 2 3'];
const MARKS = [
  'm-3-3h6v6h-6z',
  'm0-4l4 7h-8z',
  'm0-4l4 4-4 4-4-4z',
  'm0 4l4-7h-8z',
  'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 18, 30, 42];
const FASTEST = 0.001;

const pair = ([x, y]: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

function curve(position: number, points: readonly Point[], tips: readonly string[] = []): string {
  const colour = COLOURS[position % COLOURS.length];
  const dashes = DASHES[Math.floor(position / COLOURS.length) % DASHES.length];
  const marks = points.map(
    (point, k) =>
      `<path d="M${pair(point)}${MARKS[position % MARKS.length]}">${tips[k] ? `<title>${markup(tips[k])}</title>` : ''}</path>`,
  );
  const line = `<polyline points="${points.map(pair).join(' ')}" fill="none" stroke-width="1.6" stroke-dasharray="${dashes}"/>`;
  return `<g fill="${colour}" stroke="${colour}">${line}${marks.join('')}</g>`;
}

/** The look of a series, for a legend: 36 wide and 12 high. */
export const sampleOf = (position: number): string =>
  curve(position, [
    [5, 6],
    [31, 6],
  ]);

const label = (x: number, y: number, anchor: string, text: string, extra = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}"${extra}>${markup(text)}</text>`;

const rule = (from: Point, to: Point, extra = 'opacity=".15"'): string =>
  `<path d="M${pair(from)}L${pair(to)}" stroke="currentColor" ${extra}/>`;

const scale =
  (from: number, to: number, start: number, end: number) =>
  (value: number): number =>
    from === to ? (start + end) / 2 : start + ((value - from) / (to - from)) * (end - start);

/** A line chart as an SVG element, in the colour of the text around it. */
export function plotSvg({ title, xLabel, x: kind, series, width, height, limit = Infinity }: Plot): string {
  const points = series.flatMap(({ points }) => points);
  const xs = [...new Set(points.map(([x]) => x))].sort((a, b) => a - b);
  const decadeOf = (seconds: number): number => Math.log10(Math.max(FASTEST, seconds));
  const decades = points.length > 0 ? points.map(([, y]) => decadeOf(y)).sort((a, b) => a - b) : [0];
  const low = Math.floor(decades[0]);
  const high = Math.max(low + 1, Math.ceil(decades[decades.length - 1]));
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const warp = kind === 'sizes' ? Math.log2 : Number;
  const across = scale(warp(xs[0]), warp(xs[xs.length - 1]), LEFT + 12, right - 12);
  const xOf = (x: number): number => across(warp(x));
  const yOf = scale(low, high, bottom, TOP);

  const parts = [label(LEFT, 16, 'start', title, ' font-weight="600" font-size="13"')];
  for (let decade = low; decade <= high; decade++) {
    const [y, text] = [yOf(decade), decade < 0 ? `${10 ** (decade + 3)} ms` : `${10 ** decade} s`];
    parts.push(rule([LEFT, y], [right, y]), label(LEFT - 6, y + 4, 'end', text));
  }
  let free = 0;
  for (const x of xs) {
    if (xOf(x) < free) continue;
    parts.push(rule([xOf(x), TOP], [xOf(x), bottom]), label(xOf(x), bottom + 16, 'middle', String(x)));
    free = xOf(x) + 30;
  }
  parts.push(
    label((LEFT + right) / 2, height - 8, 'middle', points.length > 0 ? xLabel : 'nothing was decided'),
  );
  if (decadeOf(limit) <= high) {
    const y = yOf(decadeOf(limit));
    parts.push(
      rule([LEFT, y], [right, y], 'stroke-dasharray="4 3" opacity=".6"'),
      label(right, y - 4, 'end', 'time limit'),
    );
  }
  series.forEach(({ name, points }, position) => {
    const placed = points.map(([x, y]): Point => [xOf(x), yOf(decadeOf(y))]);
    parts.push(
      curve(
        position,
        placed,
        points.map(([x, y]) => `${name}: ${x}, ${y} s`),
      ),
    );
  });
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
    `aria-label="${markup(title)}" font-family="system-ui, sans-serif" font-size="11" fill="currentColor">\n${parts.join('\n')}\n</svg>`
  );
}
