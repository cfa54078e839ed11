// A circuit with one output as a line of text, such as `p = a & b; !p & (c | p & d)`: one gate an operator.
import { circuitOf, networkOf } from '../../src/synth/exact/basis.js';
import { Gates } from '../../src/synth/exact/network.js';

const INPUTS = 'abcd';
/** For gates that have two readers. */
const NAMES = 'pqrstuvwxyz';

export function formulaOf(circuit) {
  const { inputs, gates, outputs } = networkOf(circuit, 'aig', false);
  const reads = [...gates.flatMap(({ low, high }) => [low >> 1, high >> 1]), outputs[0] >> 1];
  const names = [undefined, ...INPUTS.slice(0, inputs)];
  const steps = [];
  const textOf = (literal, withinAnd) => {
    const [node, inverted] = [literal >> 1, literal & 1];
    if (node === 0) return String(inverted);
    if (names[node]) return (inverted ? '!' : '') + names[node];
    const { low, high } = gates[node - inputs - 1];
    if (!inverted) return `${textOf(low, true)} & ${textOf(high, true)}`;
    const sum = `${textOf(low ^ 1, false)} | ${textOf(high ^ 1, false)}`;
    return withinAnd ? `(${sum})` : sum;
  };
  for (let node = inputs + 1; node <= inputs + gates.length; node++) {
    if (reads.indexOf(node) === reads.lastIndexOf(node)) continue;
    const name = NAMES[steps.length];
    steps.push(`${name} = ${textOf(2 * node, false)}`);
    names[node] = name;
  }
  return [...steps, textOf(outputs[0], false)].join('; ');
}

/** The circuit of a formula, with the ports of a spec. */
export function circuitFrom(formula, spec) {
  const inputs = spec.inputs.length;
  const gates = new Gates('aig', inputs);
  const literals = new Map([...INPUTS.slice(0, inputs)].map((name, i) => [name, 2 * (i + 1)]));
  literals.set('0', 0).set('1', 1);
  const tokens = [...formula.replaceAll(' ', '')];
  const skip = (token) => tokens[0] === token && tokens.shift();
  const refuse = () => {
    throw new Error(`'${formula}' is no formula of ${inputs} inputs`);
  };
  const series = (operator, operand, join) => {
    let literal = operand();
    while (skip(operator)) literal = join(literal, operand());
    return literal;
  };
  const factor = () => {
    if (skip('!')) return factor() ^ 1;
    if (!skip('(')) return literals.get(tokens.shift()) ?? refuse();
    const literal = sum();
    return skip(')') ? literal : refuse();
  };
  const product = () => series('&', factor, (a, b) => gates.and(a, b));
  const sum = () => series('|', product, (a, b) => gates.or(a, b));
  while (tokens[1] === '=') {
    literals.set(tokens.splice(0, 2)[0], sum());
    if (!skip(';')) refuse();
  }
  const outputs = [sum()];
  return tokens.length > 0 ? refuse() : circuitOf({ inputs, gates: gates.list, outputs }, 'aig', spec);
}
