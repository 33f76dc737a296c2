/** What an expression depends on, and what it may give. */
import { remember } from '../../common/collections.js';
import { LIBRARY } from './library.js';
import { ANY_DEPTH, pathOf, ROOT, type Expression, type Variable } from './model.js';

/**
 * The context `item`, its `position`, the `root` of its tree, the `current` node of the rule, something that
 * differs from `run` to run, or a variable that is not global.
 */
export type Dependency = 'item' | 'position' | 'root' | 'current' | 'run' | Variable;

const FOCUS: Dependency[] = ['item', 'position', 'root'];
const known = new WeakMap<Expression, ReadonlySet<Dependency>>();

/** The expressions that stand directly within one. */
export function partsOf(expression: Expression): Expression[] {
  if ('operands' in expression) return expression.operands;
  if ('left' in expression) return [expression.left, expression.right];
  if ('body' in expression) return [expression.variable.value!, expression.body];
  return expression.kind === 'step' ? expression.predicates : [];
}

function findDependencies(expression: Expression): Dependency[] {
  const of = (part: Expression): Dependency[] => [...dependenciesOf(part)];
  const beyondFocus = (part: Expression): Dependency[] => of(part).filter((one) => !FOCUS.includes(one));
  const inner = (): Dependency[] => partsOf(expression).flatMap(of);
  if ('left' in expression) return [...of(expression.left), ...beyondFocus(expression.right)];
  if ('body' in expression) return inner().filter((one) => one !== expression.variable);
  switch (expression.kind) {
    case 'context':
      return ['item'];
    case 'root':
      return ['root'];
    case 'step':
      return ['item', ...expression.predicates.flatMap(beyondFocus)];
    case 'variable': {
      const { variable } = expression;
      return variable.kind !== 'global' ? [variable] : of(variable.value!).length > 0 ? ['run'] : [];
    }
    case 'invoke':
    case 'key':
      return ['run', ...inner()];
    case 'call':
      if (expression.name === 'position' || expression.name === 'last') return ['position'];
      return expression.name === 'current' ? ['current'] : /^current-|phase$/.test(expression.name) ? ['run'] : inner();
    default:
      return inner();
  }
}

export function dependenciesOf(expression: Expression): ReadonlySet<Dependency> {
  return remember(known, expression, () => new Set(findDependencies(expression)));
}

export function dependsOnlyOn(expression: Expression, ...allowed: Dependency[]): boolean {
  return [...dependenciesOf(expression)].every((one) => allowed.includes(one));
}

export function usesFocus(expression: Expression): boolean {
  return FOCUS.some((one) => dependenciesOf(expression).has(one));
}

/** Whether it has one value for all the nodes of a tree. */
export function isInvariant(expression: Expression): boolean {
  return dependsOnlyOn(expression, 'root', 'run');
}

/** Whether it may reach more of an element than its attributes. */
export function looksAtContent(expression: Expression): boolean {
  const isReach = expression.kind === 'step' ? expression.axis !== 'attribute' : expression.kind === 'context';
  const isJump =
    expression.kind === 'call' && (expression.name === 'current' || LIBRARY.get(expression.name)!.result === 'nodes');
  return isReach || isJump || partsOf(expression).some(looksAtContent);
}

export type ItemKind = 'node' | 'string' | 'boolean' | 'unknown';

const NODE_OPERATORS = ['|', 'intersect', 'except'];
const NUMBER_OPERATORS = ['+', '-', '*', 'div', 'idiv', 'mod', 'to'];

/** What all its items are. `context` is what the context item is. */
export function itemKindOf(expression: Expression, context: ItemKind = 'unknown'): ItemKind {
  switch (expression.kind) {
    case 'step':
    case 'root':
    case 'key':
    case 'embedded':
      return 'node';
    case 'string':
      return 'string';
    case 'some':
    case 'every':
    case 'castable':
    case 'instance':
      return 'boolean';
    case 'context':
      return context;
    case 'path':
      return itemKindOf(expression.right, 'node');
    case 'filter':
      return itemKindOf(expression.left, context);
    case 'variable': {
      const { value, isAtNode } = expression.variable;
      return value ? itemKindOf(value, isAtNode ? 'node' : 'unknown') : 'unknown';
    }
    case 'operator':
      return NODE_OPERATORS.includes(expression.operator)
        ? 'node'
        : NUMBER_OPERATORS.includes(expression.operator)
          ? 'unknown'
          : 'boolean';
    case 'invoke':
    case 'convert':
      return (expression.kind === 'invoke' ? expression.target : expression).type?.atomic === 'boolean'
        ? 'boolean'
        : 'unknown';
    case 'call': {
      const result = LIBRARY.get(expression.name)!.result.replace(/s$/, '');
      return result === 'node' || result === 'string' || result === 'boolean' ? result : 'unknown';
    }
    default:
      return 'unknown';
  }
}

/** Whether a predicate may look at the position of its item. */
export function isPositional(predicate: Expression): boolean {
  return dependenciesOf(predicate).has('position') || itemKindOf(predicate) === 'unknown';
}

/** The operands of a chain of one operator, or else the expression itself. */
export function operandsOf(expression: Expression, operator: string): Expression[] {
  const isChain = expression.kind === 'operator' && expression.operator === operator;
  return isChain ? expression.operands.flatMap((operand) => operandsOf(operand, operator)) : [expression];
}

/** What selects all the nodes of a tree that match an XSLT pattern. */
export function selectionOf(pattern: Expression): Expression {
  if (!dependenciesOf(pattern).has('item')) return pattern;
  if (pattern.kind === 'operator' && pattern.operator === '|')
    return { ...pattern, operands: pattern.operands.map(selectionOf) };
  return pattern.kind === 'path' ? pathOf(selectionOf(pattern.left), pattern.right) : pathOf(ROOT, ANY_DEPTH, pattern);
}
