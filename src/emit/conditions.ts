import type { QName } from '../schema/model.js';
import type { Condition, Operand } from '../schema/xpath-test.js';
import { code, join, type Code } from './code.js';
import type { GeneratedFile } from './generated-file.js';

type Kind = 'string' | 'number' | 'boolean';

function kindOf(operand: Operand): Kind | undefined {
  return operand.kind === 'cast' ? operand.to : operand.kind === 'literal' ? (typeof operand.value as Kind) : undefined;
}

/** Prints the test of a type alternative. `textOf` gives an attribute's text, or undefined. */
export function printCondition(file: GeneratedFile, condition: Condition, textOf: (name: QName) => Code): Code {
  const print = (inner: Condition): Code => printCondition(file, inner, textOf);
  const value = (operand: Operand): Code =>
    operand.kind === 'attribute'
      ? textOf(operand.name)
      : operand.kind === 'cast'
        ? value(operand.operand)
        : code`${String(operand.value)}`;
  const compare = (kind: Kind, left: Code, operator: string, right: Code): Code =>
    code`${file.runtime('compareAs')}(${join([kind, left, operator, right])})`;
  switch (condition.kind) {
    case 'and':
    case 'or':
      return code`(${join(condition.parts.map(print), condition.kind === 'and' ? ' && ' : ' || ')})`;
    case 'not':
      return code`!(${print(condition.condition)})`;
    case 'compare':
      return compare(
        kindOf(condition.left) ?? kindOf(condition.right) ?? 'string',
        value(condition.left),
        condition.operator,
        value(condition.right),
      );
    case 'truth': {
      const kind = kindOf(condition.operand);
      return kind
        ? compare(kind, value(condition.operand), '!=', code`${kind === 'string' ? '' : '0'}`)
        : code`${value(condition.operand)} !== undefined`;
    }
  }
}
