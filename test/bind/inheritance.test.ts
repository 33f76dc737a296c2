import { expect, test } from 'vitest';
import { compile, errorOf, schema, typeErrors, XSI } from '../support/index.js';

const derived = (name, how, base, body, more = '') =>
  `<xs:complexType name="${name}" ${more}><xs:complexContent><xs:${how} base="${base}">${body}</xs:${how}></xs:complexContent></xs:complexType>`;

const api = await compile(
  schema(`
    <xs:complexType name="Shape" abstract="true"><xs:sequence>
      <xs:element name="size" type="xs:integer"/>
      <xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
      <xs:element name="note" type="xs:string" minOccurs="0"/>
    </xs:sequence><xs:attribute name="unit" type="xs:string" default="mm"/><xs:attribute name="id" type="xs:string"/></xs:complexType>
    ${derived('Circle', 'extension', 'Shape', '<xs:sequence><xs:element name="radius" type="xs:double"/></xs:sequence>')}
    ${derived('Ring', 'extension', 'Circle', '<xs:attribute name="hole" type="xs:double"/>')}
    ${derived(
      'Dot',
      'restriction',
      'Shape',
      `<xs:sequence><xs:element name="size" type="xs:byte"/><xs:element name="tag" type="xs:token"/></xs:sequence>
      <xs:attribute name="unit" type="xs:string" fixed="px"/><xs:attribute name="id" use="prohibited"/>`,
    )}
    <xs:element name="shape" type="Shape"/>
    <xs:element name="circle" type="Circle" block="extension"/>

    <xs:complexType name="Bag"><xs:choice maxOccurs="unbounded"><xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:choice></xs:complexType>
    ${derived('Pair', 'restriction', 'Bag', '<xs:sequence><xs:element name="b" type="xs:int"/><xs:element name="a" type="xs:int"/></xs:sequence>')}
    <xs:element name="bag" type="Bag"/>

    <xs:complexType name="Open"><xs:sequence><xs:any processContents="lax"/></xs:sequence></xs:complexType>
    ${derived('Closed', 'restriction', 'Open', '<xs:sequence><xs:element name="known" type="xs:int"/></xs:sequence>')}
    <xs:element name="open" type="Open"/>

    <xs:complexType name="Text" mixed="true"><xs:sequence><xs:element name="i" type="xs:string" minOccurs="0"/></xs:sequence></xs:complexType>
    ${derived('RichText', 'extension', 'Text', '<xs:sequence><xs:element name="u" type="xs:string"/></xs:sequence>', 'mixed="true"')}
    <xs:element name="text" type="Text"/>

    <xs:complexType name="Message"><xs:attribute name="kind" type="xs:string"/><xs:attribute name="size" type="xs:int"/></xs:complexType>
    ${derived('Big', 'extension', 'Message', '<xs:sequence><xs:element name="part" type="xs:int"/></xs:sequence>')}
    <xs:element name="message" type="Message"><xs:alternative test="@kind = 'big' or @size &gt; 9" type="Big"/></xs:element>`),
);

const typed = (root, type, content, attributes = '') =>
  `<${root} ${XSI} xsi:type="${type}"${attributes}>${content}</${root}>`;
const rewritten = (xml) => api.serializeDocument(structuredClone(api.parseDocument(xml)), { declaration: false });

test('xsi:type gives an instance of the derived class, and $type gives it back', () => {
  const xml = typed('shape', 'Ring', '<size>1</size><radius>2</radius>', ' unit="mm" hole="1"');
  const ring = api.parseShape(xml);
  expect([ring.$type, ring instanceof api.Ring, ring instanceof api.Shape]).toEqual(['Ring', true, true]);
  expect(rewritten(xml)).toBe(xml);
  expect(api.serializeCircle({ size: 1n, radius: 2 })).not.toContain('xsi:type');
});

test.each([
  ['<shape><size>1</size></shape>', 'expected an xsi:type of Circle, Dot or Ring'],
  [typed('shape', 'Bag', ''), 'expected Shape or a type derived from it'],
  [typed('shape', 'p:Circle', ''), 'prefix is declared'],
  [typed('circle', 'Ring', '<size>1</size><radius>2</radius>'), 'blocks its extensions'],
])('%s is refused', (xml, message) => {
  expect(errorOf(() => api.parseDocument(xml))).toMatchObject({
    code: 'invalid-type',
    message: expect.stringContaining(message),
  });
});

test('writing refuses an abstract, a foreign and a blocked $type', () => {
  const ring = new api.Ring({ size: 1n, radius: 2 });
  for (const call of [
    () => api.serializeShape({ size: 1n }),
    () => api.serializeShape({ ...ring, $type: 'Bag' }),
    () => api.serializeCircle(ring),
  ]) {
    expect(errorOf(call).code).toBe('invalid-type');
  }
});

test('a restriction has the fields of its base, and its own rules', () => {
  const dot = api.parseShape(typed('shape', 'Dot', '<size>5</size><tag> a </tag>'));
  expect(dot).toStrictEqual(new api.Dot({ size: 5n, tag: ['a'] }));
  expect(dot.unit).toBe('px');
  for (const content of ['<size>500</size><tag/>', '<size>5</size>', '<size>5</size><tag/><note/>']) {
    expect(() => api.parseShape(typed('shape', 'Dot', content))).toThrow(api.XmlError);
  }
  for (const change of [{ size: 500n }, { tag: ['a', 'b'] }, { note: 'lost' }, { id: 'lost' }, { unit: 'mm' }]) {
    expect(() => api.serializeShape({ ...dot, ...change })).toThrow(api.XmlError);
  }
});

test('a restriction of a repeated choice stays items; one of a wildcard gets typed fields', () => {
  expect(api.parseBag(typed('bag', 'Pair', '<b>1</b><a>2</a>')).items).toEqual([
    { kind: 'b', value: 1 },
    { kind: 'a', value: 2 },
  ]);
  expect(() => api.parseBag(typed('bag', 'Pair', '<a>2</a><b>1</b>'))).toThrow(api.XmlError);
  expect(api.parseOpen(typed('open', 'Closed', '<known>1</known>'))).toMatchObject({ known: 1, any: undefined });
});

test('an extension of mixed content shares its array', () => {
  const xml = typed('text', 'RichText', 'a<i>b</i>c<u>d</u>');
  expect(api.parseText(xml).content).toEqual(['a', { kind: 'i', value: 'b' }, 'c', { kind: 'u', value: 'd' }]);
  expect(rewritten(xml)).toBe(xml);
});

test('attribute tests choose a type alternative', () => {
  for (const xml of ['<message kind="big"><part>1</part></message>', '<message size="10"><part>1</part></message>']) {
    expect(api.parseMessage(xml)).toBeInstanceOf(api.Big);
    expect(rewritten(xml)).toBe(xml);
  }
  expect(api.parseMessage('<message size="9"/>').$type).toBe('Message');
  expect(api.validateDocument('<message kind="big"/>')).toMatchObject([{ code: 'missing-element' }]);
});

test('subclasses fit their base, and instanceof narrows', async () => {
  const usage = `import { Circle, Dot, parseShape, type Shape } from './generated/index.js';
    const shapes: Shape[] = [new Dot({ size: 1n, tag: ['a'] }), new Circle({ size: 1n, radius: 2 }), parseShape('')];
    export const radii: number[] = shapes.map((shape) => (shape instanceof Circle ? shape.radius : shape.tag.length));
    new Dot({ size: 1n, note: 'x' });
    new Circle({ size: 1n });`;
  expect(
    (await typeErrors(api.outDir, usage)).filter((line) => !line.startsWith(' ')).map((line) => line.slice(0, 10)),
  ).toEqual(['usage.ts(4', 'usage.ts(5']);
});

test('namespaces that derive from each other load', async () => {
  const file = (own, other, body) =>
    schema(
      `<xs:import namespace="urn:${other}" schemaLocation="${other}.xsd"/>${body}`,
      `targetNamespace="urn:${own}" xmlns:aa="urn:aa" xmlns:bb="urn:bb"`,
    );
  const circular = await compile({
    'aa.xsd': file(
      'aa',
      'bb',
      `<xs:complexType name="One"/>${derived('Three', 'extension', 'bb:Two', '')}<xs:element name="root" type="aa:One"/>`,
    ),
    'bb.xsd': file('bb', 'aa', derived('Two', 'extension', 'aa:One', '')),
  });
  expect(circular.parseRoot(circular.serializeRoot(new circular.Three()))).toBeInstanceOf(circular.Two);
});

test('a type far down a hierarchy is read as its constructor would make it', async () => {
  const levels = [1, 2, 3, 4, 5].map((n) =>
    derived(`L${n}`, 'extension', `L${n - 1}`, `<xs:attribute name="a${n}" type="xs:int"/>`),
  );
  const deep = await compile(
    schema(`<xs:element name="top" type="L0"/><xs:complexType name="L0" abstract="true"/>
      ${levels.join('')}${derived('Same', 'extension', 'L5', '')}`),
  );
  for (const name of ['L5', 'Same']) {
    const value = deep.parseTop(`<top ${XSI} xsi:type="${name}" a1="1" a5="5"/>`);
    expect(value).toStrictEqual(new deep[name]({ a1: 1, a5: 5 }));
    expect(value).toBeInstanceOf(deep.L2);
  }
  expect(await typeErrors(deep.outDir)).toEqual([]);
});
