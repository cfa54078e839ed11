import { InputError } from '../../model/errors.js';
import { enforce, type Limits } from '../../model/limits.js';
import type { Bit } from '../../model/trit.js';
import type { Attribute } from './syntax.js';

export type Expression =
  | { readonly op: 'constant'; readonly value: Bit }
  | { readonly op: 'variable'; readonly index: number }
  | { readonly op: 'not' | 'and' | 'or' | 'xor'; readonly args: readonly Expression[] };

/** A cell's function exactly as printed. */
export interface Formula {
  readonly variables: readonly string[];
  readonly expression: Expression;
  /** Whether no variable occurs twice. Kleene's logic then yields the closure, so both cell models agree. */
  readonly readOnce: boolean;
}

const TOKEN = /[!'^&*|+()]|[^\s!'^&*|+()\\"]+/g;
const ENDS_PRODUCT = [undefined, '|', '+', ')'];

/** The text of a function with some variables replaced by other functions. */
export const substituted = (text: string, replacement: (variable: string) => string | undefined): string =>
  text.replace(TOKEN, (token) => {
    const inner = replacement(token);
    return inner === undefined ? token : `(${inner})`;
  });

/** Liberty's precedence, tightest first: `!` and postfix `'`; `^`; `&`, `*` or a space; `|` or `+`. */
export function parseFormula({ text, location }: Attribute, limits: Limits): Formula {
  const tokens: readonly (string | undefined)[] = text.match(TOKEN) ?? [];
  const variables = new Map<string, number>();
  let [position, readOnce] = [0, true];

  const take = (...symbols: (string | undefined)[]): boolean =>
    symbols.includes(tokens[position]) && ++position > 0;
  const expected = (what: string): InputError => {
    const found = tokens[position] === undefined ? 'its end' : `'${tokens[position]}'`;
    return new InputError(
      `expected ${what} in the function "${text.slice(0, 200)}", but found ${found}`,
      location,
    );
  };
  const chain = (op: 'and' | 'or' | 'xor', operand: () => Expression, more: () => boolean): Expression => {
    const args = [operand()];
    while (more()) args.push(operand());
    return args.length === 1 ? args[0] : { op, args };
  };
  const atom = (depth: number): Expression => {
    if (take('(')) {
      const inner = sum(depth + 1);
      if (!take(')')) throw expected("')'");
      return inner;
    }
    const name = tokens[position];
    if (name === undefined || /^['^&*|+)]$/.test(name)) throw expected('a pin');
    position++;
    if (name === '0' || name === '1') return { op: 'constant', value: name === '1' ? 1 : 0 };
    const index = variables.get(name) ?? variables.size;
    readOnce &&= index === variables.size;
    variables.set(name, index);
    return { op: 'variable', index };
  };
  const literal = (depth: number): Expression => {
    let inverted = false;
    while (take('!')) inverted = !inverted;
    const inner = atom(depth);
    while (take("'")) inverted = !inverted;
    return inverted ? { op: 'not', args: [inner] } : inner;
  };
  const sum = (depth: number): Expression => {
    enforce(limits, 'nesting', depth, 'the nesting of brackets', location);
    const parity = (): Expression =>
      chain(
        'xor',
        () => literal(depth),
        () => take('^'),
      );
    const product = (): Expression =>
      chain('and', parity, () => take('&', '*') || !ENDS_PRODUCT.includes(tokens[position]));
    return chain('or', product, () => take('|', '+'));
  };

  const expression = sum(0);
  if (position < tokens.length) throw expected('an operator');
  return { variables: [...variables.keys()], expression, readOnce };
}
