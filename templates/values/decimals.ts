/** Exact arithmetic on decimal numbers that are held as text. */

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits.charCodeAt(end - 1) === 0x30) end--;
  return digits.slice(0, end);
}

function split(decimal: string): { sign: number; whole: string; fraction: string } {
  const point = decimal.indexOf('.');
  const whole = (point < 0 ? decimal : decimal.slice(0, point)).replace(/^[+-]?0*/, '');
  const fraction = point < 0 ? '' : withoutTrailingZeros(decimal.slice(point + 1));
  return { sign: whole === '' && fraction === '' ? 0 : decimal.startsWith('-') ? -1 : 1, whole, fraction };
}

/** The one spelling that all equal decimals share. */
export function canonicalDecimal(decimal: string): string {
  const { sign, whole, fraction } = split(decimal);
  return `${sign < 0 ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

/** NaN where that is not a few plain digits. */
function wholePart(decimal: string): number {
  const isNegative = decimal.charCodeAt(0) === 0x2d;
  let whole = 0;
  for (let at = isNegative ? 1 : 0; at < decimal.length; at++) {
    const digit = decimal.charCodeAt(at) - 0x30;
    if (digit === -2) break;
    if (digit < 0 || at > 14) return NaN;
    whole = whole * 10 + digit;
  }
  return isNegative ? -whole : whole;
}

/** Below, at or above zero as `a` is less than, equal to or greater than `b`. */
export function compareDecimals(a: string, b: string): number {
  // Neither cutting nor rounding reverses an order, so only a tie needs the digits.
  const rounded = wholePart(a) - wholePart(b) || Number(a) - Number(b);
  if (rounded < 0 || rounded > 0) return rounded;
  const [x, y] = [split(a), split(b)];
  if (x.sign !== y.sign) return x.sign - y.sign;
  const [left, right] = [x.whole + x.fraction, y.whole + y.fraction];
  return x.sign * (x.whole.length - y.whole.length || (left < right ? -1 : left > right ? 1 : 0));
}

export function hasMoreDigits(value: string | number | bigint, most: number): boolean {
  const decimal = String(value);
  if (decimal.length <= most) return false;
  const { whole, fraction } = split(decimal);
  return whole.length + fraction.length > most;
}

export function hasMoreFractionDigits(decimal: string, most: number): boolean {
  const point = decimal.indexOf('.');
  return point >= 0 && decimal.length - point - 1 > most && split(decimal).fraction.length > most;
}

/** A finite number's shortest digits, with no exponent. */
export function plainDigits(value: number): string {
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(`${value}`) ?? [];
  if (exponent === undefined) return `${value}`;
  const shift = Number(exponent);
  return shift < 0 ? `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}` : `${sign}${first}${rest.padEnd(shift, '0')}`;
}
