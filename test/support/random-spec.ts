import { namesOf } from '../../src/model/circuit.js';
import { closure, functionOf } from '../../src/model/closure.js';
import { CODES } from '../../src/model/code.js';
import { TermBuilder } from '../../src/model/term-builder.js';
import { M, allWords } from '../../src/model/trit.js';
import { predicate } from '../../src/oracle/evaluate.js';
import { randomCircuit } from './random.js';

/** Random terms of every kind over the given signals. With `stable` they are those of a Boolean function. */
function termSource(choose, builder, signals, stable = false) {
  const some = (make, most = 3) => Array.from({ length: 1 + choose.below(most) }, make);
  const signal = (depth) => {
    const inner = () => signal(depth - 1);
    switch (depth <= 0 ? 0 : choose.below(stable ? 9 : 11)) {
      case 1:
        return builder.constant(choose.below(stable ? 2 : 3));
      case 2:
        return builder.not(inner());
      case 3:
        return builder.add({ op: choose.pick(['and', 'or', 'xor']) }, [inner(), ...some(inner, 2)]);
      case 4:
        return builder.add({ op: 'if' }, [choose.chance(50) ? inner() : truth(depth - 1), inner(), inner()]);
      case 5:
        return choose.pick(builder.encode(number(depth - 1), choose.pick(CODES), 1 + choose.below(3)));
      case 9:
      case 10: {
        const args = some(() => signal(choose.chance(70) ? 0 : depth - 1));
        const of = choose.chance(80)
          ? randomFunction(choose, args.length)
          : specOver(choose, namesFor('a', args.length), ['b'], depth - 1);
        return builder.elements(builder.add({ op: 'closure', of }, args), 1)[0];
      }
      default:
        return choose.pick(signals);
    }
  };
  const number = (depth) => {
    const inner = () => number(depth - 1);
    const word = () => some(() => signal(choose.chance(80) ? 0 : depth - 1));
    const decoded = () => builder.add({ op: 'decode', code: choose.pick(CODES) }, word());
    switch (choose.below(depth <= 0 ? 4 : 8)) {
      case 0:
        return builder.number(BigInt(choose.below(6) - 1));
      case 1:
        return decoded();
      case 2:
        return stable ? decoded() : builder.add({ op: 'precision', code: choose.pick(CODES) }, word());
      case 3:
        return stable ? decoded() : builder.metastable(word());
      case 4:
        return builder.add({ op: choose.pick(['add', 'subtract', 'multiply']) }, [inner(), inner()]);
      case 5:
        return builder.add({ op: choose.pick(['shiftLeft', 'shiftRight']) }, [inner(), decoded()]);
      case 6: {
        const args = some(inner, 4);
        return builder.add({ op: 'nth', rank: choose.below(args.length) }, args);
      }
      default:
        return builder.add({ op: 'choose' }, [truth(depth - 1), inner(), inner()]);
    }
  };
  const truth = (depth) => {
    const inner = () => truth(depth - 1);
    const kind = choose.below(depth <= 0 ? 3 : 9);
    // A Boolean function cannot ask for an M.
    if (stable && kind < 3) return signal(depth);
    switch (kind) {
      case 0:
        return builder.is(signal(depth), choose.below(3));
      case 1:
        return builder.add({ op: choose.pick(['same', 'inRes']) }, [signal(0), signal(depth)]);
      case 2:
        return builder.stable(some(() => signal(0)));
      case 3:
        return builder.add({ op: choose.pick(['less', 'atMost', 'equal']) }, [
          number(depth),
          number(depth - 1),
        ]);
      case 4:
        return builder.atMost(number(0), BigInt(choose.below(3)));
      case 5:
        return builder.not(inner());
      case 6:
        return builder.and(some(inner));
      default:
        return builder.or([inner(), ...some(inner, 2)]);
    }
  };
  return { signal, truth };
}

const namesFor = (base, count) => Array.from({ length: count }, (_, i) => `${base}[${i}]`);

export function randomFunction(choose, arity) {
  const builder = new TermBuilder();
  const { signal } = termSource(choose, builder, builder.variables(arity), true);
  const results = [builder.add({ op: choose.pick(['and', 'or', 'xor']) }, [signal(3), signal(2)])];
  return { kind: 'function', arity, terms: builder.terms, results };
}

function specOver(choose, inputs, outputs, depth) {
  const builder = new TermBuilder();
  const { truth } = termSource(choose, builder, builder.variables(inputs.length + outputs.length));
  const ensures = Array.from({ length: 1 + choose.below(2) }, (_, k) => ({
    term: truth(depth),
    text: `clause ${k}`,
  }));
  return { kind: 'spec', name: 'Random', inputs, outputs, terms: builder.terms, assumes: [], ensures };
}

/** Half of the time, adds an assumption that some input satisfies. */
function withRandomAssumption(choose, spec) {
  const builder = new TermBuilder();
  const copies = builder.copy(
    spec.terms,
    spec.ensures.map(({ term }) => term),
    (index) => builder.variable(index),
  );
  const inputs = builder.variables(spec.inputs.length);
  const term = choose.chance(25)
    ? builder.is(choose.pick(inputs), M)
    : termSource(choose, builder, inputs).truth(2);
  if (choose.chance(40) || ![...allWords(inputs.length)].some(predicate(builder.terms, [term]))) return spec;
  const ensures = spec.ensures.map((clause, k) => ({ ...clause, term: copies[k] }));
  return { ...spec, terms: builder.terms, ensures, assumes: [{ term, text: 'assumption' }] };
}

/** A spec for the circuit's ports: its own closure, another circuit's, or random clauses. */
export function randomSpec(choose, circuit, rounds) {
  const [inputs, outputs] = [circuit.inputs, circuit.outputs].map(namesOf);
  const kind = choose.below(10);
  const other = () => randomCircuit(choose, { inputs: inputs.length, outputs: outputs.length, gates: 3 });
  const spec =
    kind < 5
      ? closure(functionOf(kind < 4 ? circuit : other(), rounds))
      : specOver(choose, inputs, outputs, 2);
  return withRandomAssumption(choose, spec);
}

/** A clocked circuit with every type of register, a spec for it, and 1 to 4 rounds. */
export function randomTask(choose) {
  const clocked = choose.chance(50);
  const machine = randomCircuit(choose, {
    inputs: 2 + choose.below(2),
    locals: clocked ? 1 + choose.below(2) : 0,
    outputs: 1 + choose.below(2),
    gates: 3 + choose.below(8),
    masking: clocked && choose.chance(60),
    unknowns: choose.chance(30),
    ideals: choose.chance(30),
  });
  const rounds = clocked ? 1 + choose.below(4) : 1;
  return { machine, rounds, spec: randomSpec(choose, machine, rounds) };
}
