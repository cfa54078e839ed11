import { namesOf, type Circuit } from '../model/circuit.js';
import { InputError } from '../model/errors.js';
import { percentEncoded } from '../model/name-pool.js';
import { wordOf, type Counterexample, type Simulation } from '../model/result.js';
import type { Word } from '../model/trit.js';
import { readsOf, valuesAt } from './explain.js';
import { linesText } from './table.js';
import { rangeName, slicesOf } from './words.js';

/** Nanoseconds. */
const ROUND = 10;

interface Variable {
  readonly code: string;
  /** Whether `bits` are positions among the written outputs, or nodes. */
  readonly written: boolean;
  /** Most significant first. */
  readonly bits: readonly number[];
}

interface Module {
  readonly name: string;
  readonly nets: Map<string, number>;
  readonly children: Module[];
}

/** A name as one token that holds no keyword. What cannot stand in a token is spelt as `%` and its code. */
function token(name: string): string {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  return `\\${name.replace(/[^!-~]+|%|\$(?=end)/g, percentEncoded) || '%'}`;
}

/** Short codes from the printable characters after `$`, so that none reads as a keyword. */
function codeOf(number: number): string {
  const [first, count] = [37, 90];
  let code = '';
  for (let rest = number; code === '' || rest > 0; rest = Math.floor(rest / count))
    code += String.fromCharCode(first + (rest % count));
  return code;
}

/** Returns a function that tells equal names apart by a number. */
function distinguisher(): (name: string, range?: string) => string {
  const counts = new Map<string, number>();
  return (name, range = '') => {
    const count = (counts.get(name + range) ?? 0) + 1;
    counts.set(name + range, count);
    return (count === 1 ? token(name) : `${token(name).replace(/^\\?/, '\\')}%%${count}`) + range;
  };
}

/** The named inner nets by instance. Those of a cell without a name go to the instance around it. */
function hierarchyOf({ name, dag, inputs, locals, outputs, origins }: Circuit): Module {
  const modules: Module[] = [];
  for (const scope of origins.scopes) {
    const own: Module = { name: scope.name || name, nets: new Map(), children: [] };
    if (scope.parent >= 0 && scope.name) modules[scope.parent].children.push(own);
    modules.push(scope.parent >= 0 && !scope.name ? modules[scope.parent] : own);
  }
  const registers = new Set([inputs, locals, outputs].flatMap(namesOf));
  for (let node = dag.sources; node < dag.kinds.length; node++) {
    const [net, module] = [origins.net[node], modules[origins.scope[node]]];
    if (net !== undefined && !(module === modules[0] && registers.has(net))) module.nets.set(net, node);
  }
  return modules[0];
}

function definitionsOf(circuit: Circuit): { lines: string[]; variables: Variable[] } {
  const lines: string[] = [];
  const variables: Variable[] = [];
  const top = hierarchyOf(circuit);
  const positions = (names: string[], first: number): Map<string, number> =>
    new Map(names.map((name, i) => [name, first + i]));
  const pending: ({ module: Module; name: string } | 'leave')[] = [{ module: top, name: token(top.name) }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (item === 'leave') {
      lines.push('$upscope $end');
      continue;
    }
    const distinct = distinguisher();
    const declare = (type: string, bits: ReadonlyMap<string, number>, written = false): void => {
      for (const slice of slicesOf([...bits.keys()])) {
        const range = slice.low === undefined ? '' : ` ${rangeName(slice).slice(slice.bus.length)}`;
        const code = codeOf(variables.length);
        variables.push({ code, written, bits: slice.names.map((name) => bits.get(name) ?? 0).reverse() });
        lines.push(`$var ${type} ${slice.names.length} ${code} ${distinct(slice.bus, range)} $end`);
      }
    };
    lines.push(`$scope module ${item.name} $end`);
    if (item.module === top) {
      const locals = positions(namesOf(circuit.locals), circuit.inputs.length);
      const inputs = positions(namesOf(circuit.inputs), 0);
      // A start value is what its local shows in the first round.
      for (const { name, role } of circuit.inputs) if (role === 'start') inputs.delete(name);
      declare('wire', inputs);
      declare('reg', locals);
      declare('reg', positions(namesOf(circuit.outputs), 0), true);
    }
    declare('wire', item.module.nets);
    pending.push('leave');
    const children = item.module.children.map((module) => ({ module, name: distinct(module.name) }));
    for (const child of children.reverse()) pending.push(child);
  }
  return { lines, variables };
}

/**
 * A value change dump with x for M. During each round, inputs and locals show what is read, inner nets what
 * is evaluated, and outputs what is written.
 */
export function vcdText(circuit: Circuit, run: Counterexample | Simulation): string {
  const reads = 'inputs' in run ? readsOf(run) : run.trace.map(({ read }) => read);
  if (reads.length === 0) throw new InputError('the simulation has no rounds to write as a VCD');
  const written = run.trace.map((round) => round.written.outputs);
  if ('outputs' in run) written[reads.length - 1] = run.outputs;
  const { lines, variables } = definitionsOf(circuit);
  lines.push('$enddefinitions $end');
  const shown: string[] = [];
  reads.forEach((read, round) => {
    const nodes = valuesAt(circuit, read);
    const outputs: Word = wordOf(namesOf(circuit.outputs), written[round]);
    lines.push(`#${round * ROUND}`);
    if (round === 0) lines.push('$dumpvars');
    variables.forEach((variable, i) => {
      const digits = variable.bits.map((bit) => '01x'[(variable.written ? outputs : nodes)[bit]]).join('');
      if (digits !== shown[i])
        lines.push(digits.length > 1 ? `b${digits} ${variable.code}` : digits + variable.code);
      shown[i] = digits;
    });
    if (round === 0) lines.push('$end');
  });
  return linesText([
    '$version metaprove $end',
    `$comment x stands for M. A round takes ${ROUND} ns. $end`,
    '$timescale 1 ns $end',
    ...lines,
    `#${reads.length * ROUND}`,
  ]);
}
