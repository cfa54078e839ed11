import fc from 'fast-check';
import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { functionOf } from '../../src/model/closure.js';

/** Seeded choices. The generators draw from one seed, so a failure is reproduced by that number alone. */
export function chooser(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  const below = (n) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * n);
  };
  return { below, pick: (list) => list[below(list.length)], chance: (percent) => below(100) < percent };
}

/** Runs `property(choose)` on `runs` seeds, the same ones every time unless METAPROVE_SEED is set. */
export const forSeeds = (runs, property) =>
  fc.assert(
    fc.asyncProperty(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), async (seed) => {
      await property(chooser(seed));
    }),
    { numRuns: runs, seed: Number(process.env.METAPROVE_SEED ?? 1), endOnFailure: true },
  );

const KINDS = [
  Gate.And,
  Gate.And,
  Gate.Or,
  Gate.Or,
  Gate.Not,
  Gate.Not,
  Gate.Nand,
  Gate.Nor,
  Gate.Xor,
  Gate.Xnor,
];

/** Ports are `x[i]`, `q[i]` and `y[i]`. */
export function randomCircuit(
  choose,
  { inputs = 3, locals = 0, outputs = 2, gates = 8, masking = false, unknowns = false, ideals = false } = {},
) {
  const builder = new CircuitBuilder('Random');
  const type = () => (masking ? choose.pick(['simple', 'mask0', 'mask1']) : 'simple');
  const nets = Array.from({ length: inputs }, (_, i) => builder.input(`x[${i}]`, type()));
  const state = Array.from({ length: locals }, (_, i) =>
    builder.local(`q[${i}]`, choose.below(unknowns ? 3 : 2), type()),
  );
  nets.push(...state);
  if (choose.chance(20)) nets.push(builder.constant(choose.below(unknowns ? 3 : 2)));
  const some = (count) => Array.from({ length: count }, () => choose.pick(nets));
  for (let i = 0; i < gates; i++) {
    const kind = choose.pick(KINDS);
    if (ideals && choose.chance(15)) {
      const cell = functionOf(randomCircuit(choose, { inputs: 3, outputs: 1, gates: 5 }));
      nets.push(builder.ideal({ function: cell.function, output: 0 }, some(3)));
    } else nets.push(builder.gate(kind, some(kind === Gate.Not ? 1 : choose.chance(20) ? 3 : 2)));
  }
  for (const local of state) builder.next(local, choose.pick(nets));
  for (let i = 0; i < outputs; i++) builder.output(`y[${i}]`, choose.pick(nets.slice(-4)));
  return builder.build();
}
