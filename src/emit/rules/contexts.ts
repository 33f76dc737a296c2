/** Prints the context of a rule, which is an XSLT pattern, as a test on one node. */
import { unique } from '../../common/collections.js';
import { isPositional, operandsOf, selectionOf } from '../../schema/xpath/analysis.js';
import { ANY_DEPTH, type Expression, type NodeTest } from '../../schema/xpath/model.js';
import { code, join, type Code } from '../code.js';
import type { Compiler } from '../xpath/compiler.js';
import { isNameTest, printNodeTest } from '../xpath/paths.js';
import { xp, type Place } from '../xpath/values.js';

const CHILD_KINDS = ['element', 'text', 'comment', 'processing-instruction'] as const;

/** Tests that every node which the pattern matches passes one of. */
export function candidatesOf(pattern: Expression): NodeTest[] {
  if (pattern.kind === 'root') return [{ kind: 'document' }];
  if (pattern.kind === 'path') return candidatesOf(pattern.right);
  if (pattern.kind === 'filter') return candidatesOf(pattern.left);
  if (pattern.kind === 'operator') return pattern.operands.flatMap(candidatesOf);
  if (pattern.kind === 'step' && pattern.test.kind) return [pattern.test];
  return [...CHILD_KINDS, 'attribute' as const, 'document' as const].map((kind) => ({ kind }));
}

export function printCandidates(compiler: Compiler, pattern: Expression): Code[] {
  const all = candidatesOf(pattern).map((test) =>
    isNameTest(test, 'element') ? compiler.module.tag(test) : code`${test.kind!}`,
  );
  return unique(all.map(({ text }) => text)).map((text) => all.find((one) => one.text === text)!);
}

/** Whether it can be tested from the node upwards. */
function isReversible(pattern: Expression, isStep = false): boolean {
  switch (pattern.kind) {
    case 'root':
      return !isStep;
    case 'step': {
      const { axis, test, predicates } = pattern;
      const isPlain =
        axis === 'attribute' ? test.kind === axis : axis === 'child' && CHILD_KINDS.some((kind) => kind === test.kind);
      return isPlain && !predicates.some(isPositional);
    }
    case 'path': {
      const { left, right } = pattern;
      return (
        !isStep &&
        isReversible(right, true) &&
        isReversible(left.kind === 'path' && left.right === ANY_DEPTH ? left.left : left)
      );
    }
    case 'filter':
      return isReversible(pattern.left, isStep) && !isPositional(pattern.right);
    default:
      return (
        pattern.kind === 'operator' &&
        pattern.operator === '|' &&
        pattern.operands.every((operand) => isReversible(operand, isStep))
      );
  }
}

/** The conditions that the context item of `place` must meet. */
function conditionsOf(compiler: Compiler, pattern: Expression, place: Place): Code[] {
  const node = place.focus!.item.code;
  const holds = (predicate: Expression): Code => compiler.boolean(compiler.compile(predicate, place));
  if (pattern.kind === 'step')
    return [xp('is', node, printNodeTest(compiler, pattern.test)), ...pattern.predicates.map(holds)];
  if (pattern.kind === 'filter') return [...conditionsOf(compiler, pattern.left, place), holds(pattern.right)];
  if (pattern.kind === 'operator')
    return [
      code`(${join(
        pattern.operands.map((operand) => printMatch(compiler, operand, place)),
        ' || ',
      )})`,
    ];
  if (pattern.kind !== 'path') return [xp('is', node, printNodeTest(compiler, { kind: 'document' }))];
  const { left, right } = pattern;
  const [own, ...predicates] = conditionsOf(compiler, right, place) as [Code, ...Code[]];
  const above = left.kind === 'path' && left.right === ANY_DEPTH ? left.left : left;
  if (above !== left && above.kind === 'root') return [own, ...predicates];
  const plain =
    above.kind === 'root'
      ? { kind: 'document' as const }
      : above.kind === 'step' && above.predicates.length === 0 && above.test;
  const test = plain
    ? printNodeTest(compiler, plain)
    : compiler.withFocus('node', place, (inner) => printMatch(compiler, above, inner));
  return [own, xp(above === left ? 'hasParent' : 'hasAncestor', node, test), ...predicates];
}

export function printMatch(compiler: Compiler, pattern: Expression, place: Place): Code {
  const alternatives = operandsOf(pattern, '|').map((one) =>
    isReversible(one)
      ? join(conditionsOf(compiler, one, place), ' && ')
      : xp('isAmong', place.focus!.item.code, compiler.nodes(compiler.compile(selectionOf(one), place))),
  );
  return join(alternatives, ' || ');
}
