/** Sets, Maps and Records to and from the arrays that compiled functions work with. */
import { describeValue } from '../errors.js';
import { Misfit, misfit } from './conversion.js';

/** A repeated element that never came, or text that is not there, is an absent member. */
export function unlessEmpty<T extends { length: number }>(values: T): T | undefined {
  return values.length === 0 ? undefined : values;
}

export function setOf<T>(items: T[]): Set<T>;
export function setOf<T>(items: T[] | undefined): Set<T> | undefined;
export function setOf<T>(items: T[] | undefined): Set<T> | undefined {
  return items && new Set(items);
}

export function listOf<T>(items: ReadonlySet<T> | null | undefined): T[] {
  if (items === undefined || items === null) return [];
  if (items instanceof Set) return [...(items as ReadonlySet<T>)];
  throw misfit(items, 'a Set');
}

export function eachOf<T, R>(items: readonly T[], convert: (item: T) => R): R[] {
  if (Array.isArray(items)) return Array.from(items, convert);
  throw misfit(items, 'an array');
}

/** A second entry with the same key would replace the first unseen. */
export function mapOf<K, V>(entries: readonly (readonly [K, V])[]): Map<K, V> {
  const map = new Map<K, V>();
  for (const [key, value] of entries) {
    if (map.has(key)) throw new Misfit('duplicate-key', `Found the key ${describeValue(key)} twice`);
    map.set(key, value);
  }
  return map;
}

export function entriesOf<K, V>(map: ReadonlyMap<K, V>): [K, V][] {
  if (map instanceof Map) return [...(map as ReadonlyMap<K, V>)];
  throw misfit(map, 'a Map');
}

/** Whether it is an object that keeps its data in properties. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function propertiesOf<V>(record: { [key: string]: V } | { [key: number]: V }): [string, V][] {
  if (isRecord(record)) return Object.entries<V>(record);
  throw misfit(record, 'a plain object');
}
