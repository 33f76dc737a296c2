/** The strings that an expression gives whatever the document is. */
import { collapse } from '../../../templates/xml/characters.js';
import { matches, tokenize } from '../../../templates/xpath/regex.js';
import type { Expression } from './model.js';

export function constantText(expression: Expression): string | undefined {
  const texts = constantTexts(expression);
  return texts?.length === 1 ? texts[0] : undefined;
}

export function constantTexts(expression: Expression): readonly string[] | undefined {
  if (expression.kind === 'string') return [expression.value];
  if (expression.kind === 'variable') {
    const { kind, value } = expression.variable;
    return kind === 'item' ? undefined : value && constantTexts(value);
  }
  if (expression.kind === 'convert' && expression.type.atomic === 'string') {
    const texts = constantTexts(expression.operands[0]);
    return texts && texts.length >= expression.type.min && texts.length <= expression.type.max ? texts : undefined;
  }
  if (expression.kind === 'sequence') {
    const parts = expression.operands.map(constantTexts);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (expression.kind !== 'call' || !['concat', 'normalize-space', 'tokenize'].includes(expression.name))
    return undefined;
  const [first, ...rest] = expression.operands.map(constantText);
  if (first === undefined) return undefined;
  if (expression.name === 'normalize-space') return [collapse(first)];
  if (expression.name === 'concat') return rest.includes(undefined) ? undefined : [first + rest.join('')];
  const separator = expression.operands[1]!;
  const regex = separator.kind === 'regex' && new RegExp(separator.source, separator.flags);
  return regex && !matches('', regex) ? tokenize(first, regex) : undefined;
}
