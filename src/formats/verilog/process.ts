import type { Net } from '../../model/builder.js';
import { splitName } from '../../model/ports.js';
import { addFlipFlop, addLatch, type Override } from './flip-flops.js';
import type { Instance } from './instance.js';
import {
  FLOATING,
  UNKNOWN,
  WILDCARD,
  type Assignment,
  type Block,
  type Process,
  type Signal,
  type Switch,
  type Trigger,
} from './netlist.js';
import { refuseTriState } from './operators.js';

/** What a bit of a process is: a copy of another bit, or a multiplexer between two values. */
type Value =
  | { readonly net: Net; readonly copyOf: number }
  | { readonly net: Net; readonly branches: readonly [Value, Value] };
type Values = Map<number, Value>;
type Lookup = (bit: number) => Value | undefined;

/** What a pattern asks of each bit of the subject that is not constant: 0, 1, or nothing. */
type Cube = readonly (number | undefined)[];

/** Whether some cube matches every stable value. */
function coversAll(cubes: readonly Cube[], from = 0): boolean {
  const share = (cube: Cube): number =>
    2 ** -cube.filter((value, i) => i >= from && value !== undefined).length;
  const shares = cubes.map(share);
  if (shares.includes(1)) return true;
  if (shares.reduce((sum, part) => sum + part, 0) < 1) return false;
  const split = cubes[0].findIndex((_, i) => i >= from && cubes.some((cube) => cube[i] !== undefined));
  return [0, 1].every((other) =>
    coversAll(
      cubes.filter((cube) => cube[split] !== other),
      split + 1,
    ),
  );
}

/** The arms of a switch that can be taken. The last has no `match` if it is taken whenever no other is. */
function liveArms(
  instance: Instance,
  { subject, arms }: Switch,
): { arms: { block: Block; match?: Net }[]; exclusive: boolean } {
  const { gates } = instance;
  const nets = subject.map((bit) => instance.read(bit));
  const matches = (pattern: Signal): Net =>
    gates.and(
      pattern.flatMap((bit, i) => {
        if (bit === WILDCARD) return [];
        if (bit === UNKNOWN || bit === FLOATING) return [gates.constant(0)];
        return [bit === 1 ? nets[i] : gates.not(gates.xor([nets[i], instance.read(bit)]))];
      }),
    );
  const live: { block: Block; match?: Net }[] = [];
  const cubes: Cube[] = [];
  let plain = true;
  let otherwise: Block | undefined;
  for (const block of arms) {
    const hits = block.patterns.map(matches);
    const match = hits.length === 0 ? gates.constant(1) : gates.or(hits);
    if (gates.valueOf(match) === 1) {
      otherwise = block;
      break;
    }
    if (gates.valueOf(match) === undefined) live.push({ block, match });
    block.patterns.forEach((pattern, k) => {
      if (gates.valueOf(hits[k]) === 0) return;
      const values = pattern.map((bit) =>
        bit === WILDCARD ? undefined : (gates.valueOf(instance.read(bit)) ?? UNKNOWN),
      );
      plain &&= values.every((value) => value === 0 || value === 1);
      if (!values.includes(UNKNOWN))
        cubes.push(values.filter((_, i) => gates.valueOf(nets[i]) === undefined));
    });
  }
  if (coversAll(cubes)) otherwise = live.pop()?.block;
  if (otherwise) live.push({ block: otherwise });
  return { arms: live, exclusive: plain && new Set(cubes.map(String)).size === cubes.length };
}

/** A chain of multiplexers for each bit that an arm assigns, even where the arms assign the same. */
function lowerSwitch(instance: Instance, choice: Switch, before: Lookup): Values {
  const location = choice.location ?? instance.gates.location;
  instance.moveTo(location);
  const { arms, exclusive } = liveArms(instance, choice);
  const results = arms.map(({ block, match }) => ({ match, values: lowerBlock(instance, block, before) }));
  instance.moveTo(location);
  const fallback = results.at(-1)?.match === undefined ? results.pop()?.values : undefined;
  const merged: Values = new Map(fallback);
  for (const { match, values } of results.reverse()) {
    // An arm that leaves a bit alone must still shut out the later ones, unless they cannot match with it.
    const bits = new Set([...values.keys(), ...((exclusive ? fallback : merged)?.keys() ?? [])]);
    for (const bit of bits) {
      const [low, high] = [merged.get(bit) ?? before(bit), values.get(bit) ?? before(bit)];
      // A bit without a value on one side is a temporary of Yosys's, which only the other side reads.
      const value: Value | undefined =
        low && high && match !== undefined
          ? { net: instance.gates.mux(match, low.net, high.net), branches: [low, high] }
          : (low ?? high);
      if (value) merged.set(bit, value);
    }
  }
  return merged;
}

function lowerBlock(instance: Instance, { assignments, switches }: Block, outer: Lookup): Values {
  const values: Values = new Map();
  for (const [bit, source] of bitPairs(assignments)) {
    if (source === FLOATING) refuseTriState(instance.gates);
    values.set(bit, { net: instance.read(source), copyOf: source });
  }
  for (const choice of switches)
    for (const [bit, value] of lowerSwitch(instance, choice, (key) => values.get(key) ?? outer(key)))
      values.set(bit, value);
  return values;
}

const bitPairs = (assignments: readonly Assignment[]): [number, number][] =>
  assignments.flatMap(({ target, value }) => target.map((bit, i): [number, number] => [bit, value[i]]));

/** Whether `source` is, on some path through the process, the old value of `variable`. */
function keeps(values: Values, source: number, variable: number): boolean {
  const reached = new Set([values.get(source)]);
  for (const value of reached) {
    if (!value) continue;
    if ('branches' in value) value.branches.forEach((branch) => reached.add(branch));
    else if (value.copyOf === variable) return true;
    else reached.add(values.get(value.copyOf));
  }
  return source === variable;
}

function lowerClocked(
  instance: Instance,
  { blocking }: Process,
  edge: Trigger,
  levels: readonly Trigger[],
): void {
  const { gates } = instance;
  const timing = { clock: instance.read(edge.signal[0]), rising: edge.kind === 'posedge' };
  const resets = levels.map(({ kind, signal, updates }) => {
    const level = instance.read(signal[0]);
    return { active: kind === 'high' ? level : gates.not(level), sources: new Map(bitPairs(updates)) };
  });
  for (const [bit, source] of bitPairs(edge.updates)) {
    const overrides: Override[] = [];
    // A reset branch that leaves the variable alone keeps both the clock and the lesser resets from it.
    const holds: Net[] = [];
    for (const { active, sources } of resets) {
      const value = sources.get(bit) ?? bit;
      if (value === bit) holds.push(active);
      else
        overrides.push({
          active: gates.and([active, gates.not(gates.or(holds))]),
          value: instance.read(value),
        });
    }
    const name = instance.module.names[bit];
    // `block.word[3]` is assigned as `word`.
    const temporary = name === undefined || !!blocking?.has(splitName(name).base.replace(/.*\./, ''));
    addFlipFlop(instance, bit, { ...timing, temporary }, overrides, (shown) =>
      gates.mux(gates.or(holds), instance.read(source), shown),
    );
  }
}

export const isInitial = ({ triggers }: Process): boolean => triggers.some(({ kind }) => kind === 'init');

/** Lowers an `always` or `initial` block. A module's `initial` blocks must come first. */
export function lowerProcess(instance: Instance, process: Process): void {
  const { gates } = instance;
  instance.moveTo(process.location);
  const values = lowerBlock(instance, process, () => undefined);
  instance.moveTo(process.location);
  for (const [bit, { net }] of values) instance.drive(bit, net);

  const triggers = (...kinds: string[]): Trigger[] =>
    process.triggers.filter(({ kind }) => kinds.includes(kind));
  const updates = (kind: string): [number, number][] =>
    triggers(kind).flatMap((trigger) => bitPairs(trigger.updates));
  for (const [bit, source] of updates('init')) {
    const value = gates.valueOf(instance.read(source));
    if (value !== undefined) instance.initial.set(bit, value);
  }
  for (const [bit, source] of updates('always')) {
    if (keeps(values, source, bit)) addLatch(instance, bit);
    else instance.drive(bit, instance.read(source));
  }
  const [edges, levels] = [triggers('posedge', 'negedge'), triggers('high', 'low')];
  if (edges.length === 1) lowerClocked(instance, process, edges[0], levels);
  else if (
    triggers('posedge', 'negedge', 'high', 'low', 'edge', 'global').some(
      (trigger) => trigger.updates.length > 0,
    )
  )
    throw gates.error('this block has several clocks or none, which the model cannot express');
}
