import { describe, expect, test } from 'vitest';
import { schema, XSI } from '../../support/index.js';
import { attribute, element, leaf, OPTIONAL, REQUIRED, sample, sequence, times, validSamples } from './support.js';

const int = (name, more = '') => leaf(name, 'xs:int', more);
const type = (name, content, more = '') => `<xs:complexType name="${name}" ${more}>${content}</xs:complexType>`;
const extending = (base, content) =>
  `<xs:complexContent><xs:extension base="${base}">${content}</xs:extension></xs:complexContent>`;

test('the minimal document has what is required, and the full one everything', async () => {
  const choice = `<xs:choice ${OPTIONAL} maxOccurs="unbounded">${int('c')}${int('d')}</xs:choice>`;
  const content =
    sequence(int('a', times(2)), int('b', OPTIONAL), choice) +
    attribute('x', 'xs:int', REQUIRED) +
    attribute('y', 'xs:int');
  expect(await validSamples(schema(element('r', content)))).toEqual([
    '<r x="1"><a>1</a><a>1</a></r>',
    '<r x="1" y="1"><a>1</a><a>1</a><b>1</b><c>1</c><d>1</d></r>',
  ]);
});

test('recursion ends, by the branch that can', async () => {
  const branches = `<xs:choice>${sequence(leaf('left', 'Tree'), leaf('right', 'Tree'))}${int('n')}</xs:choice>`;
  expect(await validSamples(schema(leaf('r', 'Tree') + type('Tree', branches)))).toEqual([
    '<r><n>1</n></r>',
    '<r><left><n>1</n></left><right><n>1</n></right></r>',
  ]);
});

test('recursion that only nil can end', async () => {
  const [minimal] = await validSamples(
    schema(leaf('r', 'Link') + type('Link', sequence(leaf('next', 'Link', 'nillable="true"')))),
  );
  expect(minimal).toBe(`<r ${XSI}><next xsi:nil="true"/></r>`);
});

test('a full document stays small where optional parts multiply, and still shows each', async () => {
  const level = (i) =>
    type(`T${i}`, sequence(...[...'abcd'].map((name) => leaf(name + i, i < 19 ? `T${i + 1}` : 'xs:int', OPTIONAL))));
  const [, full] = await validSamples(
    schema(leaf('r', 'T0') + Array.from({ length: 20 }, (_, i) => level(i)).join('')),
  );
  expect(new Set(full.match(/<[a-d]\d+/g)).size).toBe(80);
  expect(full.length).toBeLessThan(100_000);
});

test('abstract elements and types give way to ones that are allowed', async () => {
  const xsd = schema(
    element('r', sequence('<xs:element ref="head"/>', leaf('shape', 'Shape', 'block="restriction"'))) +
      int('head', 'abstract="true"') +
      int('member', 'substitutionGroup="head"') +
      type('Shape', '', 'abstract="true"') +
      type('Blocked', '<xs:complexContent><xs:restriction base="Shape"/></xs:complexContent>') +
      type('Circle', extending('Shape', attribute('radius', 'xs:int', REQUIRED))),
  );
  const [minimal] = await validSamples(xsd);
  expect(minimal).toBe(`<r ${XSI}><member>1</member><shape xsi:type="Circle" radius="1"/></r>`);
});

test('a strict wildcard gets a declared name, and a lax one a made-up name', async () => {
  const wildcards = '<xs:any namespace="##targetNamespace"/><xs:any namespace="##other" processContents="lax"/>';
  const xsd = schema(
    element('r', `${sequence(wildcards)}<xs:anyAttribute/>`) + int('known') + attribute('flag', 'xs:boolean'),
  );
  const [, full] = await validSamples(xsd);
  expect(full).toBe('<r xmlns:ns="urn:example:extension" flag="true"><known>1</known><ns:anything/></r>');
});

test('the root has the default namespace unless a name has none', async () => {
  const xsdWith = (form) =>
    schema(element('r', sequence(int('a'))), `targetNamespace="urn:t" xmlns:t="urn:t" elementFormDefault="${form}"`);
  expect((await validSamples(xsdWith('qualified')))[0]).toBe('<r xmlns="urn:t"><a>1</a></r>');
  expect((await validSamples(xsdWith('unqualified')))[0]).toBe('<t:r xmlns:t="urn:t"><a>1</a></t:r>');
});

test('an optional part that can have no value is left out', async () => {
  const content = `<xs:all>${leaf('a', 'xs:ENTITY', OPTIONAL)}${int('b')}</xs:all>${attribute('c', 'xs:ENTITY')}`;
  expect((await validSamples(schema(element('r', content))))[1]).toBe('<r><b>1</b></r>');
});

describe('XSD 1.1', () => {
  test('attributes select the type whose content is given', async () => {
    const alternatives = `<xs:alternative test="@kind = 'box'" type="Box"/><xs:alternative type="xs:error"/>`;
    const types = type('Thing', attribute('kind')) + type('Box', extending('Thing', sequence(int('side'))));
    const [minimal] = await validSamples(
      schema(`<xs:element name="r" type="Thing">${alternatives}</xs:element>${types}`),
    );
    expect(minimal).toBe('<r kind="box"><side>1</side></r>');
  });

  test('assertions get a warning', async () => {
    const { diagnostics } = await sample(schema(element('r', `${attribute('a', 'xs:int')}<xs:assert test="@a > 5"/>`)));
    expect(diagnostics.map(({ message }) => message)).toContain('The sample may not meet the assertions of this type');
  });
});

test.each([
  [leaf('r', 'T') + type('T', sequence(leaf('again', 'T'))), /<again> must contain itself without end/],
  [leaf('r', 'T') + type('T', '', 'abstract="true"'), /the type of <r> is abstract/],
  [element('r', sequence('<xs:element ref="h"/>')) + int('h', 'abstract="true"'), /<h> is abstract/],
  [int('r', 'abstract="true"'), /<r> is abstract/],
  [element('r', sequence('<xs:any namespace="urn:absent"/>')), /no declared element suits this wildcard/],
  [element('r', attribute('a', 'xs:ENTITY', REQUIRED)), /no value was found for the attribute a/],
  [element('r', sequence(int('a', times(1e9)))), /too large to print/],
])('what has no instance is reported with its cause (%#)', async (body, message) => {
  const { xml, diagnostics } = await sample(schema(body));
  expect(xml).toBeUndefined();
  expect(diagnostics).toMatchObject([{ severity: 'error', line: 1, message: expect.stringMatching(message) }]);
});
