import { CONSTRUCTIONS } from '../model/synthesis.js';
import { option } from './options.js';

export const OUTPUT_OPTION = option(
  '-o, --output <file>',
  'write the circuit: .v .blif .aag .aig .bench or .mc',
);

export const CONSTRUCTION_OPTION = option(
  '--construction <name>',
  'build every output in this way; by default the best of all is taken',
).choices(CONSTRUCTIONS);
