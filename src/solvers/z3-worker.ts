import type { Z3LowLevel, Z3_ast, Z3_ast_vector, Z3_context, Z3_solver } from 'z3-solver';
import { serve, type Instance, type Reply, type ScriptRequest } from './serve.js';
import { OUT_OF_CONFLICTS, crash } from './solver.js';

/**
 * The C functions that the bindings offer only in a form unfit for us. They check on a further thread, which
 * this one has no need of, and they pass a script on the stack, which a large one overflows.
 */
interface Native {
  readonly HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _Z3_solver_check_assumptions(context: Z3_context, solver: Z3_solver, count: number, terms: number): number;
  _Z3_parse_smtlib2_string(context: Z3_context, text: number, ...noSortsOrFunctions: number[]): Z3_ast_vector;
}

const NO_LIMIT = 2 ** 32 - 1;

/** A solver in a context of its own. The context keeps every term until it is deleted. */
class Z3Instance implements Instance {
  private readonly context: Z3_context;
  private readonly solver: Z3_solver;
  private readonly variables = new Map<number, Z3_ast>();

  constructor(
    private readonly z3: Z3LowLevel['Z3'],
    private readonly native: Native,
    logic: string | undefined,
  ) {
    const configuration = z3.mk_config();
    const context = (this.context = z3.mk_context(configuration));
    z3.del_config(configuration);
    const named = logic && z3.mk_solver_for_logic(context, z3.mk_string_symbol(context, logic));
    this.solver = named || z3.mk_solver(context);
    z3.solver_inc_ref(context, this.solver);
  }

  addClause(literals: Int32Array): void {
    const { z3, context } = this;
    const terms = Array.from(literals, (literal) => this.term(literal));
    this.assert(terms.length > 0 ? z3.mk_or(context, terms) : z3.mk_false(context));
  }

  solve(assumptions: readonly number[], conflicts: number | undefined): Reply {
    const terms = assumptions.map((literal) => this.term(literal));
    return this.check(terms, conflicts, this.variables);
  }

  /** The Booleans are parsed as further assertions, and then kept apart from the true ones. */
  solveScript({ script, booleans, conflicts }: ScriptRequest): Reply {
    const { z3, context, native } = this;
    const text = Buffer.from(`${script}\n${booleans.map((term) => `(assert ${term})`).join('\n')}\0`);
    const terms = this.passing(text, (pointer) =>
      native._Z3_parse_smtlib2_string(context, pointer, 0, 0, 0, 0, 0, 0),
    );
    this.throwOnError();
    z3.ast_vector_inc_ref(context, terms);
    const assertions = z3.ast_vector_size(context, terms) - booleans.length;
    for (let i = 0; i < assertions; i++) this.assert(z3.ast_vector_get(context, terms, i));
    const wanted = new Map(
      booleans.map((_, i) => [i + 1, z3.ast_vector_get(context, terms, assertions + i)]),
    );
    return this.check([], conflicts, wanted);
  }

  close(): void {
    this.z3.solver_dec_ref(this.context, this.solver);
    this.z3.del_context(this.context);
  }

  private term(literal: number): Z3_ast {
    const { z3, context } = this;
    const variable = Math.abs(literal);
    const term = this.variables.get(variable) ?? z3.mk_fresh_const(context, 'v', z3.mk_bool_sort(context));
    this.variables.set(variable, term);
    return literal > 0 ? term : z3.mk_not(context, term);
  }

  private assert(term: Z3_ast): void {
    this.z3.solver_assert(this.context, this.solver, term);
    this.throwOnError();
  }

  private check(
    assumptions: readonly Z3_ast[],
    conflicts: number | undefined,
    wanted: ReadonlyMap<number, Z3_ast>,
  ): Reply {
    const { z3, context, solver } = this;
    const parameters = z3.mk_params(context);
    z3.params_inc_ref(context, parameters);
    z3.params_set_uint(
      context,
      parameters,
      z3.mk_string_symbol(context, 'max_conflicts'),
      Math.min(conflicts ?? NO_LIMIT, NO_LIMIT),
    );
    z3.solver_set_params(context, solver, parameters);
    z3.params_dec_ref(context, parameters);
    const pointers = new Uint8Array(Uint32Array.from(assumptions, Number).buffer);
    const status = this.passing(pointers, (pointer) =>
      this.native._Z3_solver_check_assumptions(context, solver, assumptions.length, pointer),
    );
    this.throwOnError();
    if (status !== 0) return status < 0 ? { status: 'unsatisfiable' } : this.model(wanted);
    const reason = z3.solver_get_reason_unknown(context, solver);
    return reason.includes('conflicts') ? OUT_OF_CONFLICTS : crash('Z3', reason);
  }

  private model(wanted: ReadonlyMap<number, Z3_ast>): Reply {
    const { z3, context } = this;
    const found = z3.solver_get_model(context, this.solver);
    this.throwOnError();
    z3.model_inc_ref(context, found);
    const model = new Uint8Array([...wanted.keys()].reduce((a, b) => Math.max(a, b), 0) + 1);
    for (const [index, term] of wanted) {
      const value = z3.model_eval(context, found, term, true);
      const truth: number = value === null ? 0 : z3.get_bool_value(context, value);
      if (truth === 0) throw new Error('its model leaves a Boolean without a value');
      model[index] = Number(truth > 0);
    }
    z3.model_dec_ref(context, found);
    return { status: 'satisfiable', model };
  }

  private passing<T>(bytes: Uint8Array, call: (pointer: number) => T): T {
    const pointer = this.native._malloc(bytes.length + 1);
    if (pointer === 0) throw new Error('out of memory');
    new Uint8Array(this.native.HEAPU32.buffer).set(bytes, pointer);
    const result = call(pointer);
    this.native._free(pointer);
    return result;
  }

  /** The bindings install a handler that ignores errors, so each call that matters is checked by hand. */
  private throwOnError(): void {
    const code = this.z3.get_error_code(this.context);
    if (code) throw new Error(this.z3.get_error_msg(this.context, code).trim());
  }
}

serve(async () => {
  const { init } = await import('z3-solver');
  const { Z3, em } = await init({ print: () => {}, printErr: () => {} });
  return {
    // The logic of finite domains is the one that Z3 gives to its incremental SAT solver.
    create: () => new Z3Instance(Z3, em, 'QF_FD'),
    solveScript(request) {
      const instance = new Z3Instance(Z3, em, /^\s*\(set-logic (\w+)\)/m.exec(request.script)?.[1]);
      const reply = instance.solveScript(request);
      instance.close();
      return reply;
    },
  };
});
