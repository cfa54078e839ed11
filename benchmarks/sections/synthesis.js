import { join } from 'node:path';
import { ask, problem, root } from '../measure.js';
import { asExpected, ourRow, verdictIs } from '../rows.js';

const library = (file) => join(root, 'specs', file);
const OUTPUT = 'built.blif';

/** Times the building of a circuit for the design's closure, which a check of its own must then prove. */
export function circuitRow(title, design, target) {
  const read = async ({ gates }) => {
    verdictIs('proved')(await ask('check', OUTPUT, '--closure-of', design));
    return `${gates} gates, proved`;
  };
  return ourRow(title, ['closure', design, '-o', OUTPUT], read, target);
}

export const section = {
  name: 'synthesis',
  title: 'Building containing circuits',
  method:
    '`closure DESIGN -o FILE` at doubling widths, which shows how the gate count grows. The time includes the proof that precedes writing; the file is then checked once more, off the clock. The fan-out rows decide that R copies are realizable in R rounds with masking, and not in R − 1.',
  async *rows() {
    const functions = [
      ['comparator', `${problem('comparator.mc')}:Less`, 32],
      ['adder', `${library('std/arithmetic.mc')}:Add`, 32],
      ['2-sort', `${library('std/sort.mc')}:Sort`, 16],
    ];
    for (const [title, name, widest] of functions)
      for (const bits of [widest / 4, widest / 2, widest]) {
        const target = bits === widest ? { seconds: 10 } : undefined;
        yield circuitRow(`Circuit for the ${bits}-bit ${title}`, `${name}<${bits}>`, target);
      }
    for (let rounds = 2; rounds <= 6; rounds++)
      yield ourRow(
        `Fan-out of ${rounds} needs ${rounds} rounds`,
        ['check', problem(`fanout${rounds}.mc`)],
        asExpected,
      );
    yield ourRow('specs/hierarchy.mc', ['check', library('hierarchy.mc')], asExpected);
  },
};
