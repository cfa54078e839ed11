import { listText } from '../model/errors.js';
import { TermBuilder } from '../model/term-builder.js';
import type { BooleanFunction, Term, TermId } from '../model/term.js';
import type { Source } from './source.js';

interface Wire {
  readonly name: string;
  /** Its declaration, and once it is driven, its assignment. */
  at: number;
  driver?: TermId;
}

const UNVISITED = -1;
const ON_PATH = -2;
const PLACEHOLDER: Term = { op: 'variable', index: -1, args: [] };

/** The wires and outputs of a function: terms that can be read before they are given a value. */
export class TermWires {
  private readonly wires = new Map<TermId, Wire>();

  constructor(
    private readonly draft: TermBuilder,
    private readonly source: Source,
  ) {}

  add(name: string, at: number): TermId {
    const id = this.draft.terms.push(PLACEHOLDER) - 1;
    this.wires.set(id, { name, at, driver: undefined });
    return id;
  }

  drive(id: TermId, driver: TermId, at: number): void {
    const wire = this.wires.get(id);
    if (!wire) throw this.source.error('the target of an assignment needs constant indices', at);
    if (wire.driver !== undefined)
      throw this.source.error(
        `'${wire.name}' is driven twice (first on line ${this.source.lineOf(wire.at)})`,
        at,
      );
    wire.driver = driver;
    wire.at = at;
  }

  /** The function without its wires. Depth first, with a stack of its own. */
  resolve(arity: number, outputs: readonly TermId[]): BooleanFunction {
    const { terms } = this.draft;
    const builder = new TermBuilder();
    const copies = new Int32Array(terms.length).fill(UNVISITED);
    const cursor = new Int32Array(terms.length);
    for (const output of outputs) {
      const path = copies[output] === UNVISITED ? [output] : [];
      while (path.length > 0) {
        const id = path[path.length - 1];
        const args = terms[id] === PLACEHOLDER ? [this.driverOf(id)] : terms[id].args;
        copies[id] = ON_PATH;
        if (cursor[id] < args.length) {
          const arg = args[cursor[id]++];
          if (copies[arg] === ON_PATH) throw this.loopError(path.slice(path.indexOf(arg)));
          if (copies[arg] === UNVISITED) path.push(arg);
          continue;
        }
        const copied = args.map((arg) => copies[arg]);
        copies[id] = terms[id] === PLACEHOLDER ? copied[0] : builder.add(terms[id], copied);
        path.pop();
      }
    }
    return {
      kind: 'function',
      arity,
      terms: builder.terms,
      results: outputs.map((output) => copies[output]),
    };
  }

  private driverOf(id: TermId): TermId {
    const { name, at, driver } = this.wires.get(id) as Wire;
    if (driver === undefined) throw this.source.error(`'${name}' is undriven: nothing gives it a value`, at);
    return driver;
  }

  private loopError(loop: readonly TermId[]): Error {
    const wires = loop.flatMap((id) => this.wires.get(id) ?? []);
    return this.source.error(
      `combinational loop through ${listText(wires.map(({ name }) => `'${name}'`))}`,
      wires[0].at,
    );
  }
}
