import { suggestion } from '../model/errors.js';
import { ExpressionParser } from './expression-parser.js';
import { excerpt } from './lexer.js';
import type { Source } from './source.js';
import type {
  Block,
  Branch,
  CheckSyntax,
  Condition,
  Declaration,
  Definition,
  Expression,
  FileSyntax,
  Implementation,
  Import,
  Let,
  Parameter,
  SpecReference,
  Statement,
} from './syntax.js';
import { isName, isText } from './token-reader.js';

const COMMON = ['input', 'output', 'let', 'for', 'if'];
const KEYWORDS: Readonly<Record<Definition['kind'], readonly string[]>> = {
  circuit: [...COMMON, 'wire', 'local'],
  function: [...COMMON, 'wire'],
  spec: [...COMMON, 'assume', 'ensure'],
};
const ANY_KEYWORD = new Set([...KEYWORDS.circuit, ...KEYWORDS.spec]);
const OPTIONS = ['in', 'with', 'assuming', 'using', 'expect'] as const;

/** The grammar of files, definitions and checks. */
class Parser extends ExpressionParser {
  file(): FileSyntax {
    const imports: Import[] = [];
    const definitions: Definition[] = [];
    const checks: CheckSyntax[] = [];
    const names = new Map<string, Let>();
    while (this.token.kind !== 'end') {
      if (this.accept(';')) continue;
      const { at } = this.token;
      const keyword = this.oneOf(['circuit', 'function', 'spec', 'check', 'import', 'let']);
      if (keyword === 'import') imports.push(this.import());
      else if (keyword === 'check') checks.push(this.check(at));
      else if (keyword === 'let') {
        this.declare(names, this.let(names.size));
        this.endStatement();
      } else definitions.push(this.definition(keyword));
    }
    return { imports, definitions, checks, constants: { names, statements: [], hasLoop: false } };
  }

  private import(): Import {
    const name = isName(this.token) ? this.name() : undefined;
    if (name) this.expect('from');
    const { at } = this.token;
    const path = (): string => {
      if (this.token.kind !== 'string') throw this.unexpected('a path between double quotes');
      return this.advance().text;
    };
    const paths = name ? this.separated(path) : [path()];
    this.endStatement();
    return { at, name, paths };
  }

  private definition(kind: Definition['kind']): Definition {
    const name = this.name(`a name for the ${kind}`);
    const parameters = this.accept('<') ? this.listUntil('>', () => this.parameter()) : [];
    return { kind, ...name, parameters, body: this.block(kind, true) };
  }

  private parameter(): Parameter {
    const isCircuit = this.sees('circuit') && isName(this.after(this.token)) && this.accept('circuit');
    return { kind: isCircuit ? 'circuit' : 'constant', ...this.name('a parameter') };
  }

  private block(within: Definition['kind'], outermost = false): Block {
    const opened = this.token.at;
    this.expect('{');
    this.descend();
    const names = new Map<string, Declaration | Let>();
    const statements: Statement[] = [];
    while (!this.accept('}')) {
      if (this.token.kind === 'end') throw this.unclosed(opened);
      if (this.accept(';')) continue;
      const { at } = this.token;
      const keyword = this.keyword(within);
      if (!outermost && (keyword === 'input' || keyword === 'output'))
        throw this.source.error("a port cannot be declared inside 'for' or 'if'", at);
      if (keyword === 'for') statements.push({ kind: 'for', at, ...this.range(), body: this.block(within) });
      else if (keyword === 'if') statements.push(this.branches(within));
      else {
        if (keyword === undefined) statements.push(this.assignment(within));
        else if (keyword === 'assume' || keyword === 'ensure') statements.push(this.condition(keyword));
        else if (keyword === 'let') this.declare(names, this.let(names.size));
        else
          this.separated(() => {
            const declared = this.declaration(keyword as Declaration['kind'], within, names.size);
            this.declare(names, declared);
            if (keyword === 'input' || within === 'spec' || !this.acceptOnLine('=')) return;
            const target = { kind: 'name', name: declared.name, at: declared.at } as const;
            statements.push({ kind: 'drive', at: declared.at, target, value: this.expression() });
          });
        this.endStatement();
      }
    }
    const hasLoop = statements.some(
      (statement) =>
        statement.kind === 'for' ||
        (statement.kind === 'if' && statement.branches.some(({ body }) => body.hasLoop)),
    );
    return this.ascend({ names, statements, hasLoop });
  }

  private declare<T extends Declaration | Let>(names: Map<string, T>, named: T): void {
    const first = names.get(named.name);
    if (first)
      throw this.source.error(
        `'${named.name}' is declared twice (first on line ${this.source.lineOf(first.at)})`,
        named.at,
      );
    names.set(named.name, named);
  }

  /** Takes the keyword of a statement. No word is reserved: before `=`, `<-` or `[` it is a name. */
  private keyword(within: Definition['kind']): string | undefined {
    const { kind, text, at } = this.token;
    if (kind !== 'word' || !ANY_KEYWORD.has(text)) return undefined;
    const next = this.after(this.token);
    if (isText(next, '=') || isText(next, '<-') || isText(next, '[')) return undefined;
    if (!KEYWORDS[within].includes(text)) throw this.source.error(`a ${within} cannot have '${text}'`, at);
    return this.advance().text;
  }

  private branches(within: Definition['kind']): Statement {
    const branches: Branch[] = [];
    do {
      const last = branches.length > 0 && !this.accept('if');
      branches.push({ condition: last ? undefined : this.expression(), body: this.block(within) });
      if (last) break;
    } while (this.accept('else'));
    return { kind: 'if', branches };
  }

  private let(position: number): Let {
    if (this.sees('{'))
      throw this.source.error(
        "'let' names one value; declare these with 'wire', then assign them",
        this.token.at,
      );
    const { name, at } = this.name();
    this.expect('=');
    return { kind: 'let', name, at, position, value: this.expression() };
  }

  private declaration(kind: Declaration['kind'], within: Definition['kind'], position: number): Declaration {
    const { name, at } = this.name();
    const shape: Expression[] = [];
    while (this.acceptOnLine('[')) shape.push(this.bracketed(']', () => this.expression()));
    this.source.enforce('nesting', shape.length, 'the number of dimensions', at);
    const typed = this.acceptOnLine(':');
    if (typed && (within !== 'circuit' || kind === 'wire'))
      throw this.source.error('only the ports and locals of a circuit have a register type', at);
    const type = typed ? this.oneOf(['simple', 'mask0', 'mask1']) : 'simple';
    if (kind !== 'local') return { kind, name, at, position, shape, type };
    if (!this.acceptOnLine('='))
      throw this.source.error(`local '${name}' needs an initial value, as in 'local ${name} = 0'`, at);
    return { kind, name, at, position, shape, type, initial: this.expression() };
  }

  private assignment(within: Definition['kind']): Statement {
    const { kind, text, at } = this.token;
    if (!isName(this.token) && !this.sees('{')) throw this.unexpected('a statement');
    const target = this.postfix();
    const next = this.acceptOnLine('<-');
    if (!next && !this.acceptOnLine('=')) {
      if (target.kind !== 'name' || kind !== 'word' || (this.token.kind === 'symbol' && within !== 'spec'))
        throw this.unexpected("'='");
      const hint = ['circuit', 'function', 'spec', 'check'].includes(text)
        ? "; is a '}' missing above?"
        : suggestion(text, KEYWORDS[within]);
      throw this.source.error(`'${text}' begins no statement of a ${within}${hint}`, at);
    }
    if (within === 'spec')
      throw this.source.error("a spec assigns nothing; say what holds with 'ensure'", at);
    return { kind: next ? 'next' : 'drive', at, target, value: this.expression() };
  }

  private endStatement(keywords: readonly string[] = []): void {
    if (this.continues && !this.sees('}') && !this.accept(';'))
      throw this.unexpected(
        this.sees('=')
          ? "the end of the statement (a comparison is written '==')"
          : 'the end of the statement',
        keywords,
      );
  }

  private check(at: number): CheckSyntax {
    const title = this.token.kind === 'string' ? this.advance().text : undefined;
    if (title !== undefined) this.expect(':');
    const phrases: string[] = [];
    let from = this.token.at;
    const question = this.question();
    const assumptions: Condition[] = [];
    const using: Implementation[] = [];
    let rounds: Expression | undefined;
    let expected: CheckSyntax['expected'] = 'proved';
    const given = new Set<string>();
    phrases.push(excerpt(this.source, from, this.taken));
    this.roundsMayFollow = true;
    // No definition begins with one of these words, so an option may also begin a line.
    while (OPTIONS.some((option) => this.sees(option))) {
      from = this.token.at;
      const option = this.oneOf(OPTIONS);
      const fits =
        option === 'using'
          ? question.kind === 'implements'
          : question.kind !== 'natural' || (option !== 'in' && option !== 'with');
      if (!fits) throw this.source.error(`'${option}' does not go with 'is ${question.kind}'`, from);
      if (option === 'assuming') this.separated(() => assumptions.push(this.condition('assume')));
      else if (option === 'using')
        this.separated(() => using.push(this.implementation(this.specReference())));
      else if (given.has(option)) throw this.source.error(`this check has '${option}' twice`, from);
      else if (option === 'expect') expected = this.oneOf(['refuted', 'proved']);
      else if (option === 'with') this.expect('masking');
      else {
        rounds = this.expression();
        this.oneOf(['rounds', 'round']);
      }
      given.add(option);
      if (option !== 'expect') phrases.push(excerpt(this.source, from, this.taken));
    }
    this.roundsMayFollow = false;
    this.endStatement(OPTIONS);
    const name = title ?? phrases.join(' ');
    return { name, at, question, rounds, masking: given.has('with'), assumptions, using, expected };
  }

  private question(): CheckSyntax['question'] {
    const subject = this.specReference();
    if (this.accept('is')) return { kind: this.oneOf(['realizable', 'natural']), spec: subject };
    if (!this.sees('implements')) throw this.unexpected("'implements' or 'is'", ['implements', 'is']);
    return { kind: 'implements', ...this.implementation(subject) };
  }

  private implementation(circuit: SpecReference): Implementation {
    if (circuit.closure)
      throw this.source.error("a closure is a spec, and belongs after 'implements'", circuit.at);
    this.expect('implements');
    return { circuit, spec: this.specReference() };
  }

  private specReference(): SpecReference {
    const reference = this.reference();
    if (!this.acceptOnLine('(')) return { ...reference, closure: false };
    if (reference.name !== 'closure')
      throw this.source.error(
        `a check names '${reference.name}' without arguments${suggestion(reference.name, ['closure'])}`,
        reference.at,
      );
    return { ...this.bracketed(')', () => this.reference()), closure: true };
  }
}

export function parseFile(source: Source): FileSyntax {
  const parser = new Parser(source);
  return parser.whole(() => parser.file());
}
