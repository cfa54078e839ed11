import { FALSE, TRUE, type Literal } from '../logic/aig.js';
import { OutOfNodes } from '../logic/bdd.js';
import { Copier, Formula, type Cube } from '../logic/formula.js';
import { findOrder } from '../logic/order-search.js';
import { Projector } from '../logic/projector.js';
import type { IdealGate } from '../model/circuit.js';
import type { BooleanFunction, Spec } from '../model/term.js';
import { VALUE_AND_FLAG, isMeta, type Signal } from './rails.js';

/** Signals that are worked out only when asked for. */
export type Tuple = (index: number) => Signal;

/** What a closure needs of the encoder, which in turn needs closures for its terms and its ideal gates. */
interface BodyEncoder {
  apply(f: BooleanFunction, args: readonly Literal[]): (output: number) => Literal;
  allows(spec: Spec, signals: readonly Signal[]): Literal;
}

/** For each output, the literals that rule out its being 0 and its being 1 if they hold anywhere in a cube. */
interface Body {
  readonly formula: Formula;
  readonly against: readonly (readonly [Literal, Literal])[];
}

/** Quantifier-free rails of a function's closure, over the rails of its arguments. */
interface Template {
  readonly formula: Formula;
  readonly outputs: readonly Signal[];
}

/** About a fifth of a second. A gate that needs more keeps its quantifier. */
const LOWERING_FUEL = 20_000_000;

/** The metastable closure, as projections. Each function's body is made once, and lives as long as it does. */
export class Closures {
  private readonly bodies = new WeakMap<BooleanFunction | Spec, Body>();
  private readonly templates = new WeakMap<BooleanFunction, Template | undefined>();

  constructor(private readonly encoderOf: (formula: Formula) => BodyEncoder) {}

  at(formula: Formula, f: BooleanFunction | Spec, args: readonly Signal[]): Tuple {
    const { formula: body, against } = this.bodyOf(f);
    const flags = args.map((arg) => isMeta(formula, arg));
    // A spec's body has a value and a flag for each input, which range over Res_M(x), then free outputs.
    const cube: Cube =
      f.kind === 'function'
        ? { body, free: flags, value: args.map(({ is1 }) => is1) }
        : {
            body,
            free: [...flags, ...f.outputs.map(() => TRUE)].flatMap((flag) => [flag, flag]),
            value: [...args.flatMap(({ is1 }) => [is1, FALSE]), ...f.outputs.flatMap(() => [FALSE, FALSE])],
          };
    return (output) => ({
      is0: formula.project(cube, against[output][0]) ^ 1,
      is1: formula.project(cube, against[output][1]) ^ 1,
    });
  }

  /** An ideal gate without a quantifier, unless its function has no small diagram. */
  lowered(formula: Formula, gate: IdealGate, args: readonly Signal[]): Signal | undefined {
    if (!this.templates.has(gate.function)) this.templates.set(gate.function, this.template(gate.function));
    const template = this.templates.get(gate.function);
    if (!template) return undefined;
    const copier = new Copier(
      template.formula,
      formula,
      (node) => args[(node - 1) >> 1][node & 1 ? 'is0' : 'is1'],
    );
    const { is0, is1 } = template.outputs[gate.output];
    return { is0: copier.copy(is0), is1: copier.copy(is1) };
  }

  private template(f: BooleanFunction): Template | undefined {
    const { formula: body, against } = this.bodyOf(f);
    const roots = against.map(([ones]) => ones);
    const probe = findOrder(body, roots, LOWERING_FUEL);
    if (!probe) return undefined;
    const formula = new Formula();
    const rails = formula.variables(2 * f.arity);
    // Products, not choices, keep each rail monotone in the rails of the arguments.
    const projector = new Projector(probe.diagrams.bdd, {
      isFree: () => true,
      join(level, low, high, either) {
        const at = 2 * (probe.levels.order[level] - 1);
        const unless0 = low === either ? TRUE : formula.or(low, rails[at] ^ 1);
        const unless1 = high === either ? TRUE : formula.or(high, rails[at + 1] ^ 1);
        return formula.all([unless0, unless1, either]);
      },
    });
    try {
      const edges = roots.map(
        (root) => probe.fuel.run(LOWERING_FUEL, () => probe.diagrams.edgeOf(root)) as number,
      );
      const outputs = probe.fuel.run(LOWERING_FUEL, () =>
        edges.map((edge) => ({ is0: projector.project(edge) ^ 1, is1: projector.project(edge ^ 1) ^ 1 })),
      );
      return outputs && { formula, outputs };
    } catch (error) {
      if (error instanceof OutOfNodes) return undefined;
      throw error;
    }
  }

  private bodyOf(f: BooleanFunction | Spec): Body {
    let body = this.bodies.get(f);
    if (!body) this.bodies.set(f, (body = f.kind === 'function' ? this.functionBody(f) : this.specBody(f)));
    return body;
  }

  private functionBody(f: BooleanFunction): Body {
    const formula = new Formula();
    const result = this.encoderOf(formula).apply(f, formula.variables(f.arity));
    return { formula, against: f.results.map((_, output) => [result(output), result(output) ^ 1]) };
  }

  /** A bit is b if every f(x') has an element, and all its elements have b there. */
  private specBody(spec: Spec): Body {
    const formula = new Formula();
    const inputs = spec.inputs.length;
    const variables = formula.variables(2 * (inputs + spec.outputs.length));
    const signals = [...spec.inputs, ...spec.outputs].map((_, i) =>
      VALUE_AND_FLAG.input(formula, variables.slice(2 * i, 2 * i + 2)),
    );
    const allowed = this.encoderOf(formula).allows(spec, signals);
    const free = variables.map((_, i) => (i < 2 * inputs ? FALSE : TRUE));
    const empty = formula.project({ body: formula, free, value: variables }, allowed) ^ 1;
    const against = (rail: Literal): Literal => formula.or(empty, formula.and(allowed, rail ^ 1));
    return { formula, against: signals.slice(inputs).map(({ is0, is1 }) => [against(is0), against(is1)]) };
  }
}
