import { placelessError } from '../errors.js';
import { explainOverflow } from '../read/parse.js';
import { record } from './data.js';
import { isRecord, Walk, type JsonOptions, type JsonValue, type Shape, type Side } from './shape.js';

function convert(side: Side, shape: Shape, data: unknown, options: JsonOptions): unknown {
  try {
    return new Walk(side, options).convert(shape, data);
  } catch (error) {
    if (explainOverflow(error) === error) throw error;
    throw placelessError('limit-exceeded', 'The data holds itself, or nests deeper than the stack allows');
  }
}

function parseText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw placelessError('invalid-value', `The text is not JSON: ${(error as Error).message}`);
  }
}

export function toJson(value: unknown, shape: Shape, options: JsonOptions = {}): JsonValue {
  return (convert('value', shape, value, options) ?? null) as JsonValue;
}

/** A string is always JSON text: no root has one as its data. */
export function fromJson<T>(json: unknown, shape: Shape, options: JsonOptions = {}): T {
  return convert('json', shape, typeof json === 'string' ? parseText(json) : json, options) as T;
}

/** A root of a simple type, as `{ value }`. Bare, its JSON could be a string, and would be taken for JSON text. */
export function boxed(shape: Shape): Shape {
  const box = record<{ value: unknown }>('an object with a value', () => ({ value: shape }));
  return {
    ...box,
    write: (value, walk) => box.write({ value }, walk),
    read: (json, walk) => {
      const read = box.read(json, walk);
      return isRecord(read) ? read['value'] : undefined;
    },
  };
}
