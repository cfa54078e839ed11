import { CircuitBuilder, type Net } from '../model/builder.js';
import type { Circuit } from '../model/circuit.js';
import { InputError, listText, suggestion } from '../model/errors.js';
import { enforce } from '../model/limits.js';
import { M } from '../model/trit.js';
import { scanBlif, type Model, type Statement } from './blif-syntax.js';
import { buildClocked, type Clocking } from './clocks.js';
import { coverMaker } from './cover.js';
import { hasLiveUnknown } from './live.js';
import type { ReadOptions } from './options.js';
import { Nets } from './source.js';

/** Yosys's name for the constant x. It defines the net as an empty cover, which would read as 0. */
export const UNDEFINED_NET = '$undef';

type Models = ReadonlyMap<string, Model>;
type Call = Extract<Statement, { kind: 'instance' }>;

/** A model at one place of the hierarchy. */
interface Instance {
  readonly model: Model;
  readonly nets: Nets;
  readonly scope: number;
  /** The instance names down to here, each followed by a dot. */
  readonly path: string;
}

/** The first model is the design, as BLIF has it, unless another model instantiates it. */
function topModel(models: Models, file: string, top: string | undefined): Model {
  if (top !== undefined) {
    const model = models.get(top);
    if (!model) throw new InputError(`there is no model '${top}'${suggestion(top, models.keys())}`, { file });
    return model;
  }
  const used = new Set<string>();
  for (const { statements } of models.values())
    for (const statement of statements) if (statement.kind === 'instance') used.add(statement.model);
  const [first] = models.values();
  const roots = [...models.values()].filter(({ name, blackBox }) => !used.has(name) && !blackBox);
  if (roots.length === 0 || roots[0] === first) return first;
  if (roots.length === 1) return roots[0];
  const names = listText(roots.map(({ name }) => `'${name}'`));
  throw new InputError(`the design could be any of ${names}; choose one with --top`, { file });
}

/** In gates. A wide row counts as several, so that the limit bounds the operands too. */
const sizeOf = (statement: Statement): number =>
  (statement.kind === 'cover' && statement.cover.cubes.length * Math.ceil(statement.pins.length / 16)) || 1;

/** Refuses whatever cannot be flattened, before the first gate is made. */
function checkHierarchy(top: Model, models: Models, file: string, { limits }: ReadOptions): void {
  const measures = new Map<Model, { size: number; depth: number }>();
  const open = new Set([top]);
  const path = [{ model: top, position: 0, size: 0, depth: 0 }];
  if (top.blackBox)
    throw new InputError(`model '${top.name}' is a black box: it has no gates`, { file, line: top.line });
  for (let frame = path.at(-1); frame; frame = path.at(-1)) {
    const statement = frame.model.statements.at(frame.position);
    if (!statement) {
      measures.set(frame.model, frame);
      open.delete(frame.model);
      path.pop();
      continue;
    }
    const place = { file, line: statement.line };
    if (statement.kind === 'refusal') throw new InputError(statement.reason, place);
    if (statement.kind === 'instance') {
      const name = statement.model;
      const model = models.get(name);
      if (!model)
        throw new InputError(`model '${name}' is not defined${suggestion(name, models.keys())}`, place);
      if (model.blackBox) throw new InputError(`model '${name}' is a black box: it has no gates`, place);
      if (open.has(model)) throw new InputError(`model '${name}' instantiates itself`, place);
      const inner = measures.get(model);
      if (!inner) {
        open.add(model);
        path.push({ model, position: 0, size: model.table.names.length, depth: 0 });
        continue;
      }
      frame.size += inner.size;
      frame.depth = Math.max(frame.depth, inner.depth + 1);
      enforce(limits, 'recursion', frame.depth, 'the depth of the hierarchy', place);
    }
    frame.size += sizeOf(statement);
    enforce(limits, 'gates', frame.size, 'the number of gates', place);
    frame.position++;
  }
}

class Flattener {
  readonly builder: CircuitBuilder;
  readonly clockings: Clocking[] = [];
  private readonly cover: ReturnType<typeof coverMaker>;
  private readonly waiting: Instance[] = [];

  constructor(
    top: Model,
    private readonly models: Models,
    private readonly file: string,
    options: ReadOptions,
  ) {
    const builder = (this.builder = new CircuitBuilder(top.name, file, options.limits));
    this.cover = coverMaker(builder, options.cells);
    const { nets } = this.place(top, 0, '');
    for (const [number, line] of new Map([...top.inputs, ...top.clocks])) {
      builder.line = line;
      nets.define(number, builder.input(top.table.names[number]));
    }
    for (const [number, line] of top.outputs) {
      builder.line = line;
      builder.output(top.table.names[number], nets.read(number));
    }
    for (let instance = this.waiting.pop(); instance; instance = this.waiting.pop()) this.expand(instance);
  }

  private place(model: Model, scope: number, path: string): Instance {
    const instance = {
      model,
      scope,
      path,
      nets: new Nets(this.builder, (number) => model.table.names[number]),
    };
    this.waiting.push(instance);
    return instance;
  }

  private expand(instance: Instance): void {
    const { builder } = this;
    const { model, nets, path } = instance;
    const unknown = this.unknownOf(model);
    // Each use of x is an unknown of its own.
    const read = (number: number): Net => (number === unknown ? builder.constant(M) : nets.read(number));
    const counts = new Map<string, number>();
    builder.scope = instance.scope;
    for (const statement of model.statements) {
      builder.line = statement.line;
      if (statement.kind === 'cover') {
        const { cover, pins, output } = statement;
        nets.define(output, output === unknown ? builder.constant(M) : this.cover(cover, pins.map(read)));
      } else if (statement.kind === 'connection') nets.connect(statement.output, read(statement.from));
      else if (statement.kind === 'latch') {
        const flipFlop = path + model.table.names[statement.output];
        const local = builder.local(flipFlop, statement.initial);
        nets.define(statement.output, local);
        builder.next(local, read(statement.data));
        this.clockings.push({
          net: statement.control === undefined ? undefined : read(statement.control),
          falling: statement.type === 'fe',
          flipFlop,
          location: { file: this.file, line: statement.line },
        });
      } else if (statement.kind === 'instance') {
        const count = counts.get(statement.model) ?? 0;
        counts.set(statement.model, count + 1);
        this.instantiate(instance, statement, statement.name ?? `${statement.model}_${count}`, read);
      }
    }
  }

  private unknownOf({ table, statements }: Model): number | undefined {
    const number = table.find(UNDEFINED_NET);
    const defines = (statement: Statement): boolean =>
      statement.kind === 'cover' && statement.output === number && statement.cover.cubes.length === 0;
    return number !== undefined && statements.some(defines) ? number : undefined;
  }

  private instantiate(outer: Instance, call: Call, name: string, read: (number: number) => Net): void {
    const model = this.models.get(call.model) as Model;
    const inner = this.place(model, this.builder.addScope(name, model.name), `${outer.path}${name}.`);
    for (const [port, actual] of call.pins) {
      const formal = model.table.find(port) ?? -1;
      if (model.inputs.has(formal) || model.clocks.has(formal)) inner.nets.connect(formal, read(actual));
      else if (model.outputs.has(formal)) outer.nets.connect(actual, inner.nets.read(formal));
      else {
        const ports = [...model.inputs.keys(), ...model.outputs.keys()].map(
          (number) => model.table.names[number],
        );
        throw new InputError(`model '${model.name}' has no port '${port}'${suggestion(port, ports)}`, {
          file: this.file,
          line: call.line,
        });
      }
    }
  }
}

/** BLIF and extended BLIF, flattened. */
export function parseBlif(text: string, file: string, options: ReadOptions): Circuit {
  const models = scanBlif(text, file, options.warn);
  const top = topModel(models, file, options.top);
  checkHierarchy(top, models, file, options);
  const { builder, clockings } = new Flattener(top, models, file, options);
  const circuit = buildClocked(builder, clockings, options.clocked);
  if (hasLiveUnknown(circuit)) options.warn(`${file}: the constant ${UNDEFINED_NET} is read as M`);
  return circuit;
}
