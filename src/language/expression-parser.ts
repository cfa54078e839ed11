import { parseWord } from '../model/trit.js';
import { excerpt, type Token } from './lexer.js';
import type { Arithmetic, Comparison, Condition, Expression, Range, Reference } from './syntax.js';
import { TokenReader, isName, isText } from './token-reader.js';

const IMPLIES = 1;
const CHOICE = 2;
const COMPARISON = 5;
const BITS = 6;
const UNARY = 12;
const NONE: readonly Expression[] = [];

/** The operators that follow an operand, from the loosest to the tightest. */
const LEVELS = new Map(
  ['=>', '?', '||', '&&', '== != < <= > >= in', '|', '^', '&', '<< >>', '+ -', '* / %', '**'].flatMap(
    (operators, level) => operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

/** The last member of a range that ends at `end`. */
function before(end: Expression): Expression {
  const { at } = end;
  return { kind: 'arithmetic', at, operator: '-', operands: [end, { kind: 'integer', at, value: 1n }] };
}

/** The grammar of expressions, which circuits, functions and predicates share. */
export class ExpressionParser extends TokenReader {
  /** Set in a check, where `in` may also begin `in 2 rounds`. */
  protected roundsMayFollow = false;
  private openQuantifiers = 0;

  condition(kind: Condition['kind']): Condition {
    const { at } = this.token;
    const predicate = this.expression();
    return { kind, at, predicate, text: excerpt(this.source, at, this.taken) };
  }

  reference(): Reference {
    const name = this.name('the name of a definition');
    return { ...name, parameters: this.acceptOnLine('<') ? this.parameters() : [] };
  }

  /** An expression whose operators bind at least as tightly as `loosest`. */
  protected expression(loosest = IMPLIES): Expression {
    this.descend();
    let left = this.unary();
    for (let level = this.level(); level >= loosest; level = this.level()) left = this.infix(left, level);
    return this.ascend(left);
  }

  protected range(): Range {
    const variable = this.name();
    this.expect('in');
    const from = this.expression(BITS);
    this.expect('..');
    return { variable, from, to: this.expression(BITS) };
  }

  protected postfix(): Expression {
    let operand = this.primary();
    while (this.acceptOnLine('[')) {
      const opened = this.open();
      const { at } = operand;
      const first = this.expression();
      if (this.accept(':')) operand = { kind: 'slice', at, operands: [operand, first, this.expression()] };
      else if (this.accept('..'))
        operand = { kind: 'slice', at, operands: [operand, before(this.expression()), first] };
      else operand = { kind: 'index', at, operands: [operand, first] };
      this.close(']', opened);
    }
    return operand;
  }

  private parameters(): Expression[] {
    return this.listUntil('>', () => this.expression(BITS));
  }

  /** How tightly the next token binds; 0 if it is no operator of this expression. */
  private level(): number {
    // No statement begins with an operator, so one may begin a line. The body of a quantifier ends there.
    if (this.token.kind === 'symbol' && (this.continues || this.openQuantifiers === 0))
      return LEVELS.get(this.token.text) ?? 0;
    if (!this.sees('in')) return 0;
    const next = this.after(this.token);
    const namesSet = isText(next, 'res') || isText(next, 'closure');
    // At the start of a line, `in[0]` begins an assignment to a wire of that name.
    if (!this.continues) return namesSet && this.openQuantifiers === 0 ? COMPARISON : 0;
    return namesSet || isText(next, '[') || !this.roundsMayFollow ? COMPARISON : 0;
  }

  private infix(left: Expression, level: number): Expression {
    const { text: operator, at } = this.advance();
    if (level === COMPARISON) {
      if (operator === '<=' && this.sees('>'))
        throw this.source.error("two predicates are compared with '==', each in brackets", at);
      const comparison = operator === 'in' ? this.membership(left, at) : this.comparison(left, operator, at);
      if (this.level() === COMPARISON)
        throw this.source.error("comparisons do not chain; join them with '&&'", this.token.at);
      return comparison;
    }
    if (level === CHOICE) {
      const then = this.expression();
      this.expect(':');
      return { kind: 'choice', at, operands: [left, then, this.expression(CHOICE)] };
    }
    const groupsRight = operator === '=>' || operator === '**';
    const operands = [left, this.expression(groupsRight ? level : level + 1)];
    if (operator === '=>') return { kind: 'connective', at, operator, operands };
    if (operator !== '&' && operator !== '^' && operator !== '|' && operator !== '&&' && operator !== '||')
      return { kind: 'arithmetic', at, operator: operator as Arithmetic, operands };
    while (this.level() === level && this.accept(operator)) operands.push(this.expression(level + 1));
    return operator === '&&' || operator === '||'
      ? { kind: 'connective', at, operator, operands }
      : { kind: 'gate', at, operator, operands };
  }

  private comparison(left: Expression, operator: string, at: number): Expression {
    return { kind: 'compare', at, operator: operator as Comparison, operands: [left, this.expression(BITS)] };
  }

  private membership(left: Expression, at: number): Expression {
    if (this.accept('['))
      return { kind: 'among', at, operands: [left, ...this.listUntil(']', () => this.expression())] };
    if (this.sees('closure')) return { kind: 'resolves', at, operands: [left, this.postfix()] };
    if (!this.accept('res')) throw this.unexpected('res(...), closure(...) or [...]', ['res', 'closure']);
    this.expect('(');
    return { kind: 'resolves', at, operands: [left, this.bracketed(')', () => this.expression())] };
  }

  private unary(): Expression {
    const { at, text, kind } = this.token;
    if (kind === 'symbol' && (text === '!' || text === '-')) {
      this.advance();
      return { kind: text === '!' ? 'not' : 'negate', at, operands: [this.expression(UNARY)] };
    }
    if (kind === 'word' && (text === 'forall' || text === 'exists')) {
      const next = this.after(this.token);
      if (isName(next) && !next.startsLine) {
        this.advance();
        return this.quantifier(text, at);
      }
    }
    return this.postfix();
  }

  private quantifier(kind: 'forall' | 'exists', at: number): Expression {
    this.descend();
    const range = this.range();
    if (this.accept(',')) return this.ascend({ kind, at, ...range, body: this.quantifier(kind, at) });
    this.expect(':');
    this.openQuantifiers++;
    const body = this.expression();
    this.openQuantifiers--;
    return this.ascend({ kind, at, ...range, body });
  }

  private primary(): Expression {
    const { kind, text, at } = this.token;
    if (isName(this.token)) {
      this.advance();
      const parameters = this.seesParameters() && this.accept('<') ? this.parameters() : NONE;
      if (!this.acceptOnLine('(')) return { kind: 'name', at, name: text };
      return {
        kind: 'call',
        at,
        name: text,
        parameters,
        operands: this.listUntil(')', () => this.expression()),
      };
    }
    if (kind === 'number') return this.integer(this.advance());
    if (kind === 'string') {
      this.source.enforce('width', text.length, 'the width of this word', at);
      const trits = parseWord(text);
      if (!trits) throw this.source.error('a quoted word consists of 0, 1 and M', at);
      this.advance();
      return { kind: 'trits', at, trits };
    }
    if (this.accept('(')) return this.bracketed(')', () => this.expression());
    if (this.accept('{')) return { kind: 'join', at, operands: this.listUntil('}', () => this.expression()) };
    if (this.accept('[')) return { kind: 'list', at, operands: this.listUntil(']', () => this.expression()) };
    throw this.unexpected('a value');
  }

  private integer({ text, at }: Token): Expression {
    if (text.length < 10 && /^\d+$/.test(text)) return { kind: 'integer', at, value: BigInt(Number(text)) };
    const digits = text.replaceAll('_', '');
    if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(digits))
      throw this.source.error(
        'this is no number; a word with an M goes between double quotes, and a name like this between backticks',
        at,
      );
    this.source.enforce('width', digits.length, 'the width of this number', at);
    return { kind: 'integer', at, value: BigInt(digits) };
  }

  /**
   * Tells `Sort<N>(` from `a < b`. Comparisons do not chain, so only a list such as `a < b, c > (d)` can be
   * read both ways, and there a space before the `<` makes it a comparison.
   */
  private seesParameters(): boolean {
    if (!this.sees('<') || !this.continues) return false;
    const spaced = this.token.at > this.taken;
    let depth = 0;
    for (let token = this.after(this.token); token.kind !== 'end'; token = this.after(token)) {
      const { kind, text } = token;
      if (kind !== 'symbol') continue;
      if (text === '(' || text === '[') depth++;
      else if (text === ')' || text === ']') depth--;
      else if (depth > 0) continue;
      else if (text === '>') {
        const next = this.after(token);
        return isText(next, '(') && !next.startsLine;
      } else if (text === ',' ? spaced : (LEVELS.get(text) ?? 0) < BITS) return false;
      if (depth < 0 || depth > this.source.limits.nesting) return false;
    }
    return false;
  }
}
