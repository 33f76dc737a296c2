/** Exact decimal numbers. */
import { raise } from './errors.js';

const BIG_0 = /* @__PURE__ */ BigInt(0);
const BIG_1 = /* @__PURE__ */ BigInt(1);
const BIG_10 = /* @__PURE__ */ BigInt(10);

/** The digits after the point of a quotient that does not end. The standard asks for 18 or more. */
const QUOTIENT_DIGITS = 18;

export type Rounding = 'floor' | 'ceiling' | 'down' | 'half-ceiling' | 'half-even' | 'half-down';

const powersOfTen: bigint[] = [];

function shifted(units: bigint, places: number): bigint {
  if (places === 0) return units;
  return units * (places < 64 ? (powersOfTen[places] ??= BIG_10 ** BigInt(places)) : BIG_10 ** BigInt(places));
}

function roundedQuotient(a: bigint, b: bigint, rounding: Rounding): bigint {
  if (b === BIG_0) raise('FOAR0001', 'Division by zero');
  if (b < BIG_0) return roundedQuotient(-a, -b, rounding);
  const quotient = a / b;
  const rest = a % b;
  if (rest === BIG_0 || rounding === 'down') return quotient;
  const isNegative = a < BIG_0;
  const pastHalf = (isNegative ? -rest - rest : rest + rest) - b;
  let movesOut: boolean;
  if (rounding === 'floor' || rounding === 'ceiling') movesOut = isNegative === (rounding === 'floor');
  else if (pastHalf !== BIG_0) movesOut = pastHalf > BIG_0;
  else movesOut = rounding === 'half-even' ? (quotient & BIG_1) === BIG_1 : rounding === 'half-ceiling' && !isNegative;
  return movesOut ? quotient + (isNegative ? -BIG_1 : BIG_1) : quotient;
}

/** `units` ÷ 10 to the power of `scale`. Integers are decimals too, and differ by `type`. */
export class Decimal {
  readonly units: bigint;
  readonly scale: number;
  /** The name of its built-in type. */
  readonly type: string;

  constructor(units: bigint, scale: number, type = 'decimal') {
    this.units = units;
    this.scale = scale;
    this.type = type;
  }

  get sign(): number {
    return this.units < BIG_0 ? -1 : this.units > BIG_0 ? 1 : 0;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale, this.typeWith(other));
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale, this.typeWith(this));
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale, this.typeWith(other));
  }

  dividedBy(other: Decimal): Decimal {
    // Most quotients, such as those by 100, end within a few places.
    const near = shifted(this.units, other.scale + 4);
    if (other.units !== BIG_0 && near % other.units === BIG_0) return trimmed(near / other.units, this.scale + 4);
    const scale = QUOTIENT_DIGITS + Math.max(0, this.scale - other.scale);
    return trimmed(
      roundedQuotient(shifted(this.units, scale + other.scale - this.scale), other.units, 'half-down'),
      scale,
    );
  }

  wholeQuotient(other: Decimal, rounding: Rounding = 'down'): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(roundedQuotient(this.unitsAt(scale), other.unitsAt(scale), rounding), 0, 'integer');
  }

  remainder(other: Decimal): Decimal {
    return this.minus(other.times(this.wholeQuotient(other)));
  }

  /** To `places` after the point, or before it where that is negative. */
  rounded(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const dropped = this.scale - (places >= 0 ? places : Math.max(places, -String(this.units).length - 1));
    const kept = this.scale - dropped;
    const units = roundedQuotient(this.units, shifted(BIG_1, dropped), rounding);
    return new Decimal(shifted(units, Math.max(0, -kept)), Math.max(0, kept), this.typeWith(this));
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const a = this.unitsAt(scale);
    const b = other.unitsAt(scale);
    return a < b ? -1 : a > b ? 1 : 0;
  }

  toNumber(): number {
    return this.scale === 0 ? Number(this.units) : Number(`${this.units}e-${this.scale}`);
  }

  toString(): string {
    if (this.scale === 0) return String(this.units);
    const digits = String(this.sign < 0 ? -this.units : this.units).padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    let end = digits.length;
    while (end > point && digits[end - 1] === '0') end--;
    return `${this.sign < 0 ? '-' : ''}${digits.slice(0, point)}${end > point ? '.' : ''}${digits.slice(point, end)}`;
  }

  private unitsAt(scale: number): bigint {
    return shifted(this.units, scale - this.scale);
  }

  private typeWith(other: Decimal): string {
    return this.type === 'decimal' || other.type === 'decimal' ? 'decimal' : 'integer';
  }
}

function trimmed(units: bigint, scale: number): Decimal {
  for (; scale > 0 && units % BIG_10 === BIG_0; scale--) units /= BIG_10;
  return new Decimal(units, scale);
}

export function integerOf(value: number | string): Decimal {
  return new Decimal(BigInt(value), 0, 'integer');
}

/** `text` must be a decimal, with no white space. */
export function decimalOf(text: string): Decimal {
  const point = text.indexOf('.');
  if (point < 0) return new Decimal(BigInt(text), 0);
  return new Decimal(BigInt(text.slice(0, point) + text.slice(point + 1)), text.length - point - 1);
}

/** The exact value of a double, with all the digits that its binary fraction has. */
export function exactDecimal(value: number): Decimal {
  if (!Number.isFinite(value)) raise('FOCA0002', `${value} is not a decimal`);
  let [whole, scale] = [value, 0];
  for (; !Number.isInteger(whole); scale++) whole *= 2;
  return new Decimal(BigInt(whole) * BigInt(5) ** BigInt(scale), scale);
}
