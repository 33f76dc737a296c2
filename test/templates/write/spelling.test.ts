import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema, XSI } from '../../support/index.js';

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const api = await compile({
  'bill.xsd': schema(
    `<xs:import namespace="urn:sig" schemaLocation="sig.xsd"/>
    <xs:simpleType name="Code"><xs:restriction base="xs:string"/></xs:simpleType>
    <xs:element name="bill" type="b:Bill"/>
    <xs:complexType name="Bill"><xs:sequence>
      <xs:element name="code" type="b:Code" minOccurs="0" nillable="true"/>
      <xs:element name="count" type="xs:int" minOccurs="0"/>
      <xs:element name="kind" type="xs:QName" minOccurs="0"/>
      <xs:element name="free" minOccurs="0"/>
      <xs:element ref="s:sig" minOccurs="0" maxOccurs="unbounded"/>
      <xs:any namespace="urn:x" minOccurs="0" processContents="lax"/>
    </xs:sequence></xs:complexType>`,
    'targetNamespace="urn:bill" xmlns:b="urn:bill" xmlns:s="urn:sig" elementFormDefault="qualified"',
  ),
  'sig.xsd': schema(
    `<xs:element name="sig"><xs:complexType><xs:sequence><xs:element name="by" type="xs:string"/></xs:sequence></xs:complexType></xs:element>`,
    'targetNamespace="urn:sig" xmlns:s="urn:sig" elementFormDefault="qualified"',
  ),
});
const write = (value, options = {}) => api.serializeBill(value, { declaration: false, ...options });
const signed = { count: 1, sig: [{ by: 'A' }, { by: 'B' }] };

describe('namespaces', () => {
  test('unprefixed ones are the default from where they start', () => {
    const sigs = '<sig xmlns="urn:sig"><by>A</by></sig><sig xmlns="urn:sig"><by>B</by></sig>';
    expect(write(signed, { unprefixed: true })).toBe(`<bill xmlns="urn:bill"><count>1</count>${sigs}</bill>`);
    expect(write(signed, { unprefixed: ['urn:sig'] })).toBe(
      `<b:bill xmlns:b="urn:bill"><b:count>1</b:count>${sigs}</b:bill>`,
    );
  });

  test('local ones are declared on each outermost element that needs them', () => {
    const value = {
      ...signed,
      code: null,
      kind: { namespace: 'urn:sig', local: 'sig' },
      any: api.parseMarkup('<x:e xmlns:x="urn:x"/>'),
    };
    const xml = write(value, { declareLocally: true });
    expect(xml).toBe(
      `<b:bill xmlns:b="urn:bill"><b:code ${XSI} xsi:nil="true"/><b:count>1</b:count><b:kind xmlns:s="urn:sig">s:sig</b:kind>` +
        '<s:sig xmlns:s="urn:sig"><s:by>A</s:by></s:sig><s:sig xmlns:s="urn:sig"><s:by>B</s:by></s:sig><x:e xmlns:x="urn:x"/></b:bill>',
    );
    const document = api.parseDocument(write(value));
    expect(api.serializeDocument(document, { declareLocally: ['urn:sig'] })).toMatch(
      /<b:bill(?![^>]*urn:sig)[^>]*urn:x/,
    );
  });

  test('prefixes hold in trees too', () => {
    const any = api.parseMarkup('<x:e xmlns:x="urn:x" x:a="1"><x:f/></x:e>');
    expect(write({ any }, { prefixes: { p: 'urn:x' } })).toBe(
      '<b:bill xmlns:b="urn:bill" xmlns:p="urn:x"><p:e p:a="1"><p:f/></p:e></b:bill>',
    );
  });

  test('the prefix of a hand-built xsi:type is declared where it is known, and refused where not', () => {
    const typed = (value) => ({
      free: {
        namespace: '',
        local: 'free',
        children: ['1'],
        attributes: [{ namespace: /"(.*)"/.exec(XSI)[1], local: 'type', value }],
      },
    });
    for (const name of ['xsd:int', 'b:Code']) expect(api.validateDocument(write(typed(name)))).toEqual([]);
    expect(errorOf(() => write(typed('my:Code')))).toMatchObject({ code: 'invalid-value', path: '/bill/free/@type' });
  });

  test('thousands of prefixes in a tree stay readable', () => {
    const children = Array.from({ length: 1500 }, (_, i) => `<n${i}:e xmlns:n${i}="urn:x"/>`).join('');
    const limits = { attributes: 1100 };
    expect(
      api.parseBill(write({ free: api.parseMarkup(`<f>${children}</f>`) }), { limits }).free.children,
    ).toHaveLength(1500);
  });
});

test('xsiType names the declared type where it is asked to', () => {
  const xml = write({ code: 'c', count: 1, sig: [{ by: 'A' }] }, { xsiType: (path) => path !== '/bill/sig/by' });
  expect(xml).toBe(
    `<b:bill xmlns:b="urn:bill" ${XSI} ${XS} xmlns:s="urn:sig" xsi:type="b:Bill"><b:code xsi:type="b:Code">c</b:code>` +
      '<b:count xsi:type="xs:int">1</b:count><s:sig><s:by>A</s:by></s:sig></b:bill>',
  );
  expect(api.serializeDocument(api.parseDocument(xml), { xsiType: () => true }).match(/xsi:type/g)).toHaveLength(4);
});

test('standalone and instructions are kept, can be set, and stay what they are', () => {
  const xml =
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?><?xml-stylesheet href="a.xsl"?><?bare?><bill xmlns="urn:bill"/>';
  const document = api.parseDocument(xml);
  expect(document).toMatchObject({
    standalone: false,
    instructions: [
      { target: 'xml-stylesheet', data: 'href="a.xsl"' },
      { target: 'bare', data: '' },
    ],
  });
  expect(api.serializeDocument(document)).toBe(xml);
  expect(api.serializeDocument(document, { standalone: true, instructions: ['a b'] })).toContain(
    'standalone="yes"?><?a b?><bill',
  );
  for (const instruction of ['a ?><b/><?c', 'xml version="1.0"', { target: '1', data: '' }])
    expect(() => write({}, { instructions: [instruction] })).toThrow(api.XmlError);
});

describe.runIf(spawnSync('iconv', ['--version']).status === 0)('iconv reads back every character', () => {
  const all = Array.from({ length: 0xffd0 }, (_, i) => String.fromCharCode(i + 0x20))
    .join('')
    .replace(/[\uD800-\uDFFF]/g, '');
  const names =
    'ISO-8859-1 ISO-8859-7 ISO-8859-9 ISO-8859-11 TIS-620 windows-874 windows-1253 windows-1255 KOI8-U macintosh';

  test.each(`${names} GB2312 GBK GB18030 Big5 EUC-KR EUC-JP Shift_JIS UTF-16`.split(' '))('in %s', (encoding) => {
    const { stdout } = spawnSync('iconv', ['-f', encoding, '-t', 'UTF-8'], {
      input: write({ code: all }, { encoding }),
    });
    expect(api.parseBill(stdout.toString()).code === all).toBe(true);
  });
});

describe('converted values', async () => {
  const restricted = (name, base, pattern) =>
    `<xs:element name="${name}"><xs:simpleType><xs:restriction base="xs:${base}"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType></xs:element>`;
  const converted = await compile(
    schema(
      restricted('sum', 'decimal', '[+-]\\d{4}\\.\\d{2}') +
        restricted('stamp', 'dateTime', '.+\\.\\d{3}\\+00:00') +
        '<xs:element name="day" type="xs:date"/>',
    ),
    { decimal: 'number', date: 'Date' },
  );
  const textOf = (root, value) => converted[root](value, { declaration: false }).replace(/<.*?>/g, '');

  test('are spelled as their patterns demand', () => {
    expect([0.5, -22].map((sum) => textOf('serializeSum', sum))).toEqual(['+0000.50', '-0022.00']);
    expect(() => textOf('serializeSum', 0.125)).toThrow('a match for');
    expect(textOf('serializeStamp', new Date(0))).toBe('1970-01-01T00:00:00.000+00:00');
  });

  test.each(['Asia/Tokyo', 'America/Los_Angeles'])('a date keeps its day in %s', (zone) => {
    const { TZ } = process.env;
    process.env.TZ = zone;
    try {
      for (const day of [new Date(2031, 2, 1), new Date(2031, 2, 1, 12), new Date('2031-03-01')])
        expect(textOf('serializeDay', day)).toBe('2031-03-01');
      expect(() => textOf('serializeDay', new Date(2031, 2, 1, zone === 'Asia/Tokyo' ? 3 : 22))).toThrow(
        '2031-03-01 here',
      );
    } finally {
      if (TZ === undefined) delete process.env.TZ;
      else process.env.TZ = TZ;
    }
  });
});
