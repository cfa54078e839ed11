import { FALSE, TRUE, type Aig, type Literal } from '../logic/aig.js';
import { constant } from '../logic/formula.js';
import type { Bit, Trit } from '../model/trit.js';

/** A ternary signal as Boolean functions. It is M where neither rail holds. */
export interface Signal {
  readonly is0: Literal;
  readonly is1: Literal;
  /** For the encodings that carry them: whether it is M, and a value that counts only where it is not. */
  readonly flag?: Literal;
  readonly value?: Literal;
}

export const stable = (literal: Literal): Signal => ({ is0: literal ^ 1, is1: literal });
export const fixed = (value: Trit): Signal => ({ is0: constant(value === 0), is1: constant(value === 1) });
export const isStable = (signal: Signal): boolean => signal.is0 === (signal.is1 ^ 1);
export const isMeta = (aig: Aig, a: Signal): Literal => a.flag ?? aig.and(a.is0 ^ 1, a.is1 ^ 1);

export const invert = ({ is0, is1, flag, value }: Signal): Signal =>
  flag === undefined
    ? { is0: is1, is1: is0 }
    : { is0: is1, is1: is0, flag, value: value === undefined ? undefined : value ^ 1 };

/** One way to stand for a trit with Boolean variables, and Kleene's gates in those terms. */
export interface Rails {
  /** The values of an input's variables for 0, for 1 and for M. */
  readonly patterns: readonly (readonly Bit[])[];
  input(aig: Aig, variables: readonly Literal[]): Signal;
  /** Excludes the values of the variables that stand for no trit. */
  valid(aig: Aig, variables: readonly Literal[]): Literal;
  and(aig: Aig, a: Signal, b: Signal): Signal;
  xor(aig: Aig, a: Signal, b: Signal): Signal;
}

export const DUAL_RAIL: Rails = {
  patterns: [
    [1, 0],
    [0, 1],
    [0, 0],
  ],
  input: (_, [is0, is1]) => ({ is0, is1 }),
  valid: (aig, [is0, is1]) => aig.and(is0, is1) ^ 1,
  and: (aig, a, b) => ({ is0: aig.or(a.is0, b.is0), is1: aig.and(a.is1, b.is1) }),
  xor: (aig, a, b) => ({
    is0: aig.or(aig.and(a.is0, b.is0), aig.and(a.is1, b.is1)),
    is1: aig.or(aig.and(a.is0, b.is1), aig.and(a.is1, b.is0)),
  }),
};

/** "Can be 0" is "is not 1", so in an AIG only the polarity of the variables differs from dual rail. */
const possibilities: Rails = {
  ...DUAL_RAIL,
  patterns: [
    [1, 0],
    [0, 1],
    [1, 1],
  ],
  input: (_, [can0, can1]) => ({ is0: can1 ^ 1, is1: can0 ^ 1 }),
  valid: (aig, [can0, can1]) => aig.or(can0, can1),
};

const flagged = (aig: Aig, value: Literal, flag: Literal): Signal => ({
  is0: aig.and(value ^ 1, flag ^ 1),
  is1: aig.and(value, flag ^ 1),
  flag,
  value,
});
const valueOf = (a: Signal): Literal => a.value ?? a.is1;

export const VALUE_AND_FLAG: Rails = {
  patterns: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  input: (aig, [value, flag]) => flagged(aig, value, flag),
  valid: () => TRUE,
  and(aig, a, b) {
    const flag = aig.all([aig.or(isMeta(aig, a), isMeta(aig, b)), a.is0 ^ 1, b.is0 ^ 1]);
    return flagged(aig, aig.and(valueOf(a), valueOf(b)), flag);
  },
  xor: (aig, a, b) => flagged(aig, aig.xor(valueOf(a), valueOf(b)), aig.or(isMeta(aig, a), isMeta(aig, b))),
};

const oneHot: Rails = {
  patterns: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  input: (_, [is0, is1, flag]) => ({ is0, is1, flag }),
  valid: (aig, [is0, is1, flag]) => aig.ite(flag, aig.and(is0 ^ 1, is1 ^ 1), aig.xor(is0, is1)),
  and(aig, a, b) {
    const [aMeta, bMeta] = [isMeta(aig, a), isMeta(aig, b)];
    const flag = aig.any([aig.and(aMeta, bMeta), aig.and(aMeta, b.is1), aig.and(a.is1, bMeta)]);
    const is1 = aig.and(a.is1, b.is1);
    return { is0: aig.and(is1 ^ 1, flag ^ 1), is1, flag };
  },
  xor: (aig, a, b) => ({ ...DUAL_RAIL.xor(aig, a, b), flag: aig.or(isMeta(aig, a), isMeta(aig, b)) }),
};

export const RAILS = { is: DUAL_RAIL, can: possibilities, flag: VALUE_AND_FLAG, 'one-hot': oneHot };
export type RailsName = keyof typeof RAILS;

/**
 * Kleene's gates. Where both operands are stable by construction they are plain Boolean gates, so that a
 * circuit on stable inputs is node for node its own Boolean function.
 */
export class Kleene {
  constructor(
    private readonly aig: Aig,
    private readonly rails: Rails = DUAL_RAIL,
  ) {}

  and(a: Signal, b: Signal): Signal {
    return isStable(a) && isStable(b) ? stable(this.aig.and(a.is1, b.is1)) : this.rails.and(this.aig, a, b);
  }

  or(a: Signal, b: Signal): Signal {
    return invert(this.and(invert(a), invert(b)));
  }

  xor(a: Signal, b: Signal): Signal {
    return isStable(a) && isStable(b) ? stable(this.aig.xor(a.is1, b.is1)) : this.rails.xor(this.aig, a, b);
  }

  /** The closure of the multiplexer. */
  select(condition: Signal, then: Signal, otherwise: Signal): Signal {
    const { aig } = this;
    if (isStable(condition) && isStable(then) && isStable(otherwise))
      return stable(aig.ite(condition.is1, then.is1, otherwise.is1));
    const rail = (a: Literal, b: Literal): Literal =>
      aig.any([
        aig.and(condition.is1, a),
        aig.and(condition.is0, b),
        isStable(condition) ? FALSE : aig.and(a, b),
      ]);
    return { is0: rail(then.is0, otherwise.is0), is1: rail(then.is1, otherwise.is1) };
  }
}
