/** What a value must look like. Checks, flags and the JSON Schema all follow from this. */
export type Shape =
  | { kind: 'boolean' }
  | TextShape
  | { kind: 'choice'; values: readonly string[] }
  | { kind: 'list'; of: Shape }
  | { kind: 'record'; of: Shape }
  | { kind: 'object'; fields: Fields; required?: readonly string[] }
  | { kind: 'either'; of: readonly Shape[] };

export interface TextShape {
  kind: 'text';
  /** Where the text can name a file: gives it a meaning that does not depend on the working folder. */
  resolve?: (text: string, folder: string) => string;
}

export interface Field {
  shape: Shape;
  description: string;
  default?: string | boolean;
}

export type Fields = Readonly<Record<string, Field>>;

/** One field for each key of `T`, so that a key that is added to the type alone fails to compile. */
export type FieldsOf<T, F extends Field = Field> = { readonly [K in keyof T]-?: F };

export const BOOLEAN: Shape = { kind: 'boolean' };
export const TEXT: Shape = { kind: 'text' };

export function choice(...values: string[]): Shape {
  return { kind: 'choice', values };
}

export function listOf(shape: Shape): Shape {
  return { kind: 'list', of: shape };
}

export function recordOf(shape: Shape): Shape {
  return { kind: 'record', of: shape };
}

export function objectOf<T>(fields: FieldsOf<T>, ...required: (keyof T & string)[]): Shape {
  return { kind: 'object', fields, required };
}

export function either(...shapes: Shape[]): Shape {
  return { kind: 'either', of: shapes };
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The shape, or the alternative of it, that a value has. Members of lists and objects are not looked at. */
export function shapeFitting(shape: Shape, value: unknown): Shape | undefined {
  switch (shape.kind) {
    case 'either':
      return shape.of.find((alternative) => shapeFitting(alternative, value));
    case 'boolean':
      return typeof value === 'boolean' ? shape : undefined;
    case 'text':
      return typeof value === 'string' && value !== '' ? shape : undefined;
    case 'choice':
      return shape.values.includes(value as string) ? shape : undefined;
    case 'list':
      return Array.isArray(value) ? shape : undefined;
    case 'record':
    case 'object':
      return isObject(value) ? shape : undefined;
  }
}

/** A copy of a valid value in which every path is resolved against `folder`. */
export function resolvePaths<T>(value: T, expected: Shape, folder: string): T {
  const shape = shapeFitting(expected, value);
  switch (shape?.kind) {
    case 'text':
      return (shape.resolve?.(value as string, folder) ?? value) as T;
    case 'list':
      return (value as unknown[]).map((item) => resolvePaths(item, shape.of, folder)) as T;
    case 'record':
    case 'object':
      return Object.fromEntries(
        Object.entries(value as Record<string, unknown>)
          .filter(([, member]) => member !== undefined)
          .map(([key, member]) => [
            key,
            resolvePaths(member, shape.kind === 'record' ? shape.of : shape.fields[key]!.shape, folder),
          ]),
      ) as T;
    default:
      return value;
  }
}
