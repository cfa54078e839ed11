import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ClauseLog, clausesOf } from './clause-log.js';
import { readClaim, type Claim } from './dimacs-output.js';
import { runProgram, type Command } from './program.js';
import {
  OUT_OF_CONFLICTS,
  OUT_OF_TIME,
  crash,
  isOver,
  type Answer,
  type Budget,
  type Solver,
} from './solver.js';
import { timeForConflicts } from './watch.js';

const CHUNK = 1 << 16;
/** Each call reads the whole formula anew, and that time is no part of the effort. */
const LITERALS_PER_MILLISECOND = 1000;
const EXIT_CODES = { satisfiable: 10, unsatisfiable: 20 };

interface Formula {
  readonly variables: number;
  readonly clauses: number;
  readonly literals: Int32Array;
  readonly units: readonly number[];
}

function* textOf({ variables, clauses, literals, units }: Formula, budget: Budget): Generator<string> {
  yield `p cnf ${variables} ${clauses + units.length}\n`;
  for (let start = 0; start < literals.length && !isOver(budget); start += CHUNK) {
    let text = '';
    for (const literal of literals.subarray(start, start + CHUNK))
      text += literal === 0 ? '0\n' : `${literal} `;
    yield text;
  }
  yield units.map((literal) => `${literal} 0\n`).join('');
}

/** A model is believed only once it has been seen to satisfy every clause. */
function checkedModel(formula: Formula, literals: readonly number[]): Answer {
  const model = new Uint8Array(formula.variables + 1);
  for (const literal of literals) if (literal > 0) model[literal] = 1;
  const holds = (literal: number): boolean => model[Math.abs(literal)] === Number(literal > 0);
  let satisfied = formula.units.every(holds);
  for (const clause of clausesOf(formula.literals)) satisfied &&= clause.some(holds);
  if (!satisfied) throw new Error('its model does not satisfy the formula');
  return { status: 'satisfiable', value: (variable) => model[variable] === 1 };
}

/** Any program that takes a DIMACS file as its last argument. It starts afresh for every call. */
export class DimacsSolver implements Solver {
  private log = new ClauseLog();
  private readonly closing = new AbortController();
  /** MiniSat and its descendants write their model only to a second file. */
  private needsResultFile = false;

  constructor(private readonly command: Command) {}

  addClause(literals: readonly number[]): void {
    this.log.add(literals);
  }

  async solve(assumptions: readonly number[] = [], budget: Budget = {}): Promise<Answer> {
    const formula: Formula = {
      variables: assumptions.reduce((most, literal) => Math.max(most, Math.abs(literal)), this.log.variables),
      clauses: this.log.clauses,
      literals: this.log.from(0),
      units: assumptions,
    };
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const signals = [this.closing.signal, budget.signal];
    if (isOver(budget) || this.closing.signal.aborted) return OUT_OF_TIME;
    for (const signal of signals) signal?.addEventListener('abort', abort);
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(tmpdir(), 'metaprove-'));
      return await this.solveIn(folder, formula, { ...budget, signal: stop.signal });
    } catch (error) {
      return crash(basename(this.command.file), error);
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', abort);
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  }

  close(): void {
    this.closing.abort();
    this.log = new ClauseLog();
  }

  private async solveIn(folder: string, formula: Formula, budget: Budget): Promise<Answer> {
    const [input, result] = [join(folder, 'formula.cnf'), join(folder, 'result')];
    await writeFile(input, textOf(formula, budget));
    const effort = timeForConflicts(budget.conflicts) + formula.literals.length / LITERALS_PER_MILLISECOND;
    for (;;) {
      if (isOver(budget)) return OUT_OF_TIME;
      const deadline = Math.min(budget.deadline ?? Infinity, Date.now() + effort);
      const claim = await this.run(input, result, { ...budget, deadline });
      if (!claim) return isOver(budget) ? OUT_OF_TIME : OUT_OF_CONFLICTS;
      if (claim.status === 'unsatisfiable') return claim;
      if (claim.literals || this.needsResultFile) return checkedModel(formula, claim.literals ?? []);
      this.needsResultFile = true;
    }
  }

  /** Undefined if the program had to be stopped. Throws unless its output and its exit code agree. */
  private async run(
    input: string,
    result: string,
    budget: Budget,
  ): Promise<Exclude<Claim, { status: 'garbled' }> | undefined> {
    const { file, args } = this.command;
    const files = this.needsResultFile ? [input, result] : [input];
    const outcome = await runProgram({ file, args: [...args, ...files] }, budget);
    if (outcome.kind === 'stopped') return undefined;
    if (outcome.kind === 'broken') throw new Error(outcome.reason);
    const { code, output, errors } = outcome;
    const claim = readClaim(existsSync(result) ? `${output}\n${await readFile(result, 'latin1')}` : output);
    if (claim.status === 'garbled') throw new Error(`${claim.reason} (exit code ${code}) ${errors}`.trim());
    if (code !== 0 && code !== EXIT_CODES[claim.status])
      throw new Error(`it answered '${claim.status}' with exit code ${code} ${errors}`.trim());
    return claim;
  }
}
