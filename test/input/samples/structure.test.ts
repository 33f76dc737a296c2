import { describe, expect, test } from 'vitest';
import { XSI } from '../../support/index.js';
import { compileSamples, infer, xsdOf } from './support.js';

/** Each word is a sample, and each of its letters a child of the root. The model comes back in a DTD's notation. */
async function modelOf(...words) {
  const xsd = await xsdOf(words.map((word) => `<r>${[...word].map((name) => `<${name}/>`).join('')}</r>`));
  const marks = [];
  const tokens = [...xsd.matchAll(/<(\/?)(sequence|choice|element)(?: name="(\w)")?([^>]*)>/g)].slice(1);
  const printed = tokens.map(([, isEnd, kind, name, rest]) => {
    if (isEnd) return `)${marks.pop()}`;
    const mark = ['', '?', '+', '*'][rest.includes('minOccurs') + 2 * rest.includes('maxOccurs')];
    if (name) return ` ${name}${mark}`;
    marks.push(mark);
    return ` ${kind}(`;
  });
  return printed.join('').replaceAll('( ', '(').trim();
}

describe('content models', () => {
  test.each([
    [['abc'], 'sequence(a b c)'],
    [['cba', 'ca'], 'sequence(c b? a)'],
    [['abb', 'a'], 'sequence(a b*)'],
    [['aab', 'ab'], 'sequence(a+ b)'],
    [['a', ''], 'sequence(a?)'],
    [['ab', 'bc', 'cd'], 'sequence(a? b? c? d?)'],
    [['xbz', 'xaz'], 'sequence(x a? b? z)'],
    [['ab', 'ba'], 'choice(a b)+'],
    [['hbcf', 'hcbf', 'hf'], 'sequence(h choice(b c)* f)'],
    [['abaca'], 'choice(a b c)+'],
    [['kvkv'], 'sequence(k v)+'],
    [['hkvnkvv', 'h'], 'sequence(h sequence(k v+ n?)*)'],
  ])('%j give %s', async (words, model) => {
    expect(await modelOf(...words)).toBe(model);
    expect(await modelOf(...words.toReversed())).toBe(model);
  });

  test('keep an unsteady order through the generated code', async () => {
    const xml = '<r><b>1</b><a>x</a><b>2</b></r>';
    const { parseR } = await compileSamples([xml, '<r><a>y</a></r>']);
    expect(parseR(xml).items.map(({ value }) => value)).toEqual([1, 'x', 2]);
  });

  test('take an element with thousands of different children', async () => {
    const children = Array.from({ length: 12_000 }, (_, i) => `<c${i}/>`).join('');
    expect(await xsdOf([`<r>${children}</r>`])).toContain('<element name="c11999" type="xs:string"/></sequence>');
  });
});

describe('attributes, text and nil', () => {
  test('an attribute is required where every element has it', async () => {
    const { validateDocument, parseR } = await compileSamples(['<r a="1" b="x">2.5</r>', '<r a="2">3</r>']);
    expect(parseR('<r a="5">1.0</r>')).toEqual({ a: 5, value: '1.0' });
    expect(validateDocument('<r b="x">1</r>')).toMatchObject([{ code: 'missing-attribute' }]);
  });

  test('a nil element neither widens the type nor makes children optional', async () => {
    const nil = `<r ${XSI}><n xsi:nil="true"/><box xsi:nil="true"/></r>`;
    const { parseR, validateDocument } = await compileSamples([nil, '<r><n>1</n><box><w>2</w></box></r>']);
    expect(parseR(nil)).toEqual({ n: null, box: null });
    expect(validateDocument('<r><n>x</n><box/></r>').map(({ code }) => code)).toEqual([
      'invalid-value',
      'missing-element',
    ]);
  });

  test('text beside children is mixed content', async () => {
    const xml = '<p>a <b>bold</b> word</p>';
    const { parseP } = await compileSamples([xml, '<p>plain</p>']);
    expect(parseP(xml).content).toEqual(['a ', { kind: 'b', value: 'bold' }, ' word']);
  });

  test('white space alone is kept', async () => {
    const { parseR } = await compileSamples(['<r a="1"> </r>']);
    expect(parseR('<r a="1"> </r>').value).toBe(' ');
  });
});

describe('shared types', () => {
  test('elements of one name and shape have one', async () => {
    const address = (more) => `<address><street>s</street><city>c</city>${more}</address>`;
    const xml = `<r><from>${address('')}</from><to>${address('<zip>z</zip>')}</to></r>`;
    const { parseR, Address } = await compileSamples([xml]);
    const { from, to } = parseR(xml);
    expect([from.address.constructor, to.address.constructor]).toEqual([Address, Address]);
  });

  test('namesakes of another shape have their own', async () => {
    const xsd = await xsdOf(['<r><a><item x="1"/></a><b><item><y>1</y></item></b><c><item>text</item></c></r>']);
    expect(xsd.match(/(?<=name="item" type=")[^"]+/g)).toEqual(['Item', 'BItem', 'xs:string']);
  });

  test('namesakes are kept apart where sharing would cost their order or their plain text', async () => {
    expect(await xsdOf(['<r><a><p><x/><y/></p></a><b><p><y/><x/></p></b></r>'])).not.toContain('choice');
    expect(await xsdOf(['<r><a><p><x>1</x></p></a><b><p><x><y/></x></p></b></r>'])).not.toContain('mixed');
  });

  test('recursion goes deeper than the samples', async () => {
    const nest = (depth) => `<dir name="d">${depth > 0 ? `<entries>${nest(depth - 1)}</entries>` : ''}</dir>`;
    const { parseDir, Dir } = await compileSamples([nest(1)]);
    expect(parseDir(nest(5)).entries.dir.entries.dir.entries.dir).toBeInstanceOf(Dir);
  });

  test('a value inside an element of its own name is no recursion', async () => {
    expect(await xsdOf(['<name><name>x</name></name>'])).toContain('<sequence><element name="name" type="xs:string"/>');
  });

  test('samples may have different roots', async () => {
    const { parseAsk, parseReply } = await compileSamples(['<ask>1</ask>', '<reply ok="true"/>']);
    expect([parseAsk('<ask>2</ask>'), parseReply('<reply ok="false"/>')]).toEqual([2, { ok: false }]);
  });
});

describe('xsi:type', () => {
  const circle = '<shape xsi:type="Circle"><label>c</label><radius>1</radius></shape>';
  const square = '<shape xsi:type="Square"><label>s</label><side>2</side></shape>';

  test('gives subclasses of a base that has what they share', async () => {
    const xml = `<r ${XSI}>${circle}${square}</r>`;
    const { parseR, Shape, Circle } = await compileSamples([xml]);
    const [first] = parseR(xml).shape;
    expect([first instanceof Circle, first instanceof Shape, first.radius]).toEqual([true, true, 1]);
    expect(await xsdOf([xml])).toContain(
      'name="Shape" abstract="true"><sequence><element name="label" type="xs:string"/></sequence>',
    );
  });

  test('elements without one are of the base, which takes whatever precedes its children', async () => {
    const xml = `<r ${XSI}><shape><radius>3</radius></shape>${circle}</r>`;
    await compileSamples([xml]);
    expect(await xsdOf([xml])).toMatch(
      /name="Shape"><sequence><element name="label" [^>]*minOccurs="0"\/><element name="radius"/,
    );
  });

  test('one type may hold text and another children', async () => {
    await compileSamples([`<r ${XSI}><v xsi:type="Text">t</v><v xsi:type="Pair"><a>1</a></v><v xsi:type="None"/></r>`]);
  });

  test('a built-in type is kept', async () => {
    await compileSamples([
      `<r ${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema"><v xsi:type="xs:int">1</v><v>x</v></r>`,
    ]);
  });
});

describe('namespaces', () => {
  const xml =
    '<o:r xmlns:o="urn:orders" xmlns:g="urn:geo" g:datum="1" xml:lang="en"><plain>1</plain><g:at><g:x>2</g:x></g:at></o:r>';

  test('each has a file, which the main one imports', async () => {
    const { files } = await infer([xml]);
    expect(Object.keys(files)).toEqual(['schema.xsd', 'schema-xml.xsd', 'schema-g.xsd']);
    expect(files['schema.xsd']).toContain('<xs:import namespace="urn:geo" schemaLocation="schema-g.xsd"/>');
    expect(files['schema.xsd']).toContain('<xs:element name="plain" type="xs:int" form="unqualified"/>');
  });

  test('names from all of them are read', async () => {
    const { parseR } = await compileSamples([xml.replace('g:datum="1" xml:lang="en"', 'xml:lang="en" g:datum="1"')]);
    expect(parseR(xml)).toEqual({ datum: 1, lang: 'en', plain: 1, at: { x: 2 } });
  });

  test('a foreign element has one declaration for all its uses', async () => {
    await compileSamples(['<r xmlns:f="urn:f"><a><f:e>1</f:e></a><b><f:e k="v"><f:c/></f:e></b></r>']);
  });

  test('an embedded schema goes to a wildcard', async () => {
    const data =
      '<r><xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a"/></xs:schema><a>1</a></r>';
    const { parseR } = await compileSamples([data]);
    expect(parseR(data).a).toBe(1);
  });
});

describe('a sample that no schema could accept is reported at its place', () => {
  test.each([
    ['<r>\n<a></b></r>', /expected <\/a>/],
    [`<r ${XSI}>\n<a xsi:nil="true">x</a></r>`, /<a> is nil but not empty/],
    [`<r ${XSI}>\n<a xsi:nil="yes"/></r>`, /xsi:nil must be true or false/],
    [`<r ${XSI}>\n<a xsi:type="p:T"/></r>`, /"p:T" has a prefix that is not declared/],
    [`<r ${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema">\n<a xsi:type="xs:text"/></r>`, /is no built-in type/],
  ])('%j', async (xml, message) => {
    const { diagnostics } = await infer([xml]);
    expect(diagnostics).toMatchObject([{ severity: 'error', line: 2, message: expect.stringMatching(message) }]);
  });
});
