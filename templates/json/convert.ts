import { placelessError } from '../errors.js';
import { record } from './data.js';
import { isRecord, Walk, type JsonOptions, type JsonValue, type Shape } from './shape.js';

function parseText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw placelessError('invalid-value', `The text is not JSON: ${(error as Error).message}`);
  }
}

export function toJson(value: unknown, shape: Shape, options: JsonOptions = {}): JsonValue {
  return (new Walk('value', options).run(shape, value) ?? null) as JsonValue;
}

/** A string is always JSON text: no root has one as its data. */
export function fromJson<T>(json: unknown, shape: Shape, options: JsonOptions = {}): T {
  return new Walk('json', options).run(shape, typeof json === 'string' ? parseText(json) : json) as T;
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
