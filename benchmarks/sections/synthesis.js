import { join } from 'node:path';
import { ask, problem, root } from '../measure.js';
import { asExpected, ourRow, verdictIs } from '../rows.js';

const library = (file) => join(root, 'specs', file);
const OUTPUT = 'built.blif';

/** For `ourRow`: a check of its own proves the written circuit. */
const implementing =
  (...question) =>
  async ({ gates }) => {
    verdictIs('proved')(await ask('check', OUTPUT, ...question));
    return `${gates} gates, proved`;
  };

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
        const design = `${name}<${bits}>`;
        const target = bits === widest ? { seconds: 10 } : undefined;
        const args = ['closure', design, '-o', OUTPUT];
        yield ourRow(
          `Circuit for the ${bits}-bit ${title}`,
          args,
          implementing('--closure-of', design),
          target,
        );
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
