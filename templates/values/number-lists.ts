/** Reads and writes the long lists of numbers that 3D and map formats hold, without a string for each item. */
import { decodeLeniently } from '../native.js';
import { overBytes } from '../xml/byte-image.js';
import { isSpace } from '../xml/characters.js';
import { borrowScratch, returnScratch } from '../xml/scratch.js';
import { Fault, type Numeric, type ReadScope, type SimpleType } from './simple-type.js';

/** Up to here, digits and powers of ten are exact, so that dividing one by the other rounds as reading would. */
const MOST_DIGITS = 15;
/** Up to this many are quicker to join than to set up anything for. */
const FEW_ITEMS = 100;
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/** Going through memory is several times as quick as `BigInt`. */
const WIDE = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function bigintOf(integer: number): bigint {
  WIDE.setInt32(0, Math.floor(integer / 2 ** 32));
  WIDE.setInt32(4, integer | 0);
  return WIDE.getBigInt64(0);
}

/** Plain digits are read in place. Any other item is left to its type. */
function scanNumbers<T>(bytes: Uint8Array, text: string, item: SimpleType<T>, scope: ReadScope): T[] | Fault {
  const { kind, fits } = item.numeric as Numeric<T>;
  const { length } = text;
  const values: T[] = [];
  for (let at = 0; at < length; at++) {
    let code = bytes[at]!;
    if (code <= 0x20 && isSpace(code)) continue;
    const start = at;
    const isNegative = code === 0x2d;
    let digits = 0;
    let point = -1;
    // The image ends in a zero.
    for (at += isNegative ? 1 : 0; ; at++) {
      code = bytes[at]!;
      if (code >= 0x30 && code <= 0x39) digits = digits * 10 + (code - 0x30);
      else if (code === 0x2e && point < 0) point = at;
      else break;
    }
    const count = at - start - (isNegative ? 1 : 0) - (point < 0 ? 0 : 1);
    let value: unknown;
    if ((code === 0x20 || at === length || isSpace(code)) && count > 0) {
      const signed = isNegative ? -digits : digits;
      if (kind === 'decimal') value = count < 100 ? text.slice(start, at) : undefined;
      else if (count > MOST_DIGITS)
        value = kind === 'double' && count < 100 ? parseFloat(text.slice(start, at)) : undefined;
      else if (kind === 'double') value = point < 0 ? signed : signed / POWERS[at - point - 1]!;
      else if (point < 0) value = kind === 'bigint' ? bigintOf(signed) : signed + 0;
    }
    if (value === undefined || (fits !== undefined && !fits(value as T))) {
      while (at < length && !isSpace(bytes[at]!)) at++;
      value = item.parse(text.slice(start, at), scope);
      if (value instanceof Fault) return value;
    }
    values.push(value as T);
  }
  return values;
}

export function parseNumbers<T>(text: string, item: SimpleType<T>, scope: ReadScope): T[] | Fault {
  return overBytes(text, (bytes) => scanNumbers(bytes, text, item, scope));
}

/** How many plain decimals there are, with single spaces between them, or -1 where there is anything else. */
function countDecimals(bytes: Uint8Array, length: number): number {
  for (let at = 0, count = 1; ; at++, count++) {
    if (bytes[at] === 0x2d) at++;
    const start = at;
    while (bytes[at]! >= 0x30 && bytes[at]! <= 0x39) at++;
    if (at === start) return -1;
    if (bytes[at] === 0x2e)
      do at++;
      while (bytes[at]! >= 0x30 && bytes[at]! <= 0x39);
    if (at === length) return count;
    if (bytes[at] !== 0x20) return -1;
  }
}

/** JSON has the same digits for finite numbers, and makes no string for each, as `join` does. */
function joinNumbers(values: readonly unknown[]): string {
  const json = JSON.stringify(values);
  return overBytes(json, (bytes) => {
    for (let at = 0; at < json.length; at++) if (bytes[at] === 0x2c) bytes[at] = 0x20;
    return decodeLeniently(bytes.subarray(1, json.length - 1));
  });
}

/** Fills bytes from the end. Undefined where a bigint has more digits than a number holds. */
function joinIntegers(values: readonly (number | bigint)[]): string | undefined {
  const end = values.length * (MOST_DIGITS + 2);
  const scratch = borrowScratch(end);
  const { bytes } = scratch;
  let at = end;
  let left = values.length;
  for (; left > 0; left--) {
    const value = Number(values[left - 1]);
    let rest = Math.abs(value);
    if (rest >= POWERS[MOST_DIGITS]!) break;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 10)) bytes[--at] = 0x30 + (rest % 10);
    let small = rest | 0;
    do bytes[--at] = 0x30 + (small % 10);
    while ((small = (small / 10) | 0) > 0);
    if (value < 0) bytes[--at] = 0x2d;
    bytes[--at] = 0x20;
  }
  const text = left === 0 ? decodeLeniently(bytes.subarray(at + 1, end)) : undefined;
  returnScratch(scratch);
  return text;
}

/** Undefined where an item needs more than its digits. */
export function formatNumbers<T>(values: readonly T[], { kind, fits }: Numeric<T>): string | undefined {
  const type = kind === 'decimal' ? 'string' : kind === 'bigint' ? kind : 'number';
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'number') {
      if (type !== 'number' || value - value !== 0 || (value === 0 && 1 / value < 0)) return undefined;
      if (kind === 'integer' && !Number.isInteger(value)) return undefined;
    } else if (typeof value !== type) return undefined;
    if (kind !== 'decimal' && fits !== undefined && !fits(value as T)) return undefined;
  }
  if (kind !== 'decimal' && values.length > FEW_ITEMS)
    return (kind === 'double' ? joinNumbers(values) : joinIntegers(values as readonly number[])) ?? values.join(' ');
  const text = values.join(' ');
  if (kind !== 'decimal') return text;
  const isPlain = overBytes(text, (bytes) => countDecimals(bytes, text.length)) === values.length;
  return isPlain && (fits === undefined || values.every((value) => fits(value))) ? text : undefined;
}
