import type { Circuit } from '../model/circuit.js';
import { verilogPorts, type VerilogPort } from '../model/verilog-names.js';
import { expressionOf, NamedGates, stableInitial, type Writing } from './writing.js';

const CONSTANTS = ["1'b0", "1'b1", "1'bx"];

/** Verilog-2001 with one assignment for each gate. Its operators treat x as Kleene's logic treats M. */
export function verilogWriting(circuit: Circuit): Writing {
  const ports = verilogPorts(circuit);
  const { clock } = ports;
  const locals = ports.locals.map(({ expression }) => expression);
  const inputs = ports.inputs.map((bit) => bit?.expression);
  const outputs = ports.outputs.map(({ expression }) => expression);
  const gates = new NamedGates(circuit, { inputs, locals, outputs }, ports.names);
  const declared = (word: string, { range, identifier }: VerilogPort): string =>
    `  ${word} ${range}${identifier}`;

  function* lines(): Generator<string> {
    const registers = new Set(ports.registers);
    const header = [
      ...(clock?.added ? [`  input ${clock.expression}`] : []),
      ...ports.inputPorts.map((port) => declared('input', port)),
      ...ports.outputPorts.map((port) => declared(registers.delete(port) ? 'output reg' : 'output', port)),
    ];
    const names = [...ports.inputPorts, ...ports.outputPorts].map(({ identifier }) => identifier);
    if (clock?.added) names.unshift(clock.expression);
    // ABC reads neither directions in the list of ports, nor a wire that is assigned where it is declared.
    yield `module ${ports.module} (\n${names.map((name) => `  ${name}`).join(',\n')}\n);\n`;
    for (const declaration of header) yield `${declaration};\n`;
    for (const register of registers) yield `${declared('reg', register)};\n`;
    for (const gate of gates)
      yield `  ${gate.inner ? `wire ${gate.name}; ` : ''}assign ${gate.name} = ${expressionOf(gate, '~', CONSTANTS)};\n`;
    for (const [k, local] of circuit.locals.entries()) {
      const initial = stableInitial(local);
      if (initial !== undefined) yield `  initial ${locals[k]} = ${CONSTANTS[initial]};\n`;
      yield `  always @(posedge ${clock?.expression}) ${locals[k]} <= ${gates.nameOf(local.next)};\n`;
    }
    yield 'endmodule\n';
  }
  return { changes: ports.names.changes, pieces: lines() };
}
