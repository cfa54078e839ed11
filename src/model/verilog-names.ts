import { namesOf, type Circuit } from './circuit.js';
import { NamePool, percentEncoded } from './name-pool.js';
import { splitName, wordsOf } from './ports.js';

/** A port or register of the module. */
export interface VerilogPort {
  /** Ready to print: an escaped identifier ends in its space. */
  readonly identifier: string;
  /** `[3:0] ` with its space, or empty for a scalar. */
  readonly range: string;
  /** Positions among the circuit's inputs, outputs or locals, least significant first. */
  readonly bits: readonly number[];
}

export interface VerilogBit {
  readonly port: VerilogPort;
  /** `g[3]`, or the identifier of a scalar. */
  readonly expression: string;
}

export interface VerilogPorts {
  readonly module: string;
  /** Set if there are locals. `added` says that it is a port of its own, not among `inputPorts`. */
  readonly clock?: { readonly expression: string; readonly added: boolean };
  readonly inputPorts: readonly VerilogPort[];
  readonly outputPorts: readonly VerilogPort[];
  /** One that is also among `outputPorts` is an `output reg`. */
  readonly registers: readonly VerilogPort[];
  /** By position in the circuit. The input that starts a local has no port: set the local's register. */
  readonly inputs: readonly (VerilogBit | undefined)[];
  readonly outputs: readonly VerilogBit[];
  readonly locals: readonly VerilogBit[];
  /** The module's name space, with what had to be renamed. */
  readonly names: NamePool;
}

/** The keywords of IEEE 1800, which include those of IEEE 1364, and those that Icarus adds. */
const KEYWORDS = `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class
clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default
defparam design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction
endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence
endspecify endtable endtask enum event eventually expect export extends extern final first_match for force
foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins
illegal_bins implements implies import incdir include initial inout input inside instance int integer
interconnect interface intersect join join_any join_none large let liblist library local localparam logic
longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled
not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program property
protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
showcancelled signed small soft solve specify specparam static string strong strong0 strong1 struct super
supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit
tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until
until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard
wire with within wone wor wreal xnor xor`;
let keywords: Set<string> | undefined;

/** An escaped identifier holds printable ASCII, but preprocessors act on quotes, backticks and comments in it. */
const spell = (name: string): string => name.replace(/[^!-~]|["`]|\/(?=[/*])|^#$/gu, percentEncoded);

function identifierOf(name: string): string {
  keywords ??= new Set(KEYWORDS.split(/\s/));
  return /^[A-Za-z_][\w$]*$/.test(name) && !keywords.has(name) ? name : `\\${name} `;
}

export interface Vector {
  readonly name: string;
  readonly bits: readonly number[];
  /** The index of the first bit; undefined for a scalar. */
  readonly low?: number;
}

/** A word without gaps is a vector. Every other bit is a scalar, with its index as part of its name. */
export function vectorsOf(names: readonly string[]): Vector[] {
  return wordsOf(names).flatMap(({ name, bits }): Vector[] => {
    const indices = bits.map((bit) => splitName(names[bit]).indices.at(-1) ?? NaN);
    return bits.length > 1 && indices.every((index, k) => index === indices[0] + k)
      ? [{ name, bits, low: indices[0] }]
      : bits.map((bit) => ({ name: names[bit], bits: [bit] }));
  });
}

/** The names in a circuit's Verilog module, which a test bench must match. */
export function verilogPorts(circuit: Circuit): VerilogPorts {
  const names = new NamePool(spell);
  const declare = ({ name, bits, low }: Vector, into: (VerilogBit | undefined)[]): VerilogPort => {
    const identifier = identifierOf(names.claim(name));
    const port = { identifier, range: low === undefined ? '' : `[${low + bits.length - 1}:${low}] `, bits };
    bits.forEach((bit, k) => {
      into[bit] = { port, expression: low === undefined ? identifier : `${identifier}[${low + k}]` };
    });
    return port;
  };
  const inputs = circuit.inputs.map((): VerilogBit | undefined => undefined);
  const outputs = new Array<VerilogBit>(circuit.outputs.length);
  const locals = new Array<VerilogBit>(circuit.locals.length);

  const ported = portInputs(circuit);
  const inputPorts = vectorsOf(ported.map((i) => circuit.inputs[i].name)).map((vector) =>
    declare({ ...vector, bits: vector.bits.map((bit) => ported[bit]) }, inputs),
  );
  const outputVectors = new Map(vectorsOf(namesOf(circuit.outputs)).map((vector) => [vector.name, vector]));
  const outputPorts = Array.from(outputVectors.values(), (vector) => declare(vector, outputs));
  const registers = vectorsOf(namesOf(circuit.locals)).map((vector) => {
    const output = outputVectors.get(vector.name);
    const shown = (bit: number, k: number): boolean =>
      circuit.outputs[bit].node === circuit.inputs.length + vector.bits[k];
    if (output?.bits.length !== vector.bits.length || output.low !== vector.low || !output.bits.every(shown))
      return declare(vector, locals);
    vector.bits.forEach((bit, k) => (locals[bit] = outputs[output.bits[k]]));
    return outputs[output.bits[0]].port;
  });

  const given = inputs[circuit.inputs.findIndex(({ role }) => role === 'clock')];
  const clock =
    locals.length > 0 ? { expression: given?.expression ?? names.fresh('clk'), added: !given } : undefined;
  const module = identifierOf(spell(circuit.name) || 'top');
  return { module, clock, inputPorts, outputPorts, registers, inputs, outputs, locals, names };
}

/** The positions of the inputs that a netlist has as ports: all but those that only start a local. */
export function portInputs({ inputs, locals }: Circuit): number[] {
  const starting = new Set(locals.map(({ initial }) => (typeof initial === 'object' ? initial.input : -1)));
  return Array.from(inputs.keys()).filter((i) => !starting.has(i));
}
