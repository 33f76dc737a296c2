import { existsSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compile, schema, XSI } from '../support/index.js';

const SCHEMA = schema(`
  <xs:simpleType name="Even"><xs:restriction base="xs:int"><xs:assertion test="$value mod 2 = 0"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="SmallEven"><xs:restriction base="Even"><xs:maxInclusive value="10"/></xs:restriction></xs:simpleType>
  <xs:element name="evens">
    <xs:simpleType><xs:restriction>
      <xs:simpleType><xs:list itemType="SmallEven"/></xs:simpleType><xs:assertion test="count($value) le 2"/>
    </xs:restriction></xs:simpleType>
  </xs:element>
  <xs:element name="either"><xs:simpleType><xs:union memberTypes="Even xs:boolean"/></xs:simpleType></xs:element>

  <xs:complexType name="Range">
    <xs:sequence>
      <xs:element name="part" type="xs:decimal" minOccurs="0" maxOccurs="9"/>
      <xs:element name="range" type="Range" minOccurs="0" maxOccurs="9"/>
    </xs:sequence>
    <xs:attribute name="min" type="xs:int" default="9"/><xs:attribute name="max" type="xs:int"/>
    <xs:assert test="@min le @max"/>
    <xs:assert test="empty(.. | preceding::* | following::*) and root(@min) is ."/>
  </xs:complexType>
  <xs:complexType name="Summed">
    <xs:complexContent><xs:extension base="Range"><xs:assert test="sum(part) div count(part) eq 0.15"/></xs:extension></xs:complexContent>
  </xs:complexType>
  <xs:element name="range" type="Range"/>
  <xs:element name="ranges">
    <xs:complexType>
      <xs:sequence><xs:element ref="range" maxOccurs="9"/></xs:sequence>
      <xs:attribute name="count" type="xs:int"/><xs:assert test="@count gt 0"/>
    </xs:complexType>
  </xs:element>
  <xs:element name="due">
    <xs:complexType><xs:simpleContent><xs:extension base="xs:date">
      <xs:attribute name="from" type="xs:date"/><xs:assert test="$value - @from le xs:dayTimeDuration('P30D')"/>
    </xs:extension></xs:simpleContent></xs:complexType>
  </xs:element>

  <xs:complexType name="Measure">
    <xs:simpleContent><xs:extension base="xs:anySimpleType"><xs:attribute name="unit"/></xs:extension></xs:simpleContent>
  </xs:complexType>
  <xs:complexType name="Count">
    <xs:simpleContent><xs:extension base="xs:int"><xs:attribute name="unit"/></xs:extension></xs:simpleContent>
  </xs:complexType>
  <xs:element name="stock">
    <xs:complexType>
      <xs:choice maxOccurs="9">
        <xs:element ref="stock"/>
        <xs:element name="amount">
          <xs:alternative test="xs:int(@unit) gt 0" type="xs:error"/>
          <xs:alternative test="matches(upper-case(@unit), '^PCS?$')" type="Count"/>
          <xs:alternative type="Measure"/>
        </xs:element>
      </xs:choice>
      <xs:attribute name="unit" inheritable="true"/>
    </xs:complexType>
  </xs:element>

  <xs:element name="empty"><xs:complexType/></xs:element>
  <xs:element name="size" type="xs:date"/>
  <xs:element name="box">
    <xs:complexType><xs:sequence>
      <xs:element name="id" type="xs:ID" minOccurs="0" maxOccurs="2"/><xs:element name="size" type="xs:integer"/>
      <xs:element name="count" type="xs:integer" minOccurs="0"/><xs:element name="end"/>
      <xs:any processContents="lax" minOccurs="0"/>
    </xs:sequence></xs:complexType>
  </xs:element>
  <xs:element name="keyed">
    <xs:complexType><xs:sequence><xs:any processContents="skip"/></xs:sequence></xs:complexType>
    <xs:key name="notes"><xs:selector xpath=".//note"/><xs:field xpath="@id"/></xs:key>
  </xs:element>
  <xs:simpleType name="Short"><xs:restriction><xs:simpleType><xs:union memberTypes="xs:int xs:date"/></xs:simpleType><xs:pattern value=".?"/></xs:restriction></xs:simpleType>
  <xs:element name="short" type="Short"/>
  <xs:attribute name="known"/>
  <xs:complexType name="Undefined"><xs:anyAttribute notQName="##defined never" processContents="skip"/></xs:complexType>
  <xs:element name="united">
    <xs:complexType><xs:complexContent><xs:extension base="Undefined">
      <xs:anyAttribute notQName="known never" processContents="skip"/>
    </xs:extension></xs:complexContent></xs:complexType>
  </xs:element>`);

const XS = `${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema"`;

let api;
const codes = (xml) => api.validateDocument(xml).map(({ code }) => code);

beforeAll(async () => {
  api = await compile(SCHEMA);
});

test('an assertion is an issue of its element, and sees typed values and defaults', () => {
  expect(api.validateDocument('<range max="10">\n<range min="1" max="1"/><range max="8"/></range>')).toEqual([
    {
      code: 'assertion-failed',
      message: '<range> fails the assertion @min le @max',
      path: '/range/range[2]',
      line: 2,
      column: 25,
    },
  ]);
  expect([codes('<due from="2024-02-01">2024-03-02</due>'), codes('<due from="2024-02-01">2024-03-03</due>')]).toEqual([
    [],
    ['assertion-failed'],
  ]);
});

test('an assertion on attributes alone leaves those within its element to run too', () => {
  const issues = api.validateDocument('<ranges count="0"><range max="1"/><range max="9"/></ranges>');
  expect(issues.map(({ path }) => path)).toEqual(['/ranges', '/ranges/range']);
});

test('a derived type has the assertions of its base too, and an error fails one', () => {
  const summed = (max, parts) => `<range ${XSI} xsi:type="Summed" max="${max}">${parts}</range>`;
  expect(codes(summed(9, '<part>0.1</part><part>0.2</part>'))).toEqual([]);
  expect(api.validateDocument(summed(1, '')).map(({ message }) => message)).toEqual([
    expect.stringContaining('@min le @max'),
    expect.stringContaining('cannot be evaluated: Division by zero'),
  ]);
});

test('the assertions of simple types hold in restrictions, lists and unions', () => {
  expect(['2 4', '2 3', '2 4 6'].map((text) => codes(`<evens>${text}</evens>`))).toEqual([
    [],
    ['assertion-failed'],
    ['assertion-failed'],
  ]);
  expect(['2', '1', '3'].map((text) => codes(`<either>${text}</either>`))).toEqual([[], [], ['invalid-value']]);
});

test('reading and writing do not check assertions', () => {
  expect(api.parseDocument('<evens>1 3 5</evens>').value).toEqual([1, 3, 5]);
  expect(api.serializeDocument(api.parseDocument('<range min="2" max="1"/>'))).toContain('<range min="2" max="1"/>');
});

test('a type alternative takes any XPath, and sees inherited attributes', () => {
  const xml =
    '<stock unit="pcs"><stock unit="kg"><amount>01</amount></stock><amount>02</amount><amount unit="l">03</amount></stock>';
  const document = api.parseDocument(xml);
  const [inner, ...amounts] = document.value.items.map(({ value }) => value);
  expect([inner.items[0].value, ...amounts].map(({ value }) => value)).toEqual(['01', 2, '03']);
  expect(api.serializeDocument(structuredClone(document))).toContain(xml.replace('02', '2'));
  expect(codes('<stock unit="PC"><amount>x</amount></stock>')).toEqual(['invalid-value']);
});

const box = (before, after = '') => `<box ${XS}>${before}<size>1</size><end/>${after}</box>`;

test.each([
  ['two ID elements identify their one parent', box('<id>a</id><id>a</id>'), []],
  ['but not two parents', box('<id>a</id>', box('<id>a</id>')), ['duplicate-id']],
  ['what a wildcard takes must fit its namesake', box('', '<size>2024-01-01</size>'), ['invalid-type']],
  ['by its xsi:type too', box('', '<count xsi:type="xs:decimal">1</count>'), ['invalid-type']],
  ['which may be a derived one', box('', '<count xsi:type="xs:byte">1</count>'), []],
  ['a key does not see what is skipped', '<keyed><a><note/></a></keyed>', []],
  ['empty content has no white space', '<empty> </empty>', ['unexpected-text']],
  ['but may have a comment', '<empty><!-- --></empty>', []],
  ['a member cannot stand for a restricted union', `<short ${XS} xsi:type="xs:int">1</short>`, ['invalid-type']],
  ['a union of wildcards drops ##defined', '<united known=""/>', []],
  ['and keeps what both exclude', '<united never=""/>', ['unknown-attribute']],
])('%s', (_, xml, expected) => {
  expect(codes(xml)).toEqual(expected);
});

test('XPath that is not supported is an error, and a schema with none has no code for it', async () => {
  const type = (content) => schema(`<xs:element name="a"><xs:complexType>\n${content}</xs:complexType></xs:element>`);
  const { diagnostics } = await compile(type('<xs:assert test="nope()"/>')).catch((error) => error);
  expect(diagnostics).toMatchObject([
    { severity: 'error', line: 2, message: expect.stringContaining('in the expression: nope()') },
  ]);
  const { outDir } = await compile(type(''));
  expect([api.outDir, outDir].map((folder) => existsSync(path.join(folder, 'runtime/xpath')))).toEqual([true, false]);
});
