import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { compile, schema, XSI } from '../../support/index.js';

const api = await compile(
  schema(`<xs:element name="count" type="xs:int"/><xs:attribute name="flag" type="xs:boolean"/>
  <xs:element name="db"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
    <xs:element name="row"><xs:complexType>
      <xs:sequence><xs:element name="code" type="xs:date" minOccurs="0"/></xs:sequence>
      <xs:attribute name="key" type="xs:decimal"/><xs:attribute name="to" type="xs:int"/>
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="refs" type="xs:IDREFS"/>
    </xs:complexType></xs:element>
    <xs:element name="amount" type="xs:decimal"/>
    <xs:element name="free"/>
    ${['strict', 'lax', 'skip']
      .map(
        (how) =>
          `<xs:element name="${how}"><xs:complexType><xs:sequence><xs:any processContents="${how}" minOccurs="0"/></xs:sequence><xs:anyAttribute processContents="${how}"/></xs:complexType></xs:element>`,
      )
      .join('')}
  </xs:choice></xs:complexType>
    <xs:key name="rowKey"><xs:selector xpath="row"/><xs:field xpath="@key"/></xs:key>
    <xs:keyref name="link" refer="rowKey"><xs:selector xpath=".//row"/><xs:field xpath="@to"/></xs:keyref>
    <xs:unique name="rowCode"><xs:selector xpath="row"/><xs:field xpath="code"/></xs:unique>
  </xs:element>`),
);
const db = (content) => `<db ${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</db>`;

test.each([
  ['<row key="1" to="2" id="a" refs="a b"/><row key="2.0" id="b"/>', []],
  ['<row key="1"/><row key="1.0"/>', ['duplicate-key /db/row[2]']],
  ['<row/>', ['invalid-key /db/row']],
  ['<row key="1" to="3"/>', ['dangling-reference /db/row']],
  [
    '<row key="1"><code>2020-01-01Z</code></row><row key="2"><code>2020-01-01+00:00</code></row>',
    ['duplicate-key /db/row[2]'],
  ],
  [
    '<row key="1" id="a" refs="z"/><row key="2" id="a"/>',
    ['dangling-reference /db/row', 'duplicate-id /db/row[2]/@id'],
  ],
  ['<strict flag="1"><count>1</count></strict><lax a="1"><other/></lax><skip flag="x"><count>x</count></skip>', []],
  ['<strict a="1"><other/></strict>', ['unknown-attribute /db/strict/@a', 'unknown-element /db/strict/other']],
  [
    '<lax flag="x"><other><count>x</count></other></lax>',
    ['invalid-value /db/lax/@flag', 'invalid-value /db/lax/other/count'],
  ],
  ['<amount xsi:type="xs:int">1</amount><free xsi:type="xs:date">2020-01-01</free>', []],
  [
    '<amount xsi:type="xs:int">1.5</amount><free xsi:type="xs:date">x</free>',
    ['invalid-value /db/amount', 'invalid-value /db/free'],
  ],
  [
    '<amount xsi:type="xs:string">1</amount><free xsi:type="Missing"/>',
    ['invalid-type /db/amount/@type', 'invalid-type /db/free/@type'],
  ],
])('%s', (content, issues) => {
  expect(api.validateDocument(db(content)).map(({ code, path }) => `${code} ${path}`)).toEqual(issues);
  expect(api.parseDb(db(content)).items.length).toBeGreaterThan(0);
});

test('all issues come in document order, with just the five fields', () => {
  expect(api.validateDocument('<db>\n<new/>\n<row key="x" other=""/></db>')).toStrictEqual([
    { code: 'unknown-element', message: expect.stringContaining('Found <new>'), path: '/db/new', line: 2, column: 1 },
    { code: 'invalid-value', message: expect.stringContaining('Found "x"'), path: '/db/row/@key', line: 3, column: 6 },
    {
      code: 'unknown-attribute',
      message: expect.stringContaining('other'),
      path: '/db/row/@other',
      line: 3,
      column: 14,
    },
  ]);
});

test.each(['', '<db>', '<other/>', Uint8Array.of(0xff, 0x20, 0x20), null, {}])(
  'bad input %j gives an issue, not an error',
  (input) => {
    expect(api.validateDocument(input)).toHaveLength(1);
  },
);

test('its code is only in a bundle that calls it', () => {
  const bundleOf = (name) => {
    const entry = path.join(api.outDir, '..', 'entry.ts');
    writeFileSync(entry, `export { ${name} } from './generated/index.js';`);
    return buildSync({ entryPoints: [entry], bundle: true, write: false, format: 'esm', minify: true }).outputFiles[0]
      .text;
  };
  expect([
    /must be unique|keyref/.test(bundleOf('validateDocument')),
    /must be unique|keyref/.test(bundleOf('parseDb, serializeDb')),
  ]).toEqual([true, false]);
});
