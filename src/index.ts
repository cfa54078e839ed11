export { check, type CheckOptions } from './api/check.js';
export { circuit, type Builder, type Wire } from './api/circuit.js';
export { load, type Design, type Source } from './api/design.js';
export { simulate, type PivotOptions, type SimulateOptions } from './api/simulate.js';
export type { LoadOptions } from './jobs/design.js';
export { InputError, InternalError } from './model/errors.js';
export type { CheckResult, Counterexample, Pivoted, Round, Signals, Simulation } from './model/result.js';
