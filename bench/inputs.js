/** Inputs that the benchmarks make themselves. */

export const ORDER_START = `<?xml version="1.0" encoding="UTF-8"?>
<purchaseOrder xmlns="urn:example:orders" orderDate="2026-03-09">
  <shipTo><name>North Café</name><street>14 Harbour Row</street><city>Portland</city><zip>04101</zip></shipTo>
  <items>
`;
export const ORDER_END = '  </items>\n</purchaseOrder>\n';

export function itemXml(i) {
  const comment = i % 10 === 0 ? `\n      <comment>Wrap &amp; label box ${i}</comment>` : '';
  return `    <item partNum="${100 + (i % 900)}-AB">
      <productName>Product number ${i}</productName>
      <quantity>${1 + (i % 99)}</quantity>
      <USPrice>${i % 500}.${10 + (i % 90)}</USPrice>${comment}
      <shipDate>2026-0${1 + (i % 9)}-${10 + (i % 19)}</shipDate>
    </item>
`;
}

export function orderXml(megabytes) {
  const items = [];
  for (let size = 0; size < megabytes * 1e6; size += items.at(-1).length) items.push(itemXml(items.length));
  return ORDER_START + items.join('') + ORDER_END;
}

/** A schema of so many types, with facets, choices, references and shallow inheritance. */
export function schemaXml(count) {
  const types = Array.from({ length: count }, (_, i) => {
    const own = `<xs:sequence>
      <xs:element name="code${i}" type="Code${i}"/>
      <xs:element ref="record${(i * 7 + 1) % count}" minOccurs="0" maxOccurs="unbounded"/>
      <xs:choice><xs:element name="day${i}" type="xs:date"/><xs:element name="sum${i}" type="xs:decimal"/></xs:choice>
    </xs:sequence><xs:attribute name="id${i}" type="xs:int"/>`;
    const content =
      i % 4 === 0
        ? own
        : `<xs:complexContent><xs:extension base="Record${i - (i % 4)}">${own}</xs:extension></xs:complexContent>`;
    return `<xs:element name="record${i}" type="Record${i}"/><xs:complexType name="Record${i}">${content}</xs:complexType>
    <xs:simpleType name="Code${i}"><xs:restriction base="xs:string"><xs:pattern value="[A-Z]{${1 + (i % 9)}}"/></xs:restriction></xs:simpleType>`;
  });
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${types.join('\n')}</xs:schema>`;
}

const series = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const list = (item) => `<xs:simpleType><xs:list itemType="xs:${item}"/></xs:simpleType>`;
const restricted = (base, facets = '') =>
  `<xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`;
const patterned = (pattern) => restricted('string', `<xs:pattern value="${pattern}"/>`);
const numbers = (item) => () => series(20_000, item).join(' ');
const base64 = () => Buffer.from(series(150_000, (i) => (i * 7919) % 251)).toString('base64');

/** Documents that are mostly a few long values: for each kind, the type of those and the text of one. */
export const KINDS = {
  doubles: [list('double'), numbers((i) => (Math.sin(i) * 100).toFixed(6))],
  integers: [list('int'), numbers((i) => (i * 7919) % 50_000)],
  bigints: [list('unsignedLong'), numbers((i) => (i * 7919) % 50_000)],
  decimals: [list('decimal'), numbers((i) => (Math.sin(i) * 100).toFixed(4))],
  base64: [restricted('base64Binary'), base64],
  base64Lines: [restricted('base64Binary'), () => base64().replace(/.{76}/g, '$&\n')],
  patternedText: [patterned('[A-Za-z0-9+/=]*'), base64],
  patternedGroups: [patterned('(-?[0-9]+,[0-9]+ ?)*'), numbers((i) => `${i},${i % 977}`)],
};

export function kindsSchema() {
  const roots = Object.entries(KINDS).map(
    ([kind, [type]]) => `<xs:element name="${kind}"><xs:complexType><xs:sequence>
      <xs:element name="part" maxOccurs="unbounded">${type}</xs:element>
    </xs:sequence></xs:complexType></xs:element>`,
  );
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${roots.join('')}</xs:schema>`;
}

export function documentOfKind(kind) {
  return `<${kind}>${`<part>${KINDS[kind][1]()}</part>`.repeat(5)}</${kind}>`;
}
