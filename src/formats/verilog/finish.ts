import type { Net } from '../../model/builder.js';
import { coneOf, type Circuit } from '../../model/circuit.js';
import { InputError, locationText, plural } from '../../model/errors.js';
import { builderLike } from '../../model/transform.js';
import { buildClocked, type Clocking } from '../clocks.js';
import { buildWithProbes } from '../probes.js';
import type { Design, FlipFlop } from './instance.js';
import { isSupplyName } from './library-cell.js';

const MOST_WARNINGS = 20;

/** Marks what the outputs depend on in any number of cycles, and the flip-flops that are no temporaries. */
function observedNodes(
  { dag, inputs, locals, outputs }: Circuit,
  flipFlops: readonly FlipFlop[],
  clocks: readonly number[],
): Uint8Array {
  const live = new Uint8Array(dag.kinds.length);
  const pending = outputs.map(({ node }) => node);
  flipFlops.forEach(({ temporary }, k) => temporary || pending.push(inputs.length + k));
  for (let node; (node = pending.pop()) !== undefined;) {
    if (live[node]) continue;
    live[node] = 1;
    for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) pending.push(dag.operands[k]);
    const local = node - inputs.length;
    if (local >= 0 && node < dag.sources) pending.push(locals[local].next, clocks[local]);
  }
  return live;
}

function reportGaps(
  { gates }: Design,
  data: Uint8Array,
  live: Uint8Array,
  nodeOf: (net: Net) => number,
): void {
  const warnings = new Set<string>();
  for (const { net, severity, message, location } of gates.gaps) {
    if (!(severity === 'unknown' ? live : data)[nodeOf(net)]) continue;
    if (severity !== 'warn') throw new InputError(message, location);
    warnings.add(`${locationText(location)}: ${message}`);
  }
  for (const warning of [...warnings].slice(0, MOST_WARNINGS)) gates.options.warn(warning);
  if (warnings.size > MOST_WARNINGS)
    gates.options.warn(`M is read in ${plural(warnings.size - MOST_WARNINGS, 'more place')}`);
}

/** The same circuit without the variables that are no registers, and with its clocks checked and marked. */
function withRegisters(
  circuit: Circuit,
  { gates, flipFlops }: Design,
  pins: readonly number[],
  kept: readonly boolean[],
): Circuit {
  const builder = builderLike(circuit, gates.options.limits);
  const inputs = circuit.inputs.map(({ name, type, role }) =>
    role === 'start' ? builder.constant(0) : builder.input(name, type, role),
  );
  const locals = circuit.locals.map(({ name, initial }, k) =>
    kept[k] ? builder.local(name, typeof initial === 'object' ? 'any' : initial) : builder.constant(0),
  );
  const nets = builder.copyLogic(circuit, [...inputs, ...locals]);
  for (const { name, node } of circuit.outputs) builder.output(name, nets[node]);
  const clockings: Clocking[] = [];
  flipFlops.forEach(({ name, rising, location }, k) => {
    if (!kept[k]) return;
    builder.next(locals[k], nets[circuit.locals[k].next]);
    clockings.push({ net: nets[pins[k]], falling: !rising, flipFlop: name, location });
  });
  return buildClocked(builder, clockings, gates.options.clocked);
}

/**
 * Builds a lowered design, and settles what only the whole can tell: which variables are registers, which
 * undefined values are read, and which inputs are clocks and supplies.
 */
export function finish(design: Design): Circuit {
  const { gates, flipFlops, supplies } = design;
  const { circuit, nodeOf } = buildWithProbes(gates.builder, [
    ...gates.gaps.map(({ net }) => net),
    ...flipFlops.map(({ clock }) => clock),
    ...supplies,
  ]);
  const { dag, locals, outputs } = circuit;
  const pins = flipFlops.map(({ clock }) => nodeOf(clock));
  const live = observedNodes(circuit, flipFlops, pins);
  const kept = locals.map((_, k) => live[circuit.inputs.length + k] === 1);
  const data = coneOf(dag, [
    ...outputs.map(({ node }) => node),
    ...locals.filter((_, k) => kept[k]).map(({ next }) => next),
  ]);
  reportGaps(design, data, live, nodeOf);

  const power = new Set(Array.from(supplies, nodeOf));
  const inputs = circuit.inputs.map((input, node) =>
    !input.role && !live[node] && (power.has(node) || isSupplyName(input.name))
      ? { ...input, role: 'power' as const }
      : input,
  );
  return locals.length > 0
    ? withRegisters({ ...circuit, inputs }, design, pins, kept)
    : { ...circuit, inputs };
}
