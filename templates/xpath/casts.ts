/** Casting between atomic types, and sequence types. */
import { limitMessage } from '../limits.js';
import { base64Binary, decodeBase64, encodeBase64, encodeHex, hexBinary } from '../values/binary.js';
import {
  date11,
  dateTime11,
  dateTimeStamp,
  dayTimeDuration,
  duration,
  gDay,
  gMonth,
  gMonthDay,
  gYear11,
  gYearMonth11,
  time,
  yearMonthDuration,
} from '../values/dates.js';
import {
  boolean,
  byte,
  decimal,
  double11,
  int,
  integer,
  long,
  negativeInteger,
  nonNegativeInteger,
  nonPositiveInteger,
  positiveInteger,
  short,
  unsignedByte,
  unsignedInt,
  unsignedLong,
  unsignedShort,
} from '../values/numbers.js';
import { Fault, NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import { language, Name, NCName, NMTOKEN, normalizedString, token } from '../values/strings.js';
import { collapse, isNcName } from '../xml/characters.js';
import { durationSpan, MOMENT_LAYOUTS, momentOf, momentValue, spanValue } from './calendar.js';
import { Decimal, decimalOf, exactDecimal, integerOf } from './decimal.js';
import { raise, XPathError } from './errors.js';
import { evaluation } from './evaluation.js';
import {
  Atomic,
  data,
  describeItem,
  doubleIn,
  floatOf,
  isNumeric,
  isTrue,
  isUntyped,
  itemsOf,
  itemText,
  optionalAtom,
  primitiveOf,
  raiseType,
  typeNameOf,
  type AtomicValue,
  type Item,
  type Sequence,
} from './items.js';
import { NONE, TreeNode } from './nodes.js';

type Parsers = Readonly<Record<string, Pick<SimpleType<unknown>, 'parse'> | undefined>>;

const STRING_TYPES: Parsers = {
  normalizedString,
  token,
  language,
  NMTOKEN,
  Name,
  NCName,
  ID: NCName,
  IDREF: NCName,
  ENTITY: NCName,
};
const INTEGER_TYPES: Parsers = {
  integer,
  long,
  int,
  short,
  byte,
  nonNegativeInteger,
  positiveInteger,
  nonPositiveInteger,
  negativeInteger,
  unsignedLong,
  unsignedInt,
  unsignedShort,
  unsignedByte,
};
const DURATION_TYPES: Parsers = { duration, dayTimeDuration, yearMonthDuration };
const OTHER_TYPES: Parsers = {
  boolean,
  decimal,
  double: double11,
  float: double11,
  hexBinary,
  base64Binary,
  dateTime: dateTime11,
  dateTimeStamp,
  date: date11,
  time,
  gYearMonth: gYearMonth11,
  gYear: gYear11,
  gMonthDay,
  gMonth,
  gDay,
};

export type Prefixes = Readonly<Record<string, string>>;

function raiseCast(value: AtomicValue, type: string, code = 'FORG0001'): never {
  raise(code, `Cannot convert ${describeItem(value)} to xs:${type}`);
}

export function qualifiedName(text: string, resolve: (prefix: string) => string | undefined, type = 'QName'): Atomic {
  const parts = text.split(':');
  if (parts.length > 2 || !parts.every(isNcName)) raiseCast(text, type, 'FOCA0002');
  const namespace = parts.length === 1 ? (resolve('') ?? '') : resolve(parts[0]!);
  return new Atomic(type, text, type, namespace ?? raise('FONS0004', `The prefix of "${text}" is not declared`));
}

const PLAIN_NUMBER = /^-?\d{1,15}(?:\.\d{1,15})?$/;

function fromText(text: string, type: string): AtomicValue {
  if (type === 'decimal' && PLAIN_NUMBER.test(text)) return decimalOf(text);
  if (type === 'double' && PLAIN_NUMBER.test(text)) return Number(text);
  if (type === 'anyURI') return new Atomic(type, collapse(text));
  const parser = OTHER_TYPES[type] ?? INTEGER_TYPES[type] ?? STRING_TYPES[type] ?? DURATION_TYPES[type];
  const { limits } = evaluation();
  if (
    text.length > limits.digits &&
    !(type in STRING_TYPES) &&
    !type.endsWith('Binary') &&
    collapse(text).length > limits.digits
  )
    raise('FOCA0003', limitMessage(limits, 'digits'));
  const value = parser?.parse(text, { limits, resolvePrefix: () => undefined });
  if (value === undefined || value instanceof Fault) raiseCast(new Atomic('untypedAtomic', text), type);
  if (type === 'decimal') return decimalOf(value as string);
  if (type === 'double' || type === 'boolean') return value as number | boolean;
  if (type === 'float') return floatOf(value as number);
  if (type in INTEGER_TYPES) return new Decimal(BigInt(value as bigint), 0, type);
  if (type in STRING_TYPES) return new Atomic(type, value as string, 'string');
  if (type in DURATION_TYPES) return spanValue(type, durationSpan(value as string));
  if (type === 'hexBinary') return new Atomic(type, encodeHex(value as Uint8Array).toUpperCase());
  if (type === 'base64Binary') return new Atomic(type, encodeBase64(value as Uint8Array));
  return momentValue(type, momentOf(value as string));
}

function fromNumber(value: AtomicValue, type: string): AtomicValue | undefined {
  if (type === 'boolean') return isTrue(value);
  if (type === 'double') return doubleIn(value);
  if (type === 'float') return floatOf(doubleIn(value));
  if (type !== 'decimal' && !(type in INTEGER_TYPES)) return undefined;
  const exact = value instanceof Decimal ? value : exactDecimal(doubleIn(value));
  return type === 'decimal'
    ? new Decimal(exact.units, exact.scale)
    : fromText(exact.rounded(0, 'down').toString(), type);
}

function fromOther({ primitive, text }: Atomic, type: string): AtomicValue | undefined {
  if (primitive === 'duration' && type in DURATION_TYPES) return spanValue(type, durationSpan(text));
  if (primitive === 'base64Binary' && type === 'hexBinary') return fromText(encodeHex(decodeBase64(text)!), type);
  if (primitive === 'hexBinary' && type === 'base64Binary')
    return new Atomic(type, encodeBase64(hexBinary.parse(text, NO_SCOPE) as Uint8Array));
  const isMoment = type in MOMENT_LAYOUTS || type === 'dateTimeStamp';
  if (!isMoment || !(primitive === 'dateTime' || (primitive === 'date' && type !== 'time'))) return undefined;
  return fromText(momentValue(type, momentOf(text)).text, type);
}

export function castAtom(value: AtomicValue, type: string, prefixes?: Prefixes): AtomicValue {
  if (typeNameOf(value) === type) return value;
  if (type === 'string') return itemText(value);
  if (type === 'untypedAtomic') return new Atomic(type, itemText(value));
  const isText = isUntyped(value) || primitiveOf(value) === 'string';
  if (isText && type === 'QName')
    return qualifiedName(collapse(itemText(value)), (prefix) => new Map(Object.entries(prefixes ?? {})).get(prefix));
  if (isText || type in STRING_TYPES) return fromText(itemText(value), type);
  const converted =
    value instanceof Atomic && value.type !== 'float'
      ? fromOther(value, type)
      : fromNumber(typeof value === 'boolean' ? integerOf(Number(value)) : value, type);
  return converted ?? raiseCast(value, type, 'XPTY0004');
}

/** `cast as type?`, and a constructor function: nothing passes as nothing. */
export function cast(value: Sequence, type: string, prefixes?: Prefixes): Sequence {
  const atom = optionalAtom(value);
  return atom === undefined ? NONE : castAtom(atom, type, prefixes);
}

export function oneAtom(value: Sequence): AtomicValue {
  return optionalAtom(value) ?? raiseType(undefined, 'one value');
}

/** The result, or undefined where XPath raises an error. */
export function unlessRaised<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

export function castable(value: Sequence, type: string, isOptional: boolean, prefixes?: Prefixes): boolean {
  return unlessRaised(() => cast(isOptional ? value : oneAtom(value), type, prefixes)) !== undefined;
}

/** An operand of arithmetic: untyped text counts as a double. */
export function asNumeric(atom: AtomicValue): AtomicValue {
  return isUntyped(atom) ? castAtom(atom, 'double') : isNumeric(atom) ? atom : raiseType(atom, 'a number');
}

/** An argument of type `xs:double`. */
export function asDouble(value: Sequence): number {
  return doubleIn(asNumeric(optionalAtom(value) ?? raiseType(undefined, 'a number')));
}

/** An argument of type `xs:integer`. */
export function asInteger(value: Sequence): number {
  const atom = optionalAtom(value);
  const whole = atom !== undefined && isUntyped(atom) ? castAtom(atom, 'integer') : atom;
  return whole instanceof Decimal && whole.type !== 'decimal' ? whole.toNumber() : raiseType(atom, 'an integer');
}

/** `fn:number`. */
export function numberOf(value: Sequence): number {
  const atom = optionalAtom(value);
  return atom === undefined ? NaN : ((unlessRaised(() => castAtom(atom, 'double')) as number | undefined) ?? NaN);
}

export interface SequenceType {
  /** As it is written. */
  name: string;
  min: number;
  max: number;
  /** An atomic type and all that derive from it. */
  atomic?: readonly string[];
  node?: (item: Item) => boolean;
}

export function isInstance(value: Sequence, { min, max, atomic, node }: SequenceType): boolean {
  const items = itemsOf(value);
  const fits = (item: Item): boolean =>
    atomic === undefined ? (node?.(item) ?? true) : !(item instanceof TreeNode) && atomic.includes(typeNameOf(item));
  return items.length >= min && items.length <= max && items.every(fits);
}

export function treat(value: Sequence, type: SequenceType): Sequence {
  if (isInstance(value, type)) return value;
  const items = itemsOf(value);
  return items.length > 1
    ? raise('XPTY0004', `Found ${items.length} items, expected ${type.name}`)
    : raiseType(items[0], type.name);
}

/** The conversion of a function's argument or result to its declared type. */
export function convert(value: Sequence, type: SequenceType): Sequence {
  const target = type.atomic?.[0];
  if (target === undefined) return treat(value, type);
  const isPromoted = (atom: AtomicValue): boolean =>
    (isUntyped(atom) && target !== 'anyAtomicType') ||
    (target === 'double' && isNumeric(atom)) ||
    (target === 'float' && atom instanceof Decimal) ||
    (target === 'string' && primitiveOf(atom) === 'anyURI');
  return treat(
    data(value).map((atom) => (isPromoted(atom) ? castAtom(atom, target) : atom)),
    type,
  );
}
