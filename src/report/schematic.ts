import { Gate, type Circuit } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import { tritText } from '../model/trit.js';
import { markup } from './printable.js';
import { designScene, type Part, type Scene } from './scene.js';
import { PALETTE, SCHEMATIC_STYLE } from './style.js';
import { PIN_PITCH, outlineOf, symbolSvg, type Outline } from './symbols.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Layout {
  readonly width: number;
  readonly height: number;
  readonly centres: readonly Point[];
  /** Where the wire between two parts crosses the columns that lie between them. */
  readonly route: (from: number, to: number) => readonly Point[];
  /** Half the width of the column at this x. */
  readonly halfWidths: ReadonlyMap<number, number>;
}

/** The layout takes a few seconds at either bound. */
const MOST_PARTS = 1200;
const MOST_CROSSINGS = 8000;
const MOST_RANKED_WIRES = 600;

async function layOut({ parts }: Scene, outlines: readonly Outline[]): Promise<Layout> {
  const { Graph, layout } = await import('@dagrejs/dagre');
  const graph = new Graph();
  const ranksep = Math.min(90, 20 + Math.round(parts.length / 3));
  // The best ranking takes cubic time, so a large scene gets a quick one.
  const wires = parts.reduce((sum, { feeders }) => sum + feeders.length, 0);
  const ranker = wires <= MOST_RANKED_WIRES ? 'network-simplex' : 'longest-path';
  graph.setGraph({ ranker, rankdir: 'LR', nodesep: 10, edgesep: 10, ranksep, marginx: 4, marginy: 12 });
  outlines.forEach(({ width, height }, i) => graph.setNode(`n${i}`, { width, height }));
  parts.forEach(({ feeders, via }, i) => {
    for (const feeder of feeders) graph.setEdge(`n${feeder}`, `n${i}`, { weight: feeder === via ? 4 : 1 });
  });
  layout(graph, { useDynamic: false });
  const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x), y: Math.round(y) });
  const centres = parts.map((_, i) => rounded(graph.node(`n${i}`)));
  const halfWidths = new Map<number, number>();
  centres.forEach(({ x }, i) =>
    halfWidths.set(x, Math.max(halfWidths.get(x) ?? 0, Math.round(outlines[i].width / 2))),
  );
  const route = (from: number, to: number): Point[] =>
    (graph.edge(`n${from}`, `n${to}`).points as Point[])
      .slice(1, -1)
      .map(rounded)
      .filter(({ x }) => halfWidths.has(x));
  const { width, height } = graph.graph();
  return {
    width: Math.ceil(Math.max(1, width)),
    height: Math.ceil(Math.max(1, height)),
    centres,
    route,
    halfWidths,
  };
}

/** Level within each column and curved between two, so that no two wires share a stretch unless they are one net. */
function wirePath(stations: readonly Point[], { halfWidths }: Layout): string {
  let path = `M${stations[0].x} ${stations[0].y}`;
  for (let i = 1; i < stations.length; i++) {
    const [from, to] = [stations[i - 1], stations[i]];
    if (from.y === to.y) continue;
    const [left, right] = [from.x + (halfWidths.get(from.x) ?? 0), to.x - (halfWidths.get(to.x) ?? 0)];
    const middle = (left + right) / 2;
    path += `H${left}C${middle} ${from.y} ${middle} ${to.y} ${right} ${to.y}`;
  }
  return `${path}H${stations[stations.length - 1].x}`;
}

/** The wires into one part. They run from centre to centre, and the symbols hide their ends. */
function wiresInto(parts: readonly Part[], to: number, layout: Layout): { svg: string; onPath: boolean }[] {
  const { shape, feeders, via } = parts[to];
  const routes = feeders.map((from) => ({
    from,
    stations: [layout.centres[from], ...layout.route(from, to)],
  }));
  const arrival = ({ stations }: (typeof routes)[number]): number => stations[stations.length - 1].y;
  // Every gate but an ideal one is symmetric, so its pins can be taken in the order that crosses least.
  if (typeof shape !== 'object' || shape.gate !== Gate.Ideal) routes.sort((a, b) => arrival(a) - arrival(b));
  const { x, y } = layout.centres[to];
  return routes.map(({ from, stations }, pin) => {
    const end = { x, y: y + (pin - (routes.length - 1) / 2) * PIN_PITCH };
    const { value } = parts[from];
    const classes = ['wire', value !== undefined && `v${tritText(value)}`, from === via && 'path'];
    const svg = `<path class="${classes.filter(Boolean).join(' ')}" d="${wirePath([...stations, end], layout)}"/>`;
    return { svg, onPath: from === via };
  });
}

/** An `svg` element. It needs the style sheets of a page, unless it is given them as `style`. */
export async function sceneSvg(scene: Scene, title: string, style?: string): Promise<string> {
  const { parts } = scene;
  const outlines = parts.map(outlineOf);
  const layout = await layOut(scene, outlines);
  const { width, height, centres } = layout;
  const wires = parts.flatMap((_, i) => wiresInto(parts, i, layout));
  const drivers = new Set(parts.flatMap(({ feeders }) => feeders));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="schematic" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" style="--width:${width}px">`,
    `<title>${markup(title)}</title>`,
    ...(style ? [`<style>${style}</style>`, '<rect class="sheet" width="100%" height="100%"/>'] : []),
    ...wires.sort((a, b) => Number(a.onPath) - Number(b.onPath)).map(({ svg }) => svg),
    ...parts.map((part, i) => symbolSvg(part, outlines[i], centres[i].x, centres[i].y, drivers.has(i))),
    '</svg>',
  ].join('\n');
}

/** How often wires cross a column if each part is as far right as it can be. The layout does no worse. */
function crossingsOf({ parts }: Scene): number {
  const columns = new Int32Array(parts.length);
  let crossings = 0;
  for (let i = parts.length - 1; i >= 0; i--)
    for (const feeder of parts[i].feeders) columns[feeder] = Math.max(columns[feeder], columns[i] + 1);
  parts.forEach(({ feeders }, i) => feeders.forEach((feeder) => (crossings += columns[feeder] - columns[i])));
  return crossings;
}

/** A whole design as an SVG file. */
export async function schematicSvg(circuit: Circuit): Promise<string> {
  const refusal = (reason: string): InputError =>
    new InputError(`${circuit.name} is too large to draw: ${reason}; export one of its parts instead`);
  const size = circuit.dag.kinds.length + circuit.outputs.length + circuit.locals.length;
  if (size > MOST_PARTS) throw refusal(`it has ${size} gates and ports, and a schematic holds ${MOST_PARTS}`);
  const scene = designScene(circuit);
  const crossings = crossingsOf(scene);
  if (crossings > MOST_CROSSINGS)
    throw refusal(`its wires span ${crossings} columns in all, and a schematic holds ${MOST_CROSSINGS}`);
  return `${await sceneSvg(scene, circuit.name, PALETTE + SCHEMATIC_STYLE)}\n`;
}
