import { isDate } from '../native.js';
import { hasTimezone } from './dates.js';
import { compareDecimals, plainDigits } from './decimals.js';
import { Fault, NO_SCOPE, simpleType, type SimpleType } from './simple-type.js';

function attempt<T>(step: () => T): T | Fault {
  try {
    return step();
  } catch (error) {
    return new Fault('invalid-value', error instanceof Error ? error.message : String(error));
  }
}

/**
 * Holds values of `base` as another type. The schema's checks apply to the text on both ways.
 * What `parse` or `format` throws completes the sentence "expected …". Where a text fails a facet, `respell`
 * offers other texts for the same value.
 */
export function convert<B, T>(
  base: SimpleType<B>,
  parse: (text: string) => T,
  format: (value: T) => string,
  respell?: (text: string) => Iterable<string>,
): SimpleType<T> {
  const toBase = (value: T): B | Fault => {
    const text = attempt(() => format(value));
    if (typeof text !== 'string')
      return text instanceof Fault ? text : new Fault('invalid-value', 'a value that formats as a string');
    const checked = base.parse(text, NO_SCOPE);
    if (!(checked instanceof Fault)) return checked;
    for (const other of respell?.(text) ?? []) {
      const fitting = base.parse(other, NO_SCOPE);
      if (!(fitting instanceof Fault)) return fitting;
    }
    return new Fault(checked.code, checked.expected, text);
  };
  return simpleType<T>(
    base.builtin,
    (text, scope) => {
      const value = base.parse(text, scope);
      if (value instanceof Fault) return new Fault(value.code, value.expected);
      return attempt(() => parse(base.format(value, NO_SCOPE) as string));
    },
    (value, scope) => {
      const checked = toBase(value);
      return checked instanceof Fault ? checked : base.format(checked, scope);
    },
    (value) => {
      const checked = toBase(value);
      return checked instanceof Fault ? [] : base.atoms(checked);
    },
  );
}

/** Checks by a restricted type's rules, but holds values as its base type does, so that one field fits both. */
export function heldAs<T, R>(base: SimpleType<T>, restricted: SimpleType<R>): SimpleType<T> {
  const narrow = (value: T): R | Fault => {
    const text = base.format(value, NO_SCOPE);
    return typeof text === 'string' ? restricted.parse(text, NO_SCOPE) : text;
  };
  return simpleType<T>(
    '',
    (text, scope) => {
      const value = restricted.parse(text, scope);
      return value instanceof Fault ? new Fault(value.code, value.expected) : base.parse(text, scope);
    },
    (value, scope) => {
      const text = base.format(value, scope);
      if (typeof text !== 'string') return text;
      const fault = restricted.parse(text, NO_SCOPE);
      if (!(fault instanceof Fault)) return text;
      // The restricted type may know a spelling that fits its pattern.
      const spelled = fault.result === undefined ? fault : restricted.format(fault.result as R, scope);
      return typeof spelled === 'string' ? spelled : new Fault(fault.code, fault.expected, text);
    },
    (value) => {
      const narrowed = narrow(value);
      return narrowed instanceof Fault ? base.atoms(value) : restricted.atoms(narrowed);
    },
  );
}

const MOST_ZEROS = 24;

function* decimalSpellings(text: string): Generator<string> {
  const [, minus = '', whole = '', fraction = ''] = /^(-?)0?(\d*)\.?(\d*)$/.exec(text)!;
  const before = Array.from({ length: MOST_ZEROS }, (_, zeros) =>
    (whole || '0').padStart((whole.length || 1) + zeros, '0'),
  );
  for (const sign of minus ? [minus] : ['', '+'])
    for (const digits of whole ? before : [...before, ''])
      for (let places = fraction.length; places <= fraction.length + MOST_ZEROS; places++)
        yield sign + digits + (places > 0 ? `.${fraction.padEnd(places, '0')}` : '');
}

/** A decimal as a number. One that a number would round is refused. */
export function decimalAsNumber(base: SimpleType<string>): SimpleType<number> {
  return convert(
    base,
    (text) => {
      const value = Number(text);
      if (Number.isFinite(value) && compareDecimals(plainDigits(value), text) === 0) return value;
      throw new RangeError('a decimal that a number holds without rounding');
    },
    (value) => {
      if (Number.isFinite(value)) return plainDigits(value);
      throw new TypeError('a finite number');
    },
    decimalSpellings,
  );
}

/** Years beyond four digits have a sign and six digits in JavaScript, and neither in XML Schema. */
function toDate(text: string): Date {
  const value = new Date(
    text.replace(
      /^(-)(\d+)|^(\d{5,})/,
      (_, minus = '+', a: string, b: string) => `${minus}${(a ?? b).padStart(6, '0')}`,
    ),
  );
  if (Number.isNaN(value.getTime())) throw new RangeError('a date that a Date can hold');
  return value;
}

function fromDate(value: Date): string {
  if (!isDate(value) || Number.isNaN(value.getTime())) throw new TypeError('a valid Date');
  return value
    .toISOString()
    .replace(/^(?:\+|(-))0{0,2}/, '$1')
    .replace('.000Z', 'Z');
}

/** A text with no zone is read as UTC. */
const UTC = ['Z', '+00:00', '-00:00', ''];

function* dateTimeSpellings(text: string): Generator<string> {
  const [, seconds, fraction = ''] = /^([^.]*)(?:\.(\d*?)0*)?Z$/.exec(text)!;
  for (const zone of UTC)
    for (let places = fraction.length; places <= 12; places++)
      yield seconds + (places > 0 ? `.${fraction.padEnd(places, '0')}` : '') + zone;
}

/** People make the Date of a day as its midnight in UTC, or as a local time on that day. */
function dayOf(value: Date): string {
  const [utc = '', time] = fromDate(value).split('T');
  const local = new Date(0);
  local.setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate());
  const [day = ''] = fromDate(local).split('T');
  if (time === '00:00:00Z' || day === utc) return utc;
  // Where clocks go forward at midnight, a day starts at one.
  if (new Date(value).setHours(0, 0, 0, 0) === value.getTime()) return day;
  throw new RangeError(`a Date at midnight, since this one is ${day} here but ${utc} in UTC`);
}

/** A dateTime as a Date. One with no zone counts as UTC, and all are written in UTC. */
export function dateTimeAsDate(base: SimpleType<string>): SimpleType<Date> {
  return convert(base, (text) => toDate(hasTimezone(text) ? text : `${text}Z`), fromDate, dateTimeSpellings);
}

/** A date as the Date of that day's midnight in UTC, whatever its zone. */
export function dateAsDate(base: SimpleType<string>): SimpleType<Date> {
  return convert(
    base,
    (text) => toDate(`${text.replace(/Z$|[+-]\d\d:\d\d$/, '')}T00:00:00Z`),
    dayOf,
    (text) => UTC.map((zone) => text + zone),
  );
}
