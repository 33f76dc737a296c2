/** The conversions and comparisons of XPath 1.0, in which every number is a double and a node set counts as its first node. */
import { plainDigits } from '../values/decimals.js';
import { orderOfNumbers, satisfies, type Comparator } from './comparisons.js';
import { doubleIn, isNumeric, isTrue, itemsOf, itemText, type AtomicValue, type Item, type Sequence } from './items.js';

export function firstText(value: Sequence): string {
  const [item = ''] = itemsOf(value);
  return typeof item === 'number' ? plainDigits(item) : itemText(item);
}

export function firstNumber(value: Sequence): number {
  const [item = NaN] = itemsOf(value);
  if (typeof item === 'boolean' || isNumeric(item)) return doubleIn(item as AtomicValue);
  const text = itemText(item);
  return /^[ \t\n\r]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\n\r]*$/.test(text) ? Number(text) : NaN;
}

export function allTexts(value: Sequence): readonly string[] {
  return itemsOf(value).map(firstText);
}

export function sumNumbers(value: Sequence): number {
  return itemsOf(value).reduce((total: number, item) => total + firstNumber(item), 0);
}

export function compareLoosely(left: Sequence, comparator: Comparator, right: Sequence): boolean {
  const isEquality = comparator === '=' || comparator === '!=';
  const hasBoolean = typeof left === 'boolean' || typeof right === 'boolean';
  const operands = (value: Sequence): readonly Item[] =>
    hasBoolean && (isEquality || typeof value === 'object') ? [isTrue(value)] : itemsOf(value);
  const order = (a: Item, b: Item): number =>
    isEquality && !isNumeric(a) && !isNumeric(b)
      ? Number(itemText(a) !== itemText(b))
      : orderOfNumbers(firstNumber(a), firstNumber(b));
  const rights = operands(right);
  return operands(left).some((a) => rights.some((b) => satisfies(order(a, b), comparator)));
}
