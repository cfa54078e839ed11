import { CircuitBuilder, type Net } from '../../model/builder.js';
import { Gate, type GateKind, type IdealGate } from '../../model/circuit.js';
import { InputError, type Location } from '../../model/errors.js';
import { enforce } from '../../model/limits.js';
import { TermBuilder } from '../../model/term-builder.js';
import type { TermId } from '../../model/term.js';
import { M, type Bit } from '../../model/trit.js';
import { parseFormula, type Expression, type Formula } from '../liberty/formula.js';
import type { ReadOptions } from '../options.js';

/**
 * A net without a defined value. It is M, and matters only where the design reads it: `warn` then says so,
 * `refuse` is an error unless only clock pins read it, and `unknown` is an error even then.
 */
export interface Gap {
  readonly net: Net;
  readonly severity: 'warn' | 'refuse' | 'unknown';
  readonly message: string;
  readonly location: Location;
}

const KINDS = { not: Gate.Not, and: Gate.And, or: Gate.Or, xor: Gate.Xor } as const;
/** Constants are sought through this many assignments. Missing one costs gates, never soundness. */
const LONGEST_CHASE = 32;

function idealGate({ expression, variables }: Formula): IdealGate {
  const builder = new TermBuilder();
  const term = (part: Expression): TermId =>
    part.op === 'constant'
      ? builder.constant(part.value)
      : part.op === 'variable'
        ? builder.variable(part.index)
        : builder.add({ op: part.op }, part.args.map(term));
  const results = [term(expression)];
  return {
    function: { kind: 'function', arity: variables.length, terms: builder.terms, results },
    output: 0,
  };
}

/**
 * Makes the gates of a design. The only thing that it ever simplifies is a stable constant, by rules that
 * hold in Kleene's logic (`x & 0 = 0`, `x & 1 = x`). It never compares two operands.
 */
export class Gates {
  readonly builder: CircuitBuilder;
  readonly gaps: Gap[] = [];
  /** Where in the source the next gate comes from. */
  location: Location;
  private readonly constants: Net[] = [];
  private readonly formulas = new Map<string, Formula>();
  private readonly ideals = new Map<string, IdealGate>();
  private readonly idealOf = new Map<Formula, IdealGate>();

  constructor(
    name: string,
    file: string,
    readonly options: ReadOptions,
  ) {
    this.builder = new CircuitBuilder(name, file, options.limits);
    this.location = { file };
  }

  error(reason: string): InputError {
    return new InputError(reason, this.location);
  }

  /** Refuses an operator of about this many gates before it makes the first. */
  reserve(count: number, what: string): void {
    enforce(this.options.limits, 'gates', count, `the number of gates of this ${what}`, this.location);
  }

  constant(value: Bit): Net {
    return (this.constants[value] ??= this.builder.constant(value));
  }

  gap(severity: Gap['severity'], message: string, location = this.location): Net {
    const net = this.builder.constant(M);
    this.gaps.push({ net, severity, message, location });
    return net;
  }

  /** The value of a net, if it is known by now to be constant. */
  valueOf(net: Net): Bit | undefined {
    for (let at: Net | undefined = net, steps = 0; at !== undefined && steps < LONGEST_CHASE; steps++) {
      if (at === this.constants[0]) return 0;
      if (at === this.constants[1]) return 1;
      at = this.builder.driverOf(at);
    }
    return undefined;
  }

  not(net: Net): Net {
    const value = this.valueOf(net);
    return value === undefined ? this.builder.gate(Gate.Not, [net]) : this.constant(value ? 0 : 1);
  }

  and(nets: readonly Net[]): Net {
    return nets.some((net) => this.valueOf(net) === 0) ? this.constant(0) : this.join(Gate.And, 1, nets);
  }

  or(nets: readonly Net[]): Net {
    return nets.some((net) => this.valueOf(net) === 1) ? this.constant(1) : this.join(Gate.Or, 0, nets);
  }

  xor(nets: readonly Net[]): Net {
    const rest = this.join(Gate.Xor, 0, nets);
    return nets.filter((net) => this.valueOf(net) === 1).length % 2 ? this.not(rest) : rest;
  }

  /** `select ? high : low`, in the chosen cell model. */
  mux(select: Net, low: Net, high: Net): Net {
    const value = this.valueOf(select);
    if (value !== undefined) return value ? high : low;
    return this.cell(this.formula('!S & A | S & B'), [select, low, high]);
  }

  formula(text: string, location = this.location): Formula {
    const formula = this.formulas.get(text) ?? parseFormula({ text, location }, this.options.limits);
    this.formulas.set(text, formula);
    return formula;
  }

  /** One output of a cell, in the chosen cell model, with an operand for each variable of its formula. */
  cell(formula: Formula, operands: readonly Net[]): Net {
    this.builder.cells = this.options.cells;
    if (this.options.cells === 'formula' || formula.readOnce)
      return this.expand(formula.expression, operands);
    let gate = this.idealOf.get(formula);
    if (!gate) {
      const shape = JSON.stringify(formula.expression);
      gate = this.ideals.get(shape) ?? idealGate(formula);
      this.ideals.set(shape, gate);
      this.idealOf.set(formula, gate);
    }
    return this.builder.ideal(gate, operands);
  }

  private expand(expression: Expression, operands: readonly Net[]): Net {
    if (expression.op === 'constant') return this.constant(expression.value);
    if (expression.op === 'variable') return operands[expression.index];
    return this.builder.gate(
      KINDS[expression.op],
      expression.args.map((arg) => this.expand(arg, operands)),
    );
  }

  /** A gate over the operands that are not constant. */
  private join(kind: GateKind, neutral: Bit, nets: readonly Net[]): Net {
    const rest = nets.filter((net) => this.valueOf(net) === undefined);
    return rest.length > 1 ? this.builder.gate(kind, rest) : (rest[0] ?? this.constant(neutral));
  }
}
