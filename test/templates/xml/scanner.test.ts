import { describe, expect, test } from 'vitest';
import { parseMarkup, rootOf } from '../../../templates/index.js';
import { errorOf } from '../../support/index.js';

const textOf = (xml) => parseMarkup(xml).children.join('');
const attributeOf = (xml) => parseMarkup(xml).attributes[0].value;

describe('well-formed XML', () => {
  test('joins text, references and CDATA across comments and instructions', () => {
    expect(textOf('<a>x&lt;&#65;&#x1F600;<!-- c --><?p d?><![CDATA[<&]]>]]&gt;</a>')).toBe('x<A😀<&]]>');
  });

  test('normalises line ends, and white space in attributes, but not references', () => {
    expect(textOf('<a>1\r\n2\r3&#13;</a>')).toBe('1\n2\n3\r');
    expect(attributeOf("<a b = '1\r\n2\t3&#10;\"'/>")).toBe('1 2 3\n"');
  });

  test('expands internal entities, also those with markup, and applies attribute defaults', () => {
    const doctype = `<!DOCTYPE a [
      <!ENTITY % more "<!ENTITY who 'us'>"> %more;
      <!ENTITY hello "Hi &who;"> <!ENTITY bold "<b>&hello;</b>">
      <!ATTLIST a kind NMTOKEN " plain " xmlns CDATA #FIXED "urn:x">]>`;
    expect(parseMarkup(`${doctype}<a>&hello;&bold;<![CDATA[&bold;]]></a>`)).toMatchObject({
      namespace: 'urn:x',
      attributes: [{ local: 'kind', value: 'plain' }],
      children: ['Hi us', { local: 'b', children: ['Hi us'] }, '&bold;'],
    });
  });

  test('resolves prefixes by scope', () => {
    const { children } = parseMarkup('<a xmlns:p="u1" xmlns="d"><p:b xmlns:p="u2"/><p:b/><b xmlns=""/><b/></a>');
    expect(children.map(({ namespace }) => namespace)).toEqual(['u2', 'u1', '', 'd']);
  });

  test('tells apart names that differ only in letters beyond ASCII, or in length', () => {
    const { children } = parseMarkup('<a><é/><è/><ab/><abc/><ab/><订单>值</订单></a>');
    expect(children.map(({ local }) => local)).toEqual(['é', 'è', 'ab', 'abc', 'ab', '订单']);
    expect(() => parseMarkup('<é></è>')).toThrow('expected </é>');
  });

  test('reads long text that is mostly not ASCII', () => {
    const text = '漢😀é'.repeat(100_000);
    expect(textOf(`<a>${text}</a>`)).toBe(text);
  });

  test('keeps names of Object as plain data', () => {
    const element = parseMarkup('<__proto__:a xmlns:__proto__="u" constructor="c"/>');
    expect(Object.entries(element.prefixes)).toEqual([['__proto__', 'u']]);
    expect(parseMarkup(element)).toEqual(element);
  });

  test('rootOf reads no further than the start tag', () => {
    expect(rootOf('<?xml version="1.0"?><!-- c --><p:a xmlns:p="u"><broken')).toEqual({ namespace: 'u', local: 'a' });
  });
});

describe('encodings', () => {
  const declared = (name, text) => `<?xml version="1.0" encoding="${name}"?><a>${text}</a>`;
  const utf32 = (text) => new Uint8Array(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

  test.each([
    ['UTF-8 with a mark', Buffer.from('\uFEFF<a>é€</a>'), 'é€'],
    ['UTF-16LE', Buffer.from('\uFEFF<a>é€</a>', 'utf16le'), 'é€'],
    ['UTF-16BE with no mark', Buffer.from(declared('UTF-16', 'é€'), 'utf16le').swap16(), 'é€'],
    ['UTF-32', utf32('\uFEFF<a>😀</a>'), '😀'],
    ['ISO-8859-1', Buffer.from(declared('ISO-8859-1', '\xE9\x80'), 'latin1'), 'é\x80'],
    ['windows-1252', Buffer.from(declared('windows-1252', '\xE9\x80'), 'latin1'), 'é€'],
    ['Shift_JIS', Buffer.from(declared('Shift_JIS', '\x93\xFA'), 'latin1'), '日'],
    ['UTF-8 that says UTF-16', Buffer.from(declared('utf-16', 'é')), 'é'],
  ])('reads %s', (_, bytes, text) => {
    expect(textOf(bytes)).toBe(text);
  });

  test('names the place of a bad byte, and an unknown encoding', () => {
    expect(errorOf(() => parseMarkup(Buffer.from('<a>\nab\xE9</a>', 'latin1')))).toMatchObject({
      code: 'bad-encoding',
      line: 2,
      column: 3,
    });
    expect(() => parseMarkup(Buffer.from(declared('x-none', '')))).toThrow('"x-none" is not supported');
  });
});

describe('malformed XML', () => {
  test.each([
    ['', 'expected the root element'],
    ['</a>', 'expected the root element'],
    ['\n<?xml version="1.0"?><a/>', 'must come first'],
    ['<a><b></a>', 'Found </a>, expected </b>'],
    ['<a></ab>', 'Found </ab>, expected </a>'],
    ['<a>', 'the end of the document'],
    ['<a/><b/>', 'nothing after the root'],
    ['<a b=1/>', 'a quoted attribute value'],
    ['<a b="1"c="2"/>', 'a space'],
    ['<a b="<"/>', 'write it as &lt;'],
    ['<a b="1" b="2"/>', 'given twice'],
    ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 'given twice'],
    ['<a xmlns:p="u" xmlns:p="v"/>', 'declared twice'],
    ['<p:a/>', 'prefix "p" is not declared'],
    ['<1a/>', 'the name of an element'],
    ['<a>R&D</a>', 'write it as &amp;'],
    ['<a>&nbsp;</a>', 'is not declared'],
    ['<a>&#0;</a>', 'no character that XML allows'],
    ['<a>\x01</a>', 'U+0001'],
    ['<a>\uD800</a>', 'U+D800'],
    ['<a>]]></a>', ']]&gt;'],
    ['<a><!-- -- --></a>', 'inside a comment'],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><a>&e;</a>', 'never opened'],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', 'refers to itself'],
  ])('%j is refused', (xml, message) => {
    expect(errorOf(() => parseMarkup(xml))).toMatchObject({
      name: 'XmlError',
      code: 'malformed-xml',
      message: expect.stringContaining(message),
    });
  });

  test('the error has line, column and path', () => {
    expect(errorOf(() => parseMarkup('<a>\r\n <b/><b>\n  <c>&</c></b></a>'))).toMatchObject({
      line: 3,
      column: 6,
      path: '/a/b[2]/c',
    });
  });
});

describe('limits', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const laughs = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
  const attributes = (count, name) =>
    `<a ${Array.from({ length: count }, (_, i) => `${name}${i}="u${i}"`).join(' ')}/>`;

  test.each([
    ['depth', nested(1001)],
    ['entityExpansion', `<!DOCTYPE a [<!ENTITY e0 "">${laughs}]><a>&e12;</a>`],
    ['entityExpansion', `<!DOCTYPE a [<!ENTITY e0 "<b/>">${laughs}]><a>&e12;</a>`],
    ['attributes', attributes(10_001, 'b')],
    ['attributes', attributes(10_001, 'xmlns:p')],
  ])('limits.%s is named', (name, xml) => {
    expect(errorOf(() => parseMarkup(xml))).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining(`limits.${name}`),
    });
  });

  test('they can be raised', () => {
    expect(parseMarkup(nested(50_000), { limits: { depth: 50_000 } }).local).toBe('a');
    expect(parseMarkup(attributes(50_000, 'b'), { limits: { attributes: 50_000 } }).attributes).toHaveLength(50_000);
  });
});

describe('names that earlier documents had', () => {
  const namespacesOf = (xml) => {
    const [child] = parseMarkup(xml).children;
    return [child.namespace, ...child.attributes.map(({ namespace }) => namespace)];
  };

  test('are in the namespaces that this document gives them', () => {
    for (const [p, q] of ['ab', 'ab', 'ba', 'bb', 'ab'])
      expect(namespacesOf(`<r xmlns:p="${p}" xmlns:q="${q}"><p:e q:x=""/></r>`)).toEqual([p, q]);
    expect(namespacesOf('<r xmlns:p="a" xmlns:q="b"><p:e q:x="" xmlns:q="c"/></r>')).toEqual(['a', 'c']);
    expect(errorOf(() => parseMarkup('<r xmlns:p="a"><p:e q:x=""/></r>')).message).toContain('"q" is not declared');
  });

  test('are found twice in one tag, though each was resolved before', () => {
    const xml = '<r xmlns:p="a" xmlns:q="a"><e p:x=""/><e q:x=""/><e p:x="" q:x=""/></r>';
    expect(errorOf(() => parseMarkup(xml)).message).toContain('q:x is given twice');
  });

  test('are told apart by their middle, however many there are', () => {
    const names = Array.from({ length: 400 }, (_, i) => `aLongStart${1000 + i}andALongEnd`);
    const xml = `<r>${names.map((name) => `<${name}></${name}>`).join('')}</r>`;
    const read = () => parseMarkup(xml).children.map(({ local }) => local);
    expect([read(), read()]).toEqual([names, names]);
  });
});
