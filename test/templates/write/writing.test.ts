import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema, XSI } from '../../support/index.js';
import { compileOrders, item, order, ORDER_XML } from '../../support/orders.js';

const api = await compileOrders();
const fresh = () => api.parsePurchaseOrder(order());
const write = (value, options = {}) => api.serializePurchaseOrder(value, options);

const notes = await compile(
  schema(`<xs:element name="note"><xs:complexType><xs:sequence>
      <xs:element name="title" type="xs:string" nillable="true"/>
      <xs:element name="due" type="xs:date" minOccurs="0"/>
      <xs:element name="tags" minOccurs="0" nillable="true"><xs:complexType><xs:sequence>
        <xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence></xs:complexType></xs:element>
      <xs:element name="body" minOccurs="0"><xs:complexType mixed="true"><xs:choice minOccurs="0" maxOccurs="unbounded">
        <xs:element name="b" type="xs:string"/>
      </xs:choice></xs:complexType></xs:element>
      <xs:element ref="note" minOccurs="0"/>
      <xs:any namespace="##other" processContents="skip" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence><xs:attribute name="rank" type="xs:int" default="1"/></xs:complexType></xs:element>`),
);
const note = (fields, options = {}) =>
  notes.serializeNote({ title: 'T', ...fields }, { declaration: false, ...options });

test('writes in schema order, with one declaration of each namespace in use', () => {
  expect(write(fresh())).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><purchaseOrder xmlns="urn:example:orders" orderDate="2026-01-02" shipping="standard">' +
      `<shipTo country="US"><name>N</name><street>S</street><city>C</city><zip>1</zip></shipTo><items>${item()}</items></purchaseOrder>`,
  );
});

test('plain data writes as instances do', () => {
  const value = api.parsePurchaseOrder(ORDER_XML);
  for (const copy of [{ ...value }, structuredClone(value), JSON.parse(JSON.stringify(value))])
    expect(write(copy)).toBe(write(value));
});

test('escapes so that text comes back the same', () => {
  const title = 'a<b>&"c\r\n\t]]>é😀\x85';
  expect(note({ title })).toBe('<note><title>a&lt;b&gt;&amp;"c&#13;\n\t]]&gt;é😀&#133;</title></note>');
  const value = {
    title: title.repeat(30_000),
    any: [{ namespace: 'u', local: 'x', children: [], attributes: [{ namespace: '', local: 'y', value: title }] }],
  };
  expect(notes.parseNote(note(value))).toMatchObject(value);
});

describe('refuses, with the path', () => {
  const ITEM = '/purchaseOrder/items/item';
  test.each([
    [{ productName: undefined }, 'missing-element', `${ITEM}[2]/productName`],
    [{ partNum: undefined }, 'missing-attribute', `${ITEM}[2]/@partNum`],
    [{ partNum: 'x' }, 'facet-violation', `${ITEM}[2]/@partNum`],
    [{ quantity: 1.5 }, 'invalid-value', `${ITEM}[2]/quantity`],
    [{ quantity: '1' }, 'invalid-value', `${ITEM}[2]/quantity`],
    [{ usPrice: 9.9 }, 'invalid-value', `${ITEM}[2]/USPrice`],
    [{ shipDate: '2026-02-30' }, 'invalid-value', `${ITEM}[2]/shipDate`],
    [{ comment: null }, 'invalid-value', `${ITEM}[2]/comment`],
    [{ comment: 'a\0' }, 'invalid-character', `${ITEM}[2]/comment`],
    [{ comment: '\uD83D' }, 'invalid-character', `${ITEM}[2]/comment`],
  ])('%o', (change, code, path) => {
    const value = fresh();
    value.items.item.push({ ...value.items.item[0], ...change });
    expect(errorOf(() => write(value))).toMatchObject({ name: 'XmlError', code, path });
  });

  test('arrays of the wrong length or kind, and what is no object', () => {
    const { shipTo, ...rest } = fresh();
    const codeFor = (street) => errorOf(() => write({ ...rest, shipTo: { ...shipTo, street } })).code;
    expect([[], undefined, ['', '', '', ''], 'S'].map(codeFor)).toEqual([
      'missing-element',
      'missing-element',
      'too-many',
      'invalid-value',
    ]);
    expect(errorOf(() => write({ ...rest, shipTo: null }))).toMatchObject({
      code: 'invalid-value',
      path: '/purchaseOrder/shipTo',
    });
  });

  test('a circular reference', () => {
    const value = { title: 'T', note: { title: 'U' } };
    value.note.note = value;
    expect(errorOf(() => notes.serializeNote(value))).toMatchObject({
      code: 'circular-reference',
      path: '/note/note/note',
    });
    const tree = notes.parseMarkup('<x xmlns="u"/>');
    tree.children.push(tree);
    expect(errorOf(() => note({ any: [tree] })).code).toBe('circular-reference');
  });

  test('names that would become markup', () => {
    expect(errorOf(() => note({ any: [{ namespace: 'u', local: 'a><b', attributes: [], children: [] }] })).code).toBe(
      'invalid-value',
    );
    for (const options of [
      { root: { name: 'a b' } },
      { prefixes: { 'a b': 'u' } },
      { indent: '<' },
      { encoding: 'a"b' },
    ]) {
      expect(() => note({}, options)).toThrow(notes.XmlError);
    }
    expect(() =>
      notes.serializeDocument({ kind: 'note', value: { title: '' }, doctype: '<!DOCTYPE a><x/><!--' }),
    ).toThrow(notes.XmlError);
  });
});

describe('options', () => {
  test('indent and newline leave text and mixed content alone', () => {
    const body = { content: ['a', { kind: 'b', value: ' x\n' }, { kind: 'b', value: '' }] };
    expect(note({ tags: { tag: ['t'] }, body }, { indent: '\t', newline: '\r\n', declaration: true })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\r\n<note>\r\n\t<title>T</title>\r\n\t<tags>\r\n\t\t<tag>t</tag>\r\n\t</tags>\r\n\t<body>a<b> x\n</b><b/></body>\r\n</note>\r\n',
    );
  });

  test.each([
    ['ISO-8859-1', '\xE9&#1046;&#8364;&#128512;'],
    ['windows-1251', '&#233;\xC6\x88&#128512;'],
    ['windows-1252', '\xE9&#1046;\x80&#128512;'],
    ['US-ASCII', '&#233;&#1046;&#8364;&#128512;'],
    ['Shift_JIS', '&#233;\x84\x47&#8364;&#128512;'],
  ])('encoding %s', (encoding, bytes) => {
    const written = note({ title: 'éЖ€😀' }, { encoding, declaration: true });
    expect(Buffer.from(written).toString('latin1')).toBe(
      `<?xml version="1.0" encoding="${encoding}"?><note><title>${bytes}</title></note>`,
    );
    expect(notes.parseNote(written).title).toBe('éЖ€😀');
  });

  test('bom', () => {
    const start = (options) => [...note({}, options).subarray(0, 3)];
    expect(start({ encoding: 'UTF-16' })).toEqual([0xff, 0xfe, 0x3c]);
    expect(start({ encoding: 'UTF-16BE', bom: false })).toEqual([0, 0x3c, 0]);
    expect(start({ encoding: 'UTF-8', bom: true })).toEqual([0xef, 0xbb, 0xbf]);
    expect(note({}, { bom: true })[0]).toBe('\uFEFF');
  });

  test('prefixes, schemaLocation and root', () => {
    const start = (options) => /<[^?][^>]*?(?= orderDate)/.exec(write(fresh(), options))[0];
    expect(start({ prefixes: { ord: 'urn:example:orders', unused: 'u' } })).toBe(
      '<ord:purchaseOrder xmlns:ord="urn:example:orders"',
    );
    for (const schemaLocation of ['urn:example:orders po.xsd', { 'urn:example:orders': 'po.xsd' }]) {
      expect(start({ schemaLocation })).toBe(
        `<purchaseOrder xmlns="urn:example:orders" ${XSI} xsi:schemaLocation="urn:example:orders po.xsd"`,
      );
    }
    expect(note({}, { schemaLocation: 'n.xsd' })).toContain('xsi:noNamespaceSchemaLocation="n.xsd"');
    expect(start({ root: { name: 'Order' } })).toBe('<Order xmlns="urn:example:orders"');
    expect(start({ root: { name: 'Order', namespace: 'u' } })).toBe('<Order xmlns="u" xmlns:po="urn:example:orders"');
    expect(note({}, { root: { namespace: 'u' }, prefixes: { '': 'u' } })).toBe(
      '<note xmlns="u"><title xmlns="">T</title></note>',
    );
  });

  test('serializeDocument reuses what the document said of itself', () => {
    const xml = `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE note SYSTEM "note.dtd"><note ${XSI} xmlns:q="urn:q" xsi:noNamespaceSchemaLocation="n.xsd" rank="2"><title>q:x</title></note>`;
    expect(notes.serializeDocument(notes.parseDocument(xml))).toBe(xml);
  });

  test('emptyElements, nil and absent', () => {
    expect(note({ title: '' }, { emptyElements: 'full' })).toBe('<note><title></title></note>');
    expect(note({ title: null })).toBe(`<note ${XSI}><title xsi:nil="true"/></note>`);
    expect(note({ title: null }, { nil: 'omit' })).toBe('<note/>');
    expect(note({ title: null, tags: null }, { nil: 'empty' })).toBe('<note><title/><tags/></note>');
    expect(note({}, { absent: 'empty' })).toBe('<note><title>T</title><due/><tags/><body/><note/></note>');
  });

  test('an absent wrapper, a nil one and an empty one stay apart', () => {
    for (const tags of [undefined, null, { tag: [] }]) expect(notes.parseNote(note({ tags })).tags).toEqual(tags);
  });

  test('omitDefaults and omitEmptyWrappers', () => {
    expect(note({ rank: 1, tags: { tag: [] } })).toBe('<note rank="1"><title>T</title><tags/></note>');
    expect(note({ rank: 1, tags: { tag: [] } }, { omitDefaults: true, omitEmptyWrappers: true })).toBe(
      '<note><title>T</title></note>',
    );
    expect(note({ rank: 2, tags: { tag: [''] } }, { omitDefaults: true, omitEmptyWrappers: true })).toBe(
      '<note rank="2"><title>T</title><tags><tag/></tags></note>',
    );
  });

  test('omit decides by path and value, even against the schema', () => {
    const omit = (path, value) =>
      path === '/note/@rank' || path === '/note/title' || (path === '/note/tags/tag' && value === 'b');
    expect(note({ rank: 3, tags: { tag: ['a', 'b', 'c'] } }, { omit })).toBe(
      '<note><tags><tag>a</tag><tag>c</tag></tags></note>',
    );
  });

  test('cdata holds any text', () => {
    const title = '<a>]]>\r€';
    const cdata = (path) => path === '/note/title';
    expect(note({ title: '<a>]]>', tags: { tag: ['<'] } }, { cdata })).toBe(
      '<note><title><![CDATA[<a>]]]]><![CDATA[>]]></title><tags><tag>&lt;</tag></tags></note>',
    );
    expect(notes.parseNote(note({ title }, { cdata, encoding: 'ISO-8859-1', declaration: true })).title).toBe(title);
  });

  test('onIssue writes a draft', () => {
    const issues = [];
    expect(note({ title: undefined, due: 'soon' }, { onIssue: (issue) => issues.push(issue) })).toBe(
      '<note><due>soon</due></note>',
    );
    expect(issues).toMatchObject([
      { code: 'missing-element', path: '/note/title' },
      { code: 'invalid-value', path: '/note/due' },
    ]);
  });

  test('ready-made markup goes into wildcards and mixed content, if it is well-formed', () => {
    const any = [notes.parseMarkup('<x:sig xmlns:x="urn:x"><x:v/></x:sig>')];
    const body = { content: notes.parseContent('Hello <b>you</b> &amp; me', notes.readBody) };
    expect(note({ body, any })).toBe(
      '<note xmlns:x="urn:x"><title>T</title><body>Hello <b>you</b> &amp; me</body><x:sig><x:v/></x:sig></note>',
    );
    expect(() => notes.parseMarkup('<a><b></a>')).toThrow('expected </b>');
    for (const markup of ['<b>', '<i/>', '</content><content>'])
      expect(() => notes.parseContent(markup, notes.readBody)).toThrow(notes.XmlError);
  });
});
