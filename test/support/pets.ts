import { schema } from './index.js';

/** Derived types, choices, presets, nil and items, as people meet them when they build a document. */
export const HOME = schema(`
  <xs:complexType name="Pet"><xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence></xs:complexType>
  <xs:complexType name="Dog"><xs:complexContent><xs:extension base="Pet"><xs:sequence>
    <xs:element name="breed" type="xs:string"/><xs:element name="trick" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
    <xs:element name="colour" type="xs:string" minOccurs="0"/>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Puppy"><xs:complexContent><xs:extension base="Dog"/></xs:complexContent></xs:complexType>
  <xs:complexType name="Cat"><xs:complexContent><xs:extension base="Pet"><xs:sequence>
    <xs:element name="colour" type="xs:string" minOccurs="0"/><xs:element name="coat" type="xs:string" minOccurs="0"/>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Bird"><xs:complexContent><xs:extension base="Pet"><xs:sequence>
    <xs:element name="coat" type="xs:string" minOccurs="0"/>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Weight"><xs:simpleContent><xs:extension base="xs:decimal">
    <xs:attribute name="unit" type="xs:string" default="kg"/>
  </xs:extension></xs:simpleContent></xs:complexType>
  <xs:complexType name="Contact"><xs:choice>
    <xs:element name="phone" type="xs:string"/>
    <xs:element name="mail" type="xs:string" maxOccurs="unbounded"/>
    <xs:sequence><xs:element name="street" type="xs:string"/><xs:element name="floor" type="xs:string" minOccurs="0"/></xs:sequence>
  </xs:choice></xs:complexType>
  <xs:complexType name="Note"><xs:sequence>
    <xs:element name="street" type="xs:string" minOccurs="0"/><xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType>
  <xs:element name="home"><xs:complexType><xs:sequence>
    <xs:element name="version" type="xs:string" fixed="2"/>
    <xs:element name="pet" type="Pet" minOccurs="0" maxOccurs="unbounded"/>
    <xs:element name="weight" type="Weight" minOccurs="0" nillable="true"/>
    <xs:element name="contact" type="Contact" minOccurs="0"/>
    <xs:element name="note" type="Note" minOccurs="0"/>
    <xs:sequence minOccurs="0" maxOccurs="unbounded">
      <xs:element name="key" type="xs:string"/><xs:element name="size" type="xs:int" default="1"/>
    </xs:sequence>
    <xs:choice minOccurs="0" maxOccurs="unbounded"><xs:element name="memo" type="Note"/><xs:element name="day" type="xs:date"/></xs:choice>
  </xs:sequence><xs:attribute name="kind" type="xs:string" fixed="flat" use="required"/></xs:complexType></xs:element>`);
