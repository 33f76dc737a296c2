import { compile, schema, XSI } from '../../support/index.js';

const SCHEMA = schema(
  `<xs:element name="shop"><xs:complexType><xs:sequence>
    <xs:element name="name" type="xs:string" minOccurs="0" nillable="true"/>
    <xs:element name="address" minOccurs="0"><xs:complexType><xs:all>
      <xs:element name="street" type="xs:string" minOccurs="0"/>
      <xs:element name="city" type="xs:token" minOccurs="0" default="Leith"/>
      <xs:element name="zip" type="xs:int" minOccurs="0"/>
    </xs:all></xs:complexType></xs:element>
    <xs:element name="shelf" type="Shelf" minOccurs="0" maxOccurs="unbounded" nillable="true"/>
    <xs:element name="about" minOccurs="0"><xs:complexType mixed="true"><xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="b" type="xs:string"/><xs:element name="item" type="Item"/>
    </xs:choice></xs:complexType></xs:element>
    <xs:element name="role" type="xs:QName" minOccurs="0"/>
    <xs:element name="sizes" minOccurs="0"><xs:simpleType><xs:list itemType="xs:double"/></xs:simpleType></xs:element>
    <xs:element name="code" minOccurs="0"><xs:simpleType><xs:union memberTypes="xs:int xs:string"/></xs:simpleType></xs:element>
    <xs:any namespace="##other" processContents="skip" minOccurs="0" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="count" type="xs:int"/>
  <xs:complexType name="Shelf"><xs:sequence>
    <xs:element name="item" type="Item" minOccurs="0" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType>
  <xs:complexType name="Item">
    <xs:sequence>
      <xs:element name="label" type="xs:string" minOccurs="0"/>
      <xs:element name="stock" type="xs:int" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="sku" type="xs:string"/>
    <xs:attribute name="unit" type="xs:string" default="piece"/>
    <xs:attribute name="role" type="xs:QName"/>
  </xs:complexType>
  <xs:complexType name="Book"><xs:complexContent><xs:extension base="Item">
    <xs:attribute name="pages" type="xs:int"/>
  </xs:extension></xs:complexContent></xs:complexType>`,
  'targetNamespace="urn:shop" xmlns="urn:shop" elementFormDefault="qualified"',
);

let compiled;
export const shopApi = () => (compiled ??= compile(SCHEMA));

/** Holds each kind of spelling that reading does away with. */
export const SHOP = `<?xml version='1.0'?>
<?xml-stylesheet href="a.xsl"?>
<!DOCTYPE s:shop [<!ENTITY co "&#38;#38; Co">]>
<!-- top -->
<s:shop xmlns:s="urn:shop" ${XSI}>
  <s:name>Caf&#233; &co; 2020</s:name>
  <s:address>
    <s:zip> +007 </s:zip>
    <s:city/>
  </s:address>
  <s:shelf>
    <!-- tea -->
    <s:item sku='A' xsi:type="s:Item">
      <s:label><![CDATA[Tea <hot>]]></s:label>
      <!-- counted -->
      <s:stock>01</s:stock>
    </s:item>

    <s:item sku='B' unit='box'><s:stock>2</s:stock></s:item> <!-- boxed -->
    <s:item sku='C'/>
  </s:shelf>
  <shelf xmlns="urn:shop" xmlns:r="urn:roles">
    <item sku="D" role="r:gift"><label>Mug</label><?keep me?></item>
  </shelf>
  <s:shelf />
  <s:about>Open <!-- not Sundays --><s:b>daily</s:b> &amp; late</s:about>
  <s:role xmlns="urn:roles">owner</s:role>
  <s:sizes>1.0 2e0
    3.50</s:sizes>
  <s:code> 12 </s:code>
  <x:extra xmlns:x="urn:x" x:of="s:item"> <x:a>1</x:a> </x:extra>
</s:shop>
<!-- end -->
`;
