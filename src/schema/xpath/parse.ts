/** Parses XPath 2.0, which includes 1.0, and the operators that 3.0 added: `let`, `||`, `!` and `=>`. */
import { clarkName } from '../../load/xml-file.js';
import { castOf, resolveCall } from './calls.js';
import {
  ANY_DEPTH,
  callOf,
  CONTEXT,
  EMPTY,
  pathOf,
  ROOT,
  sequenceOf,
  StaticError,
  stringLiteral,
  type Axis,
  type Expression,
  type SequenceType,
  type StaticContext,
  type Variable,
} from './model.js';
import { Tokens } from './tokens.js';
import { expandName, parseAtomicType, parseKindTest, parseNameTest, parseSequenceType } from './types.js';

/** From the loosest to the tightest. */
const OPERATORS = [
  'or',
  'and',
  '= != eq ne is << >> < <= > >= lt le gt ge',
  '||',
  'to',
  '+ -',
  '* div idiv mod',
  '| union',
  'intersect except',
].map((level) => level.split(' '));

const AXES =
  'child descendant attribute self descendant-or-self following-sibling following namespace parent ancestor preceding-sibling preceding ancestor-or-self'.split(
    ' ',
  );

const DEEPEST = 200;

class Parser {
  private readonly tokens: Tokens;
  private readonly context: StaticContext;
  private readonly bound: [name: string, variable: Variable][] = [];
  private depth = 0;

  constructor(tokens: Tokens, context: StaticContext) {
    this.tokens = tokens;
    this.context = context;
  }

  list(): Expression[] {
    const items = [this.single()];
    while (this.tokens.accept(',')) items.push(this.single());
    return items;
  }

  private single(): Expression {
    if (++this.depth > DEEPEST) throw new StaticError('The expression nests too deeply');
    const binder = (['for', 'let', 'some', 'every'] as const).find((word) => this.tokens.sees(word, '$'));
    const expression =
      binder && this.tokens.accept(binder)
        ? this.binding(binder)
        : this.tokens.accept('if', '(')
          ? this.conditional()
          : this.binary(0);
    this.depth--;
    return expression;
  }

  private binding(kind: 'for' | 'let' | 'some' | 'every'): Expression {
    const { tokens } = this;
    tokens.expect('$');
    const name = tokens.take('name', 'the name of a variable');
    tokens.expect(kind === 'let' ? ':=' : 'in');
    const variable: Variable = { name, kind: kind === 'let' ? 'local' : 'item', value: this.single() };
    this.bound.push([clarkName(expandName(name, this.context)), variable]);
    const hasMore = tokens.accept(',');
    if (!hasMore) tokens.expect(kind === 'for' || kind === 'let' ? 'return' : 'satisfies');
    const body = hasMore ? this.binding(kind) : this.single();
    this.bound.pop();
    return { kind, variable, body };
  }

  private conditional(): Expression {
    const test = this.enclosed(')');
    this.tokens.expect('then');
    const then = this.single();
    this.tokens.expect('else');
    return { kind: 'if', operands: [test, then, this.single()] };
  }

  private enclosed(closer: string): Expression {
    const inner = sequenceOf(this.list());
    this.tokens.expect(closer);
    return inner;
  }

  private binary(level: number): Expression {
    if (level === OPERATORS.length) return this.typed();
    let left = this.binary(level + 1);
    for (let word; (word = this.tokens.acceptAny(OPERATORS[level]!));) {
      const [operator, right] = [word === 'union' ? '|' : word, this.binary(level + 1)];
      // Generated rule sets have chains of thousands, which stay flat.
      if (left.kind === 'operator' && left.operator === operator && ['or', 'and', '|'].includes(operator))
        left.operands.push(right);
      else
        left =
          operator === '||' ? callOf('concat', left, right) : { kind: 'operator', operator, operands: [left, right] };
    }
    return left;
  }

  private typed(): Expression {
    const { tokens, context } = this;
    let operand = this.unary();
    while (tokens.accept('=>')) operand = this.call([operand]);
    for (const kind of ['cast', 'castable'] as const)
      if (tokens.accept(kind, 'as'))
        operand = castOf(kind, operand, parseAtomicType(tokens, context), tokens.accept('?'), context);
    for (const [kind, word] of [
      ['treat', 'as'],
      ['instance', 'of'],
    ] as const)
      if (tokens.accept(kind, word)) operand = { kind, operands: [operand], type: parseSequenceType(tokens, context) };
    return operand;
  }

  private unary(): Expression {
    const operator = this.tokens.acceptAny(['-', '+']);
    if (operator) return { kind: 'operator', operator, operands: [this.unary()] };
    let left = this.path();
    while (this.tokens.accept('!')) left = { kind: 'map', left, right: this.path() };
    return left;
  }

  private path(): Expression {
    const { tokens } = this;
    if (tokens.sees('/')) {
      const { kind, text } = tokens.peek(1);
      const hasStep = kind === 'symbol' ? ['*', '@', '.', '..', '(', '$'].includes(text) : kind !== 'end';
      if (!hasStep && tokens.accept('/')) return ROOT;
    }
    let path = tokens.sees('/') || tokens.sees('//') ? ROOT : this.step();
    for (let slash; (slash = tokens.acceptAny(['/', '//']));)
      path = pathOf(path, ...(slash === '//' ? [ANY_DEPTH] : []), this.step());
    return path;
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.tokens.accept('[')) predicates.push(this.enclosed(']'));
    return predicates;
  }

  private step(): Expression {
    const { tokens, context } = this;
    if (tokens.accept('..')) return { kind: 'step', axis: 'parent', test: {}, predicates: this.predicates() };
    const named = tokens.accept('@')
      ? 'attribute'
      : (AXES.find((axis) => tokens.accept(axis, '::')) as Axis | undefined);
    const kindTest = parseKindTest(tokens, context);
    const primary = named || kindTest ? undefined : this.primary();
    if (primary) return this.predicates().reduce((left, right) => ({ kind: 'filter', left, right }), primary);
    const axis = named ?? (kindTest?.kind === 'attribute' ? 'attribute' : 'child');
    const test =
      kindTest ?? parseNameTest(tokens, context, axis === 'attribute' || axis === 'namespace' ? axis : 'element');
    return { kind: 'step', axis, test, predicates: this.predicates() };
  }

  private primary(): Expression | undefined {
    const { tokens } = this;
    const { kind, text } = tokens.peek();
    if (kind === 'string') return stringLiteral(tokens.take(kind, ''));
    if (kind === 'number')
      return {
        kind,
        type: /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer',
        text: tokens.take(kind, ''),
      };
    if (tokens.accept('.')) return CONTEXT;
    if (tokens.accept('$')) return this.reference(tokens.take('name', 'the name of a variable'));
    if (tokens.accept('(')) return tokens.accept(')') ? EMPTY : this.enclosed(')');
    return kind === 'name' && tokens.sees(text, '(') ? this.call([]) : undefined;
  }

  private reference(written: string): Expression {
    const name = clarkName(expandName(written, this.context));
    const variable = this.bound.findLast(([other]) => other === name)?.[1] ?? this.context.variable?.(name);
    if (variable === undefined) throw new StaticError(`The variable $${written} is not declared`);
    return { kind: 'variable', variable };
  }

  private call(first: Expression[]): Expression {
    const { tokens } = this;
    const name = tokens.take('name', 'the name of a function');
    tokens.expect('(');
    const operands = tokens.sees(')') ? first : [...first, ...this.list()];
    tokens.expect(')');
    return resolveCall(name, operands, this.context);
  }
}

function parseWhole<T>(text: string, parse: (tokens: Tokens) => T): T {
  const tokens = new Tokens(text);
  const result = parse(tokens);
  tokens.take('end', 'an operator or the end');
  return result;
}

/** Throws StaticError. */
export function parseXPath(text: string, context: StaticContext): Expression {
  return parseWhole(text, (tokens) => sequenceOf(new Parser(tokens, context).list()));
}

/** Parses the `as` attribute of XSLT. Throws StaticError. */
export function parseType(text: string, context: StaticContext): SequenceType {
  return parseWhole(text, (tokens) => parseSequenceType(tokens, context));
}
