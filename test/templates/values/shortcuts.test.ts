import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as xs from '../../../templates/index.js';
import { NO_SCOPE } from '../../../templates/values/simple-type.js';
import { compile, errorOf, schema } from '../../support/index.js';

const PARTS = [
  ...'ab_Z019-.:/#%+ \t\n&<>"é\x7F\x85\u2028\uFFFF',
  ...['😀', '\uD800', 'http://', 'en', '-GB', 'P', 'T', '1D', '2H', '3M', '4.5S', '1Y'],
  ...['2023-', '0000-', '02-', '04-', '28', '29', '31', '12:00:00', '+01:00', '--'],
];
const texts = fc.array(fc.constantFrom(...PARTS), { maxLength: 4 }).map((parts) => parts.join(''));
const days = ['02-28', '02-29', '02-30', '04-30', '04-31', '12-31', '13-01'].flatMap((day) => [
  `2023-${day}`,
  `0000-${day}`,
  `--${day}`,
  `2023-${day}T12:00:00Z`,
]);
const SAMPLES = [...fc.sample(texts, { numRuns: 20_000, seed: 1 }), ...days, '2023-02', '--02', '---28', '2023'];

const TYPES = {
  ...Object.fromEntries(Object.entries(xs).filter(([, type]) => type?.verbatim?.longest > 0)),
  short: xs.withLength(xs.string, 2, 3),
  matching: xs.matching(xs.withLength(xs.string, 2), 'a.*', /^[a😀].*$/u),
  linear: xs.matching(xs.token, '.*1.*', new xs.LinearPattern(/^.*1.*$/u, 3)),
  union: xs.union(xs.withLength(xs.token, 1, 2), xs.date, xs.string),
  'a union in a union': xs.union(xs.union(xs.NCName, xs.int), xs.string),
};

test.each(Object.entries(TYPES))('a usual text of %s passes the full checks, and needs no escaping', (_, type) => {
  const { shortest, longest, exception, readingException } = type.verbatim;
  const fitting = SAMPLES.filter(({ length }) => length >= shortest && length <= longest);
  const read = fitting.filter((text) => !readingException?.test(text));
  const written = fitting.filter((text) => !exception.test(text));
  expect(written.length).toBeGreaterThan(0);
  expect(read.filter((text) => type.parse(text, NO_SCOPE) !== text)).toEqual([]);
  expect(written.filter((text) => type.format(text, NO_SCOPE) !== text || /[^ -~é]|[&<>"]/.test(text))).toEqual([]);
});

test('a short number is read as the engine reads it', () => {
  const agrees = (text) => {
    const value = xs.double.parse(text, NO_SCOPE);
    if (/^-?(?:\d+\.?\d*|\.\d+)$/.test(text)) expect(value).toBe(Number(text));
    else expect(value).toMatchObject({ code: 'invalid-value' });
  };
  const unit = fc.constantFrom(...'01379013790137901379.-');
  fc.assert(fc.property(fc.string({ unit, maxLength: 13 }), agrees), { seed: 1, numRuns: 5000 });
});

test.each([
  [xs.compareDecimals, '-0.5', '0.4', -1],
  [xs.compareDecimals, '-1.5', '-1.25', -1],
  [xs.compareDecimals, '+12', '9.9', 1],
  [xs.compareDecimals, '10000000000000001', '10000000000000000', 1],
  [xs.compareDates, '2024-01-01', '1970-01-01Z', 1],
  [xs.compareDates, '2023-12-31T23:00:00-05:00', '2024-01-01T01:00:00Z', 1],
  [xs.compareDates, '2023-12-31T23:00:00', '2024-01-01T01:00:00Z', NaN],
])('%#: the quick part of an ordering agrees with the exact one', (compare, a, b, sign) => {
  expect([Math.sign(compare(a, b)), Math.sign(compare(b, a))]).toEqual([sign, -sign]);
});

const api = await compile(
  schema(`<xs:element name="code"><xs:simpleType><xs:restriction base="xs:string">
      <xs:minLength value="2"/><xs:maxLength value="400"/><xs:pattern value=".*\\S.*"/>
    </xs:restriction></xs:simpleType></xs:element>
    <xs:element name="price" type="xs:decimal"/><xs:element name="name" type="xs:QName"/>`),
);

test('lengths count characters, and a pattern holds on either side of the length that the engine may take', () => {
  for (const text of ['😀😀', `${' '.repeat(200)}x`, `${' '.repeat(399)}x`, '😀'.repeat(400)])
    expect(api.parseCode(api.serializeCode(text))).toBe(text);
  const faults = {
    '😀': 'at least 2',
    ['x'.repeat(401)]: 'at most 400',
    '  ': 'a match',
    [' '.repeat(300)]: 'a match',
  };
  for (const [text, expected] of Object.entries(faults)) {
    expect(errorOf(() => api.parseCode(`<code>${text}</code>`)).message).toContain(`expected ${expected}`);
    expect(errorOf(() => api.serializeCode(text)).message).toContain(`expected ${expected}`);
  }
});

test('the limit on digits holds for a usual number too', () => {
  expect(errorOf(() => api.parsePrice('<price>12345</price>', { limits: { digits: 4 } })).code).toBe('limit-exceeded');
});

test('a name in the namespace of xmlns, which no prefix can stand for, is refused', () => {
  const name = { namespace: 'http://www.w3.org/2000/xmlns/', local: 'a' };
  expect(errorOf(() => api.serializeName(name))).toMatchObject({ code: 'invalid-value', path: '/name' });
});
