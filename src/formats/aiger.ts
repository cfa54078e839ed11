import { CircuitBuilder, type Net } from '../model/builder.js';
import { Gate, type Circuit } from '../model/circuit.js';
import { listText, plural } from '../model/errors.js';
import { NamePool } from '../model/name-pool.js';
import { scanAiger, type Entry } from './aiger-syntax.js';
import type { ReadOptions } from './options.js';
import { designName, Nets } from './source.js';

/** AIGER, ASCII or binary. Bad-state literals are further outputs, and a gate's name is its literal. */
export function parseAiger(content: Uint8Array, file: string, options: ReadOptions): Circuit {
  const aiger = scanAiger(content, file, options.limits);
  const builder = new CircuitBuilder(designName(file), file, options.limits);
  const nets = new Nets(builder, (variable) => String(2 * variable));
  const negations = new Int32Array(aiger.variables + 1).fill(-1);
  const netOf = (literal: number): Net => {
    if (literal < 2) return builder.constant(literal ? 1 : 0);
    const variable = literal >> 1;
    if (literal % 2 === 0) return nets.read(variable);
    if (negations[variable] < 0) negations[variable] = builder.gate(Gate.Not, [nets.read(variable)]);
    return negations[variable];
  };

  const [registerNames, outputNames] = [new NamePool(), new NamePool()];
  const nameOf = (pool: NamePool, key: string, { line }: Entry): string => {
    builder.line = line;
    return pool.claim(aiger.symbols.get(key) ?? key);
  };
  const register = (key: string, entry: Entry, make: (name: string) => Net): Net => {
    const name = nameOf(registerNames, key, entry);
    const net = make(name);
    nets.define(entry.literal >> 1, net);
    return builder.label(net, name);
  };
  aiger.inputs.forEach((input, k) => register(`i${k}`, input, (name) => builder.input(name)));
  const locals = aiger.latches.map((latch, k) =>
    register(`l${k}`, latch, (name) => builder.local(name, latch.reset > 1 ? 'any' : latch.reset ? 1 : 0)),
  );

  const { items, length } = aiger.gates;
  const operands = [0, 0];
  for (let at = 0; at < length; at += 4) {
    builder.line = items[at + 3];
    operands[0] = netOf(items[at + 1]);
    operands[1] = netOf(items[at + 2]);
    nets.define(items[at] >> 1, builder.gate(Gate.And, operands));
  }
  aiger.latches.forEach(({ next, line }, k) => {
    builder.line = line;
    builder.next(locals[k], netOf(next));
  });
  const output = (key: string, entry: Entry): void =>
    builder.output(nameOf(outputNames, key, entry), netOf(entry.literal));
  aiger.outputs.forEach((entry, k) => output(`o${k}`, entry));
  aiger.bad.forEach((entry, k) => output(`b${k}`, entry));

  const changes = [...registerNames.changes, ...outputNames.changes];
  if (changes.length > 0) options.warn(`${file}: repeated names are read anew: ${listText(changes)}`);
  if (aiger.liveness > 0) options.warn(`${file}: justice and fairness properties are ignored`);
  if (aiger.constraints > 0)
    builder.notes.add(
      `The AIGER file has ${plural(aiger.constraints, 'invariant constraint')}, which this result ignores: ` +
        'it covers inputs that the file rules out.',
    );
  return builder.build();
}
