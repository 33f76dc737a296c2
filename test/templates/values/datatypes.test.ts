import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema } from '../../support/index.js';
import { compileOrders, ORDER_XML } from '../../support/orders.js';

const padded = (min, max, width = 2) => fc.integer({ min, max }).map((value) => String(value).padStart(width, '0'));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const zone = fc.constantFrom('', 'Z', '+05:30', '-14:00');
const [year, month, day] = [padded(1, 12_000, 4), padded(1, 12), padded(1, 28)];
const time = joined(padded(0, 23), ':', padded(0, 59), ':', padded(0, 59), fc.constantFrom('', '.5', '.1234567890'));
const text = fc
  .string({ unit: 'binary' })
  .map((value) => [...value].filter((character) => /[\t\n\r -\uFFFD\u{10000}-\u{10FFFF}]/u.test(character)).join(''));
const name = fc.stringMatching(/^[A-Za-z_é][\w.é-]*$/);
const integers = (min, max) => fc.integer({ min, max });
const bigints = (min, max) => fc.bigInt({ min, max });
const HUGE = 10n ** 40n;

/** For each built-in type: its values, texts with the values that they stand for, and texts that it refuses. */
const TYPES = {
  string: [text, { ' a\tb ': ' a\tb ' }, []],
  normalizedString: [text.map((value) => value.replace(/[\t\n\r]/g, ' ')), { ' a\tb ': ' a b ' }, []],
  token: [
    text.map((value) => value.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '')),
    { ' a \n b\xA0 ': 'a b\xA0' },
    [],
  ],
  language: [fc.constantFrom('en', 'de-CH-1996'), { ' en ': 'en' }, ['', 'en_GB']],
  Name: [name, { 'a:b': 'a:b' }, ['1a']],
  NCName: [name, {}, ['a:b', '']],
  ID: [name, {}, ['1']],
  NMTOKEN: [name, { '1:a': '1:a' }, ['a b']],
  NMTOKENS: [fc.array(name, { minLength: 1 }), { ' a  b': ['a', 'b'] }, ['']],
  anyURI: [fc.webUrl(), { '': '', 'a b/é': 'a b/é' }, ['%zz', 'a#b#c']],
  QName: [
    fc.record({ namespace: fc.constantFrom('', 'urn:a', 'urn:"b"'), local: name }, { noNullPrototype: true }),
    { 'xml:a': { namespace: 'http://www.w3.org/XML/1998/namespace', local: 'a' } },
    ['p:a', ':a'],
  ],
  boolean: [fc.boolean(), { '1': true, ' false ': false }, ['TRUE', '']],
  decimal: [
    joined(fc.bigInt().map(String), fc.constantFrom('', '.0', '.250')),
    { ' +01.50 ': '+01.50' },
    ['1e3', '1,5', '.', ''],
  ],
  double: [fc.double(), { '1E3': 1000, '-INF': -Infinity, '-0': -0, NaN: NaN }, ['Infinity', '0x10', '', '+INF']],
  float: [fc.float(), { '.5': 0.5 }, ['1f']],
  byte: [integers(-128, 127), { '-0': 0, '+007': 7 }, ['128', '1.0']],
  short: [integers(-32768, 32767), {}, ['32768']],
  int: [fc.integer(), {}, ['2147483648', '1e3', '']],
  unsignedByte: [integers(0, 255), {}, ['-1', '256']],
  unsignedShort: [integers(0, 65535), {}, ['65536']],
  unsignedInt: [integers(0, 4294967295), {}, ['4294967296']],
  long: [bigints(-(2n ** 63n), 2n ** 63n - 1n), { '9007199254740993': 9007199254740993n }, ['9223372036854775808']],
  unsignedLong: [bigints(0n, 2n ** 64n - 1n), {}, ['18446744073709551616']],
  integer: [fc.bigInt(), { '+5': 5n }, ['5.']],
  positiveInteger: [bigints(1n, HUGE), {}, ['0']],
  nonNegativeInteger: [bigints(0n, HUGE), { '-0': 0n }, ['-1']],
  negativeInteger: [bigints(-HUGE, -1n), {}, ['0']],
  nonPositiveInteger: [bigints(-HUGE, 0n), {}, ['1']],
  dateTime: [
    joined(year, '-', month, '-', day, 'T', time, zone),
    { '2024-02-29T24:00:00': '2024-02-29T24:00:00' },
    ['2024-01-01', '2024-01-01T25:00:00'],
  ],
  date: [
    joined(year, '-', month, '-', day, zone),
    { '-0044-03-15': '-0044-03-15' },
    ['2023-02-29', '1900-02-29', '2024-04-31', '0000-01-01', '2024-01-01+14:01'],
  ],
  time: [joined(time, zone), {}, ['12:00', '24:00:01']],
  gYear: [joined(year, zone), {}, ['24', '02024']],
  gYearMonth: [joined(year, '-', month, zone), {}, ['2024-13']],
  gMonthDay: [joined('--', month, '-', day, zone), { '--02-29': '--02-29' }, ['--02-30']],
  gMonth: [joined('--', month, zone), {}, ['--00']],
  gDay: [joined('---', day, zone), {}, ['---32']],
  duration: [
    joined('P', padded(0, 99), 'Y', padded(0, 99), 'DT', padded(0, 99), '.5S'),
    { '-P1M': '-P1M' },
    ['P', 'P1DT', 'P1S'],
  ],
  base64Binary: [fc.uint8Array(), { 'AQ I\n=': Uint8Array.of(1, 2) }, ['AQI', 'AR==', 'A===', 'AQ==AQ==']],
  hexBinary: [fc.uint8Array(), { '0aFf': Uint8Array.of(10, 255) }, ['0', '0g']],
};

const declarations = Object.keys(TYPES).map(
  (type) => `<xs:element name="${type}"><xs:complexType><xs:simpleContent><xs:extension base="xs:${type}">
    <xs:attribute name="a" type="xs:${type}"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>`,
);
const api = await compile(schema(declarations.join('')));

describe.each(Object.entries(TYPES))('xs:%s', (kind, [values, texts, refused]) => {
  const read = (content) => api.parseDocument(`<${kind}>${content}</${kind}>`).value.value;

  test('values survive write then read, as text and as an attribute', () => {
    const survives = (value, a) =>
      void expect(api.parseDocument(api.serializeDocument({ kind, value: { value, a } })).value).toEqual({ value, a });
    fc.assert(fc.property(values, values, survives), { seed: 20_240_531 });
  });

  test('its lexical space', () => {
    for (const [written, value] of Object.entries(texts)) expect(read(written)).toEqual(value);
    for (const written of refused)
      expect(errorOf(() => read(written)).code, written).toMatch(/invalid-value|facet-violation/);
    expect(errorOf(() => api.serializeDocument({ kind, value: { value: {} } })).code).toBe('invalid-value');
  });
});

test('a document with bytes cut or changed gives a value or an XmlError', async () => {
  const orders = await compileOrders();
  const original = Buffer.from(
    ORDER_XML.replace('?>', '?><!DOCTYPE p [<!ENTITY e "<comment>x</comment>">]><!-- c -->').replace(
      /<comment>Ring.*/,
      '&e;',
    ),
  );
  const place = fc.nat(original.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('<>/&;:"= x1')));
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.nat(2), fc.nat(80)), fc.array(byte, { maxLength: 2 })), {
    minLength: 1,
    maxLength: 3,
  });
  const outcomes = new Set();
  fc.assert(
    fc.property(damage, (edits) => {
      const bytes = [...original];
      for (const [at, cut, inserted] of edits) bytes.splice(at, cut, ...inserted);
      const issues = orders.validateDocument(Uint8Array.from(bytes));
      for (const options of [{}, { onIssue() {} }, { unknown: 'keep', ignoreNamespaces: true }]) {
        try {
          orders.parseDocument(Uint8Array.from(bytes), options);
          if (Object.keys(options).length === 0) expect(issues).toEqual([]);
          outcomes.add('value');
        } catch (error) {
          if (!(error instanceof orders.XmlError)) throw error;
          expect(issues).not.toEqual([]);
          outcomes.add(error.code);
        }
      }
    }),
    { seed: 7, numRuns: 3000 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['value', 'malformed-xml', 'bad-encoding', 'invalid-value']));
});
