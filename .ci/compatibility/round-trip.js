/** The schema and the program that each toolchain runs. */

export const SCHEMA = `
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="crate">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="label" type="Label"/>
        <xs:element name="serial" type="Serial"/>
        <xs:element name="seal" type="xs:base64Binary"/>
      </xs:sequence>
      <xs:attribute name="size" type="Size" default="-1"/>
    </xs:complexType>
  </xs:element>
  <xs:simpleType name="Label">
    <xs:restriction base="xs:string"><xs:pattern value="\\p{Lu}[\\w-[\\d]]+"/></xs:restriction>
  </xs:simpleType>
  <xs:simpleType name="Serial">
    <xs:restriction base="xs:integer"><xs:maxInclusive value="9007199254740993"/></xs:restriction>
  </xs:simpleType>
  <xs:simpleType name="Size">
    <xs:restriction base="xs:integer"><xs:enumeration value="-1"/><xs:enumeration value="99999999999999999999"/></xs:restriction>
  </xs:simpleType>
</xs:schema>`;

const XML = '<crate><label>Café</label><serial>9007199254740993</serial><seal>AQID</seal></crate>';

export const EXPECTED = 'Café 9007199254740993 -1 1,2,3 true Café 0 1 function';

/** `importLine` is the one that the summary gave. */
export function programFor(importLine) {
  return `
import { ParcelClient, parseCrate, serializeCrate, validateDocument } from ${/'.*'/.exec(importLine)[0]};

const text: string = serializeCrate(parseCrate('${XML}'));
const bytes: Uint8Array = serializeCrate(parseCrate(text), { encoding: 'UTF-8' });
const { label, serial, size, seal } = parseCrate(bytes);
const latin = parseCrate(serializeCrate(parseCrate(text), { encoding: 'ISO-8859-15' }));
const issues = [text, text.replace('993', '994')].map((xml) => validateDocument(xml).length);
const client = new ParcelClient({ endpoint: 'http://127.0.0.1/never-called' });

export const result = [label, serial, size, seal.join(), bytes instanceof Uint8Array, latin.label, ...issues, typeof client.constructor].join(' ');
console.log(result);
`;
}
