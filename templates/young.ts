import type { QName } from './data.js';

/**
 * Makes the arrays that reading returns. Where the results of a literal were kept for a while, the engine puts all its
 * later ones among the long-lived objects, and what they hold follows. That can halve the speed of reading for good,
 * once one document has been kept. It does not watch rest arguments, `{}` and classes in this way.
 */
export function listOf<T>(...values: T[]): T[] {
  return values;
}

export function itemOf<T>(kind: string, value: unknown): T {
  const item: { kind?: string; value?: unknown } = {};
  item.kind = kind;
  item.value = value;
  return item as T;
}

/** The start of an element or an attribute. */
export function nameOf<T extends QName>(namespace: string, local: string): T {
  const node: Partial<QName> = {};
  node.namespace = namespace;
  node.local = local;
  return node as T;
}
