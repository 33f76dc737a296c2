/** Reads and writes the long lists of numbers that 3D and map formats hold, without a string for each item. */
import { isSpace } from '../xml/characters.js';
import { Fault, type Numeric, type ReadScope, type SimpleType } from './simple-type.js';

/** Up to here, digits and powers of ten are exact, so that dividing one by the other rounds as reading would. */
const MOST_DIGITS = 15;
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/** Plain digits are read in place. Any other item is left to its type. */
export function parseNumbers<T>(text: string, item: SimpleType<T>, scope: ReadScope): T[] | Fault {
  const { kind, fits } = item.numeric as Numeric<T>;
  const { length } = text;
  const values: T[] = [];
  for (let at = 0; at < length; at++) {
    let code = text.charCodeAt(at);
    if (code <= 0x20 && isSpace(code)) continue;
    const start = at;
    const isNegative = code === 0x2d;
    let digits = 0;
    let point = -1;
    for (at += isNegative ? 1 : 0; at < length; at++) {
      code = text.charCodeAt(at);
      if (code >= 0x30 && code <= 0x39) digits = digits * 10 + (code - 0x30);
      else if (code === 0x2e && point < 0) point = at;
      else break;
    }
    const count = at - start - (isNegative ? 1 : 0) - (point < 0 ? 0 : 1);
    let value: unknown;
    if ((at === length || code === 0x20 || isSpace(code)) && count > 0) {
      const signed = isNegative ? -digits : digits;
      if (kind === 'decimal') value = count < 100 ? text.slice(start, at) : undefined;
      else if (count > MOST_DIGITS)
        value = kind === 'double' && count < 100 ? parseFloat(text.slice(start, at)) : undefined;
      else if (kind === 'double') value = point < 0 ? signed : signed / POWERS[at - point - 1]!;
      else if (point < 0) value = kind === 'bigint' ? BigInt(signed) : signed + 0;
    }
    if (value === undefined || (fits !== undefined && !fits(value as T))) {
      while (at < length && !isSpace(text.charCodeAt(at))) at++;
      value = item.parse(text.slice(start, at), scope);
      if (value instanceof Fault) return value;
    }
    values.push(value as T);
  }
  return values;
}

const DECIMALS = /[^\d. -]|\.\d*\.|[^ ]-|(?:^| )-?\.?(?: |$)/;

/** Undefined where an item needs more than its digits. */
export function formatNumbers<T>(values: readonly T[], { kind, fits }: Numeric<T>): string | undefined {
  const type = kind === 'decimal' ? 'string' : kind === 'bigint' ? kind : 'number';
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'number') {
      if (type !== 'number' || value - value !== 0 || (value === 0 && 1 / value < 0)) return undefined;
      if (kind === 'integer' && !Number.isInteger(value)) return undefined;
    } else if (typeof value !== type || (typeof value === 'string' && value.includes(' '))) return undefined;
    if (kind !== 'decimal' && fits !== undefined && !fits(value as T)) return undefined;
  }
  const text = values.join(' ');
  return kind !== 'decimal' || (!DECIMALS.test(text) && (fits === undefined || values.every((value) => fits(value))))
    ? text
    : undefined;
}
