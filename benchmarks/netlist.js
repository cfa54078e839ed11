// Netlists for the benchmarks, made without the product, so that it and its peers get the same foreign files.

/** Seeded: every run measures the same files. Returns a function that gives an integer below its argument. */
export function randomBelow(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export function shuffled(items, below) {
  const row = [...items];
  for (let i = row.length - 1; i > 0; i--) {
    const j = below(i + 1);
    [row[i], row[j]] = [row[j], row[i]];
  }
  return row;
}

const OPERATORS = { AND: ' & ', OR: ' | ', XOR: ' ^ ' };

const benchLine = ({ net, kind, operands }) => `${net} = ${kind}(${operands.join(', ')})`;

const benchText = (inputs, outputs, gates) =>
  [...inputs.map((net) => `INPUT(${net})`), ...outputs.map((net) => `OUTPUT(${net})`)]
    .concat(gates.map(benchLine), '')
    .join('\n');

/** A net is its name. A port is a word, least significant bit first. */
export class Netlist {
  inputs = new Map();
  outputs = new Map();
  gates = [];

  input(name, width) {
    const word = Array.from({ length: width }, (_, i) => `${name}[${i}]`);
    this.inputs.set(name, word);
    return word;
  }

  output(name, word) {
    this.outputs.set(name, word);
    return this;
  }

  gate(kind, ...operands) {
    const net = `n${this.gates.length}`;
    this.gates.push({ net, kind, operands });
    return net;
  }

  not = (a) => this.gate('NOT', a);
  and = (a, b) => this.gate('AND', a, b);
  or = (a, b) => this.gate('OR', a, b);
  xor = (a, b) => this.gate('XOR', a, b);

  bench() {
    const buffers = [...this.outputs].flatMap(([name, word]) =>
      word.map((net, i) => ({ net: `${name}[${i}]`, kind: 'BUFF', operands: [net] })),
    );
    const outputs = buffers.map(({ net }) => net);
    return benchText([...this.inputs.values()].flat(), outputs, this.gates.concat(buffers));
  }

  /** With random names, and with ports, gates and operands in random order: nothing is left but structure. */
  scrambledBench(seed) {
    const below = randomBelow(seed);
    const inputs = [...this.inputs.values()].flat();
    const nets = shuffled([...inputs, ...this.gates.map(({ net }) => net)], below);
    const names = new Map(nets.map((net, k) => [net, `w${below(36 ** 4).toString(36)}_${k.toString(36)}`]));
    const renamed = (list) => shuffled(list, below).map((net) => names.get(net));
    const gates = shuffled(this.gates, below).map(({ net, kind, operands }) => ({
      net: names.get(net),
      kind,
      operands: renamed(operands),
    }));
    return benchText(renamed(inputs), renamed([...this.outputs.values()].flat()), gates);
  }

  verilog(name) {
    const declared = (ports, direction) =>
      [...ports].map(([port, word]) => `${direction} [${word.length - 1}:0] ${port}`);
    const expression = ({ kind, operands }) =>
      kind === 'NOT' ? `~${operands[0]}` : operands.join(OPERATORS[kind]);
    return [
      `module ${name}(${[...declared(this.inputs, 'input'), ...declared(this.outputs, 'output')].join(', ')});`,
      ...this.gates.map((gate) => `  wire ${gate.net} = ${expression(gate)};`),
      ...[...this.outputs].map(([port, word]) => `  assign ${port} = {${word.toReversed().join(', ')}};`),
      'endmodule\n',
    ].join('\n');
  }
}
