import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile, errorOf, folderWith, loadModule, schema, typeErrors, XSI } from '../../support/index.js';

const optional = (name, type, more = '') => `<xs:element name="${name}" type="${type}" minOccurs="0" ${more}/>`;
const MANY = 'maxOccurs="unbounded"';
const SCHEMA = schema(`
  <xs:simpleType name="Money"><xs:restriction base="xs:decimal"/></xs:simpleType>
  <xs:simpleType name="Size">
    <xs:restriction base="xs:string"><xs:enumeration value="S"/><xs:enumeration value="L"/></xs:restriction>
  </xs:simpleType>
  <xs:simpleType name="Counts"><xs:list itemType="xs:integer"/></xs:simpleType>
  <xs:simpleType name="Anything">
    <xs:union memberTypes="xs:integer Money xs:double xs:dateTime xs:hexBinary Counts xs:QName xs:string"/>
  </xs:simpleType>
  <xs:complexType name="Party" abstract="true">
    <xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence>
    <xs:attribute name="size" type="Size" default="S"/>
  </xs:complexType>
  <xs:complexType name="Firm">
    <xs:complexContent>
      <xs:extension base="Party"><xs:sequence><xs:element name="vat" type="xs:long"/></xs:sequence></xs:extension>
    </xs:complexContent>
  </xs:complexType>
  <xs:complexType name="Note" mixed="true">
    <xs:choice minOccurs="0" ${MANY}>
      <xs:element name="__proto__" type="xs:long"/><xs:element ref="mark"/><xs:any namespace="##other" processContents="skip"/>
    </xs:choice>
    <xs:anyAttribute processContents="skip"/>
  </xs:complexType>
  <xs:element name="mark" type="xs:string"/>
  <xs:element name="bold" type="xs:token" substitutionGroup="mark"/>
  <xs:element name="count" type="xs:integer" nillable="true"/>
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence>
        ${optional('id', 'xs:integer')}${optional('data', 'xs:base64Binary')}${optional('ratio', 'xs:double', MANY)}
        ${optional('at', 'xs:dateTime')}${optional('price', 'Money')}${optional('counts', 'Counts')}
        ${optional('any', 'Anything', MANY)}${optional('party', 'Party', `${MANY} nillable="true"`)}
        ${optional('note', 'Note')}<xs:element ref="order" minOccurs="0"/>
        <xs:sequence minOccurs="0" ${MANY}>
          <xs:element name="key" type="xs:QName"/><xs:element name="weight" type="xs:long"/>
        </xs:sequence>
      </xs:sequence>
    </xs:complexType>
  </xs:element>`);

const MONEY = `
  export class Money {
    readonly cents: bigint;
    constructor(cents: bigint) { this.cents = cents; }
  }
  export function parseMoney(text: string): Money {
    if (!/^\\d+\\.\\d\\d$/.test(text)) throw new Error('two decimals');
    return new Money(BigInt(text.replace('.', '')));
  }
  export function formatMoney({ cents }: Money): string { return String(cents).padStart(3, '0').replace(/..$/, '.$&'); }`;

const XML = `<order ${XSI} xmlns:p="urn:p">
  <id>123456789012345678901</id><data>AAH/</data>
  <ratio>NaN</ratio><ratio>INF</ratio><ratio>-INF</ratio><ratio>-0</ratio><ratio>0.5</ratio>
  <at>2030-01-31T13:00:00+01:00</at><price>9.90</price><counts>1 2</counts>
  <any>7</any><any>1.50</any><any>1E3</any><any>NaN</any><any>2030-01-31T12:00:00Z</any><any>FF</any>
  <any>1 2</any><any>p:name</any><any>some text</any>
  <party xsi:type="Firm" size="L"><name>A</name><vat>9</vat></party><party xsi:type="Firm" xsi:nil="true"/>
  <note p:a="1">Hi <__proto__>1</__proto__><bold>b</bold><p:x y="2">z</p:x></note>
  <key>p:k</key><weight>3</weight>
</order>`;

const STORED = {
  id: '123456789012345678901',
  data: 'AAH/',
  ratio: ['NaN', 'INF', '-INF', '-0', 0.5],
  at: '2030-01-31T12:00:00.000Z',
  price: '9.90',
  counts: ['1', '2'],
  any: [
    { $bigint: '7' },
    { $Money: '1.50' },
    1000,
    { $number: 'NaN' },
    { $date: '2030-01-31T12:00:00.000Z' },
    { $bytes: '/w==' },
    [{ $bigint: '1' }, { $bigint: '2' }],
    { namespace: 'urn:p', local: 'name' },
    'some text',
  ],
  party: [
    { $type: 'Firm', name: 'A', size: 'L', vat: '9' },
    { $nil: true, $type: 'Firm', size: 'S' },
  ],
  note: {
    content: [
      'Hi ',
      { kind: '__proto__', value: '1' },
      { kind: 'bold', value: 'b' },
      {
        kind: '$any',
        value: {
          namespace: 'urn:p',
          local: 'x',
          attributes: [{ namespace: '', local: 'y', value: '2' }],
          children: ['z'],
          prefix: 'p',
        },
      },
    ],
    anyAttributes: [{ namespace: 'urn:p', local: 'a', value: '1', prefix: 'p' }],
  },
  keyGroup: [{ key: { namespace: 'urn:p', local: 'k' }, weight: '3' }],
};

function compileOrder(options) {
  const module = path.join(folderWith({ 'money.ts': MONEY }), 'money.js');
  const convert = { module, type: 'Money', parse: 'parseMoney', format: 'formatMoney' };
  return compile(SCHEMA, { json: true, date: 'Date', overrides: { types: { Money: { convert } } }, ...options });
}

let api;
beforeAll(async () => {
  api = await compileOrder();
});

describe('the format', () => {
  test('is the documented one, and gives the same value back as data and as text', () => {
    const order = api.parseOrder(XML);
    expect(api.toJsonOrder(order)).toStrictEqual(STORED);
    expect(api.fromJsonOrder(STORED)).toStrictEqual(order);
    expect(api.fromJsonOrder(JSON.stringify(STORED))).toStrictEqual(order);
    expect(api.fromJsonOrder(STORED).party[0]).toBeInstanceOf(api.Firm);
  });

  test('is the same under interfaces, which get plain objects', async () => {
    const plain = await compileOrder({ interfaces: true });
    const order = plain.fromJsonOrder(STORED);
    expect(order).toEqual(plain.parseOrder(XML));
    expect(Object.getPrototypeOf(order.party[0])).toBe(Object.prototype);
    expect(plain.toJsonOrder(order)).toStrictEqual(STORED);
    const firm = { $type: 'Firm', name: 'A', vat: '1' };
    expect(plain.fromJsonOrder({ party: [firm] })).toMatchObject({ ratio: [], party: [{ size: 'S' }] });
  });

  test('keeps every member of a union apart', () => {
    const lookalikes = fc.constantFrom('7', 'NaN', '-0', '/w==', '1.50', '2030-01-31T12:00:00.000Z', '{"$bigint":"1"}');
    const members = [
      fc.bigInt(),
      fc.double(),
      fc.date({ noInvalidDate: true }),
      fc.uint8Array(),
      fc.array(fc.bigInt()),
    ];
    const property = fc.property(fc.array(fc.oneof(...members, fc.string(), lookalikes)), (any) => {
      const order = new api.Order({ any });
      expect(api.fromJsonOrder(JSON.stringify(api.toJsonOrder(order)))).toStrictEqual(order);
    });
    fc.assert(property, { seed: 1 });
  });

  test('boxes a root of a simple type, so that a string is always JSON text', () => {
    expect([api.toJsonCount(5n), api.toJsonCount(null)]).toEqual([{ value: '5' }, { value: null }]);
    expect([api.fromJsonCount('{"value":"5"}'), api.fromJsonCount({ value: null })]).toEqual([5n, null]);
    expect(api.fromJsonMark(api.toJsonMark('"quoted"'))).toBe('"quoted"');
  });

  test('keeps what a document says of itself, and what the schema does not know', () => {
    const xml = `<!DOCTYPE order><order xmlns:__proto__="urn:p" ${XSI} xsi:noNamespaceSchemaLocation="o.xsd" new="1"><id unit="m">1</id><later>x</later></order>`;
    const document = api.parseDocument(xml, { unknown: 'keep' });
    const back = api.fromJson(JSON.stringify(api.toJson(document)));
    expect(back).toEqual(document);
    expect(api.serializeDocument(back)).toBe(api.serializeDocument(document));
    expect(api.serializeDocument(back)).toMatch(/DOCTYPE.*o\.xsd.*<id unit="m">1<\/id><later>x<\/later>/s);
  });

  test('takes an integer that was stored while its type was narrower', () => {
    expect(api.fromJsonOrder({ id: 5 }).id).toBe(5n);
  });

  test('tells apart types that are not related, and holds a flattened list', async () => {
    const type = (name, held) =>
      `<xs:complexType name="${name}"><xs:sequence><xs:element name="v" type="${held}" ${MANY}/></xs:sequence><xs:attribute name="t"/></xs:complexType>`;
    const other = await compile(
      schema(`${type('A', 'xs:string')}${type('B', 'xs:integer')}
        <xs:complexType name="Ids"><xs:sequence><xs:element name="id" type="xs:long" ${MANY}/></xs:sequence></xs:complexType>
        <xs:element name="box"><xs:complexType><xs:sequence>
          <xs:element name="e" ${MANY}><xs:alternative test="@t='a'" type="A"/><xs:alternative test="@t='b'" type="B"/></xs:element>
          <xs:element name="ids" type="Ids"/>
        </xs:sequence></xs:complexType></xs:element>`),
      { json: true, overrides: { types: { Box: { fields: { ids: { flatten: true } } } } } },
    );
    const box = other.parseBox('<box><e t="a"><v>1</v></e><e t="b"><v>1</v></e><e>x</e><ids><id>1</id></ids></box>');
    const json = other.toJsonBox(structuredClone(box));
    expect(json).toMatchObject({ e: [{ $type: 'A', v: ['1'] }, { $type: 'B', v: ['1'] }, { local: 'e' }], ids: ['1'] });
    expect(other.fromJsonBox(json)).toEqual(box);
    expect(other.fromJsonBox(json).e[1]).toBeInstanceOf(other.B);
  });
});

describe('refusing', () => {
  const firm = { $type: 'Firm', name: 'A', vat: '1' };
  test.each([
    ['{"id":', 'invalid-value', '', /not JSON/],
    [[], 'invalid-value', '', /Found an array, expected an object of Order/],
    [{ id: '1.5' }, 'invalid-value', '/id', /Found "1.5", expected an integer/],
    [{ id: 2 ** 60 }, 'invalid-value', '/id', /expected an integer/],
    [{ id: null }, 'invalid-value', '/id', /Found null/],
    [{ data: 'A' }, 'invalid-value', '/data', /base64/],
    [{ ratio: [1, '2'] }, 'invalid-value', '/ratio/1', /a number/],
    [{ ratio: 1 }, 'invalid-value', '/ratio', /an array/],
    [{ at: '2030-02-30T00:00:00.000Z' }, 'invalid-value', '/at', /a time such as/],
    [{ at: '2030-01-01T00:00:00' }, 'invalid-value', '/at', /a time such as/],
    [{ price: '9' }, 'invalid-value', '/price', /Money/],
    [{ any: [{ $bigint: 'x' }] }, 'invalid-value', '/any/0', /\$bigint/],
    [{ 'a/b': 1 }, 'unknown-element', '/a~1b', /does not have/],
    ['{"__proto__":{"id":"1"}}', 'unknown-element', '/__proto__', /does not have/],
    [{ party: [{ ...firm, name: undefined }] }, 'missing-element', '/party/0/name', /required/],
    [{ party: [{ ...firm, size: 'M' }] }, 'not-in-enumeration', '/party/0/size', /"S" or "L"/],
    [{ party: [{ ...firm, $type: 'Note' }] }, 'invalid-type', '/party/0/$type', /derived from Party/],
    [{ party: [{ name: 'A' }] }, 'invalid-type', '/party/0/$type', /derived from Party/],
    [{ note: { $nil: true } }, 'unknown-element', '/note/$nil', /does not have/],
    [{ note: { content: [{ kind: 'toString', value: 1 }] } }, 'unknown-element', '/note/content/0/kind', /"bold"/],
    [{ $unknown: { content: [{ node: 1 }] } }, 'invalid-value', '/$unknown/content/0/node', /an element/],
  ])('fromJson refuses %j', (json, code, pointer, message) => {
    const error = errorOf(() => api.fromJsonOrder(json));
    expect(error).toBeInstanceOf(api.XmlError);
    expect(error).toMatchObject({ code, path: pointer, message: expect.stringMatching(message) });
  });

  test('toJson refuses what it could not read back', () => {
    expect(errorOf(() => api.toJsonOrder({ order: { id: 1 } }))).toMatchObject({ path: '/order/id' });
    expect(errorOf(() => api.toJsonOrder({ at: new Date(NaN) })).message).toContain('a valid Date');
    const order = new api.Order();
    order.order = order;
    expect(errorOf(() => api.toJsonOrder(order))).toMatchObject({ name: 'XmlError', code: 'limit-exceeded' });
  });

  test('any data gives a value or an XmlError', () => {
    const property = fc.property(fc.constantFrom(...Object.keys(STORED), '$unknown'), fc.jsonValue(), (key, value) => {
      let result;
      try {
        result = api.fromJsonOrder({ ...STORED, [key]: value });
      } catch (error) {
        result = error;
      }
      expect([api.Order, api.XmlError]).toContain(result.constructor);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('with onIssue, a document that drifts is stored and comes back', () => {
    const order = api.parseOrder(`<order ${XSI}><id>n/a</id><party xsi:type="Firm" size="M"/></order>`, {
      onIssue() {},
    });
    const paths = [];
    const onIssue = (issue) => paths.push(issue.path);
    expect(api.fromJsonOrder(api.toJsonOrder(order, { onIssue }), { onIssue })).toStrictEqual(order);
    const faults = ['/id', '/party/0/name', '/party/0/size', '/party/0/vat'];
    expect(paths).toEqual([...faults, ...faults]);
  });
});

describe('the generated code', () => {
  test('is typed, under the strictest settings', async () => {
    const usage = `
      import { fromJson, fromJsonOrder, Order, toJson, toJsonCount, toJsonOrder, type JsonValue } from './generated/index.js';
      const json: JsonValue = toJsonOrder(new Order());
      export const id: bigint | undefined = fromJsonOrder(json).id;
      const document = fromJson(toJson({ kind: 'count', value: 1n }));
      export const count: bigint | null = document.kind === 'count' ? document.value : null;
      // @ts-expect-error
      toJsonCount('1');`;
    expect(await typeErrors(api.outDir, usage)).toEqual([]);
  });

  test('drops out of a bundle that does not use it', () => {
    const entry = path.join(api.outDir, '../entry.ts');
    writeFileSync(entry, "export { parseOrder } from './generated/index.js';");
    const { outputFiles } = buildSync({
      entryPoints: [entry],
      bundle: true,
      write: false,
      format: 'esm',
      minify: true,
    });
    expect(outputFiles[0].text).not.toMatch(/\$bigint|required property|derived from \$\{\w+\.name/);
    expect(loadModule(entry).parseOrder('<order><id>1</id></order>').id).toBe(1n);
  });

  test('is left out without the option', async () => {
    expect(Object.keys(await compile(schema(optional('a', 'xs:int').replace('minOccurs="0"', ''))))).not.toContain(
      'toJson',
    );
  });
});
