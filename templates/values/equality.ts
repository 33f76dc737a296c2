/** Equality in the value space, where 1.0 is 1 and 12:00:00Z is 13:00:00+01:00. */
import type { QName } from '../xml/tag.js';
import { encodeHex } from './binary.js';
import { hasTimezone } from './dates.js';
import { canonicalDecimal } from './decimals.js';
import { notListed } from './enumeration.js';
import { Fault, settled, simpleType, type Atom, type SimpleType, type NoInfer } from './simple-type.js';
import { instantOf, spanOf } from './timeline.js';

function canonical({ primitive, value }: Atom): string {
  switch (primitive) {
    case 'string':
    case 'anyURI':
    case 'boolean':
    case 'double':
      return String(value);
    case 'float':
      return String(Math.fround(value as number));
    case 'decimal':
      return canonicalDecimal(String(value));
    case 'duration':
      return spanOf(value as string).join();
    case 'hexBinary':
    case 'base64Binary':
      return encodeHex(value as Uint8Array);
    case 'QName':
    case 'NOTATION':
      return `${(value as QName).local} ${(value as QName).namespace}`;
    default:
      return `${instantOf(value as string)}${hasTimezone(value as string) ? 'Z' : ''}`;
  }
}

/** A string that two values share exactly where they are equal. */
export function valueKey<T>(type: SimpleType<T>, value: T): string {
  return type
    .atoms(value)
    .map((atom) => `${atom.primitive}:${canonical(atom)}`)
    .join('\0');
}

export function sameValue<T>(type: SimpleType<T>, a: T, b: T): boolean {
  return a === b || valueKey(type, a) === valueKey(type, b);
}

function equalToOneOf<B, T extends B>(
  base: SimpleType<B>,
  values: readonly T[],
  pick: (read: B, listed: T) => T,
): SimpleType<T> {
  let known: Map<string, T> | undefined;
  const find = (value: B): T | undefined =>
    (known ??= new Map(values.map((listed) => [valueKey(base, listed), listed]))).get(valueKey(base, value));
  return simpleType<T>(
    '',
    (text, scope) => {
      const value = base.parse(text, scope);
      if (value instanceof Fault) return value;
      const listed = values.includes(value as T) ? (value as T) : find(value);
      return listed === undefined ? notListed(values, value) : pick(value, listed);
    },
    (value, scope) => {
      const text = base.format(value, scope);
      return typeof text !== 'string' || values.includes(value) || find(value) !== undefined
        ? text
        : notListed(values, text);
    },
    (value) => base.atoms(value),
    { isIdFree: settled(base).isIdFree },
  );
}

/** An enumeration whose values have several spellings. Reading gives the listed one. */
export function spelledAs<B, const T extends B>(
  base: SimpleType<B>,
  listed: readonly T[] | Readonly<Record<string, T>>,
): SimpleType<T> {
  return equalToOneOf(base, Object.values(listed), (_, value) => value);
}

/** An enumeration whose values keep the document's spelling, as a time keeps its zone. */
export function oneOf<T>(
  base: SimpleType<T>,
  listed: readonly NoInfer<T>[] | Readonly<Record<string, NoInfer<T>>>,
): SimpleType<T> {
  return equalToOneOf<T, T>(base, Object.values(listed), (value) => value);
}
