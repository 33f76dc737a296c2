import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compile, folderWith, schema, typeErrors, XSI } from '../support/index.js';

const SCHEMA = schema(
  `<xs:element name="Invoice" type="Invoice"/>
  <xs:element name="Other"><xs:complexType/></xs:element>
  <xs:complexType name="Invoice"><xs:sequence>
    <xs:element name="Serial-No" type="xs:positiveInteger" minOccurs="0"/>
    <xs:element name="Total" type="Money" minOccurs="0"/>
    <xs:element name="Sent" type="xs:dateTime" minOccurs="0"/>
    <xs:element name="Lines" minOccurs="0" nillable="true"><xs:complexType><xs:sequence>
      <xs:element name="Line" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence></xs:complexType></xs:element>
  </xs:sequence><xs:attribute name="Due" type="xs:date" default="2030-01-01"/><xs:attribute name="Fee" type="Money" default="1.50"/></xs:complexType>
  <xs:complexType name="Reminder"><xs:complexContent><xs:extension base="Invoice"/></xs:complexContent></xs:complexType>
  <xs:simpleType name="Money"><xs:restriction base="xs:decimal"><xs:minInclusive value="0"/></xs:restriction></xs:simpleType>`,
  'targetNamespace="urn:bills" xmlns="urn:bills" elementFormDefault="qualified"',
);
const invoice = (content, attributes = '') => `<Invoice xmlns="urn:bills" ${XSI} ${attributes}>${content}</Invoice>`;

test('integer, decimal and date', async () => {
  const api = await compile(SCHEMA, { integer: 'number', decimal: 'number', date: 'Date' });
  const value = api.parseInvoice(
    invoice('<Serial-No>5</Serial-No><Total>0.00000010</Total><Sent>2024-01-01T01:00:00+01:00</Sent>'),
  );
  expect(value).toMatchObject({
    serialNo: 5,
    total: 1e-7,
    fee: 1.5,
    sent: new Date('2024-01-01T00:00:00Z'),
    due: new Date('2030-01-01T00:00:00Z'),
  });
  expect(api.serializeInvoice(value)).toContain(
    'Due="2030-01-01" Fee="1.5"><Serial-No>5</Serial-No><Total>0.0000001</Total><Sent>2024-01-01T00:00:00Z</Sent>',
  );
  expect(api.serializeInvoice({ total: 1.5e21 })).toContain('>1500000000000000000000<');
  for (const content of [
    '<Serial-No>9007199254740993</Serial-No>',
    '<Serial-No>0</Serial-No>',
    '<Total>0.12345678901234567891</Total>',
  ]) {
    expect(() => api.parseInvoice(invoice(content))).toThrow(api.XmlError);
  }
  for (const wrong of [{ total: NaN }, { total: -1 }, { sent: new Date(NaN) }, { serialNo: 2 ** 53 }])
    expect(() => api.serializeInvoice(wrong)).toThrow(api.XmlError);
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('naming: preserve', async () => {
  const api = await compile(SCHEMA, { naming: 'preserve' });
  expect(api.parseInvoice(invoice('<Serial-No>5</Serial-No>'))).toMatchObject({ Serial_No: 5n, Due: '2030-01-01' });
});

test('elements keeps only what they reach', async () => {
  const api = await compile(SCHEMA, { elements: ['Other'] });
  expect([api.parseOther('<Other xmlns="urn:bills"/>') instanceof api.Other, api.Invoice, api.parseInvoice]).toEqual([
    true,
    undefined,
    undefined,
  ]);
  expect(Object.keys(await compile(SCHEMA, { elements: ['{urn:bills}Invoice'] }))).toContain('Reminder');
  await expect(compile(SCHEMA, { elements: ['invoice'] })).rejects.toMatchObject({
    diagnostics: [{ hint: 'Did you mean Invoice?' }],
  });
});

test('interfaces gives plain objects', async () => {
  const api = await compile(SCHEMA, { interfaces: true });
  const value = api.parseInvoice(invoice('<Lines/>', 'xsi:type="Reminder"'));
  expect([Object.getPrototypeOf(value), api.Invoice]).toEqual([Object.prototype, undefined]);
  expect(api.parseInvoice(api.serializeInvoice(value))).toEqual({
    $type: 'Reminder',
    lines: { line: [] },
    due: '2030-01-01',
    fee: '1.50',
  });
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('typesOnly gives no code', async () => {
  const { outDir, warnings, ...exports } = await compile(SCHEMA, { typesOnly: true });
  expect([exports, warnings]).toEqual([{}, []]);
  expect(
    await typeErrors(
      outDir,
      "import type { Invoice } from './generated/index.js'; export const a: Invoice = { due: '', fee: '' };",
    ),
  ).toEqual([]);
});

test('namespace offers the exports under a dotted name', async () => {
  const api = await compile(SCHEMA, { namespace: 'Acme.Bills' });
  expect(api.Acme.Bills.Invoice).toBe(api.Invoice);
});

test('overrides rename, read former names, deprecate, flatten and convert', async () => {
  const cents = path.join(
    folderWith({
      'cents.ts': `export class Cents { amount: number; constructor(amount: number) { this.amount = amount; } }
        export const parse = (text: string): Cents => new Cents(Math.round(Number(text) * 100));
        export const format = ({ amount }: Cents): string => (amount / 100).toFixed(2);`,
    }),
    'cents.js',
  );
  const fields = {
    'Serial-No': { name: 'number', formerNames: ['No'] },
    '@Due': { formerNames: ['Until'], deprecated: 'Use the terms.' },
    Lines: { flatten: true },
  };
  const api = await compile(SCHEMA, {
    overrides: {
      namespaces: { 'urn:bills': { module: 'billing' } },
      types: {
        Invoice: { name: 'Bill', fields },
        Other: { name: 'Misc' },
        Money: { convert: { module: cents, type: 'Cents', parse: 'parse', format: 'format' } },
      },
    },
  });
  const bill = api.parseInvoice(
    invoice('<No>7</No><Total>2.5</Total><Lines><Line>a</Line></Lines>', 'Until="2031-01-01"'),
  );
  expect([bill instanceof api.Bill, typeof api.Misc, existsSync(path.join(api.outDir, 'billing/types.ts'))]).toEqual([
    true,
    'function',
    true,
  ]);
  expect(bill).toMatchObject({
    number: 7n,
    due: '2031-01-01',
    total: { amount: 250 },
    fee: { amount: 150 },
    lines: ['a'],
  });
  expect(api.serializeInvoice(bill)).toContain(
    'Due="2031-01-01" Fee="1.50"><Serial-No>7</Serial-No><Total>2.50</Total><Lines><Line>a</Line></Lines>',
  );
  expect(() => api.serializeInvoice({ total: { amount: -1 } })).toThrow('at least 0');
  for (const lines of [undefined, null, []])
    expect(api.parseInvoice(api.serializeInvoice({ lines })).lines).toEqual(lines);
  expect(readFileSync(path.join(api.outDir, 'billing/types.ts'), 'utf8')).toContain('@deprecated Use the terms.');
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test.each([
  [{ types: { Invoce: { name: 'Bill' } } }, 'the type "Invoce"'],
  [{ types: { Invoice: { fields: { Totl: { name: 'sum' } } } } }, 'the field "Totl"'],
  [{ types: { Invoice: { name: 'Reminder' } } }, 'which is taken'],
  [{ types: { Invoice: { name: 'a b' } } }, 'expected an identifier'],
  [{ types: { Invoice: { fields: { Total: { flatten: true } } } } }, 'no list wrapper'],
  [{ namespaces: { 'urn:bills': { module: '../out' } } }, 'expected a folder name'],
])('the overrides %j are refused', async (overrides, message) => {
  await expect(compile(SCHEMA, { overrides })).rejects.toThrow(message);
});
