import { plainDigits } from '../values/decimals.js';
import {
  addSpan,
  durationSpan,
  epochSeconds,
  momentOf,
  momentValue,
  secondsValue,
  spanValue,
  type Span,
} from './calendar.js';
import { asInteger, asNumeric } from './casts.js';
import { Decimal, decimalOf, exactDecimal, integerOf, type Rounding } from './decimal.js';
import { raise } from './errors.js';
import {
  Atomic,
  describeItem,
  doubleIn,
  floatOf,
  isNumeric,
  isUntyped,
  optionalAtom,
  withAtom,
  type AtomicValue,
  type Sequence,
} from './items.js';
import { NONE } from './nodes.js';

export type Operator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

function calculateDecimals(a: Decimal, operator: Operator, b: Decimal): Decimal {
  if (operator === '+') return a.plus(b);
  if (operator === '-') return a.minus(b);
  if (operator === '*') return a.times(b);
  return operator === 'div' ? a.dividedBy(b) : operator === 'mod' ? a.remainder(b) : a.wholeQuotient(b);
}

function calculateNumbers(a: AtomicValue, operator: Operator, b: AtomicValue): AtomicValue {
  if (a instanceof Decimal && b instanceof Decimal) return calculateDecimals(a, operator, b);
  const x = doubleIn(a);
  const y = doubleIn(b);
  if (operator === 'idiv')
    return Number.isFinite(x / y)
      ? integerOf(Math.trunc(x / y))
      : raise(y === 0 ? 'FOAR0001' : 'FOAR0002', `Cannot divide ${x} by ${y}`);
  const result =
    operator === '+' ? x + y : operator === '-' ? x - y : operator === '*' ? x * y : operator === 'div' ? x / y : x % y;
  return typeof a === 'number' || typeof b === 'number' ? result : floatOf(result);
}

function isSpan(value: AtomicValue): boolean {
  return value instanceof Atomic && value.primitive === 'duration' && value.type !== 'duration';
}

function isMoment(value: AtomicValue): boolean {
  return value instanceof Atomic && ['dateTime', 'date', 'time'].includes(value.primitive);
}

/** The months or the seconds, whichever the duration's type counts. */
function spanSize({ type, text }: Atomic): Decimal {
  const { months, seconds } = durationSpan(text);
  return type === 'yearMonthDuration' ? integerOf(months) : seconds;
}

function spanOfSize(type: string, size: Decimal): Span {
  return type === 'yearMonthDuration'
    ? { months: size.rounded(0, 'half-ceiling').toNumber(), seconds: integerOf(0) }
    : { months: 0, seconds: size };
}

function calculateTimes(a: AtomicValue, operator: Operator, b: AtomicValue): AtomicValue | undefined {
  const isSum = operator === '+' || operator === '-';
  const isSwapped = operator === '*' ? isNumeric(a) && isSpan(b) : operator === '+' && isSpan(a) && isMoment(b);
  if (isSwapped) return calculateTimes(b, operator, a);
  if (!(a instanceof Atomic)) return undefined;
  if (isSpan(a) && isNumeric(b) && (operator === '*' || operator === 'div')) {
    const number = doubleIn(b);
    if (!Number.isFinite(number) && (operator === '*' || Number.isNaN(number))) return undefined;
    const size = Number.isFinite(number)
      ? calculateDecimals(spanSize(a), operator, decimalOf(plainDigits(number)))
      : integerOf(0);
    return spanValue(a.type, spanOfSize(a.type, size));
  }
  if (!(b instanceof Atomic)) return undefined;
  if (isSpan(a) && a.type === b.type) {
    if (operator === 'div') return spanSize(a).dividedBy(spanSize(b));
    return isSum
      ? spanValue(a.type, spanOfSize(a.type, calculateDecimals(spanSize(a), operator, spanSize(b))))
      : undefined;
  }
  if (!isMoment(a) || !isSum) return undefined;
  if (operator === '-' && a.primitive === b.primitive)
    return secondsValue(epochSeconds(momentOf(a.text)).minus(epochSeconds(momentOf(b.text))));
  if (!isSpan(b) || (a.type === 'time' && b.type === 'yearMonthDuration')) return undefined;
  const size = operator === '+' ? spanSize(b) : spanSize(b).negated();
  return momentValue(a.primitive, addSpan(momentOf(a.text), spanOfSize(b.type, size)));
}

export function calculateAtoms(left: AtomicValue, operator: Operator, right: AtomicValue): AtomicValue {
  const a = isUntyped(left) ? asNumeric(left) : left;
  const b = isUntyped(right) ? asNumeric(right) : right;
  if (isNumeric(a) && isNumeric(b)) return calculateNumbers(a, operator, b);
  return (
    calculateTimes(a, operator, b) ??
    raise('XPTY0004', `Cannot apply "${operator}" to ${describeItem(left)} and ${describeItem(right)}`)
  );
}

export function calculate(left: Sequence, operator: Operator, right: Sequence): Sequence {
  if (left instanceof Decimal && right instanceof Decimal) return calculateDecimals(left, operator, right);
  const a = optionalAtom(left);
  const b = a === undefined ? a : optionalAtom(right);
  return b === undefined ? NONE : calculateAtoms(a!, operator, b);
}

/** The result has the type of the operand. */
function mapNumber(value: Sequence, exact: (value: Decimal) => Decimal, floating: (value: number) => number): Sequence {
  return withAtom(value, (atom) => {
    const number = asNumeric(atom);
    if (number instanceof Decimal) return exact(number);
    return typeof number === 'number' ? floating(number) : floatOf(floating(doubleIn(number)));
  });
}

function roundTo(value: Sequence, places: number, rounding: Rounding): Sequence {
  const exact = (number: Decimal): Decimal => number.rounded(places, rounding);
  return mapNumber(value, exact, (number) =>
    Number.isFinite(number) ? exact(exactDecimal(number)).toNumber() || number * 0 : number,
  );
}

export function negate(value: Sequence): Sequence {
  return mapNumber(
    value,
    (number) => number.negated(),
    (number) => -number,
  );
}

export function unaryPlus(value: Sequence): Sequence {
  return withAtom(value, asNumeric);
}

export function abs(value: Sequence): Sequence {
  return mapNumber(value, (number) => (number.sign < 0 ? number.negated() : number), Math.abs);
}

export function floor(value: Sequence): Sequence {
  return roundTo(value, 0, 'floor');
}

export function ceiling(value: Sequence): Sequence {
  return roundTo(value, 0, 'ceiling');
}

export function round(value: Sequence, places = 0): Sequence {
  return value instanceof Decimal ? value.rounded(places, 'half-ceiling') : roundTo(value, places, 'half-ceiling');
}

export function roundHalfToEven(value: Sequence, places = 0): Sequence {
  return roundTo(value, places, 'half-even');
}

/** A document must not be able to ask for all the memory there is. */
const LONGEST_RANGE = 1_000_000;

export function range(from: Sequence, to: Sequence): Sequence {
  if (optionalAtom(from) === undefined || optionalAtom(to) === undefined) return NONE;
  const first = asInteger(from);
  const length = asInteger(to) - first + 1;
  if (length > LONGEST_RANGE) raise('XPDY0130', `A range of ${length} integers is too long`);
  return Array.from({ length }, (_, i) => integerOf(first + i));
}
