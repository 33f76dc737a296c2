/** Dates, times and durations. A value with no time zone is taken to be in UTC. */
import { DURATION } from '../values/dates.js';
import { Decimal, decimalOf, integerOf } from './decimal.js';
import { raise } from './errors.js';
import { Atomic } from './items.js';

export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: Decimal;
  /** Minutes ahead of UTC. */
  zone: number | undefined;
}

export interface Span {
  months: number;
  seconds: Decimal;
}

/** Y, M, D and t stand for the year, month, day and time. */
export const MOMENT_LAYOUTS: Readonly<Record<string, string | undefined>> = {
  dateTime: 'Y-M-DTt',
  date: 'Y-M-D',
  time: 't',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gMonth: '--M',
  gDay: '---D',
};

const MOMENT =
  /^(?:(-?\d{4,})|-(?=-))?(?:-(\d\d(?!:))|-(?=-))?(?:-(\d\d(?!:)))?T?(?:(\d\d):(\d\d):([\d.]+))?(?:(Z)|([+-])(\d\d):(\d\d))?$/;

/** Fields that the text lacks are taken from a leap year. */
export function momentOf(text: string): Moment {
  const [, year = 1972, month = 1, day = 1, hour = 0, minute = 0, second = '0', utc, sign, hours, minutes] =
    MOMENT.exec(text)!;
  const offset = sign === undefined ? undefined : (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return {
    year: +year,
    month: +month,
    day: +day,
    hour: +hour,
    minute: +minute,
    second: decimalOf(second),
    zone: utc ? 0 : offset,
  };
}

export function utcDay(year: number, month: number, day: number): Date {
  const date = new Date(0);
  if (Number.isNaN(date.setUTCFullYear(year, month - 1, day))) raise('FODT0001', 'The date is out of range');
  return date;
}

/** Seconds since 1970. */
export function epochSeconds({ year, month, day, hour, minute, second, zone = 0 }: Moment): Decimal {
  return integerOf(utcDay(year, month, day).getTime() / 1000 + hour * 3600 + (minute - zone) * 60).plus(second);
}

export function momentAt(seconds: Decimal, zone: number | undefined): Moment {
  const minutes = seconds.wholeQuotient(integerOf(60), 'floor');
  const date = new Date((minutes.toNumber() + (zone ?? 0)) * 60_000);
  if (Number.isNaN(date.getTime())) raise('FODT0001', 'The date is out of range');
  const second = seconds.minus(minutes.times(integerOf(60)));
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return { year, month, day, hour: date.getUTCHours(), minute: date.getUTCMinutes(), second, zone };
}

export function padded(value: number, width = 2): string {
  return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
}

export function zoneText(zone: number): string {
  return `${zone < 0 ? '-' : '+'}${padded(Math.floor(Math.abs(zone) / 60))}:${padded(Math.abs(zone) % 60)}`;
}

export function momentValue(type: string, moment: Moment): Atomic {
  const primitive = type === 'dateTimeStamp' ? 'dateTime' : type;
  const { year, month, day, hour, minute, second, zone } =
    moment.hour === 24 ? momentAt(epochSeconds(moment), moment.zone) : moment;
  const text = MOMENT_LAYOUTS[primitive]!.replace(/[YMDt]/g, (field) => {
    if (field === 't') return `${padded(hour)}:${padded(minute)}:${second.toString().replace(/^\d(?!\d)/, '0$&')}`;
    return field === 'Y' ? padded(year, 4) : padded(field === 'M' ? month : day);
  });
  return new Atomic(type, text + (zone === undefined ? '' : zone === 0 ? 'Z' : zoneText(zone)), primitive);
}

export function durationSpan(text: string): Span {
  const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, rest = '0'] = DURATION.exec(text)!;
  const [allMonths, whole] = [+years * 12 + +months, ((+days * 24 + +hours) * 60 + +minutes) * 60];
  if (!Number.isSafeInteger(allMonths + whole)) raise('FODT0002', 'The duration is out of range');
  const seconds = decimalOf(rest).plus(integerOf(whole));
  return minus ? { months: -allMonths, seconds: seconds.negated() } : { months: allMonths, seconds };
}

/** Years, months, days, hours, minutes and seconds, each with the duration's sign. */
export function spanParts({ months, seconds }: Span): Decimal[] {
  const part = (size: number, count: number): Decimal =>
    seconds.wholeQuotient(integerOf(size)).remainder(integerOf(count));
  const days = seconds.wholeQuotient(integerOf(86_400));
  return [
    integerOf(Math.trunc(months / 12)),
    integerOf(months % 12),
    days,
    part(3600, 24),
    part(60, 60),
    seconds.remainder(decimalOf('60')),
  ];
}

/** Keeps only the part of the span that the type has. */
export function spanValue(type: string, span: Span): Atomic {
  const months = type === 'dayTimeDuration' ? 0 : span.months;
  const seconds = type === 'yearMonthDuration' ? integerOf(0) : span.seconds;
  const parts = spanParts({ months, seconds }).map((part, i) =>
    part.sign === 0 ? '' : part.toString().replace('-', '') + 'YMDHMS'[i]!,
  );
  const [days, time] = [parts.slice(0, 3).join(''), parts.slice(3).join('')];
  const body = days + (time && `T${time}`) || (type === 'yearMonthDuration' ? '0M' : 'T0S');
  return new Atomic(type, `${months < 0 || seconds.sign < 0 ? '-' : ''}P${body}`, 'duration');
}

export function secondsValue(seconds: Decimal): Atomic {
  return spanValue('dayTimeDuration', { months: 0, seconds });
}

/** A day that the new month lacks becomes its last. */
export function addSpan(moment: Moment, { months, seconds }: Span): Moment {
  const lastDay = utcDay(moment.year, moment.month + months + 1, 0);
  const [year, month, day] = [
    lastDay.getUTCFullYear(),
    lastDay.getUTCMonth() + 1,
    Math.min(moment.day, lastDay.getUTCDate()),
  ];
  return momentAt(epochSeconds({ ...moment, year, month, day }).plus(seconds), moment.zone);
}
