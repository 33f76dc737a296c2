/** Orders dates, times and durations as XML Schema does. The order is partial: NaN means neither is first. */
import { DURATION, hasTimezone } from './dates.js';

/** Instants are counted in units of 10^-24 seconds, far below any clock. */
const PLACES = 24;
const SECOND = 1_000_000_000_000_000_000_000_000n;
const WIDEST_ZONE = 50_400n;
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
  return (a < 0n ? a - b + 1n : a) / b;
}

/** Days before the first of a month, counted in months from January of year 0. */
function daysBefore(months: bigint): bigint {
  const year = floorDivide(months - 2n, 12n);
  const sinceMarch = months - 2n - year * 12n;
  const leapDays = floorDivide(year, 4n) - floorDivide(year, 100n) + floorDivide(year, 400n);
  return year * 365n + leapDays + (sinceMarch * 153n + 2n) / 5n;
}

/** The instant of any date or time type; fields that it lacks are taken from a leap year. */
export function instantOf(text: string): bigint {
  const zone = /(?:Z|([+-])(\d\d):(\d\d))$/.exec(text);
  const [, year = '1972', month = '01', day = '01', hour, minute, second] =
    FIELDS.exec(text.slice(0, zone?.index)) ?? [];
  const isBareMidnight = text.startsWith('24:');
  const offset = (whole(zone?.[2]) * 60n + whole(zone?.[3])) * (zone?.[1] === '-' ? -1n : 1n);
  const days = daysBefore(whole(year) * 12n + whole(month) - 1n) + whole(day);
  const minutes = (days * 24n + (isBareMidnight ? 0n : whole(hour))) * 60n + whole(minute) - offset;
  return minutes * 60n * SECOND + seconds(second);
}

function sign(difference: bigint): number {
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

const PLAIN_YEAR = /^\d{4}-\d\d(?!:)/;

export function compareDates(a: string, b: string): number {
  // No time zone bridges a whole year.
  const years = PLAIN_YEAR.test(a) && PLAIN_YEAR.test(b) ? Number(a.slice(0, 4)) - Number(b.slice(0, 4)) : 0;
  if (Math.abs(years) > 1) return Math.sign(years);
  const difference = instantOf(a) - instantOf(b);
  if (hasTimezone(a) === hasTimezone(b)) return sign(difference);
  return difference > WIDEST_ZONE * SECOND ? 1 : difference < -WIDEST_ZONE * SECOND ? -1 : NaN;
}

export function spanOf(duration: string): [months: bigint, time: bigint] {
  const [, minus, years, months, days, hours, minutes, rest] = DURATION.exec(duration) ?? [];
  const direction = minus ? -1n : 1n;
  const time = ((whole(days) * 24n + whole(hours)) * 60n + whole(minutes)) * 60n * SECOND + seconds(rest);
  return [(whole(years) * 12n + whole(months)) * direction, time * direction];
}

/** One duration is longer only if it is so from each of the four months that the standard names. */
export function compareDurations(a: string, b: string): number {
  const [[monthsA, timeA], [monthsB, timeB]] = [spanOf(a), spanOf(b)];
  const orders = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n].map((from) =>
    sign((daysBefore(from + monthsA) - daysBefore(from + monthsB)) * 86_400n * SECOND + timeA - timeB),
  );
  return orders.every((order) => order === orders[0]) ? orders[0]! : NaN;
}
