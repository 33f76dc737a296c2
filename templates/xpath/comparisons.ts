import { durationSpan, epochSeconds, MOMENT_LAYOUTS, momentOf } from './calendar.js';
import { castAtom } from './casts.js';
import { Decimal } from './decimal.js';
import { raise } from './errors.js';
import {
  Atomic,
  data,
  describeItem,
  doubleIn,
  isList,
  isNumeric,
  isUntyped,
  itemsOf,
  optionalAtom,
  optionalNode,
  primitiveOf,
  textIn,
  typeNameOf,
  type AtomicValue,
  type Item,
  type Sequence,
} from './items.js';
import { compareOrder, NONE, TreeNode } from './nodes.js';

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** `order` is below, at or above zero, or NaN for values that differ and have no order. */
export function satisfies(order: number, comparator: Comparator): boolean {
  switch (comparator) {
    case '=':
      return order === 0;
    case '!=':
      return order !== 0;
    case '<':
      return order < 0;
    case '<=':
      return order <= 0;
    case '>':
      return order > 0;
    case '>=':
      return order >= 0;
  }
}

/** By code point, where `<` would put those past U+FFFF before U+E000. */
export function orderOfTexts(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return Math.sign((a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1));
}

export function orderOfNumbers(a: number, b: number): number {
  return a === b ? 0 : a - b;
}

function orderOfAtomics(a: Atomic, b: Atomic, needsOrder: boolean): number | undefined {
  const { primitive } = a;
  if (primitive === 'duration') {
    const x = durationSpan(a.text);
    const y = durationSpan(b.text);
    return needsOrder && (a.type !== b.type || a.type === primitive)
      ? undefined
      : x.months - y.months || x.seconds.compare(y.seconds);
  }
  if (primitive in MOMENT_LAYOUTS)
    return needsOrder && primitive[0] === 'g'
      ? undefined
      : epochSeconds(momentOf(a.text)).compare(epochSeconds(momentOf(b.text)));
  const local = ({ text }: Atomic): string => text.slice(text.indexOf(':') + 1);
  return needsOrder ? undefined : a.namespace === b.namespace && local(a) === local(b) ? 0 : NaN;
}

/** Undefined where the two cannot be compared. */
export function orderIfComparable(a: AtomicValue, b: AtomicValue, needsOrder: boolean): number | undefined {
  if (a instanceof Decimal && b instanceof Decimal) return a.compare(b);
  if (isNumeric(a) && isNumeric(b)) {
    const x = doubleIn(a);
    const y = doubleIn(b);
    return typeof a === 'number' || typeof b === 'number'
      ? orderOfNumbers(x, y)
      : orderOfNumbers(Math.fround(x), Math.fround(y));
  }
  const x = textIn(a);
  const y = textIn(b);
  if (x !== undefined && y !== undefined) return orderOfTexts(x, y);
  if (primitiveOf(a) !== primitiveOf(b)) return undefined;
  return a instanceof Atomic ? orderOfAtomics(a, b as Atomic, needsOrder) : Number(a) - Number(b);
}

export function orderOfAtoms(a: AtomicValue, b: AtomicValue, needsOrder: boolean): number {
  return (
    orderIfComparable(a, b, needsOrder) ??
    raise('XPTY0004', `Cannot compare ${describeItem(a)} with ${describeItem(b)}`)
  );
}

function holdsFor(a: AtomicValue, comparator: Comparator, b: AtomicValue): boolean {
  return satisfies(orderOfAtoms(a, b, comparator !== '=' && comparator !== '!='), comparator);
}

/** `eq`, `lt` and their like. */
export function compareValues(left: Sequence, comparator: Comparator, right: Sequence): Sequence {
  const a = optionalAtom(left);
  const b = optionalAtom(right);
  return a === undefined || b === undefined ? NONE : holdsFor(a, comparator, b);
}

/** Untyped text takes the type of what it is compared with. */
function adapted(value: AtomicValue, other: AtomicValue): AtomicValue {
  if (!isUntyped(value) || textIn(other) !== undefined) return value;
  return castAtom(
    value,
    isNumeric(other) ? 'double' : primitiveOf(other) === 'dateTime' ? 'dateTime' : typeNameOf(other),
  );
}

function compareItems(a: Item, comparator: Comparator, b: Item): boolean {
  const x = textIn(a);
  const y = x === undefined ? x : textIn(b);
  if (y !== undefined) return comparator === '=' ? x === y : satisfies(orderOfTexts(x!, y), comparator);
  if (a instanceof TreeNode) return compare(data(a), comparator, b);
  return b instanceof TreeNode ? compare(a, comparator, data(b)) : holdsFor(adapted(a, b), comparator, adapted(b, a));
}

/** `=`, `<` and their like: whether any pair of values compares so. */
export function compare(left: Sequence, comparator: Comparator, right: Sequence): boolean {
  if (isList(left) && left.length === 0) return false;
  if (!isList(left) && !isList(right)) return compareItems(left, comparator, right);
  const lefts = itemsOf(left);
  const rights = itemsOf(right);
  for (let i = 0; i < lefts.length; i++)
    for (let j = 0; j < rights.length; j++) if (compareItems(lefts[i]!, comparator, rights[j]!)) return true;
  return false;
}

/** `is`, `<<` and `>>`. */
export function compareNodes(left: Sequence, comparator: Comparator, right: Sequence): Sequence {
  const a = optionalNode(left);
  const b = optionalNode(right);
  return a === undefined || b === undefined ? NONE : satisfies(compareOrder(a, b), comparator);
}

/** Values that are equal have the same key. So do numbers that differ only past the precision of a double. */
export function equalityKey(value: AtomicValue): string {
  const text = textIn(value);
  if (text !== undefined) return text;
  if (isNumeric(value)) return `\0${doubleIn(value)}`;
  if (!(value instanceof Atomic)) return `\0${String(value)}`;
  const { primitive } = value;
  if (primitive in MOMENT_LAYOUTS) return `\0${primitive} ${epochSeconds(momentOf(value.text)).toString()}`;
  return `\0${primitive} ${value.namespace} ${value.text.replace(/^.*:/, '').replace(/^P0M$/, 'PT0S')}`;
}
