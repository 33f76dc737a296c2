import { expect, test } from 'vitest';
import { folderWith, runCli, schema } from '../../support/index.js';

const SHOP = `
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:s="http://example.com/shop" targetNamespace="http://example.com/shop">
  <xs:element name="Mark" type="xs:string"/>
  <xs:element name="Bold" type="xs:token" substitutionGroup="s:Mark"/>
  <xs:element name="Order">
    <xs:annotation><xs:documentation>What is
      ordered.&#x9b;Once.</xs:documentation></xs:annotation>
    <xs:complexType>
      <xs:sequence>
        <xs:element name="ID" type="xs:long" nillable="true"/>
        <xs:choice><xs:element name="Party" type="s:Party"/><xs:any namespace="##other"/></xs:choice>
        <xs:element ref="s:Mark" minOccurs="0"/>
        <xs:sequence maxOccurs="5"><xs:element name="Key" type="s:Keys"/><xs:element name="Note" type="s:Note"/></xs:sequence>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:simpleType name="Keys"><xs:list itemType="xs:int"/></xs:simpleType>
  <xs:complexType name="Party">
    <xs:sequence><xs:element name="Owner" type="s:Party" minOccurs="0"/></xs:sequence>
  </xs:complexType>
  <xs:complexType name="Firm">
    <xs:complexContent><xs:extension base="s:Party"><xs:attribute name="vat" use="required" type="xs:token"/></xs:extension></xs:complexContent>
  </xs:complexType>
  <xs:complexType name="Note" mixed="true">
    <xs:sequence><xs:element name="Em" type="xs:string" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
    <xs:anyAttribute/>
  </xs:complexType>
</xs:schema>`.trim();

/** Ten levels, each of twenty children with a type of their own and then the next level. */
const WIDE = schema(
  `<xs:element name="root" type="L0"/><xs:complexType name="L10"/>${Array.from({ length: 10 }, (_, level) => {
    const leaves = Array.from({ length: 20 }, (_, i) => `<xs:element name="leaf${i}" type="xs:int"/>`).join('');
    return `<xs:complexType name="L${level}"><xs:sequence>${leaves}<xs:element name="next" type="L${level + 1}"/></xs:sequence></xs:complexType>`;
  }).join('')}`,
);

const cwd = folderWith({ 'my shop.xsd': SHOP, 'wide.xsd': WIDE, 'types.xsd': schema('<xs:complexType name="T"/>') });
const inspect = (...args) => runCli(['inspect', ...args], { cwd });
const cellsOf = (text) => text.split('\n').map((line) => line.replace(/(?<=[^\s│]) {2,}/g, ' | '));

test('shows the likely roots, and how to go on', async () => {
  expect(await inspect('my shop.xsd')).toEqual({
    status: 0,
    stderr: '',
    stdout: `Namespaces
  Prefix  Elements  Types  Name
  s       3         4      http://example.com/shop

Likely roots
  Order  parseOrder(xml): Order  What is ordered. Once.

Global elements that others contain
  Bold, Mark

To see what one holds: xsd-ts inspect "my shop.xsd" --element Order
`,
  });
  expect((await inspect('types.xsd')).stdout).toContain('declare no global element');
});

test('shows what an element holds, with counts, types and properties', async () => {
  expect(cellsOf((await inspect('my shop.xsd', '--element', 'Order')).stdout)).toEqual([
    'XML | Count | XSD type | TypeScript',
    'Order | (anonymous) | parseOrder(xml): Order',
    '├─ ID | 1 | xs:long | id: bigint | null',
    '├─ (one of) | 1',
    '│  ├─ Party | 1 | Party | party?: Party',
    '│  │  ├─ Owner ^ | 0..1 | Party | owner?: Party',
    '│  │  └─ (xsi:type Firm) | extension | Firm extends Party',
    '│  │     └─ @vat | 1 | xs:token | vat: string',
    '│  └─ (any element) | 1 | any?: XmlElement',
    '├─ (one of) | 0..1 | mark?: AnyMark',
    "│  ├─ Mark | 1 | xs:string | { kind: 'Mark', value: string }",
    "│  └─ Bold | 1 | xs:token | { kind: 'Bold', value: string }",
    '└─ (sequence) | 1..5 | keyGroup: OrderKeyGroup[]',
    '   ├─ Key | 1 | Keys (list of xs:int) | key: Keys',
    '   └─ Note | 1 | Note | note: Note',
    '      ├─ (any attribute) | 0..* | anyAttributes: XmlAttribute[]',
    '      └─ (text and elements) | content: (string | NoteItem)[]',
    "         └─ Em | 0..* | xs:string | { kind: 'Em', value: string }",
    '',
    '^ holds what is shown above for the same type.',
    '',
  ]);
});

test('follows a path of children, and the options that change properties', async () => {
  const path = '{http://example.com/shop}Order/ID';
  const { stdout } = await inspect('my shop.xsd', '--element', path, '--naming', 'preserve', '--integer', 'number');
  expect(cellsOf(stdout)[1]).toBe('ID | 1 | xs:long | ID: number | null');
});

test('takes back the names that it shows, where namespaces have no prefix', async () => {
  const version = (name, type) => schema(`<xs:element name="Doc" type="${type}"/>`, `targetNamespace="urn:${name}"`);
  const folder = folderWith({ 'a.xsd': version('first', 'xs:int'), 'b.xsd': version('second', 'xs:date') });
  expect((await inspect(folder)).stdout).toContain('  second:Doc  ');
  expect((await inspect(folder, '--element', 'second:Doc')).stdout).toMatch(/^XML.*\nsecond:Doc +xs:date .*\n$/);
});

test('goes as deep as is asked, or else as fits', async () => {
  const levelsAt = async (...flags) => {
    const { stdout } = await inspect('wide.xsd', '--element', 'root', ...flags);
    return [stdout.match(/─ next/g).length, stdout.includes('next …'), stdout.includes('--element root/<child>')];
  };
  expect(await levelsAt('--depth', '2')).toEqual([2, true, true]);
  expect(await levelsAt('--depth', '50')).toEqual([10, false, false]);
  expect(await levelsAt()).toEqual([5, true, true]);
});

test.each([
  [['--element', 'ord'], 1, /no global element "ord".*Did you mean Order/s],
  [['--element', 's:Order/Party/Name'], 1, /"Party" has no child "Name".*It has Owner/s],
  [['--element', 'Order', '--depth', '0'], 2, /--depth takes a number above 0/],
  [['--depth', '2'], 2, /--depth needs --element/],
])('refuses %j', async (flags, status, message) => {
  expect(await inspect('my shop.xsd', ...flags)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
