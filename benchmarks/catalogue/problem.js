import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate } from '../../src/model/circuit.js';
import { closure, functionOf } from '../../src/model/closure.js';
import { M, allWords, resolutions } from '../../src/model/trit.js';
import { forbiddenOutput } from '../../src/oracle/implements.js';

const numberOf = (bits) => bits.reduce((sum, bit, i) => sum + (bit << i), 0);

/** The closure of a function from numbers to numbers, and the sum of its prime implicants, which meets it. */
export function problemOf(inputs, outputs, f) {
  const builder = new CircuitBuilder('F');
  const nets = Array.from({ length: inputs }, (_, i) => builder.input(`x[${i}]`));
  const literals = (x) =>
    x.flatMap((value, i) => (value === M ? [] : [value ? nets[i] : builder.gate(Gate.Not, [nets[i]])]));
  for (let output = 0; output < outputs; output++) {
    const implies = (x) => [...resolutions(x)].every((bits) => (f(numberOf(bits)) >> output) & 1);
    const products = [...allWords(inputs)]
      .filter((x) => implies(x) && x.every((value, i) => value === M || !implies(x.with(i, M))))
      .map((x) => builder.gate(Gate.And, literals(x)));
    builder.output(`y[${output}]`, builder.gate(Gate.Or, products));
  }
  const start = builder.build();
  return { spec: closure(functionOf(start)), start };
}

/** The search's test of a candidate, by the oracle. With `boolean`, only stable inputs count. */
export const oracleViolation = (spec, boolean) => async (circuit) => {
  for (const x of boolean ? resolutions(spec.inputs.map(() => M)) : allWords(spec.inputs.length)) {
    const y = forbiddenOutput(circuit, spec, 1, x);
    if (y) return { x, y };
  }
  return 'none';
};
