import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { camelCase, pascalCase } from '../../src/common/names.js';
import { compile, schema, typeErrors } from '../support/index.js';

const element = (name, type = 'xs:string') => `<xs:element name="${name}" type="${type}" minOccurs="0"/>`;
const complex = (body, name = '', attributes = '') =>
  `<xs:complexType ${name && `name="${name}"`}><xs:sequence>${body}</xs:sequence>${attributes}</xs:complexType>`;

function filesOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]));
}

test.each([
  ['IssueDate', 'issueDate', 'IssueDate'],
  ['ID', 'id', 'ID'],
  ['USPrice', 'usPrice', 'USPrice'],
  ['PartyIDs', 'partyIds', 'PartyIDs'],
  ['SPEC-OBJECT', 'specObject', 'SpecObject'],
  ['ship_to.line2', 'shipToLine2', 'ShipToLine2'],
  ['Заказ', 'заказ', 'Заказ'],
  ['订单', '订单', '订单'],
  ['_1a', '_1a', '_1a'],
])('%s', (name, property, type) => {
  expect([camelCase(name), pascalCase(name)]).toEqual([property, type]);
});

test('clashing names each keep their own data', async () => {
  const fields = ['top-row', 'topRow', 'shelf', 'constructor', '__proto__', 'default']
    .map((name) => element(name))
    .join('');
  const api = await compile(
    schema(`${complex(fields, 'Tray', '<xs:attribute name="shelf"/>')}${complex('', 'tray')}
      ${['Date', 'Reader', 'Map', 'Object', 'XmlError', 'XmlElement', 'Uint8Array'].map((name) => complex(element('bytes', 'xs:hexBinary'), name)).join('')}
      <xs:element name="Tray">${complex(`${element('inner', 'Tray')}<xs:element name="date">${complex('')}</xs:element>`)}</xs:element>
      <xs:element name="Document" type="Tray"/>`),
  );
  const xml =
    '<Document shelf="a"><top-row>b</top-row><topRow>c</topRow><shelf>d</shelf><constructor>e</constructor><__proto__>f</__proto__><default>g</default></Document>';
  expect({ ...api.parseDocumentElement(xml) }).toEqual({
    shelfAttribute: 'a',
    topRow2: 'b',
    topRow: 'c',
    shelf: 'd',
    constructor_: 'e',
    proto: 'f',
    default: 'g',
  });
  expect(api.serializeDocumentElement({}, { declaration: false })).toBe('<Document/>');
  expect(Object.keys(api)).toEqual(
    expect.arrayContaining(['Tray', 'Tray2', 'TrayElement', 'TrayElementDate', 'Date', 'Reader', 'XmlError_']),
  );
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('the output is the same whatever the order and the place of the inputs', async () => {
  const file = (name) =>
    schema(
      `<xs:element name="Order">${complex(element(name))}</xs:element>`,
      `targetNamespace="urn:${name}" xmlns:${name}="urn:${name}"`,
    );
  const files = { 'a.xsd': file('buy'), 'b.xsd': file('sell') };
  const first = await compile(files, { inputs: ['a.xsd', 'b.xsd'] });
  const second = await compile(files, { inputs: ['b.xsd', 'a.xsd'] });
  expect(filesOf(second.outDir)).toEqual(filesOf(first.outDir));
  expect(first.parseDocument(first.serializeSellOrder(new first.SellOrder({ sell: 'x' })))).toMatchObject({
    kind: 'sell:Order',
    value: { sell: 'x' },
  });
});

test('schema text stays text', async () => {
  const nasty = "*/ '\\&quot;`${globalThis.broken = 1}&#10;// @ts-nocheck&#x2028;/* @deprecated";
  const namespace = `../../../x/${nasty}`;
  const api = await compile(
    schema(
      `<xs:element name="a"><xs:annotation><xs:documentation>${nasty}</xs:documentation></xs:annotation><xs:complexType>
        <xs:attribute name="b" default="${nasty}"><xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value="${nasty}"/></xs:restriction></xs:simpleType></xs:attribute>
        <xs:attribute name="c"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="x*/&#10;'"/></xs:restriction></xs:simpleType></xs:attribute>
      </xs:complexType></xs:element>`,
      `targetNamespace="${namespace}"`,
    ),
    { format: true },
  );
  expect(api.parseA(api.serializeA(new api.A({ c: "x/\n'" }))).b).toBe(
    '*/ \'\\"`${globalThis.broken = 1}\n// @ts-nocheck\u2028/* @deprecated',
  );
  expect(globalThis).not.toHaveProperty('broken');
  expect(readdirSync(path.dirname(api.outDir)).sort()).toEqual(['generated', 'package.json', 'schema.xsd']);
  expect(Object.values(filesOf(api.outDir)).join('')).not.toMatch(/^\s*(?:\/\/|\/?\*+)\s*(?:\/\/\s*)?@ts-/m);
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('documentation, facets and XML names are in the JSDoc', async () => {
  const api = await compile(
    schema(`<xs:complexType name="Line"><xs:sequence><xs:element name="Qty">
      <xs:annotation><xs:documentation>How   many.</xs:documentation></xs:annotation>
      <xs:simpleType><xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction></xs:simpleType>
    </xs:element></xs:sequence><xs:assert test="Qty gt 0"/></xs:complexType>`),
  );
  const types = filesOf(api.outDir)[path.join('schema', 'types.ts')];
  expect(types).toMatch(/How many\. Element `Qty`: xs:int, at most 9\./);
  expect(types).toContain('Asserts `Qty gt 0`, which `validateDocument` checks.');
  expect(api.warnings).toEqual([]);
});

test('thousands of types and keys do not overwhelm the type checker', async () => {
  const many = (make) => Array.from({ length: 1500 }, (_, i) => make(i)).join('');
  const keys = many((i) => `<xs:key name="k${i}"><xs:selector xpath="a${i}"/><xs:field xpath="@b"/></xs:key>`);
  const types = many(
    (i) =>
      `<xs:simpleType name="T${i}"><xs:restriction base="xs:string"><xs:enumeration value="v${i}"/></xs:restriction></xs:simpleType>`,
  );
  const api = await compile(
    schema(
      `<xs:element name="r" type="T7">${keys}</xs:element>${types}${many((i) => `<xs:attribute name="a${i}" type="T${i}"/>`)}`,
    ),
  );
  expect(api.parseR('<r>v7</r>')).toBe('v7');
  expect(await typeErrors(api.outDir)).toEqual([]);
});
