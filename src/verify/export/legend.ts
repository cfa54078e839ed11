import type { Literal } from '../../logic/aig.js';
import { percentEncoded } from '../../model/name-pool.js';
import { TRITS, tritText } from '../../model/trit.js';
import type { Miter } from './miter.js';

/** The free variables that stand for one choice of an execution. */
export interface Choice {
  readonly kind: keyof typeof MEANINGS;
  /** One word of printable ASCII, whatever the user's name holds. */
  readonly name: string;
  readonly variables: readonly Literal[];
  readonly values: readonly string[];
}

const MEANINGS = {
  input: "input NAME VARIABLES 0=BITS 1=BITS M=BITS: what the variables hold for each of the input's values",
  mask: 'mask NAME VARIABLES: if the input is M, it is read as M in the round of the first false one, or else last',
  write: 'write NAME RESOLVES VALUE: whether an M at the output resolves as it is written, and to what',
  pivot:
    'pivot NAME VARIABLE: this input has a hazard, or else the check fails at a resolution of the inputs',
};

const spell = (name: string): string => name.replace(/[^!-~]|%/gu, percentEncoded);

export function choicesOf({ problem, pivots = new Map() }: Miter): Choice[] {
  const { inputs, outputs } = problem.task.machine;
  const choice = (
    kind: Choice['kind'],
    name: string,
    variables: readonly Literal[],
    values: string[] = [],
  ): Choice => ({
    kind,
    name: spell(name),
    variables,
    values,
  });
  return [
    ...problem.inputs.map(({ variables, patterns }, i) =>
      choice(
        'input',
        inputs[i].name,
        variables,
        patterns.map((bits, k) => `${tritText(TRITS[k])}=${bits.join('')}`),
      ),
    ),
    ...problem.inputs.map(({ delays }, i) => choice('mask', inputs[i].name, delays)),
    ...Array.from(problem.writes, ([output, variables]) => choice('write', outputs[output].name, variables)),
    ...Array.from(pivots, ([input, variable]) => choice('pivot', inputs[input].name, [variable])),
  ].filter(({ variables }) => variables.length > 0);
}

/** The comments from which a model can be read, without the format's comment mark. */
export function legendOf(
  miter: Miter,
  choices: readonly Choice[],
  nameOf: (variable: Literal) => string | number,
): string[] {
  return [
    `Satisfiable exactly if the circuit does not implement ${spell(miter.problem.task.spec.name)}. Lines below:`,
    ...[...new Set(choices.map(({ kind }) => kind))].map((kind) => `- ${MEANINGS[kind]}`),
    ...choices.map(({ kind, name, variables, values }) =>
      [kind, name, ...variables.map(nameOf), ...values].join(' '),
    ),
  ];
}
