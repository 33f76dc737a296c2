import { builtin, constantsOf, Fault, type ReadScope, type SimpleType } from './simple-type.js';
import { verbatimForm } from './verbatim.js';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

function tooLong(text: string, { limits }: ReadScope): Fault | undefined {
  if (text.length <= limits.digits) return undefined;
  return new Fault('limit-exceeded', `a number within limits.digits (${limits.digits})`);
}

/** The value of up to 15 plain digits, or -1. */
function smallNatural(text: string): number {
  const { length } = text;
  if (length === 0 || length > 15) return -1;
  let value = 0;
  for (let i = 0; i < length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** The value of a few digits with a point among them. Dividing two exact numbers rounds as reading them would. */
function shortDecimal(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > 12) return undefined;
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  let digits = 0;
  let scale = 0;
  for (let i = start; i < length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit === -2 && scale === 0 && i > start) scale = 1;
    else if (digit < 0 || digit > 9) return undefined;
    else {
      digits = digits * 10 + digit;
      scale *= 10;
    }
  }
  const value = scale === 0 ? digits : digits / scale;
  return start === 0 ? value : length > 1 ? -value : undefined;
}

/* @__NO_SIDE_EFFECTS__ */
function numberBetween(
  name: string,
  least: number,
  most: number,
  range = `from ${least} to ${most}`,
): SimpleType<number> {
  return builtin<number>({
    name,
    primitive: 'decimal',
    expected: `an integer ${range}`,
    expectedValue: `a whole number ${range}`,
    read(text, scope) {
      let value = smallNatural(text);
      if (value < 0) {
        if (!INTEGER.test(text)) return undefined;
        if (text.length > scope.limits.digits) return tooLong(text, scope);
        // Adding zero turns -0 into 0.
        value = Number(text) + 0;
      }
      return value >= least && value <= most ? value : undefined;
    },
    write: (value) => (Number.isInteger(value) && value >= least && value <= most ? `${value}` : undefined),
    shortcuts: { numeric: { kind: 'integer', fits: (value: number) => value >= least && value <= most } },
  });
}

/* @__NO_SIDE_EFFECTS__ */
function bigintBetween(name: string, range: string, least?: bigint, most?: bigint): SimpleType<bigint> {
  const fits = (value: bigint): boolean =>
    (least === undefined || value >= least) && (most === undefined || value <= most);
  return builtin<bigint>({
    name,
    primitive: 'decimal',
    expected: `an integer${range}`,
    expectedValue: `a bigint${range}`,
    read(text, scope) {
      const small = smallNatural(text);
      if (small < 0 && !INTEGER.test(text)) return undefined;
      const value = small >= 0 ? BigInt(small) : (tooLong(text, scope) ?? BigInt(text));
      return value instanceof Fault || fits(value) ? value : undefined;
    },
    write: (value) => (typeof value === 'bigint' && fits(value) ? `${value}` : undefined),
    shortcuts: { numeric: { kind: 'bigint', fits } },
  });
}

/* @__NO_SIDE_EFFECTS__ */
function floating(name: string, allowsPlusInfinity: boolean): SimpleType<number> {
  return builtin<number>({
    name,
    expected: 'a number such as 1.5, 2E-3, INF or NaN',
    expectedValue: 'a number',
    read(text, scope) {
      const short = shortDecimal(text);
      if (short !== undefined) return short;
      if (DOUBLE.test(text)) return tooLong(text, scope) ?? parseFloat(text);
      if (text === 'INF' || (allowsPlusInfinity && text === '+INF')) return Infinity;
      return text === '-INF' ? -Infinity : text === 'NaN' ? NaN : undefined;
    },
    write(value) {
      if (typeof value !== 'number') return undefined;
      if (value === Infinity || value === -Infinity) return value > 0 ? 'INF' : '-INF';
      return Object.is(value, -0) ? '-0' : `${value}`;
    },
    shortcuts: { numeric: { kind: 'double', fits: undefined } },
  });
}

export const boolean = /* @__PURE__ */ builtin<boolean>({
  name: 'boolean',
  expected: 'true, false, 1 or 0',
  expectedValue: 'a boolean',
  read: (text) => (text === 'true' || text === '1' ? true : text === 'false' || text === '0' ? false : undefined),
  write: (value) => (typeof value !== 'boolean' ? undefined : value ? 'true' : 'false'),
  shortcuts: { isPlain: true, constants: /* @__PURE__ */ constantsOf([true, false]) },
});

export const decimal = /* @__PURE__ */ builtin<string>({
  name: 'decimal',
  expected: 'a decimal number such as 12.50',
  expectedValue: "a decimal number in a string, such as '12.50'",
  read: (text, scope) => (DECIMAL.test(text) ? (tooLong(text, scope) ?? text) : undefined),
  write: (value) => (typeof value === 'string' && DECIMAL.test(value) ? value : undefined),
  shortcuts: {
    verbatim: /* @__PURE__ */ verbatimForm('-?\\d+(?:\\.\\d+)?'),
    numeric: { kind: 'decimal', fits: undefined },
  },
});

export const float = floating('float', false);
export const double = floating('double', false);
/** XSD 1.1 also allows +INF. */
export const float11 = floating('float', true);
export const double11 = floating('double', true);

export const byte = numberBetween('byte', -128, 127);
export const short = numberBetween('short', -32768, 32767);
export const int = numberBetween('int', -2147483648, 2147483647);
export const unsignedByte = numberBetween('unsignedByte', 0, 255);
export const unsignedShort = numberBetween('unsignedShort', 0, 65535);
export const unsignedInt = numberBetween('unsignedInt', 0, 4294967295);
/** Any integer that a number holds exactly. */
export const safeInteger = numberBetween('integer', -9007199254740991, 9007199254740991, 'within ±2^53');

export const integer = bigintBetween('integer', '');
export const positiveInteger = bigintBetween('positiveInteger', ' above 0', /* @__PURE__ */ BigInt(1));
export const nonNegativeInteger = bigintBetween('nonNegativeInteger', ' of 0 or more', /* @__PURE__ */ BigInt(0));
export const negativeInteger = bigintBetween('negativeInteger', ' below 0', undefined, /* @__PURE__ */ BigInt(-1));
export const nonPositiveInteger = bigintBetween(
  'nonPositiveInteger',
  ' of 0 or less',
  undefined,
  /* @__PURE__ */ BigInt(0),
);
export const long = bigintBetween(
  'long',
  ' that fits 64 bits',
  /* @__PURE__ */ BigInt('-9223372036854775808'),
  /* @__PURE__ */ BigInt('9223372036854775807'),
);
export const unsignedLong = bigintBetween(
  'unsignedLong',
  ' from 0 that fits 64 bits',
  /* @__PURE__ */ BigInt(0),
  /* @__PURE__ */ BigInt('18446744073709551615'),
);
