/** The conversions and comparisons of XPath 1.0, in which every number is a double and a node set counts as its first node. */
import { plainDigits } from '../values/decimals.js';
import { compare, orderOfNumbers, satisfies, type Comparator } from './comparisons.js';
import {
  Atomic,
  doubleIn,
  isNumeric,
  isTrue,
  itemsOf,
  itemText,
  textIn,
  type AtomicValue,
  type Item,
  type Sequence,
} from './items.js';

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
  return itemsOf(value).reduce<number>((total, item) => total + firstNumber(item), 0);
}

function isBeyondXPath1(item: Item): boolean {
  return item instanceof Atomic && !isNumeric(item) && textIn(item) === undefined;
}

export function compareLoosely(left: Sequence, comparator: Comparator, right: Sequence): boolean {
  const isEquality = comparator === '=' || comparator === '!=';
  // Dates and their like come only from the functions of XPath 2.0, and compare as they do there.
  if ([...itemsOf(left).slice(0, 1), ...itemsOf(right).slice(0, 1)].some(isBeyondXPath1))
    return compare(left, comparator, right);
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
