/** Prints paths, steps and predicates. */
import { dependenciesOf, isPositional, operandsOf } from '../../schema/xpath/analysis.js';
import { ANY_DEPTH, type Expression, type NodeTest, type Step } from '../../schema/xpath/model.js';
import { code, type Code } from '../code.js';
import type { Compiler } from './compiler.js';
import { isNodes, isNumber, itemShape, listShape, xp, type Compiled, type Place } from './values.js';

type Path = Extract<Expression, { left: Expression }>;

/** Whether it tests for one name of that kind, and nothing else. */
export function isNameTest({ kind, namespace, local, type }: NodeTest, wanted: 'element' | 'attribute'): boolean {
  return kind === wanted && namespace !== undefined && local !== undefined && type === undefined;
}

export function printNodeTest({ module }: Compiler, test: NodeTest): Code {
  return isNameTest(test, 'element') ? module.tag(test) : module.kindTest(test);
}

function nodesFrom(own: Code): Compiled {
  return { code: own, shape: 'nodes' };
}

function literalPosition(predicate: Expression | undefined): number | undefined {
  return predicate?.kind === 'number' && predicate.type === 'integer' ? Number(predicate.text) : undefined;
}

export function compileFilter(compiler: Compiler, base: Compiled, predicate: Expression, place: Place): Compiled {
  const [items, shape, position] = [compiler.sequence(base), listShape(base), literalPosition(predicate)];
  if (position !== undefined) return { code: xp('itemAt', items, position), shape };
  if (predicate.kind === 'call' && predicate.name === 'last') return { code: xp('lastItem', items), shape };
  const test = compiler.withFocus(itemShape(base), place, (inner) => {
    const value = compiler.compile(predicate, inner);
    if (isNumber(value)) return code`${inner.focus!.position} === ${value.code}`;
    return value.shape === 'any' && isPositional(predicate)
      ? xp('passes', value.code, inner.focus!.position)
      : compiler.boolean(value);
  });
  return { code: xp('where', items, test), shape };
}

function filtered(compiler: Compiler, base: Compiled, predicates: readonly Expression[], place: Place): Compiled {
  return predicates.reduce((items, predicate) => compileFilter(compiler, items, predicate, place), base);
}

/** A step with no predicates. */
function compileAxis(compiler: Compiler, from: Compiled, { axis, test }: Step): Compiled {
  const { module } = compiler;
  const nodes = compiler.nodes(from);
  if (axis === 'child' && isNameTest(test, 'element')) {
    const childSteps = [...(from.childSteps ?? [nodes]), module.tag(test)];
    return { ...nodesFrom(xp('child', ...childSteps)), childSteps };
  }
  if ((axis === 'descendant' && isNameTest(test, 'element')) || (axis === 'attribute' && isNameTest(test, 'attribute')))
    return nodesFrom(xp(axis, nodes, module.tag(test)));
  return nodesFrom(
    axis === 'parent' && !test.kind ? xp('parentOf', nodes) : xp('step', nodes, axis, printNodeTest(compiler, test)),
  );
}

export function compileStep(compiler: Compiler, from: Compiled, step: Step, place: Place): Compiled {
  const { axis, test, predicates } = step;
  if (!predicates.some(isPositional)) return filtered(compiler, compileAxis(compiler, from, step), predicates, place);
  // Positions count along the axis, from each node apart.
  const select = compiler.withFocus('node', place, (inner) => {
    const most = literalPosition(predicates[0]);
    const along = xp(
      'along',
      inner.focus!.item.code,
      axis,
      printNodeTest(compiler, test),
      ...(most === undefined ? [] : [most]),
    );
    return filtered(compiler, nodesFrom(along), predicates, inner).code;
  });
  return nodesFrom(xp('each', compiler.nodes(from), select));
}

/** Whether `//step` can be read from the index of names, or as one step on the descendant axis. */
function canDescend(step: Expression): step is Step {
  if (step.kind !== 'step' || step.predicates.some(isPositional)) return false;
  return step.axis === 'child' || (step.axis === 'attribute' && isNameTest(step.test, 'attribute'));
}

function compileDescent(compiler: Compiler, from: Compiled, step: Step, place: Place): Compiled {
  if (step.axis === 'child') return compileStep(compiler, from, { ...step, axis: 'descendant' }, place);
  return filtered(
    compiler,
    nodesFrom(xp('descendantAttribute', compiler.nodes(from), compiler.module.tag(step.test))),
    step.predicates,
    place,
  );
}

export function compilePath(
  compiler: Compiler,
  { kind, left, right }: Path,
  place: Place,
  isShared: boolean,
): Compiled {
  const steps = operandsOf(right, '|');
  if (kind === 'path' && left.kind === 'path' && left.right === ANY_DEPTH && steps.every(canDescend)) {
    const from = compiler.compile(left.left, place, isShared);
    const parts = steps.map((step) => compileDescent(compiler, from, step, place));
    return parts.length === 1 ? parts[0]! : nodesFrom(xp('unite', ...parts.map((part) => part.code)));
  }
  const from = compiler.compile(left, place, isShared);
  if (kind === 'path' && right.kind === 'step') return compileStep(compiler, from, right, place);
  let result!: Compiled;
  const select = compiler.withFocus(kind === 'path' ? 'node' : itemShape(from), place, (inner) =>
    compiler.sequence((result = compiler.compile(right, inner))),
  );
  if (kind === 'map') return { code: xp('forEach', compiler.sequence(from), select), shape: listShape(result) };
  const nodes = compiler.nodes(from);
  if (isNodes(result))
    return nodesFrom(
      dependenciesOf(right).has('position') ? xp('asNodes', xp('select', nodes, select)) : xp('each', nodes, select),
    );
  return {
    code: xp(result.shape === 'any' && right.kind !== 'cast' ? 'select' : 'forEach', nodes, select),
    shape: listShape(result),
  };
}
