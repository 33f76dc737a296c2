import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../templates/xml/tag.js';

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
