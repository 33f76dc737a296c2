/** Orders dates, times and durations as XML Schema does. The order is partial: NaN means neither is first. */
import { DURATION, hasTimezone } from './dates.js';

/** Instants are counted in units of 10^-24 seconds, far below any clock. */
const PLACES = 24;
const SECOND = /* @__PURE__ */ BigInt('1000000000000000000000000');
const WIDEST_ZONE = 50_400;
const FIELDS = /^(?:(-?\d{4,})|-)?(?:-(\d\d(?!:))?)?(?:-(\d\d))?T?(?:(\d\d):(\d\d):([\d.]+))?$/;

/** Longer digit runs change no order that matters, and would cost quadratic time. */
function whole(digits = '0'): bigint {
  return BigInt(digits.replace(/^(-?)0+(?=\d)/, '$1').slice(0, 200));
}

function seconds(text = '0'): bigint {
  const [integer, fraction = ''] = text.split('.');
  return whole(integer) * SECOND + BigInt(fraction.slice(0, PLACES).padEnd(PLACES, '0'));
}

function floorDivide(a: bigint, b: bigint): bigint {
  return (a < 0 ? a - b + BigInt(1) : a) / b;
}

/** Days before the first of a month, counted in months from January of year 0. */
function daysBefore(months: bigint): bigint {
  const year = floorDivide(months - BigInt(2), BigInt(12));
  const sinceMarch = months - BigInt(2) - year * BigInt(12);
  const leapDays = floorDivide(year, BigInt(4)) - floorDivide(year, BigInt(100)) + floorDivide(year, BigInt(400));
  return year * BigInt(365) + leapDays + (sinceMarch * BigInt(153) + BigInt(2)) / BigInt(5);
}

/** The instant of any date or time type; fields that it lacks are taken from a leap year. */
export function instantOf(text: string): bigint {
  const zone = /(?:Z|([+-])(\d\d):(\d\d))$/.exec(text);
  const [, year = '1972', month = '01', day = '01', hour, minute, second] =
    FIELDS.exec(text.slice(0, zone?.index)) ?? [];
  const isBareMidnight = text.startsWith('24:');
  const offset = (whole(zone?.[2]) * BigInt(60) + whole(zone?.[3])) * BigInt(zone?.[1] === '-' ? -1 : 1);
  const days = daysBefore(whole(year) * BigInt(12) + whole(month) - BigInt(1)) + whole(day);
  const minutes =
    (days * BigInt(24) + (isBareMidnight ? BigInt(0) : whole(hour))) * BigInt(60) + whole(minute) - offset;
  return minutes * BigInt(60) * SECOND + seconds(second);
}

function sign(difference: bigint): number {
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

const PLAIN_YEAR = /^\d{4}-\d\d(?!:)/;

export function compareDates(a: string, b: string): number {
  // No time zone bridges a whole year.
  const years = PLAIN_YEAR.test(a) && PLAIN_YEAR.test(b) ? Number(a.slice(0, 4)) - Number(b.slice(0, 4)) : 0;
  if (Math.abs(years) > 1) return Math.sign(years);
  const difference = instantOf(a) - instantOf(b);
  if (hasTimezone(a) === hasTimezone(b)) return sign(difference);
  const margin = BigInt(WIDEST_ZONE) * SECOND;
  return difference > margin ? 1 : difference < -margin ? -1 : NaN;
}

export function spanOf(duration: string): [months: bigint, time: bigint] {
  const [, minus, years, months, days, hours, minutes, rest] = DURATION.exec(duration) ?? [];
  const direction = BigInt(minus ? -1 : 1);
  const time =
    ((whole(days) * BigInt(24) + whole(hours)) * BigInt(60) + whole(minutes)) * BigInt(60) * SECOND + seconds(rest);
  return [(whole(years) * BigInt(12) + whole(months)) * direction, time * direction];
}

/** One duration is longer only if it is so from each of the four months that the standard names. */
export function compareDurations(a: string, b: string): number {
  const [[monthsA, timeA], [monthsB, timeB]] = [spanOf(a), spanOf(b)];
  const orders = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6]
    .map(BigInt)
    .map((from) =>
      sign((daysBefore(from + monthsA) - daysBefore(from + monthsB)) * BigInt(86_400) * SECOND + timeA - timeB),
    );
  return orders.every((order) => order === orders[0]) ? orders[0]! : NaN;
}
