/** What WSDLs use without saying where it is declared, since the toolkits that write them have it built in. */
import { ENCODING_NAMESPACES, ENVELOPE_NAMESPACES } from '../../../templates/soap/versions.js';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { BUILTINS, VERSION_11_TYPES } from '../../schema/builtins.js';

const ANY_ELEMENTS = '<xs:sequence><xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>';
const OTHER_ATTRIBUTES = '<xs:anyAttribute namespace="##other" processContents="lax"/>';

function alias(name: string, builtin: string): string {
  return `<xs:simpleType name="${name}"><xs:restriction base="xs:${builtin}"/></xs:simpleType>`;
}

function attributes(types: Record<string, string>): string {
  return Object.entries(types)
    .map(([name, type]) => `<xs:attribute name="${name}" type="xs:${type}"/>`)
    .join('');
}

function withElement(name: string, type: string): string {
  return `${type}<xs:element name="${name}" type="tns:${name}"/>`;
}

/** An encoding's scalars add only what multi-reference values need, so they are held as the built-in types are. */
function encoding(arrayAttributes: string[]): string {
  const scalars = [...BUILTINS.keys()].filter(
    (name) => !['anySimpleType', 'NOTATION', ...VERSION_11_TYPES].includes(name),
  );
  const compound = (name: string, own: string): string =>
    withElement(
      name,
      `<xs:complexType name="${name}">${ANY_ELEMENTS}${own}<xs:attributeGroup ref="tns:commonAttributes"/></xs:complexType>`,
    );
  return [
    ...scalars.map((name) => withElement(name, alias(name, name))),
    withElement('base64', alias('base64', 'base64Binary')),
    attributes({ root: 'boolean', position: 'string' }),
    ...arrayAttributes.map((name) => attributes({ [name]: 'string' })),
    `<xs:attributeGroup name="commonAttributes">${attributes({ id: 'ID', href: 'anyURI' })}${OTHER_ATTRIBUTES}</xs:attributeGroup>`,
    `<xs:attributeGroup name="arrayAttributes">${arrayAttributes.map((name) => `<xs:attribute ref="tns:${name}"/>`).join('')}</xs:attributeGroup>`,
    `<xs:group name="Array">${ANY_ELEMENTS}</xs:group>`,
    compound('Array', '<xs:attributeGroup ref="tns:arrayAttributes"/>'),
    compound('Struct', ''),
  ].join('');
}

function listOf(name: string, item: string): string {
  return `<xs:complexType name="${name}"><xs:sequence><xs:element name="item" type="${item}" minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType>`;
}

const AXIS = [
  ...['DataHandler', 'Image', 'octetstream'].map((name) => alias(name, 'base64Binary')),
  ...['Document', 'Element', 'Source'].map((name) => `<xs:complexType name="${name}">${ANY_ELEMENTS}</xs:complexType>`),
  '<xs:complexType name="mapItem"><xs:sequence><xs:element name="key" nillable="true"/><xs:element name="value" nillable="true"/></xs:sequence></xs:complexType>',
  listOf('Map', 'tns:mapItem'),
  listOf('Vector', 'xs:anyType'),
].join('');

const MEDIA_TYPES = [
  attributes({ contentType: 'string', expectedContentTypes: 'string' }),
  ...['base64Binary', 'hexBinary'].map(
    (name) =>
      `<xs:complexType name="${name}"><xs:simpleContent><xs:extension base="xs:${name}"><xs:attribute ref="tns:contentType"/></xs:extension></xs:simpleContent></xs:complexType>`,
  ),
].join('');

/** SOAP 1.1 does not allow `true` and `false` here. */
const ZERO_OR_ONE =
  '<xs:attribute name="mustUnderstand"><xs:simpleType><xs:restriction base="xs:boolean"><xs:pattern value="0|1"/></xs:restriction></xs:simpleType></xs:attribute>';

const BODIES: Record<string, string> = {
  [ENCODING_NAMESPACES['1.1']]: encoding(['arrayType', 'offset']),
  [ENCODING_NAMESPACES['1.2']]: encoding(['itemType', 'arraySize']),
  [ENVELOPE_NAMESPACES['1.1']]: ZERO_OR_ONE + attributes({ actor: 'anyURI', encodingStyle: 'string' }),
  [ENVELOPE_NAMESPACES['1.2']]: attributes({
    mustUnderstand: 'boolean',
    relay: 'boolean',
    role: 'anyURI',
    encodingStyle: 'anyURI',
  }),
  [WSDL_NAMESPACE]: attributes({ arrayType: 'string', required: 'boolean' }),
  'http://xml.apache.org/xml-soap': AXIS,
  'http://www.w3.org/2005/05/xmlmime': MEDIA_TYPES,
  'http://www.w3.org/2004/11/xmlmime': MEDIA_TYPES,
  'http://ws-i.org/profiles/basic/1.1/xsd': alias('swaRef', 'anyURI'),
};

export const FALLBACKS: ReadonlyMap<string, string> = new Map(
  Object.entries(BODIES).map(([namespace, body]) => [
    namespace,
    `<xs:schema xmlns:xs="${XSD_NAMESPACE}" xmlns:tns="${namespace}" targetNamespace="${namespace}">${body}</xs:schema>`,
  ]),
);
