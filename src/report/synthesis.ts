import { plural } from '../model/errors.js';
import type { Synthesis } from '../model/synthesis.js';
import { MARKS, conflictEntries, factsOf, type Entry } from './checked.js';
import { printable } from './printable.js';
import { linesText } from './table.js';
import { indented, labelled, painter, type TextOptions } from './text.js';
import { nameItems } from './words.js';

/** What a synthesis was about. */
export interface Built {
  readonly name: string;
  readonly outputs: number;
  readonly file?: string;
  /** Whether the fewest gates were asked for. */
  readonly minimal?: boolean;
}

const entry = (label: string, text: string): Entry => [label, text.split(' ')];

function circuitEntries(result: Synthesis & { verdict: 'realizable' }, built: Built): Entry[] {
  const { gates, depth, basis, locals, rebuilt, minimal, lowerBound, reason } = result;
  const registers = locals > 0 ? `, ${plural(locals, 'local register')}` : '';
  const entries = [entry('circuit', `${plural(gates, 'gate')} (${basis}), depth ${depth}${registers}`)];
  if (built.minimal && minimal) entries.push(entry('minimal', 'yes: every smaller size is refuted'));
  else if (built.minimal)
    entries.push(
      entry(
        'minimal',
        `not known${reason ? ` (${reason})` : ''}: it takes at least ${plural(lowerBound, 'gate')}`,
      ),
    );
  if (rebuilt)
    entries.push(entry('kept', `${built.outputs - rebuilt.length} of ${plural(built.outputs, 'output')}`));
  if (rebuilt?.length) entries.push(['rebuilt', nameItems(rebuilt, 240)]);
  return [
    ...entries,
    built.file === undefined
      ? entry('proved', 'not written; name a file with -o')
      : ['proved', ['written to', built.file]],
  ];
}

export function synthesisText(result: Synthesis, built: Built, options: TextOptions = {}): string {
  const paint = painter(options);
  const outcome = ({ realizable: 'pass', unrealizable: 'fail', unknown: 'unknown' } as const)[result.verdict];
  const remark = result.verdict === 'unknown' ? `: ${result.reason}` : '';
  const entries =
    result.verdict === 'realizable'
      ? circuitEntries(result, built)
      : result.verdict === 'unrealizable'
        ? conflictEntries(result)
        : result.lowerBound > 0
          ? [entry('bound', `it takes at least ${plural(result.lowerBound, 'gate')}`)]
          : [];
  return linesText([
    `${paint(outcome, `${MARKS[outcome]} ${result.verdict}`)}  ${printable(built.name + remark)}`,
    ...indented(labelled([...entries, ...factsOf({ cells: result.cells, notes: result.notes }, 0)], paint)),
  ]);
}
