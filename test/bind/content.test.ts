import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema, typeErrors, XSI } from '../support/index.js';

const int = (name, more = '') => `<xs:element name="${name}" type="xs:int" ${more}/>`;
const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const sequence = (body, more = '') => `<xs:sequence ${more}>${body}</xs:sequence>`;
const choice = (body, more = '') => `<xs:choice ${more}>${body}</xs:choice>`;
const items = (kinds) => [...kinds].map((kind) => ({ kind, value: 1 }));
const tree = (local) => ({ local, children: ['1'] });

/** For each content model: documents as their children's names, with the values that they give, and documents that it refuses. */
const MODELS = {
  choice: [
    choice(int('a') + sequence(int('b') + int('c', OPTIONAL))),
    { a: { a: 1, b: undefined }, bc: { b: 1, c: 1 } },
    ['', 'ab', 'c'],
  ],
  optionalSequence: [
    sequence(sequence(int('a') + int('b'), OPTIONAL) + int('c')),
    { c: { a: undefined, c: 1 }, abc: { b: 1 } },
    ['ac', 'bc'],
  ],
  repeatedChoice: [choice(int('a') + int('b'), 'maxOccurs="3"'), { bab: { items: items('bab') } }, ['', 'aaaa']],
  repeatedSequence: [
    sequence(int('a') + int('b', OPTIONAL), MANY),
    {
      aab: {
        aGroup: [
          { a: 1, b: undefined },
          { a: 1, b: 1 },
        ],
      },
      '': { aGroup: [] },
    },
    ['b', 'abb'],
  ],
  all: [`<xs:all>${int('a')}${int('b', OPTIONAL)}</xs:all>`, { ab: { a: 1, b: 1 } }, ['b', 'aa']],
  sameNameTwice: [
    sequence(int('a') + int('b') + int('a', OPTIONAL)),
    { aba: { a: 1, a2: 1 }, ab: { a2: undefined } },
    ['aab'],
  ],
  sharedByBranches: [
    choice(sequence(int('a') + int('b', OPTIONAL)) + int('b')),
    { ab: { a: 1, b: 1 }, b: { a: undefined, b: 1 } },
    ['', 'ba'],
  ],
  reversedInBranches: [
    choice(sequence(int('a') + int('b')) + sequence(int('b') + int('a'))),
    { ab: {}, ba: {} },
    ['a', 'aba'],
  ],
  sequenceInRepeatedChoice: [
    choice(int('a') + sequence(int('b') + int('c')), MANY),
    { bcabc: { items: items('bcabc') } },
    ['ab', 'bac'],
  ],
  countedRounds: [
    sequence(int('a', 'minOccurs="2" maxOccurs="3"') + int('b', OPTIONAL), 'maxOccurs="2"'),
    { aaaa: { items: items('aaaa') }, aabaaab: {} },
    ['a', 'aaba', 'aaaaaaa'],
  ],
  ambiguous: [sequence(int('a', MANY) + int('a') + int('b')), { aaab: { items: items('aaab') }, ab: {} }, ['b', 'aa']],
  wildcardAfter: [
    sequence(`${int('a', OPTIONAL)}<xs:any processContents="skip" ${MANY}/>`),
    { aab: { a: 1, any: [tree('a'), tree('b')] } },
    [],
  ],
  wildcardBefore: [
    sequence(`<xs:any processContents="skip" ${MANY}/>${int('a')}`),
    { bca: { any: [tree('b'), tree('c')], a: 1 } },
    ['b', 'ab'],
  ],
  wildcardInChoice: [
    choice(`<xs:any processContents="skip"/>${int('a')}`, MANY),
    {
      ab: {
        items: [
          { kind: 'a', value: 1 },
          { kind: '$any', value: tree('b') },
        ],
      },
    },
    [],
  ],
  wideAll: [`<xs:all>${int('a', 'maxOccurs="2"')}${int('b')}</xs:all>`, { aab: { a: [1, 1], b: 1 } }, ['b', 'abaa']],
  openContent: [
    `<xs:openContent><xs:any processContents="skip"/></xs:openContent>${sequence(int('a') + int('b'))}`,
    { xaxb: { items: [{ kind: '$any' }, { kind: 'a' }, { kind: '$any' }, { kind: 'b' }] } },
    ['xa'],
  ],
  openSuffix: [
    `<xs:openContent mode="suffix"><xs:any processContents="skip"/></xs:openContent>${sequence(int('a'))}`,
    { ax: { a: 1, any: [tree('x')] } },
    ['xa'],
  ],
  openAll: [
    `<xs:openContent mode="suffix"><xs:any processContents="skip"/></xs:openContent><xs:all>${int('a')}${int('b')}</xs:all>`,
    { bax: {} },
    ['axb'],
  ],
  hugeCount: [
    sequence(choice(int('a') + sequence(int('b') + int('c')), 'minOccurs="2" maxOccurs="100000"')),
    { abc: {} },
    ['a', 'bc'],
  ],
};

const api = await compile(
  schema(
    Object.entries(MODELS)
      .map(([name, [model]]) => `<xs:element name="${name}"><xs:complexType>${model}</xs:complexType></xs:element>`)
      .join(''),
  ),
);
const documentOf = (root, names) =>
  names ? `<${root}>${[...names].map((name) => `<${name}>1</${name}>`).join('')}</${root}>` : `<${root}/>`;
const write = (kind, value) => api.serializeDocument({ kind, value }, { declaration: false });

test.each(Object.entries(MODELS))('content model: %s', (root, [, valid, invalid]) => {
  for (const [names, value] of Object.entries(valid)) {
    const xml = documentOf(root, names);
    expect(api.parseDocument(xml).value).toMatchObject(value);
    expect(api.validateDocument(xml)).toEqual([]);
    expect(write(root, api.parseDocument(xml).value)).toBe(xml);
  }
  for (const names of invalid) {
    expect(() => api.parseDocument(documentOf(root, names)), names).toThrow(api.XmlError);
    expect(api.validateDocument(documentOf(root, names)), names).not.toEqual([]);
  }
});

test('xs:all reads any order', () => {
  expect(api.parseAll(documentOf('all', 'ba'))).toEqual({ a: 1, b: 1 });
});

test('counts of 100,000 are kept exactly', () => {
  expect(api.parseHugeCount(documentOf('hugeCount', 'a'.repeat(100_000))).items).toHaveLength(100_000);
  expect(() => api.parseHugeCount(documentOf('hugeCount', 'a'.repeat(100_001)))).toThrow(api.XmlError);
});

test.each([
  ['choice', { a: 1, b: 1 }, 'choice-conflict'],
  ['choice', {}, 'missing-element'],
  ['choice', { c: 1 }, 'missing-element'],
  ['sharedByBranches', {}, 'choice-conflict'],
  ['repeatedChoice', { items: items('abab') }, 'too-many'],
  ['repeatedChoice', { items: items('z') }, 'unknown-element'],
  ['sequenceInRepeatedChoice', { items: items('ac') }, 'unexpected-element'],
  ['sequenceInRepeatedChoice', { items: items('b') }, 'missing-element'],
  ['wildcardBefore', { a: 1, any: [api.parseMarkup('<a/>')] }, 'unknown-element'],
])('writing %s refuses %j', (kind, value, code) => {
  expect(errorOf(() => write(kind, value)).code).toBe(code);
});

test('the output passes the strictest checks, and narrows on kind', async () => {
  const usage = `import { parseDocument } from './generated/index.js';
    const document = parseDocument('');
    export const first: number | undefined = document.kind === 'repeatedChoice' ? document.value.items[0]?.value : undefined;`;
  expect(await typeErrors(api.outDir, usage)).toEqual([]);
});

describe('declarations', async () => {
  const shop = await compile({
    'shop.xsd': schema(
      `<xs:import namespace="urn:b" schemaLocation="b.xsd"/>
      <xs:element name="product" type="xs:string" abstract="true"/>
      <xs:element name="book" substitutionGroup="product"/>
      <xs:element name="shop"><xs:complexType><xs:sequence>
        <xs:element ref="product" ${MANY}/>
        <xs:element name="copies" type="xs:int" default="1" ${OPTIONAL}/>
        <xs:element name="label" type="xs:string" default="none" ${OPTIONAL}/>
        <xs:element name="rate" type="xs:decimal" fixed="1.0" ${OPTIONAL}/>
        <xs:element name="depth" nillable="true" ${MANY}><xs:complexType><xs:simpleContent>
          <xs:extension base="xs:decimal"><xs:attribute name="why" type="xs:string"/></xs:extension>
        </xs:simpleContent></xs:complexType></xs:element>
        <xs:element name="text" ${OPTIONAL}><xs:complexType mixed="true">${choice(int('n'), MANY)}</xs:complexType></xs:element>
        <xs:element name="anything" ${OPTIONAL}/>
      </xs:sequence><xs:attribute name="version" type="xs:int" fixed="2"/><xs:attribute ref="xml:lang"/>
      <xs:anyAttribute namespace="##other" processContents="lax"/></xs:complexType></xs:element>`,
      'targetNamespace="urn:a" xmlns="urn:a" xmlns:a="urn:a" elementFormDefault="qualified"',
    ),
    'b.xsd': schema(
      `<xs:import namespace="urn:a" schemaLocation="shop.xsd"/>
      <xs:element name="book" type="xs:token" substitutionGroup="a:product"/><xs:element name="map" substitutionGroup="b:book"/>`,
      'targetNamespace="urn:b" xmlns:a="urn:a" xmlns:b="urn:b"',
    ),
  });
  const read = (content, attributes = '') =>
    shop.parseShop(`<shop xmlns="urn:a" xmlns:b="urn:b" ${XSI} ${attributes}>${content}</shop>`);
  const again = (value) => shop.parseShop(shop.serializeShop(structuredClone(value)));

  test('a substitution group is { kind, value }, told apart by prefix where names clash', () => {
    const value = read('<book>x</book><b:book> y </b:book><b:map>z</b:map>');
    expect(again(value).product).toEqual([
      { kind: 'a:book', value: 'x' },
      { kind: 'b:book', value: 'y' },
      { kind: 'map', value: 'z' },
    ]);
    expect(() => read('<product/>')).toThrow('Found <product>');
  });

  test('defaults fill empty elements and absent attributes; fixed values compare by value', () => {
    expect(read('<copies/><rate>01</rate>')).toMatchObject({ copies: 1, label: undefined, rate: '01', version: 2 });
    expect(() => read('<rate>2</rate>')).toThrow('fixed value');
    expect(() => read('', 'version="3"')).toThrow('expected 2');
    expect(() => shop.serializeShop(new shop.Shop({ rate: '2' }))).toThrow('fixed value');
    expect(() => shop.serializeShop(new shop.Shop({ label: '' }))).toThrow('would be read as the default');
  });

  test('nil is null, or $nil with attributes', () => {
    const value = read(
      '<depth>1</depth><depth xsi:nil="1"/><depth xsi:nil="true" why="ice"></depth><depth xsi:nil="false">2</depth>',
    );
    expect(again(value).depth).toEqual([{ value: '1' }, null, { $nil: true, why: 'ice' }, { value: '2' }]);
    expect(errorOf(() => read('<depth xsi:nil="true">1</depth>')).code).toBe('invalid-nil');
  });

  test('mixed content keeps its white space and its order', () => {
    expect(again(read('<text> a<!-- c -->b<n>1</n> <n>2</n></text>')).text.content).toEqual([
      ' ab',
      { kind: 'n', value: 1 },
      ' ',
      { kind: 'n', value: 2 },
    ]);
  });

  test('trees and attributes keep the prefixes that their text needs', () => {
    const value = read(
      '<anything xmlns:q="urn:q" q:at="b:x"><b:map>m</b:map>q:y<plain xmlns=""/></anything>',
      'b:to="b:z" xml:lang="en"',
    );
    expect(shop.serializeShop(value, { declaration: false })).toBe(
      '<shop xmlns="urn:a" xmlns:b="urn:b" xmlns:q="urn:q" version="2" xml:lang="en" b:to="b:z"><anything q:at="b:x"><b:map>m</b:map>q:y<plain xmlns=""/></anything></shop>',
    );
    expect(shop.parseDocument(value.anything.children[0])).toMatchObject({ kind: 'map', value: 'm' });
    expect(shop.toXmlElement({ kind: 'map', value: 'm' })).toMatchObject({
      namespace: 'urn:b',
      local: 'map',
      children: ['m'],
    });
  });

  test('xsi:type on a simple element, and location hints below the root, are not lost', () => {
    const value = read(
      '<copies xmlns:xs="http://www.w3.org/2001/XMLSchema" xsi:type="xs:byte">007</copies><text xsi:schemaLocation="a b"/>',
    );
    expect(value.copies).toBe(7);
    expect(shop.serializeShop(value)).toContain(
      '<copies xsi:type="xs:byte">007</copies><text xsi:schemaLocation="a b"/>',
    );
  });

  test('the output passes the strictest checks', async () => {
    expect(await typeErrors(shop.outDir)).toEqual([]);
  });
});
