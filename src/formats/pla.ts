import { CircuitBuilder, type Net } from '../model/builder.js';
import type { Circuit } from '../model/circuit.js';
import { enforce } from '../model/limits.js';
import { TermBuilder } from '../model/term-builder.js';
import type { BooleanFunction, Spec, TermId } from '../model/term.js';
import { andPlane, cubeTerm, orGate } from './cover.js';
import type { ReadOptions } from './options.js';
import { scanPla, type Pla } from './pla-syntax.js';
import { designName } from './source.js';

/** The positions of the rows that have one of `marks` for an output. */
function rowsWith({ rows }: Pla, output: number, marks: string): number[] {
  const found: number[] = [];
  for (let row = 0; row < rows.length; row++) if (marks.includes(rows[row].sets[output])) found.push(row);
  return found;
}

/** Builds a function of the inputs from sums of rows. */
class RowSums {
  readonly terms = new TermBuilder();
  private readonly variables: TermId[];
  private readonly cubes: TermId[] = [];

  constructor(private readonly pla: Pla) {
    this.variables = this.terms.variables(pla.inputs.length);
  }

  of(output: number, marks: string): TermId {
    const { pla, terms, variables } = this;
    return terms.or(
      rowsWith(pla, output, marks).map(
        (row) => (this.cubes[row] ??= cubeTerm(terms, variables, pla.rows[row].cube)),
      ),
    );
  }

  function(results: readonly TermId[]): BooleanFunction {
    return { kind: 'function', arity: this.variables.length, terms: this.terms.terms, results };
  }
}

/** Each output is the OR of its on-set rows. A PLA that lists no on-set gives the NOR of its other rows. */
export function parsePla(text: string, file: string, options: ReadOptions): Circuit {
  const pla = scanPla(text, file, options);
  const builder = new CircuitBuilder(designName(file), file, options.limits);
  builder.cells = options.cells;
  const inputs = pla.inputs.map((name) => builder.input(name));
  const negated = !pla.type.includes('f');
  const marks = !negated ? '1' : pla.type.includes('d') ? '0-' : '0';

  const product = andPlane(builder, inputs);
  const products: Net[] = [];
  const formula = (output: number): Net => {
    const terms = rowsWith(pla, output, marks).map((row) => {
      builder.line = pla.rows[row].line;
      return (products[row] ??= product(pla.rows[row].cube));
    });
    builder.line = 0;
    return orGate(builder, terms, negated);
  };
  const ideal = (): ((output: number) => Net) => {
    enforce(
      options.limits,
      'gates',
      inputs.length * pla.outputs.length,
      'the number of pins of the ideal cells',
      { file },
    );
    const sums = new RowSums(pla);
    const results = pla.outputs.map((_, output) => sums.of(output, marks));
    const cell = sums.function(negated ? results.map((sum) => sums.terms.not(sum)) : results);
    return (output) => builder.ideal({ function: cell, output }, inputs);
  };
  const gate = options.cells === 'ideal' ? ideal() : formula;
  pla.outputs.forEach((name, output) => builder.output(name, builder.label(gate(output), name)));
  return builder.build();
}

/** Where an output must be 1, and where 0. A point that is also a don't-care is in neither, as in Espresso. */
function careSets(sums: RowSums, type: string, output: number): { on: TermId; off: TermId } {
  const { terms } = sums;
  const care = type.includes('d') ? terms.not(sums.of(output, '-')) : terms.constant(1);
  const on = type.includes('f') ? sums.of(output, '1') : terms.not(sums.of(output, '0'));
  const off = type.includes('r') ? sums.of(output, '0') : terms.not(on);
  return { on: terms.and([on, care]), off: terms.and([off, care]) };
}

/**
 * The closure with don't-cares. The closure of a set's indicator is 1 exactly where every resolution lies in
 * the set, which is where the output is bound.
 */
export function parsePlaSpec(text: string, file: string, options: ReadOptions): Spec {
  const pla = scanPla(text, file, options);
  const name = designName(file);
  const sums = new RowSums(pla);
  const sets = pla.outputs.map((_, output) => careSets(sums, pla.type, output));
  const terms = new TermBuilder();
  const variables = terms.variables(pla.inputs.length);
  const closures = (results: TermId[]): ((output: number) => TermId) => {
    let tuple: TermId | undefined;
    return (index) => {
      tuple ??= terms.add({ op: 'closure', of: sums.function(results) }, variables);
      return terms.add({ op: 'element', index }, [tuple]);
    };
  };
  const [onSet, offSet] = [closures(sets.map(({ on }) => on)), closures(sets.map(({ off }) => off))];
  const ensures = pla.outputs.map((output, k) => {
    const y = terms.variable(pla.inputs.length + k);
    const bound = (set: TermId, value: 0 | 1): TermId =>
      terms.or([terms.not(terms.is(set, 1)), terms.is(y, value)]);
    const total = sums.terms.not(sets[k].on) === sets[k].off;
    return {
      term: total ? terms.inRes(y, onSet(k)) : terms.and([bound(onSet(k), 1), bound(offSet(k), 0)]),
      text: `${output} in closure(${name})`,
      location: { file },
    };
  });
  return {
    kind: 'spec',
    name,
    inputs: pla.inputs,
    outputs: pla.outputs,
    terms: terms.terms,
    assumes: [],
    ensures,
  };
}
