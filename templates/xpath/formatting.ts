/** XSLT's `format-number` and `format-date`, with the default decimal format, and in English. */
import { plainDigits } from '../values/decimals.js';
import { padded, utcDay, zoneText, type Moment } from './calendar.js';
import { asNumeric } from './casts.js';
import { withMoment } from './date-functions.js';
import { Decimal, decimalOf, integerOf } from './decimal.js';
import { raise } from './errors.js';
import { doubleIn, optionalAtom, type Sequence } from './items.js';

const NUMBER_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.(\d*#*))?([^#\d.,]*)$/;

function grouped(digits: string, picture: string): string {
  const sizes = picture
    .split(',')
    .slice(1)
    .reverse()
    .map(({ length }) => length);
  const isRegular = sizes.every((size) => size === sizes[0]);
  const groups: string[] = [];
  let end = digits.length;
  for (let size = sizes[0]; size && end > size; size = sizes[isRegular ? 0 : groups.length])
    groups.unshift(digits.slice(end - size, (end -= size) + size));
  return [digits.slice(0, end), ...groups].join(',');
}

export function formatNumber(value: Sequence, picture: string): string {
  const number = asNumeric(optionalAtom(value) ?? NaN);
  const rough = doubleIn(number);
  if (Number.isNaN(rough)) return 'NaN';
  const [positive = '', negative] = picture.split(';');
  const isNegative = rough < 0 || Object.is(rough, -0);
  const parts = NUMBER_PICTURE.exec(isNegative ? (negative ?? `-${positive}`) : positive);
  const [, prefix = '', whole = '', fraction = '', suffix = ''] = parts ?? [];
  if (whole + fraction === '') raise('FODF1310', `"${picture}" is no picture of a number`);
  if (!(number instanceof Decimal) && !Number.isFinite(rough)) return `${prefix}Infinity${suffix}`;
  const factor = (prefix + suffix).includes('%') ? 100 : (prefix + suffix).includes('‰') ? 1000 : 1;
  const exact = (number instanceof Decimal ? number : decimalOf(plainDigits(rough))).times(integerOf(factor));
  const [before = '', after = ''] = exact
    .rounded(fraction.length, 'half-even')
    .toString()
    .replace(/^-?0?/, '')
    .split('.');
  const required = (part: string): number => part.replace(/\D/g, '').length;
  const decimals = after.padEnd(required(fraction), '0');
  const digits = before.padStart(required(whole), '0') || (decimals === '' ? '0' : '');
  return prefix + grouped(digits, whole) + (decimals && `.${decimals}`) + suffix;
}

const MONTH_NAMES = 'January February March April May June July August September October November December';
const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday';
const DAY = 86_400_000;

function formatField(marker: string, { year, month, day, hour, minute, second, zone }: Moment): string | undefined {
  const [, field = '', given, least, most] =
    /^(.)([\d#]*|N|n|Nn|\d+:\d+)(?:,(\d+|\*)(?:-(\d+|\*))?)?$/.exec(marker) ?? [];
  const style = given || ({ F: 'Nn', P: 'n', m: '01', s: '01' }[field] ?? '1');
  const date = utcDay(year, month, day);
  const weekday = date.getUTCDay() || 7;
  if (field === 'Z' || field === 'z') return zone === undefined ? '' : (field === 'z' ? 'GMT' : '') + zoneText(zone);
  if (/n/i.test(style)) {
    const names = {
      M: MONTH_NAMES.split(' ')[month - 1],
      F: DAY_NAMES.split(' ')[weekday - 1],
      P: hour < 12 ? 'Am' : 'Pm',
    };
    const name = names[field as keyof typeof names]?.slice(0, Number(most) || undefined);
    return style === 'N' ? name?.toUpperCase() : style === 'n' ? name?.toLowerCase() : name;
  }
  const width = Number(least) || style.replace(/#/g, '').length;
  const widest = Number(most) || (style.length > 1 ? style.length : Infinity);
  if (field === 'f') return (second.toString().split('.')[1] ?? '').slice(0, widest).padEnd(width, '0');
  const thursday = new Date(date.getTime() + (4 - weekday) * DAY);
  const dayOfYear = (of: Date): number => (of.getTime() - utcDay(of.getUTCFullYear(), 1, 0).getTime()) / DAY;
  const numbers: Record<string, number> = {
    Y: Math.abs(year) % 10 ** widest,
    M: month,
    D: day,
    d: dayOfYear(date),
    F: weekday,
    W: Math.ceil(dayOfYear(thursday) / 7),
    H: hour,
    h: hour % 12 || 12,
    m: minute,
    s: Math.floor(second.toNumber()),
  };
  return field in numbers ? padded(numbers[field]!, width) : undefined;
}

export function formatMoment(type: string, value: Sequence, picture: string): Sequence {
  return withMoment(value, type, (moment) =>
    picture.replace(/\[\[|\]\]|\[([^\]]*)\]/g, (whole, marker: string | undefined) =>
      marker === undefined
        ? whole[0]!
        : (formatField(marker.replace(/\s/g, ''), moment) ??
          raise('FOFD1340', `"${whole}" is not supported in the picture of a date`)),
    ),
  );
}
