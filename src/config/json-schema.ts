import { CONFIG } from './config-shape.js';
import { OVERRIDES } from './overrides.js';
import type { Field, Shape } from './shape.js';

type JsonSchema = Record<string, unknown>;

function schemaOfField({ shape, description, default: initial }: Field): JsonSchema {
  // Overrides stand in two places, and are too long to spell out twice.
  const schema = shape === OVERRIDES ? { allOf: [{ $ref: '#/definitions/overrides' }] } : schemaOf(shape);
  return { description, ...schema, ...(initial !== undefined && { default: initial }) };
}

function schemaOf(shape: Shape): JsonSchema {
  switch (shape.kind) {
    case 'boolean':
      return { type: 'boolean' };
    case 'text':
      return { type: 'string', minLength: 1 };
    case 'choice':
      return { enum: shape.values };
    case 'list':
      return { type: 'array', items: schemaOf(shape.of) };
    case 'record':
      return { type: 'object', additionalProperties: schemaOf(shape.of) };
    case 'either':
      return { anyOf: shape.of.map(schemaOf) };
    case 'object':
      return {
        type: 'object',
        properties: Object.fromEntries(Object.entries(shape.fields).map(([key, field]) => [key, schemaOfField(field)])),
        ...(shape.required?.length && { required: shape.required }),
        additionalProperties: false,
      };
  }
}

/** What config.schema.json holds. */
export function configJsonSchema(): JsonSchema {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'xsd-ts.config.json',
    allowComments: true,
    allowTrailingCommas: true,
    ...schemaOf(CONFIG),
    dependencies: { targets: { not: { anyOf: [{ required: ['inputs'] }, { required: ['outDir'] }] } } },
    definitions: { overrides: schemaOf(OVERRIDES) },
  };
}
