import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../templates/xml/tag.js';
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

const schemaFor = (namespace: string, body: string): [string, string] => [
  namespace,
  `<xs:schema xmlns:xs="${XSD_NAMESPACE}" targetNamespace="${namespace}">${body}</xs:schema>`,
];

/** Declarations that need no file. They stand in where nothing else declares their names. */
export const BUILTIN_SCHEMAS = new Map([
  schemaFor(
    XML_NAMESPACE,
    `<xs:attribute name="lang">
      <xs:simpleType>
        <xs:restriction base="xs:token"><xs:pattern value="([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?"/></xs:restriction>
      </xs:simpleType>
    </xs:attribute>
    <xs:attribute name="space">
      <xs:simpleType>
        <xs:restriction base="xs:NCName"><xs:enumeration value="default"/><xs:enumeration value="preserve"/></xs:restriction>
      </xs:simpleType>
    </xs:attribute>
    <xs:attribute name="base" type="xs:anyURI"/>
    <xs:attribute name="id" type="xs:ID"/>
    <xs:attributeGroup name="specialAttrs">
      <xs:attribute ref="xml:base"/><xs:attribute ref="xml:lang"/><xs:attribute ref="xml:space"/><xs:attribute ref="xml:id"/>
    </xs:attributeGroup>`,
  ),
  schemaFor(
    XSI_NAMESPACE,
    ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation']
      .map((name) => `<xs:attribute name="${name}"/>`)
      .join(''),
  ),
  // .NET data sets put a schema into their messages.
  schemaFor(XSD_NAMESPACE, '<xs:element name="schema"/>'),
]);
