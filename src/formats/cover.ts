import type { CircuitBuilder, Net } from '../model/builder.js';
import { Gate, type CellModel, type IdealGate } from '../model/circuit.js';
import { TermBuilder } from '../model/term-builder.js';
import type { TermId } from '../model/term.js';

/** A sum of cubes, each with a `0`, `1` or `-` for every pin. With `offSet`, the negation of that sum. */
export interface Cover {
  readonly cubes: readonly string[];
  readonly offSet: boolean;
}

function literalsOf(cube: string, literal: (pin: number, positive: boolean) => number): number[] {
  const literals: number[] = [];
  for (let pin = 0; pin < cube.length; pin++)
    if (cube[pin] !== '-') literals.push(literal(pin, cube[pin] === '1'));
  return literals;
}

export function cubeTerm(terms: TermBuilder, variables: readonly TermId[], cube: string): TermId {
  return terms.and(
    literalsOf(cube, (pin, positive) => (positive ? variables[pin] : terms.not(variables[pin]))),
  );
}

/** Returns a maker of AND gates for cubes over `pins`. They share their inverters. */
export function andPlane(builder: CircuitBuilder, pins: readonly Net[]): (cube: string) => Net {
  const inverted: Net[] = [];
  const literal = (pin: number, positive: boolean): Net =>
    positive ? pins[pin] : (inverted[pin] ??= builder.gate(Gate.Not, [pins[pin]]));
  return (cube) => {
    const literals = literalsOf(cube, literal);
    if (literals.length === 0) return builder.constant(1);
    return literals.length === 1 ? literals[0] : builder.gate(Gate.And, literals);
  };
}

export function orGate(builder: CircuitBuilder, products: readonly Net[], negated: boolean): Net {
  if (products.length === 0) return builder.constant(negated ? 1 : 0);
  if (products.length === 1) return builder.gate(negated ? Gate.Not : Gate.Buffer, products);
  return builder.gate(negated ? Gate.Nor : Gate.Or, products);
}

/** One cube is one gate. De Morgan's laws hold for M too, so `00 1` is a NOR. */
function cubeGate(builder: CircuitBuilder, pins: readonly Net[], cube: string, negated: boolean): Net {
  if (!cube.includes('1'))
    return orGate(
      builder,
      literalsOf(cube, (pin) => pins[pin]),
      !negated,
    );
  const literals = literalsOf(cube, (pin, positive) =>
    positive ? pins[pin] : builder.gate(Gate.Not, [pins[pin]]),
  );
  if (literals.length === 1) return orGate(builder, literals, negated);
  return builder.gate(negated ? Gate.Nand : Gate.And, literals);
}

/** Whether no pin occurs in both polarities. Such a formula is its own closure. */
function isUnate(cubes: readonly string[]): boolean {
  const seen: string[] = [];
  for (const cube of cubes)
    for (let pin = 0; pin < cube.length; pin++)
      if (cube[pin] !== '-' && (seen[pin] ??= cube[pin]) !== cube[pin]) return false;
  return true;
}

/** Returns a maker of the gates for a cover under a cell model. Its result is always a new net. */
export function coverMaker(
  builder: CircuitBuilder,
  model: CellModel,
): (cover: Cover, pins: readonly Net[]) => Net {
  const ideals = new Map<string, IdealGate>();
  const idealOf = ({ cubes, offSet }: Cover, arity: number): IdealGate => {
    const key = `${offSet} ${cubes.join()}`;
    let gate = ideals.get(key);
    if (!gate) {
      const terms = new TermBuilder();
      const variables = terms.variables(arity);
      const sum = terms.or(cubes.map((cube) => cubeTerm(terms, variables, cube)));
      const results = [offSet ? terms.not(sum) : sum];
      gate = { function: { kind: 'function', arity, terms: terms.terms, results }, output: 0 };
      ideals.set(key, gate);
    }
    return gate;
  };
  return (cover, pins) => {
    const { cubes, offSet } = cover;
    if (pins.length > 0) builder.cells = model;
    if (cubes.length === 1) return cubeGate(builder, pins, cubes[0], offSet);
    if (model === 'ideal' && !isUnate(cubes)) return builder.ideal(idealOf(cover, pins.length), pins);
    return orGate(builder, cubes.map(andPlane(builder, pins)), offSet);
  };
}
