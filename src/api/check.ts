import { asCircuit, type LoadOptions } from '../jobs/design.js';
import { settingsOf, type Effort } from '../jobs/effort.js';
import { planChecks, planCircuit, planModule, type Planned, type Question } from '../jobs/plan.js';
import { runChecks } from '../jobs/run.js';
import { CODES, type Code } from '../model/code.js';
import type { CheckResult } from '../model/result.js';
import { fileOf, isText, modelOf, pathsOf, type Source } from './design.js';
import {
  ASSUMPTION_RULES,
  BOOLEAN,
  EFFORT_RULES,
  frozen,
  GIVEN,
  LOAD_RULES,
  MASK_RULES,
  validated,
  type Rules,
} from './values.js';

export interface CheckOptions extends Question<Source>, LoadOptions, Effort {
  /** Give a verdict for every output bit. By default a check stops at its first counterexample. */
  readonly eachOutput?: boolean;
  /** Confirm each proof by a second route. If the two differ, an InternalError is thrown. */
  readonly crossCheck?: boolean;
  /** Output words whose worst precision is wanted, each with its code: `{ hi: 'gray' }`. */
  readonly precision?: Readonly<Record<string, Code>>;
}

const RULES: Rules = {
  spec: GIVEN,
  closureOf: GIVEN,
  eachOutput: BOOLEAN,
  crossCheck: BOOLEAN,
  precision: [
    `an object that gives words one of the codes ${CODES.join(', ')}`,
    (value) => value instanceof Object && Object.values(value).every((code) => CODES.includes(code)),
  ],
};

async function planOf(source: Source, options: CheckOptions, deadline: number): Promise<Planned[]> {
  if (isText(source) && source.name === undefined) return planModule(fileOf(source), options, source.text);
  const spec = options.spec === undefined ? undefined : await modelOf(options.spec, options, true);
  const closureOf = options.closureOf === undefined ? undefined : await modelOf(options.closureOf, options);
  const paths = pathsOf(source);
  if (paths) return planChecks(paths, { ...options, spec, closureOf, deadline });
  return [
    planCircuit(asCircuit(await modelOf(source, options), 'be checked'), { ...options, spec, closureOf }),
  ];
}

/**
 * Runs the checks of `.mc` files or text. Any other source is checked against `spec` or `closureOf`, or else
 * against the closure of its own function. There is always at least one result.
 */
export async function check(source: Source, options: CheckOptions = {}): Promise<readonly CheckResult[]> {
  validated(options, RULES, LOAD_RULES, MASK_RULES, ASSUMPTION_RULES, EFFORT_RULES);
  const { eachOutput = false, crossCheck } = options;
  const settings = { ...(await settingsOf(options)), eachOutput };
  const precision = Object.entries(options.precision ?? {}).map(([word, code]) => ({ word, code }));
  const results: CheckResult[] = [];
  for await (const { result } of runChecks(await planOf(source, options, settings.deadline), settings, {
    crossCheck,
    precision,
  }))
    results.push(result);
  return frozen(results);
}
