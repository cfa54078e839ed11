import { sharpInputs } from '../coded.js';
import type { Run } from '../run.js';
import { samples } from '../samples.js';
import { Trial, witnessAt } from '../trial.js';

const SAMPLES = 5000;

/** Random bits are almost never words of precision 1. So where a spec assumes such words, they are drawn by rank. */
export function* sampleRanks({ task, goals, board, settings }: Run): Generator<void, void> {
  if (sharpInputs(task.spec).length === 0) return;
  const trial = new Trial(task, goals);
  const inputs = samples(task.spec, []);
  for (let k = 0; k < SAMPLES; k++) {
    const input = inputs.next().value;
    for (const goal of trial.broken(board.open(), input, settings.eachOutput) ?? [])
      board.refute(goal, 'simulation', witnessAt(input));
    yield;
  }
}
