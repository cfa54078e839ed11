import type { Location } from './errors.js';
import type { BooleanFunction } from './term.js';
import type { Trit } from './trit.js';

/** Node kinds. `And` to `Xnor` take any number of operands. */
export const Gate = {
  /** The value read from an input or local register. */
  Read: 0,
  Zero: 1,
  One: 2,
  Meta: 3,
  Buffer: 4,
  Not: 5,
  And: 6,
  Nand: 7,
  Or: 8,
  Nor: 9,
  Xor: 10,
  Xnor: 11,
  /** The closure of one output of a Boolean function: the paper's general gate. */
  Ideal: 12,
} as const;
export type GateKind = (typeof Gate)[keyof typeof Gate];

export const gateName = (kind: number): string => Object.keys(Gate)[kind].toUpperCase();

export interface IdealGate {
  readonly function: BooleanFunction;
  readonly output: number;
}

/** The paper's combinational logic G. Nodes are numbered so that operands come first. */
export interface Dag {
  /** Nodes 0 to sources − 1 are the `Read` nodes: the inputs in order, then the locals. */
  readonly sources: number;
  readonly kinds: Uint8Array;
  /** The operands of node n are `operands[starts[n]]` up to but not including `operands[starts[n + 1]]`. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  readonly ideals: ReadonlyMap<number, IdealGate>;
}

export const operandsOf = (dag: Dag, node: number): Int32Array =>
  dag.operands.subarray(dag.starts[node], dag.starts[node + 1]);

/** Marks with 1 the given nodes and all that they depend on. */
export function coneOf(dag: Dag, roots: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(dag.kinds.length);
  for (const root of roots) marks[root] = 1;
  for (let node = marks.length - 1; node >= dag.sources; node--)
    if (marks[node]) for (let k = dag.starts[node]; k < dag.starts[node + 1]; k++) marks[dag.operands[k]] = 1;
  return marks;
}

export type RegisterType = 'simple' | 'mask0' | 'mask1';
export type CellModel = 'formula' | 'ideal';

/** Every register is one bit. A bit of a word is named `word[3]`. */
export interface Input {
  readonly name: string;
  readonly type: RegisterType;
  /** An input that a spec need not mention: a clock, a supply, or the start value of a flip-flop. */
  readonly role?: 'clock' | 'power' | 'start';
}

export interface Local {
  readonly name: string;
  readonly type: RegisterType;
  /** A value, or the `start` input that supplies it. */
  readonly initial: Trit | { readonly input: number };
  readonly next: number;
}

export interface Output {
  readonly name: string;
  readonly node: number;
}

/** A level of the hierarchy, or a cell: what a gate belongs to. Scope 0 is the design itself. */
export interface Scope {
  /** −1 for scope 0; otherwise smaller than the scope's own number. */
  readonly parent: number;
  /** The instance name; empty for scope 0 and for a cell without one. */
  readonly name: string;
  /** What is instantiated: `Cell`, `Sort<8>`, `sky130_fd_sc_hd__mux2_1`. */
  readonly type: string;
  /** The file that the lines of this scope's gates refer to. */
  readonly file?: string;
  /** The nodes at the ports of an instance without registers, for replacing it by a contract. */
  readonly ports?: { readonly inputs: readonly number[]; readonly outputs: readonly number[] };
}

/** Where each node came from. It has no bearing on behaviour. */
export interface Origins {
  readonly scopes: readonly Scope[];
  readonly scope: Int32Array;
  /** 0 where unknown. */
  readonly line: Int32Array;
  /** The name of the net that the node drives, if it has one. */
  readonly net: readonly (string | undefined)[];
}

/** The paper's circuit: registers, their initial values, and the logic between them. */
export interface Machine {
  readonly inputs: readonly Input[];
  readonly locals: readonly Local[];
  readonly outputs: readonly Output[];
  readonly dag: Dag;
}

/** A machine with what reports say about its source. */
export interface Circuit extends Machine {
  readonly name: string;
  readonly origins: Origins;
  /** Set if the design has muxes, covers or library cells, whose behaviour under M is a choice. */
  readonly cells?: CellModel;
  /** Sentences that every verdict on this circuit must carry. */
  readonly notes: readonly string[];
}

export interface Origin {
  readonly net?: string;
  /** The path of instance names, joined with dots. */
  readonly instance?: string;
  /** The type of the innermost instance or cell. */
  readonly cell?: string;
  readonly location?: Location;
}

export function originOf({ origins }: Circuit, node: number): Origin {
  const scope = origins.scopes[origins.scope[node]];
  const path: string[] = [];
  for (let at = scope; at.parent >= 0; at = origins.scopes[at.parent]) if (at.name) path.unshift(at.name);
  return {
    net: origins.net[node],
    instance: path.join('.') || undefined,
    cell: scope.parent >= 0 ? scope.type : undefined,
    location:
      scope.file === undefined ? undefined : { file: scope.file, line: origins.line[node] || undefined },
  };
}

/** Whether reads can differ between rounds. In a single round, masking changes nothing (Lemma 7). */
export const masks = (machine: Machine, rounds: number): boolean =>
  rounds > 1 && machine.inputs.some((input) => input.type !== 'simple');

export const namesOf = (registers: readonly { readonly name: string }[]): string[] =>
  registers.map((register) => register.name);
