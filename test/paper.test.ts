// The statements of the paper, under its numbers, on the oracle. docs/paper.md lists them all.
import { describe, expect, test } from 'vitest';
import { CircuitBuilder } from '../src/model/builder.js';
import { Gate } from '../src/model/circuit.js';
import { closure, functionOf } from '../src/model/closure.js';
import { encode, precision } from '../src/model/code.js';
import { unroll, withInputTypes } from '../src/model/transform.js';
import {
  M,
  TRITS,
  allWords,
  and,
  or,
  parseWord,
  partialResolutions,
  resolutions,
  resolves,
} from '../src/model/trit.js';
import { closureAt, evaluateDag, evaluateFunction } from '../src/oracle/evaluate.js';
import {
  evaluate,
  executions,
  initialState,
  outputOf,
  possibleOutputs,
  reads,
  steps,
} from '../src/oracle/execution.js';
import { implementsSpec } from '../src/oracle/implements.js';
import { metastableExecution, pivotalSequence } from '../src/oracle/pivotal.js';
import { designOf } from './language/support.js';
import { forSeeds, randomCircuit } from './support/random.js';

/** Left to right, as the paper's tables are. */
const textOf = (word) => Array.from(word, (value) => '01M'[value]).join('');
const setOf = (words) => new Set(Array.from(words, textOf));
const flatten = ({ inputs, locals, outputs }) => [...inputs, ...locals, ...outputs];
const isResolution = (y, x) => Array.from(y).every((value, i) => resolves(value, x[i]));

const clocked = (choose, masking = true) =>
  randomCircuit(choose, {
    inputs: 2,
    locals: 1 + choose.below(2),
    gates: 6,
    masking,
    unknowns: true,
    ideals: true,
  });
const wordFor = (choose, registers) => registers.map(() => choose.pick(TRITS));
const stateFor = (choose, { inputs, locals, outputs }) => ({
  inputs: wordFor(choose, inputs),
  locals: wordFor(choose, locals),
  outputs: wordFor(choose, outputs),
});
const retyped = (circuit, type) => withInputTypes(circuit, new Map(circuit.inputs.map((_, i) => [i, type])));
const withLocals = (circuit, type) => ({
  ...circuit,
  locals: circuit.locals.map((local) => ({ ...local, type })),
});

/** A property of a clocked circuit with every type of register. */
const forCircuits = (property) => forSeeds(60, (choose) => property(clocked(choose), choose));

/** Definition 13. */
const arePivotal = (x, y) => {
  const pivots = Array.from(x.keys()).filter((i) => x[i] !== y[i]);
  return pivots.length === 1 && [x[pivots[0]], y[pivots[0]]].includes(M);
};

/** Whether a pivotal sequence within `states` leads from one of `from` to one of `to`. */
function areLinked(from, to, states) {
  const reached = [...from];
  for (const x of reached) reached.push(...states.filter((y) => !reached.includes(y) && arePivotal(x, y)));
  return reached.some((state) => setOf(to).has(textOf(state)));
}

describe('section 2: the model', () => {
  test('m Ms have 3^m partial resolutions and 2^m resolutions', () => {
    expect([partialResolutions, resolutions].map((of) => setOf(of([M, 1, M])).size)).toEqual([9, 4]);
  });

  test('Table 1: AND and OR are the closures of their functions', () => {
    const table = (gate) => TRITS.map((a) => textOf(TRITS.map((b) => gate(a, b))));
    expect(table(and)).toEqual(['000', '01M', '0MM']);
    expect(table(or)).toEqual(['01M', '111', 'M1M']);
  });

  test('Observation 2: simple registers are read as they are', () =>
    forSeeds(60, (choose) => {
      const circuit = clocked(choose, false);
      const state = stateFor(choose, circuit);
      expect([...reads(circuit, state)].map(({ read }) => read)).toEqual([
        [...state.inputs, ...state.locals],
      ]);
    }));

  test('Observation 3: a state can be read as it is, and only as a resolution', () =>
    forCircuits((circuit, choose) => {
      const state = stateFor(choose, circuit);
      const x = [...state.inputs, ...state.locals];
      const all = [...reads(circuit, state)].map(({ read }) => read);
      expect(all).toContainEqual(x);
      expect(all.every((read) => isResolution(read, x))).toBe(true);
    }));

  describe('section 2.6: the example execution', () => {
    function example(type) {
      const builder = new CircuitBuilder('Example');
      const either = builder.gate(Gate.Or, [builder.input('I1', type), builder.input('I2')]);
      const local = builder.local('L1', 1);
      builder.next(local, either);
      builder.output('O1', builder.gate(Gate.And, [either, local]));
      return builder.build();
    }
    // State, read, evaluation, write, and the next state.
    const ROWS = [
      ['MM11', '0M1', 'MM', '1M', 'MM1M'],
      ['MM1M', 'MM1', 'MM', 'MM', '1MMM'],
      ['1MMM', '1MM', '1M', '10', '1M10'],
      ['1M10', '1M1', '11', '11', '1M11'],
    ];
    function rowsFrom(circuit, text) {
      const [first, second, local, output] = parseWord(text).reverse();
      const state = { inputs: [first, second], locals: [local], outputs: [output] };
      return Array.from(steps(circuit, state), ({ read, evaluated, successor }) =>
        [flatten(state), read, evaluated, flatten(successor).slice(2), flatten(successor)].map(textOf),
      );
    }

    test.each(ROWS)('from %s, read %s, evaluate %s and write %s', (...row) => {
      expect(rowsFrom(example('mask0'), row[0])).toContainEqual(row);
    });

    test('it starts in the initial state, and its last row is the only one possible', () => {
      expect(initialState(example('mask0'), [M, M])).toMatchObject({ inputs: [M, M], locals: [1] });
      expect(rowsFrom(example('mask0'), '1M10')).toEqual([ROWS[3]]);
    });

    test.each(['simple', 'mask1'])('it is no execution if I1 is a %s register', (type) => {
      for (const row of ROWS.slice(0, 2)) expect(rowsFrom(example(type), row[0])).not.toContainEqual(row);
    });
  });
});

describe('section 4: basic properties', () => {
  test('Lemma 6: resolving the input resolves the output', () =>
    forCircuits(({ dag }, choose) => {
      const x = wordFor(choose, Array.from({ length: dag.sources }));
      for (const resolved of partialResolutions(x))
        expect(isResolution(evaluateDag(dag, resolved), evaluateDag(dag, x))).toBe(true);
    }));

  test('Lemma 7: one round writes the resolutions of the evaluated state', () =>
    forCircuits((circuit, choose) => {
      const state = stateFor(choose, circuit);
      const written = Array.from(steps(circuit, state), ({ successor }) => [
        ...successor.locals,
        ...successor.outputs,
      ]);
      expect(setOf(written)).toEqual(
        setOf(partialResolutions(evaluate(circuit, [...state.inputs, ...state.locals]))),
      );
    }));

  test('Corollary 8: in one round, masking changes nothing', () =>
    forCircuits((circuit, choose) => {
      const x = wordFor(choose, circuit.inputs);
      expect(setOf(possibleOutputs(circuit, x, 1))).toEqual(
        setOf(possibleOutputs(retyped(circuit, 'simple'), x, 1)),
      );
    }));

  test('Corollary 9: the types of local registers change nothing', () =>
    forCircuits((circuit, choose) => {
      const x = wordFor(choose, circuit.inputs);
      const [simple, ...masking] = ['simple', 'mask0', 'mask1'].map((type) =>
        setOf(possibleOutputs(withLocals(circuit, type), x, 3)),
      );
      expect(masking).toEqual([simple, simple]);
    }));

  test('Corollary 10: one round is bit-wise and closed', () =>
    forCircuits((circuit, choose) => {
      const outputs = possibleOutputs(circuit, wordFor(choose, circuit.inputs), 1);
      const pattern = outputs[0].map((value, i) => (outputs.every((y) => y[i] === value) ? value : M));
      expect(setOf(outputs)).toEqual(setOf(partialResolutions(pattern)));
    }));

  test('Observation 11: one round is specific', () =>
    forCircuits((circuit, choose) => {
      const x = wordFor(choose, circuit.inputs);
      const outputs = possibleOutputs(circuit, x, 1);
      for (const resolved of partialResolutions(x))
        expect(outputs).toEqual(expect.arrayContaining(possibleOutputs(circuit, resolved, 1)));
    }));

  test('Observation 12: a circuit of one round loses nothing by masks or by further rounds', () =>
    forSeeds(60, (choose) => {
      const circuit = randomCircuit(choose, { masking: true });
      const x = wordFor(choose, circuit.inputs);
      expect(possibleOutputs(circuit, x, 1)).toEqual(expect.arrayContaining(possibleOutputs(circuit, x, 3)));
    }));
});

describe('section 5: reality check', () => {
  test('Definition 13: pivotalSequence is one', () => {
    for (const from of allWords(3))
      for (const to of allWords(3)) {
        const sequence = pivotalSequence(from, to);
        expect([sequence[0], sequence.at(-1)]).toEqual([from, to]);
        expect(sequence.slice(1).every((word, i) => arePivotal(sequence[i], word))).toBe(true);
      }
  });

  test('Lemma 14: the successors of a pivotal sequence of states hold one', () =>
    forCircuits((circuit, choose) => {
      const [m, k] = [circuit.inputs.length, circuit.locals.length];
      const [from, to] = [0, 1].map(() => flatten(stateFor(choose, circuit)));
      const successors = pivotalSequence(from, to).map((x) => {
        const state = { inputs: x.slice(0, m), locals: x.slice(m, m + k), outputs: x.slice(m + k) };
        return Array.from(steps(circuit, state), ({ successor }) => flatten(successor));
      });
      const distinct = [...new Map(successors.flat().map((state) => [textOf(state), state])).values()];
      expect(areLinked(successors[0], successors.at(-1), distinct)).toBe(true);
    }));

  test('Corollary 15: so do the states after r rounds on a pivotal sequence of inputs', () =>
    forCircuits((circuit, choose) => {
      const reached = pivotalSequence(wordFor(choose, circuit.inputs), wordFor(choose, circuit.inputs)).map(
        (x) => executions(circuit, x, 2).map((execution) => flatten(execution.at(-1).successor)),
      );
      expect(areLinked(reached[0], reached.at(-1), reached.flat())).toBe(true);
    }));

  test('Theorem 16: between inputs with disjoint outputs lies an execution that ends in M', async () => {
    let found = 0;
    await forSeeds(300, (choose) => {
      const circuit = clocked(choose);
      const rounds = 1 + choose.below(3);
      const [from, to] = [0, 1].map(() => wordFor(choose, circuit.inputs));
      const witness = metastableExecution(circuit, from, to, rounds);
      const others = setOf(possibleOutputs(circuit, to, rounds));
      const areDisjoint = possibleOutputs(circuit, from, rounds).every((y) => !others.has(textOf(y)));
      if (areDisjoint) expect(witness).toBeDefined();
      if (!witness) return;
      found++;
      let state = initialState(circuit, witness.sequence[witness.position]);
      for (const step of witness.execution) {
        expect([...steps(circuit, state)]).toContainEqual(step);
        state = step.successor;
      }
      expect(witness.execution).toHaveLength(rounds);
      expect(outputOf(witness.execution)[witness.output]).toBe(M);
    });
    expect(found).toBeGreaterThan(20);
  });
});

describe('sections 6 and 7: what registers can do', () => {
  test('Theorem 19 and Corollary 20: with simple registers, r rounds unroll into one', () =>
    forSeeds(60, (choose) => {
      const circuit = clocked(choose, false);
      const [rounds, x] = [1 + choose.below(4), wordFor(choose, circuit.inputs)];
      expect(setOf(possibleOutputs(unroll(circuit, rounds), x, 1))).toEqual(
        setOf(possibleOutputs(circuit, x, rounds)),
      );
    }));

  test('Definition 24: a bit of the closure is stable where all resolutions agree', () =>
    forSeeds(60, (choose) => {
      const f = functionOf(randomCircuit(choose)).function;
      for (const x of allWords(f.arity)) {
        const values = new Set(Array.from(resolutions(x), (y) => evaluateFunction(f, y)[0]));
        expect(closureAt(f, x)(0)).toBe(values.size === 1 ? [...values][0] : M);
      }
    }));

  test('Observation 25: the sum of all prime implicants implements the closure', () =>
    forSeeds(30, (choose) => {
      const f = functionOf(randomCircuit(choose, { outputs: 1 }));
      const implicants = [...allWords(3)].filter((cube) => closureAt(f.function, cube)(0) === 1);
      const primes = implicants.filter(
        (cube) => !implicants.some((wider) => wider !== cube && isResolution(cube, wider)),
      );
      const sumOf = (cubes) => {
        const builder = new CircuitBuilder('Sum');
        const inputs = f.inputs.map((name) => builder.input(name));
        const literal = (value, i) =>
          value === M ? [] : value ? inputs[i] : builder.gate(Gate.Not, [inputs[i]]);
        const products = cubes.map((cube) => builder.gate(Gate.And, cube.flatMap(literal)));
        builder.output(f.outputs[0], builder.gate(Gate.Or, products));
        return builder.build();
      };
      expect(implementsSpec(sumOf(primes), closure(f), 1)).toBe(true);
      if (primes.length > 0) expect(implementsSpec(sumOf(primes.slice(1)), closure(f), 1)).toBe(false);
    }));
});

describe('section 8: precision', () => {
  const between = (value, code, width) =>
    encode(value, code, width).map((bit, i) => (bit === encode(value + 1n, code, width)[i] ? bit : M));

  test('between 7 and 8, Gray code has precision 1 and binary has lost four bits', () => {
    expect(['gray', 'binary'].map((code) => precision(between(7n, code, 5), code))).toEqual([1n, 15n]);
    expect(precision(parseWord('0101'), 'thermometer')).toBeUndefined();
  });

  test.each([
    [
      'Lemma 27: the maximum',
      'input x[3], y[3]; output o[3]; o = encode(max(decode(x, gray), decode(y, gray)), gray, 3)',
      'gray',
    ],
    [
      'Lemma 28: Gray to thermometer',
      'input x[3], y[3]; output o[7]; o = encode(decode(x, gray), thermometer, 7)',
      'thermometer',
    ],
  ])('%s keeps precision 1 under closure', async (_, body, code) => {
    const { function: f, outputs } = await designOf(`function F { ${body} }`);
    const sharp = [...allWords(3)].filter((word) => precision(word, 'gray') <= 1n);
    expect(sharp).toHaveLength(15);
    for (const x of sharp)
      for (const y of sharp) {
        const bit = closureAt(f, [...x, ...y]);
        expect(
          precision(
            outputs.map((_, i) => bit(i)),
            code,
          ),
        ).toBeLessThanOrEqual(1n);
      }
  });
});
