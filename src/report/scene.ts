import { Gate, operandsOf, originOf, type Circuit } from '../model/circuit.js';
import { locationText } from '../model/errors.js';
import { dataPinName } from '../model/transform.js';
import { M, type Trit } from '../model/trit.js';
import { portInputs } from '../model/verilog-names.js';
import { feedersOf, type Explanation, type Place } from './explain.js';
import { kindText } from './story.js';
import { elided } from './table.js';

/** A `stub` is a net whose driver is left out, and a `gap` a stretch of the path that is. */
type Shape = { readonly gate: number } | 'port' | 'register' | 'stub' | 'gap';

/** One symbol of a schematic. */
export interface Part {
  readonly shape: Shape;
  /** Inside a box; below a gate. */
  readonly label: string;
  /** A second line, below the symbol. */
  readonly caption?: string;
  readonly tooltip: string;
  /** The parts that drive it, by position in the scene. */
  readonly feeders: readonly number[];
  readonly value?: Trit;
  /** The feeder through which the path of M enters. */
  readonly via?: number;
  readonly onPath?: boolean;
  readonly culprit?: boolean;
}

/** What a schematic shows, before it is laid out. It has no cycles. */
export interface Scene {
  readonly parts: readonly Part[];
  /** False if gates were left out. */
  readonly whole: boolean;
}

function partOf(circuit: Circuit, node: number, feeders: readonly number[]): Part {
  const { net, instance, cell, location } = originOf(circuit, node);
  const kind = circuit.dag.kinds[node];
  const tooltip = [kindText(circuit, node), net, instance, cell, location && locationText(location)];
  const common = { feeders, tooltip: tooltip.filter(Boolean).join(' · ') };
  if (kind === Gate.Read)
    return { ...common, shape: node < circuit.inputs.length ? 'port' : 'register', label: net ?? '' };
  if (kind <= Gate.Meta)
    return { ...common, shape: 'port', label: '01M'[kind - Gate.Zero], caption: 'constant' };
  return { ...common, shape: { gate: kind }, label: net ?? '', caption: instance ?? cell };
}

const outputPart = (label: string, feeder: number): Part => ({
  shape: 'port',
  label,
  tooltip: `output · ${label}`,
  feeders: [feeder],
});

/** Every gate. A local appears twice, as the register that is read and as the pin that is written. */
export function designScene(circuit: Circuit): Scene {
  const { dag, inputs, locals, outputs } = circuit;
  const ported = new Set(portInputs(circuit));
  const nodes = Array.from(dag.kinds.keys()).filter((node) => node >= inputs.length || ported.has(node));
  const positions = new Int32Array(dag.kinds.length);
  nodes.forEach((node, position) => (positions[node] = position));
  const gates = nodes.map((node) => {
    const part = partOf(
      circuit,
      node,
      Array.from(operandsOf(dag, node), (from) => positions[from]),
    );
    const type = inputs.at(node)?.type ?? 'simple';
    return type === 'simple' ? part : { ...part, caption: type };
  });
  const parts = [
    ...gates,
    ...outputs.map(({ name, node }) => outputPart(name, positions[node])),
    ...locals.map(({ name, next }) => outputPart(dataPinName(name), positions[next])),
  ];
  return { parts, whole: true };
}

/** A cone of up to this many nodes is drawn whole. */
const WHOLE_CONE = 32;
const AROUND_CULPRIT = 12;
const MOST_PINS = 8;

type Key = (place: Place) => number;

/** Up to `most` places, breadth first from `start`, through those that `follow` accepts. */
function nearest(
  circuit: Circuit,
  start: Place,
  most: number,
  key: Key,
  follow: (place: Place) => boolean,
): Map<number, Place> {
  const found = new Map([[key(start), start]]);
  for (const place of found.values())
    for (const feeder of feedersOf(circuit, place)) {
      if (found.size >= most) return found;
      if (follow(feeder)) found.set(key(feeder), feeder);
    }
  return found;
}

/** Of a large cone: the ends of the path, and the Ms that meet at the culprit, back to where they part. */
function relevantPlaces({ circuit, values, path, hazard, end }: Explanation, key: Key): Map<number, Place> {
  const centre = hazard ? path[hazard.position] : end;
  const follow = ({ round, node }: Place): boolean =>
    path.length > 0 ? values.get(round)?.[node] === M : values.has(round);
  const kept = new Map<number, Place>();
  const open = new Set<number>();
  for (const [id, place] of [...nearest(circuit, centre, AROUND_CULPRIT, key, follow)].sort(
    ([a], [b]) => b - a,
  )) {
    kept.set(id, place);
    open.delete(id);
    if (hazard && open.size === 0 && kept.size > 3) break;
    for (const feeder of feedersOf(circuit, place)) if (follow(feeder)) open.add(key(feeder));
  }
  const keep = (i: number): boolean =>
    path.length <= 8 || i === 0 || i === path.length - 1 || kept.has(key(path[i]));
  for (const item of elided(path.length, keep))
    if (typeof item === 'number') kept.set(key(path[item]), path[item]);
  return kept;
}

/** The cone of the output to blame, unrolled over the rounds, with the value of every wire. */
export function failureScene(explanation: Explanation): Scene {
  const { circuit, values, path, hazard, end, output } = explanation;
  const key: Key = ({ round, node }) => round * circuit.dag.kinds.length + node;
  const cone = nearest(circuit, end, WHOLE_CONE + 1, key, ({ round }) => values.has(round));
  const kept = cone.size <= WHOLE_CONE ? cone : relevantPlaces(explanation, key);
  const steps = new Map(path.map((place, i) => [key(place), i]));
  const positions = new Map(Array.from(kept.keys(), (id, i) => [id, i]));
  const valueAt = ({ round, node }: Place): Trit | undefined => values.get(round)?.[node];
  const extra: Part[] = [];

  const positionOf = (place: Place): number => {
    const known = positions.get(key(place));
    if (known !== undefined) return known;
    positions.set(key(place), kept.size + extra.length);
    return kept.size + extra.push(standIn(place)) - 1;
  };
  const drawn = (place: Place, feeders: readonly number[]): Part => {
    const part = partOf(circuit, place.node, feeders);
    const dated = end.round > 0 && place.node < circuit.dag.sources;
    return { ...part, value: valueAt(place), ...(dated && { caption: `round ${place.round + 1}` }) };
  };
  const standIn = (place: Place): Part => {
    const step = steps.get(key(place)) ?? 0;
    const part = drawn(place, []);
    if (step === 0)
      return typeof part.shape === 'object'
        ? { ...part, shape: 'stub', label: part.label || '…', caption: undefined }
        : part;
    const before = path.findLastIndex((earlier, i) => i < step && kept.has(key(earlier)));
    const via = positionOf(path[before]);
    const label = step - before === 1 ? '1 gate' : `${step - before} gates`;
    return { shape: 'gap', label, tooltip: `${label} left out`, feeders: [via], via, value: M, onPath: true };
  };

  let whole = kept === cone;
  const parts = Array.from(kept, ([id, place]): Part => {
    const step = steps.get(id);
    const previous = step ? path[step - 1] : undefined;
    const urgency = (feeder: Place): number =>
      previous && key(feeder) === key(previous) ? 2 : Number(valueAt(feeder) === M);
    const all = feedersOf(circuit, place).filter(({ round }) => values.has(round));
    const pins =
      all.length <= MOST_PINS ? all : all.toSorted((a, b) => urgency(b) - urgency(a)).slice(0, MOST_PINS);
    whole &&= pins === all;
    return {
      ...drawn(place, pins.map(positionOf)),
      ...(pins !== all && { caption: `${pins.length} of ${all.length} inputs` }),
      via: previous && positionOf(previous),
      onPath: step !== undefined,
      culprit: step !== undefined && step === hazard?.position,
    };
  });
  const last = positionOf(end);
  const port = {
    ...outputPart(output, last),
    value: valueAt(end),
    ...(path.length > 0 && { via: last, onPath: true }),
  };
  return { parts: [...parts, ...extra, port], whole };
}
