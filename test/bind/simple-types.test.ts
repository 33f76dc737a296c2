import { expect, test } from 'vitest';
import { compile, schema, typeErrors } from '../support/index.js';

const facets = (base, entries) =>
  `<xs:restriction base="${base}">${entries.map(([name, value]) => `<xs:${name} value="${value}"/>`).join('')}</xs:restriction>`;
const of = (base, rules) =>
  facets(
    `xs:${base}`,
    Object.entries(rules).flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
  );
const pattern = (value) => of('string', { pattern: value });

/** For each type: texts with their values, and texts that it refuses. */
const TYPES = {
  characters: [of('string', { minLength: 2, maxLength: 2 }), { '😀😀': '😀😀' }, ['😀', 'abc']],
  bytes: [of('hexBinary', { length: 1 }), { ff: Uint8Array.of(255) }, ['ffff']],
  collapsed: [of('string', { whiteSpace: 'collapse', maxLength: 3 }), { ' a  b ': 'a b' }, ['a b c']],
  money: [
    of('decimal', { totalDigits: 4, fractionDigits: 2, minExclusive: '0' }),
    { '012.3400': '012.3400' },
    ['0.00', '123.45', '0.001'],
  ],
  exact: [of('decimal', { maxInclusive: '0.1' }), { '.10': '.10' }, ['0.10000000000000000000001']],
  smallByBounds: [of('nonNegativeInteger', { maxInclusive: 99 }), { '99': 99 }, ['-1', '100']],
  smallByDigits: [of('long', { totalDigits: 15 }), { '-999999999999999': -999999999999999 }, ['1000000000000000']],
  large: [
    of('integer', { minInclusive: 0, maxExclusive: '9007199254740994' }),
    { '9007199254740993': 9007199254740993n },
    ['9007199254740994'],
  ],
  ratio: [of('float', { maxInclusive: '0.1' }), { '0.1': 0.1, '-INF': -Infinity }, ['0.2', 'NaN']],
  instant: [
    of('dateTime', { minInclusive: '2020-01-01T12:00:00Z' }),
    { '2020-01-01T07:00:00-05:00': '2020-01-01T07:00:00-05:00' },
    ['2020-01-01T12:00:00+01:00', '2020-01-01T13:00:00'],
  ],
  span: [of('duration', { maxInclusive: 'P1M' }), { P27D: 'P27D' }, ['P30D', 'P1M1D']],
  zoned: [of('date', { explicitTimezone: 'required' }), { '2020-01-01Z': '2020-01-01Z' }, ['2020-01-01']],
  words: [
    of('token', { enumeration: ['next-day', '1st', '', '__proto__'] }),
    { ' 1st ': '1st', '': '', ['__proto__']: '__proto__' },
    ['Next-day', 'constructor'],
  ],
  numbers: [of('integer', { enumeration: [1, 20] }), { '+01': 1 }, ['2']],
  rates: [of('decimal', { enumeration: ['7.0', '19'] }), { '7': '7.0', '19.00': '19' }, ['7.1']],
  noon: [of('time', { enumeration: '12:00:00Z' }), { '13:00:00+01:00': '13:00:00+01:00' }, ['12:00:00']],
  pair: [
    `<xs:restriction><xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType><xs:length value="2"/></xs:restriction>`,
    { ' 1\n2': [1, 2] },
    ['1', '1,2'],
  ],
  either: [
    '<xs:union memberTypes="xs:boolean xs:int xs:date"/>',
    { '1': true, '01': 1, '2020-01-01': '2020-01-01' },
    ['x'],
  ],
  zip: [of('int', { pattern: '\\d{5}' }), { '00123': 123 }, ['123']],
  bit: [of('boolean', { pattern: '[01]' }), { '1': true }, ['true']],
  scientific: [of('double', { pattern: '\\d\\.\\d{3}E[+-]\\d\\d' }), { '1.500E+02': 150, '2.000E-07': 2e-7 }, ['150']],
  anchored: [pattern('a|b$c'), { a: 'a', b$c: 'b$c' }, ['ab', 'b', 'a\n']],
  subtraction: [pattern('[a-z-[aeiou-[u]]]+'), { bu: 'bu' }, ['a']],
  names: [pattern('\\i\\c*'), { 'é-1': 'é-1' }, ['1a']],
  blocks: [pattern('\\p{IsGreek}\\P{IsBasicLatin}\\p{Lu}\\d\\w.'), { 'αéÉ٣x😀': 'αéÉ٣x😀' }, ['aéÉ3xy', 'αéÉ3_y']],
  anyPattern: [pattern(['a+', '[/\\]]']), { aa: 'aa', '/': '/' }, ['a/']],
  explosive: [pattern('(a+)+b|([a-z-[x]]*\\s?){2,40}!'), { aab: 'aab', 'a b!': 'a b!' }, ['a'.repeat(20_000), 'x!']],
};

const api = await compile(
  schema(
    Object.entries(TYPES)
      .map(
        ([name, [body]]) =>
          `<xs:simpleType name="${name}">${body}</xs:simpleType><xs:element name="${name}" type="${name}"/>`,
      )
      .join(''),
  ),
);

test.each(Object.entries(TYPES))('%s', (kind, [, values, refused]) => {
  for (const [text, value] of Object.entries(values)) {
    expect(api.parseDocument(`<${kind}>${text}</${kind}>`).value).toEqual(value);
    expect(api.parseDocument(api.serializeDocument({ kind, value })).value).toEqual(value);
  }
  for (const text of refused)
    expect(() => api.parseDocument(`<${kind}>${text}</${kind}>`), text.slice(0, 30)).toThrow(api.XmlError);
});

test('a number is written in a spelling that its pattern takes', () => {
  expect(api.serializeZip(123)).toContain('<zip>00123</zip>');
  expect(api.serializeScientific(150)).toContain('>1.500E+02<');
  expect(() => api.serializeZip(123456)).toThrow('a match for \\d{5}');
});

test('an enumeration is a union and a constant of one name', async () => {
  expect(Object.entries(api.Words)).toEqual([
    ['NextDay', 'next-day'],
    ['1st', '1st'],
    ['Empty', ''],
    ['__proto___', '__proto__'],
  ]);
  const usage = `import { Numbers, Words, parseEither } from './generated/index.js';
    export const all: [Words, Numbers, boolean | number | string] = [Words.NextDay, 20, parseEither('')];
    export const wrong: Words = 'other';`;
  expect(await typeErrors(api.outDir, usage)).toEqual([expect.stringMatching(/^usage.ts\(3/)]);
});
