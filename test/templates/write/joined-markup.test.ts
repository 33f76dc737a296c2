import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, errorOf, schema } from '../../support/index.js';

const NAMES = [...'abcdefghijklmnop'];

const api = await compile(
  schema(
    `<xs:element name="r"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
      ${NAMES.map((name) => `<xs:element name="${name}" type="Cell"/>`).join('')}
    </xs:choice></xs:complexType></xs:element>
    <xs:complexType name="Cell"><xs:simpleContent><xs:extension base="xs:string">
      <xs:attribute name="on" type="xs:boolean"/>
    </xs:extension></xs:simpleContent></xs:complexType>`,
    'targetNamespace="urn:r" xmlns="urn:r" elementFormDefault="qualified"',
  ),
);

const cells = fc.record({
  kind: fc.constantFrom(...NAMES),
  value: fc.record({ value: fc.constantFrom('', '', '', 'x'), on: fc.constantFrom(undefined, true, false) }),
});

test('markup is right in more orders than there is room to remember', () => {
  const items = fc.sample(cells, { numRuns: 60_000, seed: 1 });
  const expected = items.map(({ kind, value: { value, on } }) => {
    const start = `<${kind}${on === undefined ? '' : ` on="${on}"`}`;
    return value === '' ? `${start}/>` : `${start}>${value}</${kind}>`;
  });
  for (let round = 0; round < 2; round++)
    expect(api.serializeR({ items }, { declaration: false })).toBe(`<r xmlns="urn:r">${expected.join('')}</r>`);
});

test('each document gets its own prefixes, also where one object is changed between calls', () => {
  const document = { kind: 'r', value: { items: [{ kind: 'a', value: { value: 'x' } }] }, prefixes: { p: 'urn:r' } };
  const write = (changes = {}) => api.serializeDocument({ ...document, ...changes }, { declaration: false });
  expect(write()).toBe('<p:r xmlns:p="urn:r"><p:a>x</p:a></p:r>');
  expect(write({ schemaLocation: 'urn:r r.xsd' })).toContain('<p:r xmlns:p="urn:r" xmlns:xsi=');
  expect(write()).toBe('<p:r xmlns:p="urn:r"><p:a>x</p:a></p:r>');
  document.prefixes.p = 'urn:é';
  expect(write()).toBe('<r xmlns="urn:r" xmlns:p="urn:é"><a>x</a></r>');
  expect(Buffer.from(api.serializeDocument(document, { encoding: 'us-ascii' })).toString()).toContain('"urn:&#233;"');
  document.prefixes['1'] = 'urn:r';
  expect(errorOf(write).message).toContain('The prefix "1" cannot stand for');
});
