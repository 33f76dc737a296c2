import { alternatives, describeValue } from '../errors.js';
import { constantsOf, Fault, settled, simpleType, type SimpleType } from './simple-type.js';
import { findWord, wordsOf } from './words.js';

export function notListed(values: readonly unknown[], result: unknown): Fault {
  const expected = (): string =>
    values.some((value) => typeof value === 'object') ? 'a listed value' : alternatives(values.map(describeValue));
  return new Fault('not-in-enumeration', expected, result);
}

/** Only the given strings, numbers or booleans. */
export function enumeration<B, const T extends B>(
  base: SimpleType<B>,
  listed: readonly T[] | Readonly<Record<string, T>>,
): SimpleType<T> {
  const values = Object.values(listed);
  const known = new Map<unknown, T>(values.map((value) => [value, value]));
  const words = wordsOf(values);
  return simpleType<T>(
    '',
    (text, scope) => {
      const word = findWord(words, text);
      if (word !== undefined) return word as T;
      const value = base.parse(text, scope);
      return value instanceof Fault ? value : (known.get(value) ?? notListed(values, value));
    },
    (value, scope) => {
      const text = base.format(value, scope);
      return known.has(value) ? text : notListed(values, typeof text === 'string' ? text : text.result);
    },
    (value) => base.atoms(value),
    {
      isPlain: settled(base).isPlain,
      isIdFree: base.isIdFree,
      words,
      // A pattern may call for another spelling of a number or a boolean.
      constants: constantsOf(values.filter((value) => typeof value === 'string')),
    },
  );
}
