import { alternatives, describeValue } from '../errors.js';
import { constantsOf, Fault, settled, simpleType, type SimpleType } from './simple-type.js';

export function notListed(values: readonly unknown[], result: unknown): Fault {
  const expected = (): string =>
    values.some((value) => typeof value === 'object') ? 'a listed value' : alternatives(values.map(describeValue));
  return new Fault('not-in-enumeration', expected, result);
}

/** Far quicker than the hash that a Map would work out for a text that has just been cut from a document. */
function roughHash(text: string): number {
  const last = text.length - 1;
  return last < 0
    ? 0
    : text.charCodeAt(0) * 37 + text.charCodeAt(last >> 1) * 11 + text.charCodeAt(last) * 3 + last * 7;
}

/** Only the given strings, numbers or booleans. */
export function enumeration<B, const T extends B>(
  base: SimpleType<B>,
  listed: readonly T[] | Readonly<Record<string, T>>,
): SimpleType<T> {
  const values = Object.values(listed);
  const known = new Map<unknown, T>(values.map((value) => [value, value]));
  const mask = 0xffff >> Math.max(Math.clz32(values.length) - 18, 0);
  const slots = new Array<unknown>(mask + 1).fill(undefined);
  for (const value of values) if (typeof value === 'string') slots[roughHash(value) & mask] = value;
  return simpleType<T>(
    '',
    (text, scope) => {
      const likely = slots[roughHash(text) & mask];
      if (likely !== undefined && likely === text) return likely as T;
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
      // A pattern may call for another spelling of a number or a boolean.
      constants: constantsOf(values.filter((value) => typeof value === 'string')),
    },
  );
}
