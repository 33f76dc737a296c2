/** Prints an XPath expression as a TypeScript expression. A value whose type is known ahead is a plain JavaScript one. */
import { camelCase } from '../../common/names.js';
import type { Shape } from '../../schema/xpath/library.js';
import type { Expression, SequenceType, Variable } from '../../schema/xpath/model.js';
import { array, block, Code, code, id, join, lines, object } from '../code.js';
import { compileCall } from './calls.js';
import { shapeOfType, type XPathModule } from './module.js';
import { compileOperator } from './operators.js';
import { compileFilter, compilePath, compileStep } from './paths.js';
import { compileShortcut } from './shortcuts.js';
import { arrow, isNodes, isNumber, itemShape, listShape, mentions, xp, type Compiled, type Place } from './values.js';

export interface Dialect {
  /** Whether values convert and compare as in XPath 1.0. */
  isXPath1: boolean;
  /** Whether nodes may have types from a schema. */
  isTyped: boolean;
}

export class Compiler {
  readonly module: XPathModule;
  readonly dialect: Dialect;

  constructor(module: XPathModule, dialect: Dialect) {
    this.module = module;
    this.dialect = dialect;
  }

  /** `isShared` says that the caller keeps the value, so it need not be kept again. */
  compile(expression: Expression, place: Place, isShared = false): Compiled {
    return compileShortcut(this, expression, place, isShared) ?? this.compilePlainly(expression, place, isShared);
  }

  /** As the runtime takes any value. */
  sequence({ code: own, shape }: Compiled): Code {
    return shape === 'count' && !this.dialect.isXPath1 ? xp('integerOf', own) : own;
  }

  boolean(value: Compiled): Code {
    return value.shape === 'boolean' ? value.code : xp(isNodes(value) ? 'exists' : 'isTrue', value.code);
  }

  /** `strict` is the conversion of XPath 2.0. */
  text(value: Compiled, strict = 'asText'): Code {
    return value.shape === 'string'
      ? value.code
      : xp(this.dialect.isXPath1 ? 'firstText' : strict, this.sequence(value));
  }

  number(value: Compiled, strict = 'asDouble'): Code {
    return isNumber(value) ? value.code : xp(this.dialect.isXPath1 ? 'firstNumber' : strict, value.code);
  }

  nodes(value: Compiled): Code {
    return isNodes(value) ? value.code : xp('asNodes', this.sequence(value));
  }

  node(value: Compiled): Code {
    return value.shape === 'node' ? value.code : xp('asNode', this.sequence(value));
  }

  /** The values that an `xsl:key` is looked up by. */
  keys(value: Compiled): Code {
    return this.dialect.isXPath1 && listShape(value) === 'any' ? xp('allTexts', value.code) : this.sequence(value);
  }

  /** Converts to a declared type. */
  converted(value: Compiled, type: SequenceType | undefined): Compiled {
    const shape = shapeOfType(type);
    if (type === undefined) return { code: this.sequence(value), shape };
    if (shape === value.shape && type.atomic) return value;
    const checked = xp('convert', this.sequence(value), this.module.sequenceType(type));
    const narrowing = { string: 'asText', boolean: 'isTrue', nodes: 'asNodes' }[shape as string];
    return { code: narrowing ? xp(narrowing, checked) : checked, shape };
  }

  contextItem({ focus }: Place): Compiled {
    return focus?.item ?? { code: xp('noContext'), shape: 'any' };
  }

  /** A function of an item, its position and the size, whose body `print` gives. */
  withFocus(shape: Shape, place: Place, print: (inner: Place) => Code): Code {
    const [item, position, size] = ['item', 'position', 'size'].map((name) =>
      id(name + (place.depth > 0 ? place.depth + 1 : '')),
    ) as [Code, Code, Code];
    return arrow(
      [item, position, size],
      print({ ...place, depth: place.depth + 1, focus: { item: { code: item, shape }, position, size } }),
    );
  }

  localName({ name }: Variable, place: Place): Code {
    const taken = new Set([...place.variables.values()].map(({ code: { text } }) => text.replace('()', '')));
    let free = `$${camelCase(name)}`;
    while (taken.has(free)) free += '_';
    return id(free);
  }

  orUnused(name: Code, body: Code): Code {
    return mentions(body, name) ? name : new Code(`_${name.text}`);
  }

  /** Declares those of the variables that the statements use. Each is computed on first use. */
  withVariables([variable, ...rest]: readonly Variable[], place: Place, print: (inner: Place) => Code): Code {
    if (variable === undefined) return print(place);
    const name = this.localName(variable, place);
    // Compiling declares constants, which must not be left unused, so the value waits until it is needed.
    let value: Compiled | undefined;
    const compiled = (): Compiled => (value ??= this.compile(variable.value!, place));
    const reference = {
      code: code`${name}()`,
      get shape() {
        return compiled().shape;
      },
    };
    const body = this.withVariables(
      rest,
      { ...place, variables: new Map([...place.variables, [variable, reference]]) },
      print,
    );
    return lines(mentions(body, name) && code`const ${name} = ${xp('lazy', code`() => ${compiled().code}`)};`, body);
  }

  /** The body of a function that returns the expression, with its outer `let`s as declarations. */
  statements(expression: Expression, place: Place, finish: (result: Compiled) => Code): Code {
    if (expression.kind !== 'let') return code`return ${finish(this.compile(expression, place))};`;
    return this.withVariables([expression.variable], place, (inner) => this.statements(expression.body, inner, finish));
  }

  private compilePlainly(expression: Expression, place: Place, isShared: boolean): Compiled {
    const { module } = this;
    const operands = (): Compiled[] =>
      'operands' in expression ? expression.operands.map((operand) => this.compile(operand, place)) : [];
    switch (expression.kind) {
      case 'string':
        return { code: code`${expression.value}`, shape: 'string' };
      case 'number':
        return this.literal(expression.type, expression.text);
      case 'regex':
        return {
          code: module.constant('pattern', new Code(`/${expression.source}/${expression.flags}`)),
          shape: 'any',
        };
      case 'variable': {
        const { code: own, shape } = place.variables.get(expression.variable) ?? module.variable(expression.variable);
        return { code: own, shape };
      }
      case 'context':
        return this.contextItem(place);
      case 'root': {
        const item = this.contextItem(place);
        return item.isDocument ? item : { code: xp('documentOf', this.node(item)), shape: 'node', isDocument: true };
      }
      case 'embedded':
        return { code: module.embedded(expression.content), shape: 'node', isDocument: true };
      case 'sequence': {
        const items = operands();
        const [list, isFlat] = [
          items.map((item) => this.sequence(item)),
          items.every(({ shape }) => shape === 'string'),
        ];
        return isFlat && items.length > 0
          ? { code: array(list), shape: 'strings' }
          : { code: xp('sequenceOf', ...list), shape: 'any' };
      }
      case 'step':
        return compileStep(this, this.contextItem(place), expression, place);
      case 'path':
      case 'map':
        return compilePath(this, expression, place, isShared);
      case 'filter':
        return compileFilter(this, this.compile(expression.left, place, isShared), expression.right, place);
      case 'operator':
        return compileOperator(this, expression.operator, operands());
      case 'call':
        return compileCall(this, expression.name, operands(), place);
      case 'if': {
        const [test, then, otherwise] = operands() as [Compiled, Compiled, Compiled];
        const shape =
          then.shape === otherwise.shape ? then.shape : isNodes(then) && isNodes(otherwise) ? 'nodes' : 'any';
        const branch = (value: Compiled): Code => (shape === 'any' ? this.sequence(value) : value.code);
        return { code: code`(${this.boolean(test)} ? ${branch(then)} : ${branch(otherwise)})`, shape };
      }
      case 'let': {
        let shape: Shape = 'any';
        const body = this.statements(expression, place, (result) => ((shape = result.shape), result.code));
        return { code: code`(() => ${block(body)})()`, shape };
      }
      case 'for':
      case 'some':
      case 'every':
        return this.loop(expression.kind, expression.variable, expression.body, place);
      case 'cast':
      case 'castable': {
        const { kind, type, isOptional } = expression;
        const [value, prefixes] = [
          this.sequence(operands()[0]!),
          expression.prefixes ? [object(expression.prefixes)] : [],
        ];
        if (kind === 'castable') return { code: xp(kind, value, type, isOptional, ...prefixes), shape: 'boolean' };
        return { code: xp(kind, isOptional ? value : xp('oneAtom', value), type, ...prefixes), shape: 'any' };
      }
      case 'instance':
      case 'treat': {
        const isTest = expression.kind === 'instance';
        return {
          code: xp(
            isTest ? 'isInstance' : 'treat',
            this.sequence(operands()[0]!),
            module.sequenceType(expression.type),
          ),
          shape: isTest ? 'boolean' : 'any',
        };
      }
      case 'convert':
        return this.converted(operands()[0]!, expression.type);
      case 'invoke': {
        const { target } = expression;
        const list = operands().map((operand, i) => this.converted(operand, target.parameters[i]!.type).code);
        return { code: code`${module.userFunction(target)}(${join(list)})`, shape: shapeOfType(target.type) };
      }
      case 'key': {
        const [values, top] = operands() as [Compiled, Compiled];
        const index = code`${module.key(expression.key)}(${this.node(top)})`;
        return {
          code: xp('lookUp', index, this.keys(values), ...(top.isDocument ? [] : [this.node(top)])),
          shape: 'nodes',
        };
      }
    }
  }

  private literal(type: string, text: string): Compiled {
    if (type === 'double' || this.dialect.isXPath1) return { code: code`${Number(text)}`, shape: 'double' };
    if (type === 'integer' && text.length < 10) return { code: code`${Number(text)}`, shape: 'count' };
    return { code: xp(type === 'integer' ? 'integerOf' : 'decimalOf', text), shape: 'any' };
  }

  private loop(kind: 'for' | 'some' | 'every', variable: Variable, body: Expression, place: Place): Compiled {
    const [items, name] = [this.compile(variable.value!, place), this.localName(variable, place)];
    const result = this.compile(body, {
      ...place,
      variables: new Map([...place.variables, [variable, { code: name, shape: itemShape(items) }]]),
    });
    if (kind !== 'for')
      return { code: xp(kind, this.sequence(items), arrow([name], this.boolean(result))), shape: 'boolean' };
    return {
      code: xp('forEach', this.sequence(items), arrow([name], this.sequence(result))),
      shape: listShape(result),
    };
  }
}
