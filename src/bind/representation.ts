/** How the values of each simple type are held in TypeScript. */
import { dateAsDate, dateTimeAsDate, sameValue, string } from '../../templates/index.js';
import { NO_SCOPE } from '../../templates/values/simple-type.js';
import { enumerationOf, evaluate, evaluateLoosely, evaluatorOf, Fault } from '../schema/evaluate.js';
import { derivesFrom, primitiveOf, rootOf } from '../schema/facets.js';
import { wordsOf } from '../schema/grammar.js';
import type { Lexical, QName, SimpleType } from '../schema/model.js';
import type { BindContext } from './context.js';
import { fitsNumber, hasBigintBase } from './integers.js';
import type { Literal, Primitive, TsType } from './model.js';
import type { Conversion } from './options.js';
import { NUMBER, STRING } from './ts-types.js';

export type BuiltinConversion = 'decimalAsNumber' | 'dateAsDate' | 'dateTimeAsDate';

/** The conversion that the options put on top of the usual mapping. */
export function conversionOf(context: BindContext, type: SimpleType): Conversion | BuiltinConversion | undefined {
  for (let at = type; ; at = at.base!) {
    const conversion = context.overrides.ofType(at)?.convert;
    if (conversion !== undefined) return conversion;
    if (at === rootOf(type)) break;
  }
  const primitive = primitiveOf(type);
  if (context.options.decimal === 'number' && primitive === 'decimal' && !derivesFrom(type, 'integer'))
    return 'decimalAsNumber';
  return context.options.date === 'Date' && (primitive === 'date' || primitive === 'dateTime')
    ? `${primitive}AsDate`
    : undefined;
}

export function holdsBigint({ options }: BindContext, type: SimpleType): boolean {
  return hasBigintBase(type) && options.integer !== 'number' && !fitsNumber(type);
}

/** The type of an atomic type's values, before enumerations and conversions. */
export function atomicTypeOf(context: BindContext, type: SimpleType): TsType {
  const primitive = primitiveOf(type);
  if (holdsBigint(context, type)) return { kind: 'keyword', name: 'bigint' };
  if (primitive === 'float' || primitive === 'double' || derivesFrom(type, 'integer')) return NUMBER;
  if (primitive === 'boolean') return { kind: 'keyword', name: 'boolean' };
  if (primitive.endsWith('Binary')) return { kind: 'global', name: 'Uint8Array' };
  return primitive === 'QName' || primitive === 'NOTATION' ? { kind: 'runtime', name: 'QName' } : STRING;
}

type Text = Pick<Lexical, 'text' | 'prefixes'>;

/** A text's value, before the type's enumeration and its conversion apply. */
export function plainLiteralOf(context: BindContext, type: SimpleType, lexical: Text): Literal {
  const { item, members } = rootOf(type);
  if (item)
    return {
      kind: 'list',
      items: wordsOf(lexical.text).map((text) => literalOf(context, item, { text, prefixes: lexical.prefixes })),
    };
  if (members)
    return literalOf(
      context,
      members.find((member) => !(evaluate(member, lexical) instanceof Fault))!,
      lexical,
    );
  const value = evaluateLoosely(type, lexical);
  if (value instanceof Uint8Array) return { kind: 'bytes', value };
  if (typeof value === 'object') return { kind: 'qname', value: value as QName };
  return {
    kind: 'primitive',
    value: typeof value === 'bigint' && !holdsBigint(context, type) ? Number(value) : (value as Primitive),
  };
}

/** The value that reading gives for a text from the schema. */
export function literalOf(context: BindContext, type: SimpleType, lexical: Text): Literal {
  const conversion = conversionOf(context, type);
  const value = evaluateLoosely(type, lexical);
  if (conversion === 'decimalAsNumber') return { kind: 'primitive', value: Number(value) };
  if (typeof conversion === 'string') {
    const date = (conversion === 'dateAsDate' ? dateAsDate : dateTimeAsDate)(string).parse(value as string, NO_SCOPE);
    return { kind: 'date', time: date instanceof Fault ? NaN : date.getTime() };
  }
  if (conversion !== undefined)
    return { kind: 'external', conversion, text: typeof value === 'string' ? value : lexical.text.trim() };
  const listed = enumerationOf(type)?.find((entry) => sameValue(evaluatorOf(type), entry.value, value));
  return plainLiteralOf(context, type, listed?.facet ?? lexical);
}
