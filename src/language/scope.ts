import type { Entry } from './part.js';
import type { Block, Declaration, Let } from './syntax.js';
import type { Value } from './value.js';

/** A name whose value is worked out when it is first needed. */
export interface Pending {
  readonly kind: 'pending';
  readonly node: Declaration | Let;
  readonly scope: Scope;
  busy: boolean;
  value?: Value;
  /** In a spec, a `let` has a second value inside `closure(...)`, where the rules of functions hold. */
  valueInClosure?: Value;
}

type Binding = Value | Pending | { readonly kind: 'circuit'; readonly entry: Entry };

/** The names of one pass through one block. */
export class Scope {
  readonly bindings = new Map<string, Binding>();

  /** `suffix` tells the passes apart: the values of the loop variables so far, as in `[2][0]`. */
  constructor(
    private readonly parent?: Scope,
    readonly suffix: string = parent?.suffix ?? '',
  ) {}

  find(name: string): Binding | undefined {
    let found = this.bindings.get(name);
    for (let scope = this.parent; scope && found === undefined; scope = scope.parent)
      found = scope.bindings.get(name);
    return found;
  }

  enter({ names }: Block): Scope {
    if (names.size === 0) return this;
    const scope = new Scope(this);
    for (const node of names.values())
      scope.bindings.set(node.name, { kind: 'pending', node, scope, busy: false, value: undefined });
    return scope;
  }

  pass(variable: string, value: bigint): Scope {
    const scope = new Scope(this, `${this.suffix}[${value}]`);
    scope.bindings.set(variable, value);
    return scope;
  }
}
