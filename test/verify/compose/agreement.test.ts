import { expect, test } from 'vitest';
import { CircuitBuilder } from '../../../src/model/builder.js';
import { Gate } from '../../../src/model/circuit.js';
import { InputError } from '../../../src/model/errors.js';
import { implementsSpec } from '../../../src/oracle/implements.js';
import { load } from '../../language/support.js';
import { randomSpec } from '../../support/random-spec.js';
import { forSeeds, randomCircuit } from '../../support/random.js';
import { randomWordCheck } from './random-words.js';
import { check, expectReal } from './support.js';

const SCALE = Number(process.env.METAPROVE_SCALE ?? 1);

/** Counts what happened, so that a test cannot pass by never reaching a route. */
function tally() {
  const counts = {};
  const count = ({ obligations = [] }) => {
    for (const key of new Set(
      obligations.map(
        ({ kind, verdict, engine }) => `${kind} ${verdict}${engine === 'ranks' ? ' by rank' : ''}`,
      ),
    ))
      counts[key] = (counts[key] ?? 0) + 1;
  };
  return { counts, count };
}

test('on hierarchies over words, each output has the verdict of the flat check', async () => {
  const { counts, count } = tally();
  await forSeeds(140 * SCALE, async (choose) => {
    const text = randomWordCheck(choose);
    const claim = (await load(text)).checks[0].claim();
    const [flat, composed] = await Promise.allSettled(
      [[], claim.using].map((using) => check({ ...claim, using }, { eachOutput: true })),
    );
    if (flat.status === 'rejected')
      return expect([flat.reason, composed.reason]).toEqual([expect.any(InputError), expect.any(InputError)]);
    if (composed.status === 'rejected') throw new Error(text, { cause: composed.reason });
    expect(composed.value.outputs, text).toEqual(flat.value.outputs);
    for (const counterexample of composed.value.counterexamples) expectReal(claim, counterexample);
    count(composed.value);
  });
  for (const key of [
    'whole proved by rank',
    'whole proved',
    'whole refuted',
    'assumption refuted',
    'part refuted',
  ])
    expect(counts[key], key).toBeGreaterThan(2);
});

/** Instances of the parts among gates of its own. */
function hierarchyOf(choose, name, parts, { inputs, locals = 0, masking = false }) {
  const builder = new CircuitBuilder(name);
  const type = () => (masking ? choose.pick(['simple', 'mask0', 'mask1']) : 'simple');
  const nets = Array.from({ length: inputs }, (_, i) => builder.input(`x[${i}]`, type()));
  const state = Array.from({ length: locals }, (_, i) => builder.local(`q[${i}]`, choose.below(3)));
  nets.push(...state);
  const some = (count) => Array.from({ length: count }, () => choose.pick(nets));
  for (let k = 0, count = 1 + choose.below(3); k < count; k++) {
    if (choose.chance(50)) {
      const kind = choose.pick([Gate.Not, Gate.And, Gate.Or, Gate.Nand, Gate.Nor, Gate.Xor, Gate.Xnor]);
      nets.push(builder.gate(kind, some(kind === Gate.Not ? 1 : 2)));
    } else if (choose.chance(30)) nets.push(builder.constant(choose.below(3)));
    const part = choose.pick(parts);
    nets.push(...builder.instance(part, `u${k}`, some(part.inputs.length)));
  }
  for (const local of state) builder.next(local, choose.pick(nets));
  for (let i = 0, count = 1 + choose.below(2); i < count; i++)
    builder.output(`y[${i}]`, choose.pick(nets.slice(-3)));
  return builder.build();
}

test('on hierarchies of random gates, registers and contracts, the verdict is that of the oracle', async () => {
  const { counts, count } = tally();
  await forSeeds(140 * SCALE, async (choose) => {
    // The two leaves have one name, so only their gates tell their instances apart.
    const leaves = [0, 1].map(() =>
      randomCircuit(choose, {
        inputs: 2,
        outputs: 1 + choose.below(2),
        gates: 1 + choose.below(3),
        ideals: true,
      }),
    );
    const parts = [...leaves, hierarchyOf(choose, 'Middle', leaves, { inputs: 2 })];
    const clocked = choose.chance(50);
    const shape = { inputs: 2 + choose.below(2), locals: clocked ? choose.below(3) : 0, masking: clocked };
    const circuit = hierarchyOf(choose, 'Top', parts, shape);
    const rounds = clocked ? 1 + choose.below(3) : 1;
    const spec = randomSpec(choose, circuit, rounds);
    const using = parts.map((part) => ({ circuit: part, spec: randomSpec(choose, part, 1) }));
    const found = await check({ kind: 'implements', circuit, spec, rounds, using });
    expect(found.verdict).toBe(implementsSpec(circuit, spec, rounds) ? 'proved' : 'refuted');
    count(found);
  });
  for (const key of [
    'whole proved',
    'whole refuted',
    'whole unknown',
    'assumption proved',
    'assumption refuted',
  ])
    expect(counts[key], key).toBeGreaterThan(2);
});
