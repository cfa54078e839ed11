import { join } from 'node:path';
import { problem, root } from '../measure.js';
import { asExpected, ourRow } from '../rows.js';

export const section = {
  name: 'composition',
  title: 'Proofs by composition',
  method: 'Checks with `using`. The time includes the proof of each part against its contract.',
  async *rows() {
    const check = (file) => ['check', join(root, file)];
    yield ourRow('Network of 10 words of 16 bits', ['check', problem('network.mc')], asExpected, {
      seconds: 10,
    });
    yield ourRow('specs/network.mc', check('specs/network.mc'), asExpected);
    yield ourRow('specs/clock-sync.mc', check('specs/clock-sync.mc'), asExpected, { seconds: 50 });
  },
};
