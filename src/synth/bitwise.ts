import { FALSE } from '../logic/aig.js';
import type { Edge } from '../logic/bdd.js';
import { M, type Trit } from '../model/trit.js';
import { closureDemand, functionFor, type Demand } from './demand.js';
import { possibleValues, type Part, type Relation } from './relation.js';

/** A few inputs whose demands no Boolean function's closure meets. */
export interface Clash {
  readonly inputs: readonly (readonly Trit[])[];
  readonly message: string;
  /** Whether the demands on one output by itself clash. Masking registers are then of no help. */
  readonly bitwise: boolean;
}

function chainMessage(name: string, length: number): string {
  return length === 2
    ? `${name} must be 0 at the first of these inputs and 1 at the second, but they have a resolution in common.`
    : `${name} must be 0 at the first of these inputs, 1 at the last and stable in between, but each has a ` +
        'resolution in common with the next, so it has one value at all of them.';
}

/**
 * Decides one output by itself, given the pairs of an input and a pattern that are allowed. An output that is
 * stable at x has one value on all of Res(x). So a 1 spreads from where it is demanded, through the inputs that
 * demand stability. If it reaches no demand for 0, the function that is 1 just where it has spread will do.
 */
async function demandOn(relation: Relation, patterns: Edge, output: number): Promise<Demand | Clash> {
  const { spec, sets } = relation;
  const { bdd } = sets;
  const name = spec.outputs[output - spec.inputs.length];
  const [can0, can1, canM] = await possibleValues(relation, patterns, output);
  const hopeless = await sets.run(() => bdd.and(can0 ^ 1, can1 ^ 1));
  if (hopeless !== FALSE) {
    const message = `Every value of ${name} is forbidden at this input, or is an M that may resolve to one that is.`;
    return { inputs: [sets.word(hopeless)], message, bitwise: true };
  }
  const touching = (set: Edge): Edge => sets.implicants(sets.resolutions(set) ^ 1) ^ 1;
  const layers = [can0 ^ 1];
  for (;;) {
    const reached = layers[layers.length - 1];
    const next = await sets.run(() => bdd.or(reached, bdd.and(canM ^ 1, touching(reached))));
    if (next === reached) return sets.run(() => [bdd.and(canM ^ 1, reached ^ 1), reached]);
    const met = await sets.run(() => bdd.and(next, can1 ^ 1));
    if (met !== FALSE) {
      const inputs = [sets.word(met)];
      for (const layer of layers.reverse()) {
        const near = await sets.run(() => bdd.and(layer, touching(sets.cube(inputs[inputs.length - 1]))));
        inputs.push(sets.word(near));
      }
      return { inputs, message: chainMessage(name, inputs.length), bitwise: true };
    }
    layers.push(next);
  }
}

/**
 * Fixes the outputs of a part one after another, each within what those before it leave. `patterns` pairs each
 * input with the p for which Res_M(p) is allowed. Where a spec is bit-wise no choice takes anything from
 * another output, so this decides it. Otherwise it may end at some inputs that are only suspects.
 */
export async function solveBitwise(
  relation: Relation,
  { outputs }: Part,
  patterns: Edge,
): Promise<Demand[] | Clash | { suspects: Clash['inputs'] }> {
  const { sets, inputsOf } = relation;
  const { bdd } = sets;
  const demanding = await sets.run(() => inputsOf(patterns ^ 1));
  const demands: Demand[] = [];
  let left = patterns;
  for (const output of outputs) {
    const found = await demandOn(relation, left, output);
    if ('inputs' in found) {
      const alone = left === patterns ? found : await demandOn(relation, patterns, output);
      return 'inputs' in alone ? alone : { suspects: found.inputs };
    }
    if (output === outputs.at(-1)) return [...demands, found];
    const [zero, one] = await sets.run(() => closureDemand(sets, functionFor(sets, found), demanding));
    demands.push([zero, one]);
    const others = sets.forgetting((signal) => signal === output);
    left = await sets.run(() => {
      const value = bdd.ite(zero, sets.is(output, 0), bdd.ite(one, sets.is(output, 1), sets.is(output, M)));
      return others(bdd.and(left, value));
    });
  }
  return demands;
}
