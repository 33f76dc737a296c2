/** Prints quicker equivalents: a set for a code list, an index for a search, and once what is the same for all nodes. */
import {
  dependenciesOf,
  dependsOnlyOn,
  isInvariant,
  isPositional,
  itemKindOf,
  operandsOf,
  partsOf,
  usesFocus,
} from '../../schema/xpath/analysis.js';
import { constantText, constantTexts } from '../../schema/xpath/constants.js';
import { ANY_DEPTH, callOf, CONTEXT, type Expression } from '../../schema/xpath/model.js';
import { array, code, type Code } from '../code.js';
import type { Compiler } from './compiler.js';
import { pure } from './module.js';
import { arrow, NOWHERE, placeAt, xp, type Compiled, type Place } from './values.js';

const AGGREGATES = ['sum', 'avg', 'min', 'max', 'distinct-values', 'string-join'];
const SHORTEST_CODE_LIST = 3;

/** The two sides of `=`, in both orders. */
function sidesOf(expression: Expression, operators = ['=']): [Expression, Expression][] {
  if (expression.kind !== 'operator' || !operators.includes(expression.operator)) return [];
  const [a, b] = expression.operands as [Expression, Expression];
  return [
    [a, b],
    [b, a],
  ];
}

/** `code = ('a', 'b', …)`, and `some $c in ('a', 'b', …) satisfies code = $c`. */
function membershipIn(expression: Expression): [value: Expression, list: Expression][] {
  if (expression.kind !== 'some') return sidesOf(expression);
  const { variable, body } = expression;
  return sidesOf(body, ['=', 'eq'])
    .filter(
      ([value, item]) => item.kind === 'variable' && item.variable === variable && !dependenciesOf(value).has(variable),
    )
    .map(([value]) => [value, variable.value!]);
}

function compileSet(compiler: Compiler, expression: Expression, place: Place): Compiled | undefined {
  for (const [value, list] of compiler.dialect.isXPath1 ? [] : membershipIn(expression)) {
    const codes = constantTexts(list);
    if (codes === undefined || codes.length < SHORTEST_CODE_LIST) continue;
    const set = compiler.module.constant(
      list.kind === 'variable' ? `${list.variable.name} set` : 'codes',
      pure(code`new Set(${array(codes)})`),
    );
    return { code: xp('isIn', compiler.sequence(compiler.compile(value, place)), set), shape: 'boolean' };
  }
  return undefined;
}

/** `contains(' a b c ', concat(' ', code, ' '))`. */
function compileCodeList(compiler: Compiler, expression: Expression, place: Place): Compiled | undefined {
  if (expression.kind !== 'call' || expression.name !== 'contains') return undefined;
  const [whole, part] = expression.operands as [Expression, Expression];
  if (part.kind !== 'call' || part.name !== 'concat' || part.operands.length !== 3) return undefined;
  const [list, before, after] = [whole, part.operands[0]!, part.operands[2]!].map(constantText);
  if (list === undefined || before?.length !== 1 || before !== after) return undefined;
  const isListed = compiler.module.constant('is listed', pure(xp('codeList', list, before)));
  return {
    code: code`${isListed}(${compiler.text(compiler.compile(part.operands[1]!, place), 'atomText')})`,
    shape: 'boolean',
  };
}

/** The name of the last step, for a constant to be called after. */
function subjectOf(expression: Expression): string | undefined {
  if (expression.kind === 'step') return expression.test.local;
  const parts = partsOf(expression);
  return (expression.kind === 'path' ? parts.toReversed() : parts).map(subjectOf).find(Boolean);
}

/** Prints a value that is computed once for each tree, or each run, or for good: the longest that `sources` allow. */
function shared(
  compiler: Compiler,
  wish: string,
  sources: Expression[],
  place: Place,
  print: (inner: Place) => Code,
): Code {
  const needs = (what: 'root' | 'run'): boolean => sources.some((source) => dependenciesOf(source).has(what));
  const { module, dialect } = compiler;
  if (!needs('root'))
    return code`${module.constant(wish, pure(xp(needs('run') ? 'variable' : 'lazy', code`() => ${print(NOWHERE)}`)))}()`;
  const name = module.constant(
    wish,
    pure(xp('perTree', arrow([code`root`], print(placeAt('root', !dialect.isTyped))))),
  );
  return code`${name}(${compiler.node(compiler.contextItem(place))})`;
}

function isTextual(expression: Expression): boolean {
  return ['node', 'string'].includes(itemKindOf(expression, 'node'));
}

function lookUp(compiler: Compiler, nodes: Expression, key: Expression, values: Expression, place: Place): Code {
  const index = shared(
    compiler,
    `${subjectOf(nodes) ?? 'node'} index`,
    [nodes, { kind: 'map', left: nodes, right: key }],
    place,
    (inner) => {
      const keysOf = compiler.withFocus('node', inner, (each) => compiler.compile(key, each).code);
      return xp('indexBy', array([compiler.nodes(compiler.compile(nodes, inner, true)), keysOf]));
    },
  );
  return xp('lookUp', index, compiler.compile(values, place).code);
}

function isSearch(expression: Expression): boolean {
  return (
    expression === ANY_DEPTH ||
    expression.kind === 'embedded' ||
    (expression.kind === 'path' && partsOf(expression).some(isSearch))
  );
}

/** `//a[@id = $ref]`, and `@ref = //a/@id`. */
function compileJoin(compiler: Compiler, expression: Expression, place: Place): Compiled | undefined {
  const isIndexable = (nodes: Expression): boolean =>
    !compiler.dialect.isTyped && isInvariant(nodes) && itemKindOf(nodes) === 'node';
  if (expression.kind === 'filter' && isIndexable(expression.left)) {
    const sides = sidesOf(expression.right).find(
      ([key, values]) =>
        dependsOnlyOn(key, 'item', 'root', 'run') &&
        !usesFocus(values) &&
        !isInvariant(values) &&
        isTextual(key) &&
        isTextual(values),
    );
    return sides && { code: lookUp(compiler, expression.left, ...sides, place), shape: 'nodes' };
  }
  const context = place.focus?.item.shape === 'node' ? 'node' : 'unknown';
  const sides = sidesOf(expression).find(
    ([values, nodes]) =>
      isSearch(nodes) &&
      isIndexable(nodes) &&
      !isInvariant(values) &&
      ['node', 'string'].includes(itemKindOf(values, context)),
  );
  return sides && { code: xp('exists', lookUp(compiler, sides[1], CONTEXT, sides[0], place)), shape: 'boolean' };
}

/** Turns `//a[p][q($x)]` into `(//a[p])[q($x)]`, whose first part is the same for all nodes. */
function withInvariantStart(expression: Expression): Expression | undefined {
  if (expression.kind !== 'path' || expression.right.kind !== 'step' || !isInvariant(expression.left)) return undefined;
  const { predicates } = expression.right;
  const first = predicates.findIndex((predicate) => !dependsOnlyOn(predicate, 'item', 'position', 'root', 'run'));
  if (first < 0 || predicates.slice(first).some(isPositional)) return undefined;
  const start: Expression = { ...expression, right: { ...expression.right, predicates: predicates.slice(0, first) } };
  const tests = predicates.slice(first).flatMap((predicate) => operandsOf(predicate, 'and'));
  return tests.reduce<Expression>(
    (left, test) => ({ kind: 'filter', left, right: isPositional(test) ? callOf('boolean', test) : test }),
    start,
  );
}

function isWorthSharing(expression: Expression): boolean {
  if (expression.kind === 'call') return AGGREGATES.includes(expression.name);
  if (expression.kind !== 'path') return expression.kind === 'filter';
  const { left, right } = expression;
  // `/a` and `//a` take no time.
  const start = left.kind === 'path' && left.right === ANY_DEPTH ? left.left : left;
  return !(
    start.kind === 'root' &&
    right.kind === 'step' &&
    right.predicates.length === 0 &&
    (start === left || right.test.namespace !== undefined)
  );
}

function compileShared(compiler: Compiler, expression: Expression, place: Place): Compiled | undefined {
  if (!isWorthSharing(expression) || !isInvariant(expression)) return undefined;
  let value!: Compiled;
  const wish = `${expression.kind === 'call' ? expression.name : 'all'} ${subjectOf(expression) ?? 'items'}`;
  const own = shared(
    compiler,
    wish,
    [expression],
    place,
    (inner) => (value = compiler.compile(expression, inner, true)).code,
  );
  return { code: own, shape: value.shape };
}

/** Undefined where the expression has no shortcut. */
export function compileShortcut(
  compiler: Compiler,
  expression: Expression,
  place: Place,
  isShared: boolean,
): Compiled | undefined {
  const split = withInvariantStart(expression);
  if (split) return compiler.compile(split, place);
  return (
    (isShared ? undefined : compileShared(compiler, expression, place)) ??
    compileSet(compiler, expression, place) ??
    compileCodeList(compiler, expression, place) ??
    compileJoin(compiler, expression, place)
  );
}
