// Outputs that are so simple that the search need not look for them.
import { Gate } from '../../model/circuit.js';
import type { Lanes } from './lanes.js';
import { RULES, type Basis, type Literal, type NetworkGate } from './network.js';
import { range } from './shapes.js';

/** Some cheapest network begins with these gates, and any network that does may take these outputs. */
export interface Prefix {
  readonly gates: readonly NetworkGate[];
  /** By position. */
  readonly outputs: ReadonlyMap<number, Literal>;
}

export const NO_PREFIX: Prefix = { gates: [], outputs: new Map() };

const MOST_GATES = 32;

/** Every gate over the nodes from 1 up to but not including `end`. An Xor needs no inverted operand. */
function gatesOver(end: number, basis: Basis): NetworkGate[] {
  const { kinds, inverter } = RULES[basis];
  return kinds.flatMap((kind) => {
    const literals = range(2, 2 * end).filter((literal) => !(literal & 1 && (inverter || kind === Gate.Xor)));
    return literals.flatMap((high) =>
      literals.filter((low) => low >> 1 < high >> 1).map((low) => ({ kind, low, high })),
    );
  });
}

/**
 * A signal *stands in* for an output if, at every input with a demand, it has each stable value that the
 * output can have there in a correct circuit. It can then replace whatever drives the output, for all that
 * driver's readers. If the signal is one new gate, and the driver is none of the signals so far, the driver's
 * own gate pays for it. `lanes` must hold all of the spec's demands.
 *
 * Where depth matters a new gate reads only inputs, so that it is no deeper than the driver. If inverters count
 * too, none is added: a driver that the output inverts would hand that level on to its other readers.
 */
export function forcedPrefix(lanes: Lanes, basis: Basis, depthMatters: boolean): Prefix {
  if (depthMatters && RULES[basis].inverter > 0) return NO_PREFIX;
  const { inputs } = lanes;
  const gates: NetworkGate[] = [];
  const outputs = new Map<number, Literal>();
  const demanded = range(0, 2 * lanes.outputs).map((fact) => lanes.demanding(fact));
  const possible = range(0, 2 * lanes.outputs).map((fact) => lanes.apartFrom(fact ^ 1));
  const meets = (literal: Literal, masks: readonly Int32Array[], output: number): boolean =>
    lanes.covers(literal, masks[2 * output + 1]) && lanes.covers(literal ^ 1, masks[2 * output]);
  const isFree = (literal: Literal): boolean => literal <= 1 || !(literal & RULES[basis].inverter);

  const nextGate = (): NetworkGate | undefined => {
    const end = inputs + 1 + gates.length;
    const candidates = gatesOver(depthMatters ? inputs + 1 : end, basis);
    lanes.simulate({ inputs, gates: [...gates, ...candidates], outputs: [] });
    const [known, added] = [range(0, 2 * end), range(2 * end, 2 * (end + candidates.length))];
    for (const output of range(0, lanes.outputs).filter((output) => !outputs.has(output))) {
      const standsIn = (literal: Literal): boolean => isFree(literal) && meets(literal, possible, output);
      const mayNeedNoGate = known.some((literal) => meets(literal, demanded, output));
      const literal = (mayNeedNoGate ? known : added).find(standsIn);
      if (literal === undefined) continue;
      outputs.set(output, mayNeedNoGate ? literal : 2 * end + (literal & 1));
      if (!mayNeedNoGate) return candidates[(literal >> 1) - end];
    }
    return undefined;
  };
  for (let gate; gates.length < MOST_GATES && (gate = nextGate());) gates.push(gate);
  return { gates, outputs };
}
