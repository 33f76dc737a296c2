import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compile, folderWith, schema } from '../support/index.js';

const target = (namespace) => `targetNamespace="${namespace}" xmlns="${namespace}" elementFormDefault="qualified"`;
const root = (type, more = '') => `<xs:element name="root" type="${type}" ${more}/>`;
const code = (base = 'xs:int') => `<xs:simpleType name="Code"><xs:restriction base="${base}"/></xs:simpleType>`;
const importing = (location) =>
  schema(
    `<xs:import namespace="urn:b" ${location && `schemaLocation="${location}"`}/>${root('b:Code')}`,
    'xmlns:b="urn:b"',
  );
const IMPORTED = schema(code(), target('urn:b'));
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

test('a chameleon takes the namespace of each schema that includes it', async () => {
  const api = await compile({
    'a.xsd': schema(
      '<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:include schemaLocation="common.xsd"/>',
      target('urn:a'),
    ),
    'b.xsd': schema('<xs:include schemaLocation="common.xsd"/>', target('urn:b')),
    'common.xsd': schema(code() + root('Code')),
  });
  expect(api.parseRoot('<root xmlns="urn:a">1</root>')).toBe(1);
  expect(api.parseDocument('<root xmlns="urn:b">2</root>')).toMatchObject({ kind: 'b:root', value: 2 });
});

const ORIGINAL =
  schema(`${root('T')}<xs:complexType name="T"><xs:group ref="g"/><xs:attributeGroup ref="g"/></xs:complexType>
  <xs:group name="g"><xs:sequence><xs:element name="a" type="Code"/></xs:sequence></xs:group>
  <xs:attributeGroup name="g"><xs:attribute name="x"/></xs:attributeGroup>${code()}`);

test('redefine builds on the original, everywhere that it is used', async () => {
  const api = await compile({
    'new.xsd': schema(`<xs:redefine schemaLocation="old.xsd">
      <xs:simpleType name="Code"><xs:restriction base="Code"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType>
      <xs:group name="g"><xs:sequence><xs:group ref="g"/><xs:element name="b" type="Code"/></xs:sequence></xs:group>
      <xs:attributeGroup name="g"><xs:attributeGroup ref="g"/><xs:attribute name="y"/></xs:attributeGroup>
      <xs:complexType name="T"><xs:complexContent><xs:extension base="T"><xs:attribute name="z"/></xs:extension></xs:complexContent></xs:complexType>
    </xs:redefine>`),
    'old.xsd': ORIGINAL,
  });
  expect(api.parseRoot('<root x="x" y="y" z="z"><a>1</a><b>2</b></root>')).toMatchObject({
    $type: 'T',
    a: 1,
    b: 2,
    x: 'x',
    y: 'y',
    z: 'z',
  });
  expect(() => api.parseRoot('<root><a>6</a><b>2</b></root>')).toThrow('at most 5');
});

test('override replaces, vc: conditions choose, and default attributes apply', async () => {
  const api = await compile({
    'new.xsd': schema(
      `<xs:override schemaLocation="old.xsd">${code('xs:dayTimeDuration')}</xs:override>
      <xs:element name="own" vc:maxVersion="1.1" type="xs:int"/>
      <xs:element name="own" vc:minVersion="1.1"><xs:complexType/></xs:element>`,
      'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" defaultAttributes="g"',
    ),
    'old.xsd': ORIGINAL,
  });
  expect(api.parseRoot('<root><a>P1D</a></root>').a).toBe('P1D');
  expect(api.parseOwn('<own x="1"/>')).toEqual({ x: '1' });
});

test.each([
  ['uri', 'http://example.com/b.xsd', '<uri name="http://example.com/b.xsd" uri="../local/b.xsd"/>'],
  ['system', 'http://example.com/b.xsd', '<system systemId="http://example.com/b.xsd" uri="../local/b.xsd"/>'],
  [
    'rewriteURI',
    'http://example.com/x/b.xsd',
    '<rewriteURI uriStartString="http://" rewritePrefix="no/"/><rewriteURI uriStartString="http://example.com/x/" rewritePrefix="../local/"/>',
  ],
  [
    'rewriteSystem',
    'http://example.com/b.xsd',
    '<group xml:base="../"><rewriteSystem systemIdStartString="http://example.com" rewritePrefix="local"/></group>',
  ],
  ['nextCatalog and namespace', '', '<nextCatalog catalog="catalog.xml"/><nextCatalog catalog="../local/next.xml"/>'],
])('a catalog maps by %s', async (_, location, entries) => {
  const files = {
    'a.xsd': importing(location),
    'local/b.xsd': IMPORTED,
    'etc/catalog.xml': catalog(entries),
    'local/next.xml': catalog('<uri name="urn:b" uri="b.xsd"/>'),
  };
  expect((await compile(files, { catalog: 'etc/catalog.xml' })).parseRoot('<root>1</root>')).toBe(1);
});

test.each(['my files/b.xsd', 'my%20files/b.xsd', '.\\my files\\b.xsd'])(
  'the location %s is found',
  async (location) => {
    expect(
      (await compile({ 'a.xsd': importing(location), 'my files/b.xsd': IMPORTED })).parseRoot('<root>1</root>'),
    ).toBe(1);
  },
);

test('inputs are files, folders or globs, told by content, and each counts once', async () => {
  const files = {
    'in/a.txt': importing('http://example.com/b.xsd'),
    'in/deep/b': IMPORTED,
    'in/readme.md': '# no XML',
    'in/doc.xml': '<other/>',
  };
  for (const inputs of [['in'], ['in/*.txt', 'in/deep/*'], ['in/deep/b', 'in/a.txt', 'in']]) {
    const api = await compile(files, { inputs });
    expect([api.parseRoot('<root>1</root>'), api.parseOther]).toEqual([1, undefined]);
  }
  const folder = folderWith(files);
  symlinkSync(path.join(folder, 'in'), path.join(folder, 'link'), 'junction');
  expect(
    (await compile(files, { inputs: [path.join(folder, 'in'), path.join(folder, 'link')] })).parseRoot(
      '<root>1</root>',
    ),
  ).toBe(1);
});

test('a schema may be in any encoding, and use entities, references and any names', async () => {
  const body =
    schema(`<xs:annotation><xs:appinfo><constructor __proto__="x"/>${'<a>'.repeat(200)}${'</a>'.repeat(200)}</xs:appinfo></xs:annotation>
    <xs:element name="caf&#xE9;" type="&type;" default="é&#10;\n&gt;>"/>`);
  const text = (encoding) =>
    `<?xml version="1.0" encoding="${encoding}"?>\r\n<!DOCTYPE xs:schema SYSTEM "none.dtd" [<!ENTITY % p ""><!ENTITY type "xs:string">]>${body}`;
  for (const bytes of [Buffer.from(text('ISO-8859-1'), 'latin1'), Buffer.from(`\uFEFF${text('UTF-16')}`, 'utf16le')]) {
    expect((await compile({ 'a.xsd': bytes })).parseCafé('<café/>')).toBe('é\n >>');
  }
});
