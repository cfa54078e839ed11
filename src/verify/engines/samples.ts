import { stableInputs } from '../../encode/goals.js';
import { masks } from '../../model/circuit.js';
import { capacity } from '../../model/code.js';
import type { Spec } from '../../model/term.js';
import { TRITS, product, type Trit } from '../../model/trit.js';
import { sharpInputs, wordOfRank, type Coded } from '../coded.js';
import type { Run } from '../run.js';
import { samples } from '../samples.js';
import { Trial, witnessAt } from '../trial.js';

const MOST_INPUTS = 5000;

/** Every input whose words have precision 1, and so every allowed input, unless they are too many. */
function everyInput(spec: Spec, words: readonly Coded[]): Generator<Trit[]> | undefined {
  const taken = new Set(words.flatMap(({ bits }) => bits));
  const stable = stableInputs(spec);
  const others = Array.from(spec.inputs.keys()).filter((bit) => !taken.has(bit));
  const counts = [
    ...words.map(({ bits, code }) => 2 * Number(capacity(code, bits.length)) + 1),
    ...others.map((bit) => (stable.has(bit) ? 2 : TRITS.length)),
  ];
  if (counts.reduce((a, b) => a * b) > MOST_INPUTS) return undefined;
  return (function* () {
    for (const picked of product(counts.map((count) => Array.from({ length: count }, (_, k) => k)))) {
      const input = new Array<Trit>(spec.inputs.length);
      words.forEach(({ bits, code }, k) =>
        wordOfRank(BigInt(picked[k]), code, bits.length).forEach((value, i) => (input[bits[i]] = value)),
      );
      others.forEach((bit, k) => (input[bit] = TRITS[picked[words.length + k]]));
      yield input;
    }
  })();
}

/**
 * Random bits are almost never words of precision 1. So where a spec assumes such words, they are drawn by rank.
 * A long thermometer has so few ranks that all can be tried, which is a proof if one execution covers all others.
 */
export function* sampleRanks({ task, goals, board, settings }: Run): Generator<boolean, void> {
  const words = sharpInputs(task.spec);
  if (words.length === 0) return;
  const trial = new Trial(task, goals);
  const all = masks(task.machine, task.rounds) ? undefined : everyInput(task.spec, words);
  let tried = 0;
  for (const input of all ?? samples(task.spec, [])) {
    if (++tried > MOST_INPUTS) return;
    for (const goal of trial.broken(board.open(), input, settings.eachOutput) ?? [])
      board.refute(goal, 'simulation', witnessAt(input));
    yield all !== undefined && trial.isThorough;
  }
  if (!trial.isThorough || board.finished) return;
  for (const goal of board.open()) if (goals[goal].survivesWrites) board.prove(goal, 'enumerate');
}
