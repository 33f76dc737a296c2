import { expect, test } from 'vitest';
import { compile, errorOf, schema } from '../../support/index.js';

const api = await compile(
  schema(`
  <xs:element name="doubles"><xs:simpleType><xs:list itemType="xs:double"/></xs:simpleType></xs:element>
  <xs:element name="ints"><xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType></xs:element>
  <xs:element name="longs"><xs:simpleType><xs:list itemType="xs:long"/></xs:simpleType></xs:element>
  <xs:element name="decimals"><xs:simpleType><xs:list itemType="xs:decimal"/></xs:simpleType></xs:element>
  <xs:element name="bytes" type="xs:base64Binary"/>
  <xs:element name="pairs">
    <xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="([0-9é]+,[0-9😀]+ ?)*"/></xs:restriction></xs:simpleType>
  </xs:element>
  <xs:element name="quads">
    <xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="([a-z]{4})*"/></xs:restriction></xs:simpleType>
  </xs:element>`),
);

test('every spelling in a list of numbers reads as it does alone', () => {
  const words = [
    '0',
    '-0',
    '+1.5',
    '.5',
    '5.',
    '0.1',
    '1e3',
    '1E-7',
    '123456789.123456789',
    '9007199254740993',
    '4.35',
  ];
  const text = `\n ${words.join(' \t\r\n')} INF -INF NaN `;
  expect(api.parseDoubles(`<doubles>${text}</doubles>`)).toEqual([...words.map(Number), Infinity, -Infinity, NaN]);
});

test('a list of numbers is written so that it reads back the same', () => {
  const numbers = [0, -0, 0.1 + 0.2, 1e21, 1e-7, -4.35, 2 ** 53, Infinity, NaN];
  expect(api.parseDoubles(api.serializeDoubles(numbers))).toEqual(numbers);
});

test.each([
  ['Doubles', [0.1 + 0.2, 1e21, 1e-7, -4.35, 2 ** 53, 7]],
  ['Ints', [0, -2147483648, 2147483647]],
  ['Longs', [0n, -1n, 2n ** 31n, -(2n ** 32n) - 1n, 999_999_999_999_999n, 2n ** 63n - 1n]],
  ['Longs', [10n, -999_999_999_999_999n, 2n ** 31n, 10n ** 14n]],
  ['Decimals', ['0', '-1.50', '12.']],
])('a short and a long list of %s keep their items', (name, items) => {
  for (const list of [items, Array(200).fill(items).flat()]) {
    const xml = api[`serialize${name}`](list);
    expect(xml).toContain(`>${list.join(' ')}<`);
    expect(api[`parse${name}`](xml)).toEqual(list);
  }
});

test.each([[['1', '2 3']], [['1', '']], [['1', '-']], [['1.2.3']], [['1', '\u0131']]])(
  '%j is not written as decimals',
  (items) => {
    expect(errorOf(() => api.serializeDecimals(items)).code).toBe('invalid-value');
  },
);

test.each(['1 \u0132', `${'1 '.repeat(99)}\u0132`, '1 2 1.5', '1 2 2147483648', '1 - 2', '1 2x', '1e3'])(
  'the integers "%s" are refused',
  (text) => {
    expect(errorOf(() => api.parseInts(`<ints>${text}</ints>`)).code).toBe('invalid-value');
  },
);

test.each([[[1, 1.5]], [[1, 2 ** 31]], [[1, '2']]])('%j is not written as integers', (items) => {
  expect(errorOf(() => api.serializeInts(items)).code).toBe('invalid-value');
});

test.each([99_999, 100_000, 100_001])('%i bytes go through base64, with line breaks too', (length) => {
  const bytes = Buffer.from(Array.from({ length }, (_, i) => (i * 131 + (i >> 8)) & 255));
  const text = bytes.toString('base64');
  expect(api.serializeBytes(new Uint8Array(bytes))).toContain(`<bytes>${text}</bytes>`);
  expect(bytes.equals(api.parseBytes(`<bytes>${text.replace(/.{76}/g, '$&\n')}</bytes>`))).toBe(true);
  expect(bytes.equals(api.parseBytes(`<bytes>${text.replace(/.{64}/g, '$&\n  ')}</bytes>`))).toBe(true);
  expect(errorOf(() => api.parseBytes(`<bytes>${text.slice(0, 5000)}*${text.slice(5001)}</bytes>`)).code).toBe(
    'invalid-value',
  );
});

test('a pattern is checked on a text that is too long for the regular expression engine', () => {
  const text = 'abcd'.repeat(3_000_000);
  expect(api.parseQuads(`<quads>${text}</quads>`)).toHaveLength(text.length);
  expect(errorOf(() => api.parseQuads(`<quads>${text}a</quads>`)).code).toBe('facet-violation');
});

test.each([1, 30, 3000])('a pattern that is matched in one pass tells apart what follows %i rounds', (rounds) => {
  const start = '1,2 '.repeat(rounds);
  for (const end of ['', '3,4', 'é,4', '3,😀'])
    expect(api.parsePairs(`<pairs>${start}${end}</pairs>`)).toBe(start + end);
  for (const end of ['3', ',4', 'è,4', '3,😁', '3,\u0134'])
    expect(errorOf(() => api.parsePairs(`<pairs>${start}${end}</pairs>`)).code).toBe('facet-violation');
});
