import { base64Binary, hexBinary } from './binary.js';
import { ENTITIES, IDREFS, NMTOKENS } from './composite.js';
import { date, dateTime, duration, gDay, gMonth, gMonthDay, gYear, gYearMonth, time } from './dates.js';
import { boolean, byte, decimal, double, float, int, integer, long, short } from './numbers.js';
import { negativeInteger, nonNegativeInteger, nonPositiveInteger, positiveInteger } from './numbers.js';
import { unsignedByte, unsignedInt, unsignedLong, unsignedShort } from './numbers.js';
import type { SimpleType } from './simple-type.js';
import { anyAtomicType, anySimpleType, anyURI, ENTITY, ID, IDREF, language, Name, NCName, NMTOKEN } from './strings.js';
import { normalizedString, NOTATION, qName, string, token } from './strings.js';

type BuiltinType = [name: string, type: SimpleType<unknown>, base: string];

/** The simple types of XSD 1.0. */
export function builtinTypes(): BuiltinType[] {
  const primitives = [boolean, decimal, float, double, duration, dateTime, time, date, gYearMonth, gYear, gMonthDay];
  const chains: SimpleType<unknown>[][] = [
    ...[...primitives, gDay, gMonth, hexBinary, base64Binary, anyURI, qName, NOTATION].map((type) => [
      anyAtomicType,
      type,
    ]),
    [anySimpleType, anyAtomicType, string, normalizedString, token, Name, NCName, ID],
    [NCName, IDREF],
    [NCName, ENTITY],
    [token, language],
    [token, NMTOKEN],
    [decimal, integer, long, int, short, byte],
    [integer, nonPositiveInteger, negativeInteger],
    [integer, nonNegativeInteger, unsignedLong, unsignedInt, unsignedShort, unsignedByte],
    [nonNegativeInteger, positiveInteger],
  ];
  return [
    ['anySimpleType', anySimpleType, 'anyType'],
    ...chains.flatMap((chain) => chain.slice(1).map((type, i): BuiltinType => [type.builtin, type, chain[i]!.builtin])),
    ...Object.entries({ NMTOKENS, IDREFS, ENTITIES }).map(([name, type]): BuiltinType => [name, type, 'anySimpleType']),
  ];
}
