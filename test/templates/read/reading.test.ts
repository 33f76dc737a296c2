import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema, XSI } from '../../support/index.js';
import { ADDRESS, compileOrders, item, order, ORDER_XML } from '../../support/orders.js';

const api = await compileOrders();

function leniently(parse, xml, options = {}) {
  const issues = [];
  return { value: parse(xml, { ...options, onIssue: (issue) => issues.push(issue) }), issues };
}

test('reads values into instances', () => {
  const value = api.parsePurchaseOrder(Buffer.from(ORDER_XML));
  expect(value).toBeInstanceOf(api.PurchaseOrder);
  expect(value.items.item[1]).toStrictEqual(
    new api.Item({
      partNum: '772-CP',
      productName: 'Espresso cup',
      quantity: 24,
      usPrice: '3.10',
      shipDate: '2026-03-16',
    }),
  );
  expect(value).toMatchObject({
    shipping: 'standard',
    billTo: undefined,
    shipTo: { name: 'Café Nord & Co.', zip: '04101', country: 'US' },
  });
});

describe('strict reading', () => {
  const ITEM = '/purchaseOrder/items/item';
  test.each([
    [order(item() + item('x', 100)), 'facet-violation', `${ITEM}[2]/quantity`, 'Found "100", expected less than 100'],
    [order(item('x', 'two')), 'invalid-value', `${ITEM}/quantity`, 'Found "two", expected an integer'],
    [order(item().replace('926', '9')), 'facet-violation', `${ITEM}/@partNum`, 'a match for \\d{3}-[A-Z]{2}'],
    [
      order().replace('orderDate', 'shipping="boat" orderDate'),
      'not-in-enumeration',
      '/purchaseOrder/@shipping',
      '"standard" or "next-day"',
    ],
    [order(item().replace(/partNum=".*?"/, '')), 'missing-attribute', ITEM, 'partNum'],
    [order(item().replace('partNum', 'colour="red" partNum')), 'unknown-attribute', `${ITEM}/@colour`, 'colour'],
    [
      order(item().replace(/<quantity>.*<\/quantity>/, '')),
      'missing-element',
      ITEM,
      'Found <USPrice>, expected <quantity> before it',
    ],
    [order(item().replace(/<USPrice>.*<\/USPrice>/, '')), 'missing-element', ITEM, 'Found </item>, expected <USPrice>'],
    [
      order(item('x', 1, '<gift/>')),
      'unknown-element',
      `${ITEM}/gift`,
      'Found <gift>, expected </item>, <comment> or <shipDate>',
    ],
    [order(item('x', 1, '<quantity>1</quantity>')), 'unexpected-element', `${ITEM}/quantity[2]`, 'out of place'],
    [order(item('x<b/>')), 'unknown-element', `${ITEM}/productName/b`, 'expected only text'],
    [order(item('x', 1, 'hello')), 'unexpected-text', ITEM, '"hello"'],
    [
      order('', ADDRESS.replace('<street>S</street>', '<street/>'.repeat(4))),
      'too-many',
      '/purchaseOrder/shipTo/street[4]',
      'more than 3',
    ],
    [order(item('x', 1, `<comment ${XSI} xsi:nil="true"/>`)), 'invalid-nil', `${ITEM}/comment/@nil`, 'not nillable'],
    ['<invoice/>', 'wrong-root', '/invoice', 'expected <purchaseOrder>'],
    [order(item('x', '1'.padStart(5000, '0'))), 'limit-exceeded', `${ITEM}/quantity`, 'limits.digits'],
  ])('case %# gives its code, path and cause', (xml, code, path, message) => {
    const error = errorOf(() => api.parsePurchaseOrder(xml));
    expect(error).toBeInstanceOf(api.XmlError);
    expect(error).toMatchObject({ code, path, line: 1, message: expect.stringContaining(message) });
  });

  test('points at the line and column', () => {
    const error = errorOf(() => api.parsePurchaseOrder(ORDER_XML.replace('>24<', '>240<')));
    expect(error.message).toBe(
      'Found "240", expected less than 100 (at /purchaseOrder/items/item[2]/quantity, line 18, column 7)',
    );
  });
});

describe('onIssue', () => {
  const drifted = order(
    '<item colour="red" partNum="bad"><quantity unit="box">200</quantity><gift xmlns:g="urn:g" g:to="Ann">yes</gift>' +
      '<productName>Lamp<sup>2</sup>!</productName>stray<USPrice>cheap</USPrice><USPrice>2</USPrice></item><item partNum="111-AA"/>',
  );

  test('reports each issue, and fills what it can', () => {
    const { value, issues } = leniently(api.parsePurchaseOrder, drifted);
    expect(value.items.item).toMatchObject([
      { partNum: 'bad', productName: 'Lamp!', quantity: 200, usPrice: 'cheap' },
      { partNum: '111-AA', productName: undefined },
    ]);
    expect(issues.map(({ code, path }) => `${code} ${path.replace('/purchaseOrder/items/', '')}`).sort()).toEqual([
      'facet-violation item/@partNum',
      'facet-violation item/quantity',
      'invalid-value item/USPrice',
      'missing-element item[2]',
      'missing-element item[2]',
      'missing-element item[2]',
      'out-of-order item/quantity',
      'unexpected-element item/USPrice[2]',
      'unexpected-text item',
      'unknown-attribute item/@colour',
      'unknown-attribute item/quantity/@unit',
      'unknown-element item/gift',
      'unknown-element item/productName/sup',
    ]);
  });

  test('what is kept is written back in its place', () => {
    const { value } = leniently(api.parsePurchaseOrder, drifted);
    expect(api.serializePurchaseOrder(structuredClone(value), { onIssue() {} })).toContain(
      '<item partNum="bad" colour="red"><productName>Lamp<sup>2</sup>!</productName>stray<quantity unit="box">200</quantity>' +
        '<gift g:to="Ann">yes</gift><USPrice>cheap</USPrice><USPrice>2</USPrice></item><item partNum="111-AA"/>',
    );
  });

  test('an unknown element comes with its tree and the finished object', () => {
    const onIssue = ({ element, target }) => (target.comment = `${target.productName}: ${element.children[0]}`);
    const value = api.parsePurchaseOrder(order(item('Lamp', 1, '<note>old</note>')), { onIssue, unknown: 'skip' });
    expect(value.items.item[0].comment).toBe('Lamp: old');
    expect(value.items.item[0]).not.toHaveProperty('$unknown');
  });

  test('a valid document reads the same, with no issue', () => {
    expect(leniently(api.parsePurchaseOrder, ORDER_XML)).toStrictEqual({
      value: api.parsePurchaseOrder(ORDER_XML),
      issues: [],
    });
  });

  test('malformed XML and too many issues still throw', () => {
    expect(() => leniently(api.parsePurchaseOrder, order('<item>'))).toThrow('expected </item>');
    expect(() => leniently(api.parsePurchaseOrder, order('<x/>'.repeat(20)), { limits: { issues: 10 } })).toThrow(
      'limits.issues',
    );
  });

  test('loses nothing in choices, repeated sequences, all groups, mixed content and nil elements', async () => {
    const shapes = await compile(
      schema(`<xs:element name="r"><xs:complexType><xs:sequence>
        <xs:choice><xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:choice>
        <xs:sequence maxOccurs="unbounded"><xs:element name="k" type="xs:int"/><xs:element name="v" type="xs:int"/></xs:sequence>
        <xs:element name="all"><xs:complexType><xs:all><xs:element name="x" type="xs:int"/></xs:all></xs:complexType></xs:element>
        <xs:element name="p"><xs:complexType mixed="true"><xs:sequence><xs:element name="i" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
        <xs:element name="n" type="xs:int" nillable="true"/>
      </xs:sequence></xs:complexType></xs:element>`),
    );
    const xml = `<r ${XSI}><a>1</a><b>2</b><k>1</k><new/><v>2</v><k>3</k><v>4</v><all><x>1</x><x>2</x></all><p>a<u/>b<i>c</i>d<u/>e<i/></p><n xsi:nil="true">5</n></r>`;
    const { value, issues } = leniently(shapes.parseR, xml);
    expect(value).toMatchObject({
      a: 1,
      kGroup: [
        { k: 1, v: 2 },
        { k: 3, v: 4 },
      ],
      all: { x: 1 },
      n: null,
    });
    expect(issues).toHaveLength(7);
    expect(shapes.serializeR(value, { declaration: false, onIssue() {} })).toBe(xml);
  });
});

describe('options', () => {
  const extended = order(item('Lamp', 1, '<gift>yes</gift>').replace('partNum', 'colour="red" partNum'));

  test('unknown keeps or skips what the schema lacks, and nothing else', () => {
    expect(api.serializePurchaseOrder(api.parsePurchaseOrder(extended, { unknown: 'keep' }))).toMatch(
      /colour="red".*<gift>yes<\/gift><\/item>/,
    );
    expect(api.parsePurchaseOrder(extended, { unknown: 'skip' })).toStrictEqual(api.parsePurchaseOrder(order()));
    for (const xml of [order(item('x', 100)), order(item('x', 1, '<quantity>1</quantity>')), order('', '')]) {
      expect(() => api.parsePurchaseOrder(xml, { unknown: 'skip' })).toThrow(api.XmlError);
    }
  });

  test('anyRoot takes a root of another name', () => {
    expect(api.parsePurchaseOrder(order().replaceAll('purchaseOrder', 'po'), { anyRoot: true })).toEqual(
      api.parsePurchaseOrder(order()),
    );
  });

  test.each(['', 'urn:old'])('ignoreNamespaces reads namespace %j; without it the error names both', (namespace) => {
    const xml = order().replace('urn:example:orders', namespace);
    expect(() => api.parsePurchaseOrder(xml)).toThrow(
      `in ${namespace ? 'namespace "urn:old"' : 'no namespace'}, expected it in namespace "urn:example:orders"`,
    );
    expect(api.parsePurchaseOrder(xml, { ignoreNamespaces: true })).toEqual(api.parsePurchaseOrder(order()));
    expect(api.validateDocument(api.serializeDocument(api.parseDocument(xml, { ignoreNamespaces: true })))).toEqual([]);
  });

  test('a complex type, or a list of them, needs no global element', () => {
    const [first, second] = api.parsePurchaseOrder(ORDER_XML).items.item;
    const root = { name: 'line', namespace: 'urn:example:orders' };
    expect(api.parseAs(api.serializeAs(first, api.writeItem, { root }), api.readItem)).toEqual(first);
    const xml = api.serializeListAs([first, second], api.writeItem, {
      root: { name: 'lines' },
      item: { name: 'line' },
      declaration: false,
    });
    expect(xml).toMatch(/^<lines xmlns:po="urn:example:orders"><line partNum="310-KT"><po:productName>/);
    expect(api.parseListAs(xml, api.readItem)).toEqual([first, second]);
  });
});

test('recursion ends at the depth limit, or at the stack, with an XmlError', async () => {
  const tree = await compile(
    schema(
      '<xs:element name="n"><xs:complexType><xs:sequence><xs:element ref="n" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>',
    ),
  );
  const nested = (depth) => '<n>'.repeat(depth) + '</n>'.repeat(depth);
  expect(tree.serializeN(tree.parseN(nested(1000))).length).toBeGreaterThan(6900);
  expect(tree.validateDocument(nested(1000))).toEqual([]);
  expect(errorOf(() => tree.parseN(nested(1001))).message).toContain('limits.depth');
  expect(errorOf(() => tree.parseN(nested(200_000), { limits: { depth: Infinity } }))).toMatchObject({
    code: 'limit-exceeded',
  });
});

test('stray text is told what could come after the element before it', () => {
  const xml = ORDER_XML.replace('</USPrice>', '</USPrice>oops');
  expect(errorOf(() => api.parsePurchaseOrder(xml)).reason).toBe(
    'Found the text "oops", expected </item>, <comment> or <shipDate>',
  );
});

test('each nil element is checked, however many were sound before it', async () => {
  const { parseA } = await compile(
    schema(`<xs:element name="a"><xs:complexType><xs:sequence>
      <xs:element name="free" type="Free" nillable="true" minOccurs="0" maxOccurs="unbounded"/>
      <xs:element name="keyed" type="Keyed" nillable="true" minOccurs="0"/>
      <xs:element name="never" type="Free" minOccurs="0"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:complexType name="Free"><xs:attribute name="reason" type="xs:string"/></xs:complexType>
    <xs:complexType name="Keyed"><xs:attribute name="key" type="xs:string" use="required"/></xs:complexType>`),
  );
  const after = (rest) => `<a ${XSI}><free xsi:nil="true"/><free xsi:nil="1"/>${rest}</a>`;
  const codeOf = (rest) => errorOf(() => parseA(after(rest))).code;
  expect(parseA(after('<free xsi:nil="true" reason="lost"/><free xsi:nil="false"/>')).free).toEqual([
    null,
    null,
    { $nil: true, reason: 'lost' },
    {},
  ]);
  expect(parseA(after('<keyed xsi:nil="true"/>'), { loose: true }).keyed).toBeNull();
  expect(codeOf('<keyed xsi:nil="true"/>')).toBe('missing-attribute');
  expect(codeOf('<free xsi:nil="true">text</free>')).toBe('invalid-nil');
  expect(codeOf('<never xsi:nil="true"/>')).toBe('invalid-nil');
});
