import { Encoder } from '../encode/encoder.js';
import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { Copier, Formula } from '../logic/formula.js';
import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, type Circuit, type GateKind } from '../model/circuit.js';
import type { BooleanFunction, Spec } from '../model/term.js';

/**
 * An AIG whose nodes 1 to `inputs` are its variables, read as a Boolean function or as gates in Kleene's logic.
 * All that an AIG folds (`x & !x` too) only turns an M into a stable value, so it never spoils containment.
 */
export interface Logic {
  readonly formula: Formula;
  readonly inputs: number;
  readonly roots: readonly Literal[];
}

export const inputLiteral = (input: number): Literal => 2 * (input + 1);

export function emptyLogic(inputs: number): Logic {
  const formula = new Formula();
  formula.variables(inputs);
  return { formula, inputs, roots: [] };
}

export function logicOf(f: BooleanFunction): Logic {
  const formula = new Formula();
  const result = new Encoder(formula).apply(f, formula.variables(f.arity));
  return { formula, inputs: f.arity, roots: f.results.map((_, output) => result(output)) };
}

/** The roots of `logic` in another formula with the same variables. */
export function copyInto(formula: Formula, logic: Logic): Literal[] {
  const copier = new Copier(logic.formula, formula, (node) => 2 * node);
  return logic.roots.map((root) => copier.copy(root));
}

export const gatesOf = ({ formula, roots }: Logic): number =>
  formula.cone(roots).reduce((count, node) => count + Number(formula.isAnd(node)), 0);

/** Writes the logic as gates with the same ternary function, and returns the net of each root. */
export function emit(
  { formula, roots }: Logic,
  sources: ArrayLike<Net>,
  gate: (kind: GateKind, operands: Net[]) => Net,
): Net[] {
  const cone = formula.cone(roots);
  const needed = new Set(roots.map((root) => root >> 1));
  const readers = new Map(Array.from(needed, (node) => [node, 1]));
  const operandsOf = (node: number): Literal[] => [formula.left[node], formula.right[node]];
  for (const node of cone)
    for (const operand of formula.isAnd(node) ? operandsOf(node) : [])
      readers.set(operand >> 1, (readers.get(operand >> 1) ?? 0) + 1);
  const gates: { node: number; isXor: boolean; operands: Literal[] }[] = [];
  for (const node of cone.reverse()) {
    if (!needed.has(node) || !formula.isAnd(node)) continue;
    // An XOR gate would repeat the work of an inner gate that something else reads.
    const isShared = operandsOf(node).some((operand) => readers.get(operand >> 1) !== 1);
    const choice = isShared ? undefined : formula.asChoice(node);
    const isXor = choice !== undefined && choice[1] === (choice[2] ^ 1);
    const operands = isXor ? [choice[0], choice[2]] : operandsOf(node);
    for (const operand of operands) needed.add(operand >> 1);
    gates.push({ node, isXor, operands });
  }
  const nets = new Map<Literal, Net>();
  for (const node of needed) if (node > 0 && !formula.isAnd(node)) nets.set(2 * node, sources[node - 1]);
  const netOf = (literal: Literal): Net => {
    const net =
      nets.get(literal) ??
      (literal <= TRUE
        ? gate(literal === FALSE ? Gate.Zero : Gate.One, [])
        : gate(Gate.Not, [nets.get(literal ^ 1) as Net]));
    nets.set(literal, net);
    return net;
  };
  for (const { node, isXor, operands } of gates.reverse()) {
    const [a, b] = operands.map((operand) => Number(!nets.has(operand)));
    const present = (): Net[] => [netOf(operands[0] ^ a), netOf(operands[1] ^ b)];
    if (isXor) nets.set(2 * node + (a ^ b), gate(Gate.Xor, present()));
    else if (a && b) nets.set(2 * node + 1, gate(Gate.Or, present()));
    else nets.set(2 * node, gate(Gate.And, operands.map(netOf)));
  }
  return roots.map(netOf);
}

/** The logic as a circuit with the ports of a spec. */
export function circuitFor(spec: Pick<Spec, 'name' | 'inputs' | 'outputs'>, logic: Logic): Circuit {
  const builder = new CircuitBuilder(spec.name);
  const inputs = spec.inputs.map((name) => builder.input(name));
  const nets = emit(logic, inputs, (kind, operands) => builder.gate(kind, operands));
  spec.outputs.forEach((name, output) => builder.output(name, nets[output]));
  return builder.build();
}
