import { CircuitBuilder } from '../../src/model/builder.js';
import { Gate, namesOf } from '../../src/model/circuit.js';
import { signalsOf } from '../../src/model/result.js';
import { M } from '../../src/model/trit.js';
import { worstExecution } from '../../src/oracle/execution.js';

export const resultOf = (fields = {}) => ({
  name: 'A implements B',
  verdict: 'proved',
  expected: 'proved',
  engine: 'enumerate',
  seconds: 0.012,
  rounds: 1,
  counterexamples: [],
  ...fields,
});

/** The execution in which nothing resolves early, and masking inputs are read as M in round `unmasked`. */
export function traceOf(circuit, input, rounds, unmasked = rounds - 2) {
  const [inputs, locals, outputs] = [circuit.inputs, circuit.locals, circuit.outputs].map(namesOf);
  const execution = worstExecution(
    circuit,
    input,
    rounds,
    inputs.map(() => unmasked),
  );
  return execution.map(({ read, successor }, i) => {
    const written = {
      locals: signalsOf(locals, successor.locals),
      outputs: signalsOf(outputs, successor.outputs),
    };
    const values = { inputs: signalsOf(inputs, read), locals: signalsOf(locals, read.slice(inputs.length)) };
    return { round: i + 1, read: values, evaluated: written, written };
  });
}

/** A counterexample that blames `output`, which should have had the value `wanted`. */
export function counterexampleAt(
  circuit,
  input,
  { rounds = 1, output = circuit.outputs[0].name, wanted = '1' } = {},
) {
  const trace = traceOf(circuit, input, rounds);
  return {
    output,
    inputs: signalsOf(namesOf(circuit.inputs), input),
    outputs: trace.at(-1).written.outputs,
    trace: rounds === 1 && circuit.locals.length === 0 ? [] : trace,
    clause: { text: `${output} in closure(${circuit.name})`, file: 'spec.mc', line: 52 },
    allowed: [Object.fromEntries([[output, wanted]])],
    minimal: true,
  };
}

export function refuted(circuit, input, options = {}, fields = {}) {
  const counterexamples = [counterexampleAt(circuit, input, options)];
  const name = `${circuit.name} implements closure(${circuit.name})`;
  const rounds = options.rounds ?? 1;
  return { circuit, result: resultOf({ name, verdict: 'refuted', rounds, counterexamples, ...fields }) };
}

const select = (builder, a, b, low, high = low) =>
  builder.gate(Gate.Or, [
    builder.gate(Gate.And, [builder.gate(Gate.Not, [low]), a]),
    builder.gate(Gate.And, [high, b]),
  ]);

/** It has a hazard at {@link HAZARD}. */
export function mux([name, a, b, s, o] = ['Mux', 'a', 'b', 's', 'o'], file = 'mux.mc') {
  const builder = new CircuitBuilder(name, file);
  builder.line = 4;
  const inputs = [a, b, s].map((input) => builder.input(input));
  builder.line = 6;
  builder.output(o, builder.label(select(builder, ...inputs), o));
  return builder.build();
}
export const HAZARD = [1, 1, M];

/** A multiplexer over two reads of a masking register of the wrong kind, with its output in a register. */
export function clockedMux() {
  const builder = new CircuitBuilder('Clocked', 'clocked.mc');
  const [a, b, s] = [builder.input('a'), builder.input('b'), builder.input('s', 'mask1')];
  const [earlier, held] = [builder.local('earlier', 0), builder.local('held', 0)];
  builder.line = 9;
  builder.next(earlier, s);
  builder.next(held, select(builder, a, b, earlier, s));
  builder.line = 10;
  builder.output('o', builder.gate(Gate.And, [held, a]));
  return builder.build();
}

/** `width` multiplexers, as instances, with a chain of `depth` gates on the select and one on `y[0]`. */
export function wideMux(width, depth, filler = 0) {
  const builder = new CircuitBuilder('Wide', 'designs/wide.v');
  const [a, b] = ['a', 'b'].map((bus) =>
    Array.from({ length: width }, (_, i) => builder.input(`${bus}[${i}]`)),
  );
  const chain = (net, name) => {
    for (let i = 0; i < depth; i++) {
      builder.line++;
      net = builder.label(
        builder.gate(i % 3 ? Gate.And : Gate.Buffer, i % 3 ? [net, a[i % width]] : [net]),
        `${name}${i}`,
      );
    }
    return net;
  };
  const s = chain(builder.input('s'), 'early');
  const cell = mux(['mux2_1', 'A0', 'A1', 'S', 'X'], 'cells.v');
  for (let i = 0; i < width; i++) {
    const [y] = builder.instance(cell, `u${i}`, [a[i], b[i], s]);
    builder.output(`y[${i}]`, i === 0 ? chain(y, 'late') : y);
  }
  for (let i = 0, net = s; i < filler; i++) net = builder.gate(Gate.Xor, [net, b[i % width]]);
  return { circuit: builder.build(), input: [...Array(2 * width).fill(1), M] };
}

export function refutedEverywhere({ circuit, input }) {
  const first = counterexampleAt(circuit, input);
  const names = namesOf(circuit.outputs);
  return refuted(
    circuit,
    input,
    {},
    {
      cells: 'formula',
      outputs: Object.fromEntries(names.map((name) => [name, 'refuted'])),
      counterexamples: names.map((output) => ({ ...first, output, allowed: [{ [output]: '1' }] })),
    },
  );
}

const AWKWARD = [
  '<script>',
  '</style>',
  'a"b',
  "'",
  ']]>',
  '$end',
  '&lt;',
  '\x1b[2J',
  '\n',
  '\0',
  '\x9b',
  '\u202e',
  '\ud800',
  '\uffff',
  ' ',
  '\\',
  '%d',
  '`x',
  '*/',
  '//',
  'é',
  '[0]',
  'module',
  '__proto__',
  '$&',
];

/** A refuted multiplexer in which every text that a user can choose is awkward. */
export function awkwardlyNamed(choose) {
  const names = new Set();
  while (names.size < 8)
    names.add(Array.from({ length: 1 + choose.below(3) }, () => choose.pick(AWKWARD)).join(''));
  const [design, a, b, s, o, file, instance, cell] = names;
  const builder = new CircuitBuilder(design, file);
  const inputs = [a, b, s].map((name) => builder.input(name));
  builder.output(o, builder.instance(mux([cell, a, b, s, o], file), instance, inputs)[0]);
  return refuted(
    builder.build(),
    HAZARD,
    {},
    {
      engine: cell,
      notes: [design],
      outputs: Object.fromEntries([[o, 'refuted']]),
      obligations: [{ kind: 'part', name: a, engine: b, verdict: 'unknown', reason: s }],
      conflict: { message: a, inputs: [signalsOf([a, b, s], HAZARD)] },
      precision: [{ word: o, code: 'gray', precision: '1' }],
      crossCheck: file,
    },
  );
}
