import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { ComplexType, SimpleType, TypeDefinition, WildcardDeclaration } from './model.js';

/** The built-in types that restrict each one directly. */
const DERIVED: Record<string, string> = {
  anySimpleType: 'anyAtomicType NMTOKENS IDREFS ENTITIES error',
  anyAtomicType:
    'string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION',
  string: 'normalizedString',
  normalizedString: 'token',
  token: 'language NMTOKEN Name',
  Name: 'NCName',
  NCName: 'ID IDREF ENTITY',
  decimal: 'integer',
  integer: 'nonPositiveInteger long nonNegativeInteger',
  nonPositiveInteger: 'negativeInteger',
  long: 'int',
  int: 'short',
  short: 'byte',
  nonNegativeInteger: 'unsignedLong positiveInteger',
  unsignedLong: 'unsignedInt',
  unsignedInt: 'unsignedShort',
  unsignedShort: 'unsignedByte',
  duration: 'dayTimeDuration yearMonthDuration',
  dateTime: 'dateTimeStamp',
};

export const VERSION_11_TYPES = ['anyAtomicType', 'error', 'dayTimeDuration', 'yearMonthDuration', 'dateTimeStamp'];

function common(local: string): Omit<SimpleType, 'kind' | 'isBuiltin' | 'base' | 'facets'> {
  const name = { namespace: XSD_NAMESPACE, local };
  return {
    name,
    namespace: XSD_NAMESPACE,
    owner: undefined,
    final: [],
    assertions: [],
    at: undefined,
    documentation: undefined,
  };
}

export const BUILTINS = new Map<string, SimpleType>();

function declare(local: string, base: SimpleType | undefined): void {
  const type: SimpleType = { kind: 'simple', ...common(local), isBuiltin: true, base, facets: [] };
  BUILTINS.set(local, type);
  for (const derived of DERIVED[local]?.split(' ') ?? []) declare(derived, type);
}

declare('anySimpleType', undefined);

export function builtin(local: string): SimpleType {
  return BUILTINS.get(local)!;
}

builtin('NMTOKENS').item = builtin('NMTOKEN');
builtin('IDREFS').item = builtin('IDREF');
builtin('ENTITIES').item = builtin('ENTITY');
builtin('error').members = [];

export const ANY_SIMPLE_TYPE = builtin('anySimpleType');

const EVERYTHING: WildcardDeclaration = { kind: 'wildcard', process: 'lax' };

export const ANY_TYPE: ComplexType = {
  kind: 'complex',
  ...common('anyType'),
  base: undefined,
  derivation: 'restriction',
  isAbstract: false,
  block: [],
  content: {
    kind: 'elements',
    particle: { min: 0, max: Infinity, term: EVERYTHING, at: undefined },
    isMixed: true,
    open: undefined,
  },
  attributes: [],
  anyAttribute: EVERYTHING,
  appended: undefined,
};

/** The type and all that it derives from, nearest first. */
export function ancestryOf(type: TypeDefinition): TypeDefinition[] {
  const ancestry = [type];
  for (let at = type; at !== ANY_TYPE;) ancestry.push((at = at.base ?? ANY_TYPE));
  return ancestry;
}
