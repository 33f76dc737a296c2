/** XSD 1.1 lets an element's attributes choose its type. */
import { compareAs } from '../../../templates/content/alternatives.js';
import { clarkName } from '../../load/xml-file.js';
import type { ElementDeclaration, TypeDefinition } from '../../schema/model.js';
import type { Condition, Operand } from '../../schema/xpath-test.js';

/** The texts of attributes, by Clark name. */
export type AttributeTexts = ReadonlyMap<string, string>;

function textOf(operand: Operand, attributes: AttributeTexts): string | undefined {
  if (operand.kind === 'cast') return textOf(operand.operand, attributes);
  return operand.kind === 'literal' ? String(operand.value) : attributes.get(clarkName(operand.name));
}

function kindOf(operand: Operand): 'string' | 'number' | 'boolean' {
  if (operand.kind === 'attribute') return 'string';
  return operand.kind === 'cast' ? operand.to : (typeof operand.value as 'string' | 'number' | 'boolean');
}

function isMet(condition: Condition, attributes: AttributeTexts): boolean {
  switch (condition.kind) {
    case 'and':
      return condition.parts.every((part) => isMet(part, attributes));
    case 'or':
      return condition.parts.some((part) => isMet(part, attributes));
    case 'not':
      return !isMet(condition.condition, attributes);
    case 'truth': {
      const text = textOf(condition.operand, attributes);
      return text !== undefined && (condition.operand.kind === 'attribute' || !['', '0', 'false'].includes(text));
    }
    case 'compare': {
      const { left, operator, right } = condition;
      const kind = kindOf(left) === 'string' ? kindOf(right) : kindOf(left);
      return compareAs(kind, textOf(left, attributes), operator, textOf(right, attributes));
    }
  }
}

export function selectedType(element: ElementDeclaration, attributes: AttributeTexts): TypeDefinition {
  return element.alternatives.find(({ condition }) => !condition || isMet(condition, attributes))?.type ?? element.type;
}

/** The attributes that a test compares with a constant, set to that constant. */
export function attributesFor(condition: Condition | undefined): [name: string, text: string][] {
  if (condition?.kind === 'and' || condition?.kind === 'or') return condition.parts.flatMap(attributesFor);
  if (condition?.kind !== 'compare' || !['=', '<=', '>='].includes(condition.operator)) return [];
  const operands = [condition.left, condition.right].map((operand) =>
    operand.kind === 'cast' ? operand.operand : operand,
  );
  const attribute = operands.find((operand) => operand.kind === 'attribute');
  const literal = operands.find((operand) => operand.kind === 'literal');
  return attribute && literal ? [[clarkName(attribute.name), String(literal.value)]] : [];
}
