import type { Entry } from './part.js';
import type { Block, Declaration, Let } from './syntax.js';
import type { Value } from './value.js';

/** A name whose value is worked out when it is first needed. */
export interface Pending {
  readonly kind: 'pending';
  readonly node: Declaration | Let;
  readonly scope: Scope;
  busy: boolean;
  value: Value | undefined;
  /** In a spec, a `let` has a second value inside `closure(...)`, where the rules of functions hold. */
  valueInClosure: Value | undefined;
}

export type Binding = Value | Pending | { readonly kind: 'circuit'; readonly entry: Entry };

/** The names of one pass through one block. */
export class Scope {
  constructor(
    private readonly own: (name: string) => Binding | undefined,
    private readonly parent?: Scope,
    /** Tells the passes apart: the values of the loop variables so far, as in `[2][0]`. */
    readonly suffix = '',
  ) {}

  static of(bindings: ReadonlyMap<string, Binding> = new Map()): Scope {
    return new Scope((name) => bindings.get(name));
  }

  find(name: string): Binding | undefined {
    let found = this.own(name);
    for (let scope = this.parent; scope && found === undefined; scope = scope.parent) found = scope.own(name);
    return found;
  }

  enter({ names }: Block): Scope {
    if (names.size === 0) return this;
    const pendings = new Array<Pending | undefined>(names.size);
    const own = (name: string): Pending | undefined => {
      const node = names.get(name);
      if (!node) return undefined;
      return (pendings[node.position] ??= {
        kind: 'pending',
        node,
        scope,
        busy: false,
        value: undefined,
        valueInClosure: undefined,
      });
    };
    const scope = new Scope(own, this, this.suffix);
    return scope;
  }

  pass(variable: string, value: bigint): Scope {
    return new Scope((name) => (name === variable ? value : undefined), this, `${this.suffix}[${value}]`);
  }
}
