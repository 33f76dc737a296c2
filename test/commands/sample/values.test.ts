import { expect, test } from 'vitest';
import { BUILTINS } from '../../../src/schema/builtins.js';
import { schema } from '../../support/index.js';
import { attribute, element, leaf, sequence, times, validSamples } from './support.js';

const restriction = (base, facets) =>
  `<xs:restriction base="${base}">${Object.entries(facets)
    .flatMap(([name, values]) => [values].flat().map((value) => `<xs:${name} value="${value}"/>`))
    .join('')}</xs:restriction>`;

/** A root with an element v0, v1 and so on for each of the simple types t0, t1 and so on. */
function schemaOf(types) {
  const named = types.map((type, i) => `<xs:simpleType name="t${i}">${type}</xs:simpleType>`);
  return schema(
    element('r', sequence(...types.map((_, i) => leaf(`v${i}`, `t${i}`)))) + named.join(''),
    'xmlns:p="urn:p"',
  );
}

async function textsOf(...types) {
  const [minimal] = await validSamples(schemaOf(types));
  return [...minimal.matchAll(/<v\d+(?:\/>|>([^<]*))/g)].map(([, text = '']) => text);
}

test('each built-in type has a value', async () => {
  const names = [...BUILTINS.keys()].filter((name) => !/ENTIT|NOTATION|error|Atomic|Stamp|[a-z]Duration/.test(name));
  const [minimal] = await validSamples(
    schema(element('r', sequence(...names.map((name) => leaf(name, `xs:${name}`))))),
  );
  expect(minimal).toContain('<negativeInteger>-1</negativeInteger>');
  expect(minimal).toContain('<ID>ID</ID><IDREF>ID</IDREF>');
});

test('bounds and digits are met', async () => {
  const texts = await textsOf(
    restriction('xs:int', { minExclusive: 99, maxExclusive: 101 }),
    restriction('xs:integer', { minInclusive: '123456789012345678901' }),
    restriction('xs:decimal', { minExclusive: 0, maxExclusive: '0.01', fractionDigits: 3 }),
    restriction('xs:decimal', { maxExclusive: '-.5', totalDigits: 1 }),
    restriction('xs:double', { minExclusive: '1e30' }),
    restriction('xs:float', { minExclusive: '-INF', maxInclusive: '-2' }),
    restriction('xs:date', { minExclusive: '2030-12-31', maxExclusive: '2032-01-01' }),
    restriction('xs:dateTime', { maxExclusive: '1900-01-01T00:00:00Z' }),
    restriction('xs:duration', { minExclusive: 'P2Y', maxExclusive: 'P4Y' }),
  );
  expect(texts.slice(0, 3)).toEqual(['100', '123456789012345678901', '0.009']);
});

test('an open range of less than a day, a month or a year has a value', async () => {
  const texts = await textsOf(
    restriction('xs:date', { minExclusive: '2030-12-31', maxExclusive: '2031-01-02' }),
    restriction('xs:dateTime', { minExclusive: '2030-01-01T00:00:00Z', maxExclusive: '2030-01-01T00:00:01Z' }),
    restriction('xs:duration', { minExclusive: 'P2Y', maxExclusive: 'P3Y' }),
  );
  expect(texts[0]).toBe('2031-01-01');
});

test('lengths are met', async () => {
  const texts = await textsOf(
    restriction('xs:string', { length: 5 }),
    restriction('xs:token', { maxLength: 1 }),
    restriction('xs:string', { length: 0 }),
    restriction('xs:hexBinary', { length: 2 }),
    restriction('xs:base64Binary', { minLength: 6 }),
    restriction('xs:NMTOKENS', { length: 3 }),
    restriction('xs:anyURI', { maxLength: 4 }),
  );
  expect(texts).toEqual(['v0xxx', 'v', '', '0100', 'AQAAAAAA', 'v5 v5 v5', 'uri']);
});

test('patterns are met, with the other facets', async () => {
  const texts = await textsOf(
    restriction('xs:string', { pattern: '[A-Z]{2}\\d{2}(-[a-z]+)?' }),
    restriction('xs:string', { pattern: '\\d+', length: 44 }),
    restriction('xs:string', { pattern: '[&lt;&amp;]\\p{IsGreek}[a-z-[a-y]]\\t' }),
    restriction('xs:int', { pattern: '\\d{4}', minInclusive: 5000 }),
    restriction('xs:decimal', { pattern: '\\d+\\.\\d{2}' }),
    restriction('xs:dateTime', { pattern: '.*\\+01:00' }),
    restriction('xs:date', { pattern: '19\\d\\d-\\d\\d-\\d\\d' }),
    restriction('t1', { pattern: '9.*' }),
    restriction('xs:string', { pattern: ['a|b', 'c{8}'], minLength: 2 }),
    restriction('xs:hexBinary', { pattern: 'FF[0-9A-F]*', length: 4 }),
  );
  expect(texts.slice(0, 3)).toEqual(['AA11', '1'.repeat(44), '&amp;\u0370z\t']);
});

test('enumerations, lists, unions and names', async () => {
  const texts = await textsOf(
    restriction('xs:string', { enumeration: ['long', 'x'] }),
    restriction('t0', { maxLength: 1 }),
    '<xs:list itemType="t0"/>',
    '<xs:union memberTypes="xs:date t0"/>',
    restriction('t3', { pattern: '[a-z]+' }),
    restriction('xs:QName', { enumeration: 'p:name' }),
  );
  expect(texts).toEqual(['long', 'x', 'long', '2024-01-15', 'long', 'p:name']);
});

test('fixed and default values are used, and escaped', async () => {
  const content =
    sequence(leaf('a', 'xs:int', `fixed="7" ${times(2)}`)) + attribute('b', 'xs:string', 'default="&quot;&#10;&amp;"');
  expect(await validSamples(schema(element('r', content)))).toEqual([
    '<r><a>7</a><a>7</a></r>',
    '<r b="&quot;&#10;&amp;"><a>7</a><a>7</a></r>',
  ]);
});
