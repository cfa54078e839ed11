import { BASES } from '../../synth/exact/basis.js';
import { CONSTRUCTION_OPTION, OUTPUT_OPTION } from '../building-options.js';
import { build, type BuildFlags } from '../building.js';
import type { Subcommand } from '../command.js';
import {
  ASSUME_OPTIONS,
  EFFORT_OPTIONS,
  JSON_OPTION,
  LOAD_OPTIONS,
  option,
  wholeNumber,
} from '../options.js';

export const command: Subcommand<BuildFlags> = {
  operands: ['<design...>', 'a spec, or a function or netlist for its closure'],
  options: [
    OUTPUT_OPTION,
    option('--minimal', 'search for the fewest gates'),
    option('--basis <name>', 'the gates to use and to count; aig by default').choices(BASES),
    option('--max-depth <D>', 'at most D levels of gates', wholeNumber(0)),
    option('--boolean', 'count stable inputs only'),
    option('--rounds <R>', "the rounds of --masking, or those of a circuit's function", wholeNumber(1)),
    option('--masking', 'let the inputs be masking registers'),
    CONSTRUCTION_OPTION,
    JSON_OPTION,
    ...ASSUME_OPTIONS,
    ...EFFORT_OPTIONS,
    ...LOAD_OPTIONS,
  ],
  examples: [
    "metaprove synth 'specs/gray.mc:Sorted<8>' -o sort8.v",
    'metaprove synth specs/cmux.mc:Mux --minimal -o cmux.mc',
    "metaprove synth 'specs/hierarchy.mc:FewMetastableCopies<3>' --rounds 3 --masking -o fanout.mc",
  ],
  run: (sources, flags) => build('spec', sources, flags),
};
