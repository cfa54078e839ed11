import { problem } from '../measure.js';
import { ourRow, verdictIs } from '../rows.js';

const CIRCUITS = {
  sort256: '256-bit 2-sort',
  adder256: '256-bit prefix adder',
  rotator128: '128-bit rotator',
};

export const section = {
  name: 'scrambled',
  title: 'Netlists without names or order',
  method:
    'Each `.bench` file has random names, and its ports, gates and operands in random order. It is checked against its own closure, on all ternary inputs. A broken twin has one gate that lets an M through.',
  async *rows() {
    for (const [name, title] of Object.entries(CIRCUITS)) {
      const check = (twin) => ['check', problem(`${name}${twin}-scrambled.bench`)];
      yield ourRow(`Scrambled ${title}`, check(''), verdictIs('proved'), { seconds: 15 });
      yield ourRow(`Scrambled ${title}, broken`, check('-broken'), verdictIs('refuted'));
    }
  },
};
