import { ts } from 'ts-morph';
import { alternatives } from '../../../../templates/errors.js';
import type { Holder, Scalar } from '../model.js';
import { refuse, type Context, type Usage } from './context.js';

const INTEGERS = 'integer long unsignedLong positiveInteger nonNegativeInteger negativeInteger nonPositiveInteger';

/** The built-in types that each holder can stand for, the usual one first. A union tries them in this order. */
const DATA_TYPES: Record<Holder, string> = {
  boolean: 'boolean',
  bigint: INTEGERS,
  number: 'double float decimal int short byte unsignedInt unsignedShort unsignedByte',
  Date: 'dateTime date',
  Uint8Array: 'base64Binary hexBinary',
  string:
    'string normalizedString token anyURI decimal date time dateTime duration gYear gYearMonth gMonth gMonthDay gDay language Name NCName NMTOKEN ID IDREF',
};

export const HOLDERS = Object.keys(DATA_TYPES) as Holder[];

export function defaultScalar(holder: Holder): Scalar {
  return { kind: 'scalar', holder, dataType: DATA_TYPES[holder].split(' ')[0]! };
}

export function holderOf({ program }: Context, type: ts.Type): Holder | undefined {
  if (type.flags & ts.TypeFlags.StringLike) return 'string';
  if (type.flags & ts.TypeFlags.Number) return 'number';
  if (type.flags & ts.TypeFlags.BigInt) return 'bigint';
  return program.isBuiltin(type)
    ? (['Date', 'Uint8Array'] as const).find((name) => name === type.symbol.name)
    : undefined;
}

export function readScalar(context: Context, holder: Holder, usage: Usage): Scalar | undefined {
  if (usage.dataType === undefined) return defaultScalar(holder);
  const known = DATA_TYPES[holder].split(' ');
  const dataType = usage.dataType.replace(/^xsd?:/, '');
  if (known.includes(dataType)) return { kind: 'scalar', holder, dataType };
  return refuse(context, usage, `a ${holder} cannot hold the type ${dataType}`, `Use ${alternatives(known)}.`);
}
