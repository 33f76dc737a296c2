import { expect, test } from 'vitest';
import { compile, schema } from '../support/index.js';

const simple = (base, facets) =>
  `<xs:simpleType name="T"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const complex = (body, name = 'C', more = '') => `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;
const derived = (how, base, body = '') =>
  `<xs:complexContent><xs:${how} base="${base}">${body}</xs:${how}></xs:complexContent>`;
const sequence = (body) => `<xs:sequence>${body}</xs:sequence>`;
const doubling = Array.from(
  { length: 40 },
  (_, i) => `<xs:group name="g${i + 1}">${sequence(`<xs:group ref="g${i}"/>`.repeat(2))}</xs:group>`,
).join('');

test('all faults come in one run, each with its place, its line and what to do', async () => {
  const text = schema('\n  <xs:element name="a" type="Integer"/>\n  <xs:element name="b" tpye="xs:int"/>\n');
  await expect(compile(text)).rejects.toMatchObject({
    name: 'GenerateError',
    diagnostics: [
      {
        file: expect.stringMatching(/schema\.xsd$/),
        line: 2,
        column: 24,
        excerpt: '  <xs:element name="a" type="Integer"/>',
        hint: expect.stringContaining('There is "integer"'),
      },
      { line: 3, column: 24, message: '<element> cannot have the attribute tpye here' },
    ],
  });
});

test('a missing import says how to supply it, once', async () => {
  const text = schema(
    `<xs:import namespace="urn:b" schemaLocation="http://example.com/b.xsd"/><xs:element name="a" type="b:U"/>${simple('b:T', '')}`,
    'xmlns:b="urn:b"',
  );
  await expect(compile(text)).rejects.toMatchObject({
    diagnostics: [
      {
        message: 'Cannot find the schema "http://example.com/b.xsd"; it is needed for the base type "T" and 1 more',
        hint: expect.stringContaining('"npx xsd-ts vendor http://example.com/b.xsd -o vendor"'),
      },
    ],
  });
});

test('a missing include is a warning, until a name is missing too', async () => {
  const include = '<xs:include schemaLocation="gone.xsd"/>';
  expect((await compile(schema(include))).warnings).toMatchObject([
    { message: 'Cannot find the schema "gone.xsd"; nothing uses it, so it is left out' },
  ]);
  await expect(compile(schema(`${include}<xs:element name="a" type="T"/>`))).rejects.toThrow(
    'Cannot find the schema "gone.xsd"',
  );
});

test('malformed XML and a missing file are faults', async () => {
  await expect(compile(schema('\n<xs:element name="a"></xs:elemen>'))).rejects.toMatchObject({
    diagnostics: [{ line: 2, column: 22 }],
  });
  await expect(compile('', { inputs: ['none.xsd'] })).rejects.toThrow('there is no such file');
});

test.each([
  ['<xs:element name="a"/><xs:element name="a" type="xs:int"/>', 'declared twice'],
  [complex(derived('extension', 'C')), 'in terms of itself'],
  [`<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`, 'in terms of itself'],
  ['<xs:element name="a" substitutionGroup="a"/>', 'in terms of itself'],
  ['<xs:element type="xs:int"/>', 'needs the attribute name'],
  ['<xs:elephant/>', 'cannot stand here'],
  [complex(sequence('<xs:element name="a" minOccurs="2"/>')), 'above maxOccurs'],
  [complex('<xs:attribute name="a" type="xs:int"/><xs:attribute name="a" type="xs:date"/>'), 'declared twice'],
  [complex(derived('extension', 'xs:int', sequence('<xs:element name="a"/>'))), 'is a simple type'],
  [simple('xs:string', '<xs:maxLength value="1"/><xs:maxLength value="2"/>'), 'contradicts'],
  [simple('xs:int', '<xs:enumeration value="x"/>'), 'expected an integer'],
  [simple('xs:int', '<xs:minInclusive value="2"/><xs:maxInclusive value="1"/>'), 'is above'],
  [simple('xs:string', '<xs:pattern value="(a"/>'), 'a group is not closed'],
  [complex(sequence('<xs:element name="a" maxOccur="2"/>')), 'cannot have the attribute maxOccur'],
  ['<xs:element name="a" type="xs:int"><xs:complexType/></xs:element>', 'a type of its own'],
  [complex(sequence('<xs:element name="a" ref="b"/>')) + '<xs:element name="b"/>', 'its own name'],
  [
    `<xs:group name="g0">${sequence('<xs:element name="a"/>')}</xs:group>${doubling}${complex('<xs:group ref="g40"/>')}`,
    'once its groups are expanded',
  ],
])('what has no meaning is refused: case %#', async (body, message) => {
  await expect(compile(schema(body))).rejects.toMatchObject({
    name: 'GenerateError',
    message: expect.stringContaining(message),
  });
});

test.each([
  [complex(sequence('<xs:element name="a" minOccurs="0"/><xs:element name="a"/>')), 'ambiguous'],
  [
    complex(sequence('<xs:element name="a"/>'), 'B') +
      complex(derived('restriction', 'B', sequence('<xs:element name="b"/>'))),
    'no proper restriction',
  ],
  ...[
    ['<xs:any namespace="urn:a"/>', '<xs:any/>', 'wildcard takes more'],
    ['<xs:any/>', '<xs:element name="a"/><xs:element name="b"/>', 'allows more elements'],
    ['<xs:element name="a" type="xs:int" fixed="1"/>', '<xs:element name="a" type="xs:int" fixed="2"/>', 'fixed value'],
  ].map(([base, own, fault]) => [
    complex(sequence(base), 'B') + complex(derived('restriction', 'B', sequence(own))),
    fault,
  ]),
  [complex('', 'B', 'final="#all"') + complex(derived('extension', 'B')), 'is final'],
])('what breaks a rule but is clear is a warning, fatal under strict: case %#', async (body, message) => {
  const api = await compile(schema(body));
  expect(api.warnings).toMatchObject([{ severity: 'warning', message: expect.stringContaining(message) }]);
  expect(api.C).toBeTypeOf('function');
  await expect(compile(schema(body), { strict: true })).rejects.toThrow(message);
});
