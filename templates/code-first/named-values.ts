import { notListed } from '../values/enumeration.js';
import { simpleType, type SimpleType } from '../values/simple-type.js';

/** Values that are written by name, as the members of a numeric enum are. */
export function namedValues<T>(entries: readonly (readonly [name: string, value: unknown])[]): SimpleType<T> {
  const values = new Map(entries as readonly (readonly [string, T])[]);
  const names = new Map(entries.map(([name, value]) => [value, name]));
  return simpleType<T>(
    '',
    (text) => values.get(text) ?? notListed([...values.keys()], text),
    (value) => names.get(value) ?? notListed([...names.keys()], undefined),
    (value) => [{ builtin: 'string', primitive: 'string', value: names.get(value) }],
  );
}
