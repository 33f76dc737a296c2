import { beforeAll, describe, expect, test } from 'vitest';
import { compile, schema, typeErrors, XSI } from '../../support/index.js';
import { compileWsdl, envelope, exchange, fault, rejectionOf, shop, SOAP_11, SOAP_12, types, wsdl } from './support.js';

const ENC = 'http://schemas.xmlsoap.org/soap/encoding/';
const ENC_12 = 'http://www.w3.org/2003/05/soap-encoding';

const array = (name, item) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">
    <xs:attribute ref="enc:arrayType" wsdl:arrayType="${item}"/></xs:restriction></xs:complexContent></xs:complexType>`;
const echo = (type) => ({ input: [`name="in" type="${type}"`], output: [`name="out" type="${type}"`] });
const OPERATIONS = {
  user: {
    ...echo('t:User'),
    inOperation: '<fault name="Failed" message="t:Failed"/><fault name="Denied" message="t:Denied"/>',
  },
  users: echo('t:Users'),
  names: echo('t:Names'),
  grid: echo('t:Grid'),
  files: echo('t:Files'),
  map: echo('axis:Map" xmlns:axis="http://xml.apache.org/xml-soap'),
};

let api;
beforeAll(async () => {
  const body = `<types><xs:schema targetNamespace="urn:t">
    <xs:complexType name="User"><xs:sequence><xs:element name="name" type="enc:string" nillable="true"/>
      <xs:element name="age" type="xs:int"/><xs:element name="friends" type="t:Users" minOccurs="0"/></xs:sequence></xs:complexType>
    <xs:complexType name="Admin"><xs:complexContent><xs:extension base="t:User"><xs:sequence>
      <xs:element name="level" type="xs:int"/></xs:sequence></xs:extension></xs:complexContent></xs:complexType>
    ${array('Users', 't:User[]') + array('Names', 'xs:string[]') + array('Grid', 'xs:int[][]') + array('Files', 'xs:byte[][]')}
    </xs:schema></types>
    <message name="Failed"><part name="fault" type="t:User"/></message><message name="Denied"><part name="fault" type="t:Admin"/></message>
    ${shop(OPERATIONS, { style: 'rpc', use: 'encoded' })}
    ${shop({ names: OPERATIONS.names }, { style: 'rpc', use: 'encoded', name: 'Later' }).replace('<binding ', '<binding xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap12/" ')}`;
  api = await compileWsdl(body);
});

const declared = (text, enc = ENC) =>
  text.replace('<s:Envelope', `$& ${XSI} xmlns:e="${enc}" xmlns:x="http://www.w3.org/2001/XMLSchema"`);
const reply = (content, more = '') => declared(envelope(`<t:r s:encodingStyle="${ENC}">${content}</t:r>${more}`));
const read = async (method, ...parts) => (await exchange(api, method, [{ in: null }], reply(...parts))).result.out;
const sent = async (method, value) =>
  /<in.*<\/in>|<in.*?\/>/.exec((await exchange(api, method, [{ in: value }], reply(''))).body)[0];

test('the types follow the schema, with typed rows for nested arrays', async () => {
  const usage = `import { ShopClient } from './generated/index.js';
    const client = new ShopClient({ fetch });
    new ShopClient({ fetch: (url: string, init: RequestInit) => fetch(url, init) });
    export const cell: number | undefined = (await client.grid({ in: { item: [{ item: [1] }] } })).out?.item[0]?.item[0];`;
  expect(api.warnings).toEqual([]);
  expect(await typeErrors(api.outDir, usage)).toEqual([]);
});

describe('a request', () => {
  test('names its encoding and the type of each value', async () => {
    const { body, request } = await exchange(
      api,
      'user',
      [{ in: new api.Admin({ name: 'A', age: 3, level: 1 }) }],
      reply(''),
    );
    expect(body).toBe(
      `<t:user soap:encodingStyle="${ENC}"><in xsi:type="t:Admin"><name xsi:type="soapenc:string">A</name><age xsi:type="xsd:int">3</age><level xsi:type="xsd:int">1</level></in></t:user>`,
    );
    expect(api.parseMarkup(request.body).prefixes).toMatchObject({ soap: SOAP_11, soapenc: ENC, t: 'urn:t' });
  });

  test('has arrays, nested ones and nil', async () => {
    const list = (type) => `xsi:type="soapenc:Array" soapenc:arrayType="xsd:${type}"`;
    expect(await sent('names', { item: ['a', null] })).toBe(
      `<in ${list('string[2]')}><item xsi:type="xsd:string">a</item><item xsi:nil="true"/></in>`,
    );
    expect(await sent('grid', { item: [{ item: [7] }, { item: [] }] })).toBe(
      `<in ${list('int[][2]')}><item ${list('int[1]')}><item xsi:type="xsd:int">7</item></item><item ${list('int[0]')}/></in>`,
    );
    expect(await sent('files', { item: [Uint8Array.of(1)] })).toContain(
      '<item xsi:type="xsd:base64Binary">AQ==</item>',
    );
    expect(await sent('user', null)).toBe('<in xsi:nil="true"/>');
  });
});

describe('a response', () => {
  test('may share values, reorder and leave out accessors, and call its result anything', async () => {
    const users = await read(
      'users',
      '<result href="#0"/>',
      `<multiRef id="1" e:root="0" xsi:type="q:Admin" xmlns:q="urn:t"><level href="#2"/><age href="#2"/></multiRef>
       <multiRef id="0" xsi:type="e:Array" e:arrayType="t:User[3]"><a href="#1"/><b href="#1"/><c xsi:nil="1"/></multiRef>
       <multiRef id="2" xsi:type="x:int">5</multiRef>`,
    );
    const admin = { $type: 'Admin', name: null, age: 5, level: 5 };
    expect(users).toEqual({ item: [admin, admin, null], anyAttributes: [] });
    expect(users.item[0]).toBeInstanceOf(api.Admin);
  });

  test("takes a member's type from its array, and keeps what no type knows", async () => {
    const { item } = await read(
      'users',
      '<out e:arrayType="t:Admin[1]"><i><new>n</new><age>1</age><level>2</level></i></out>',
    );
    expect(item).toMatchObject([{ level: 2, $unknown: { content: [{ node: { local: 'new' } }] } }]);
    const grid = await read('names', '<out e:arrayType="x:string[1,2]"><i>a</i><i>b</i></out>');
    expect(grid).toMatchObject({ item: ['a', 'b'], anyAttributes: [{ local: 'arrayType', value: 'x:string[1,2]' }] });
  });

  test('holds nested arrays and maps', async () => {
    expect(
      await read(
        'grid',
        '<out e:arrayType="x:int[][1]"><r e:arrayType="x:int[2]"><x:int>1</x:int><x:int>2</x:int></r></out>',
      ),
    ).toEqual({ item: [{ item: [1, 2] }] });
    const map = await read(
      'map',
      '<out><item><key xsi:type="x:string">k</key><value href="#v"/></item></out>',
      '<v id="v" xsi:type="x:int">4</v>',
    );
    expect(map.item).toMatchObject([
      { key: { children: ['k'] }, value: { attributes: [{ value: 'x:int' }], children: ['4'] } },
    ]);
    expect(await sent('map', map)).toMatch(/<key [^>]*xsi:type="x:string">k<\/key><value [^>]*xsi:type="x:int">4</);
  });

  const bomb = Array.from({ length: 60 }, (_, i) => `<m id="${i}"><a href="#${i + 1}"/><a href="#${i + 1}"/></m>`).join(
    '',
  );
  test.each([
    ['circular-reference', '<m id="0"><i><age>1</age><friends href="#0"/></i></m>'],
    ['circular-reference', '<m id="0" href="#0"/>'],
    ['limit-exceeded', `${bomb}<m id="60"/>`],
    ['dangling-reference', ''],
    ['invalid-value', '<m id="0"><i><age>old</age></i></m>'],
  ])('fails with %s', async (code, values) => {
    const error = await rejectionOf(read('users', '<out href="#0"/>', values));
    expect(error).toMatchObject({ code: 'invalid-response', cause: { code } });
  });

  test("tells a fault's detail by its type", async () => {
    const body =
      fault('<com.example.Denied href="#0"/><hostname>h</hostname>') +
      '<m id="0" xsi:type="t:Admin"><age>1</age><level>2</level></m>';
    const error = await rejectionOf(exchange(api, 'user', [{ in: null }], declared(envelope(body))));
    expect(error.detail).toMatchObject({ kind: 'Denied', value: { level: 2 } });
    expect(error.detailElements.map(({ local }) => local)).toEqual(['com.example.Denied', 'hostname']);
  });
});

test('SOAP 1.2 has an encoding of its own', async () => {
  const content = `<t:r xmlns:r="http://www.w3.org/2003/05/soap-rpc"><r:result>list</r:result>
    <list e:itemType="x:string" e:arraySize="2"><i e:id="a">x</i><i e:ref="a"/></list></t:r>`;
  const { result, body } = await exchange(
    { ShopClient: api.LaterClient },
    'names',
    [{ in: { item: ['a'] } }],
    declared(envelope(content, '', SOAP_12), ENC_12),
  );
  expect(result.out.item).toEqual(['x', 'x']);
  expect(body).toContain(
    `soap:encodingStyle="${ENC_12}"><in xsi:type="soapenc:Array" soapenc:itemType="xsd:string" soapenc:arraySize="1">`,
  );
});

test('a literal message may call the members of an array anything, wherever that is declared, and have rpc:result', async () => {
  const literal = await compile({
    'shop.wsdl': wsdl(
      types(`<xs:include schemaLocation="t.xsd"/>${array('Names', 'xs:string[]')}`) +
        shop({ names: echo('t:Names'), counts: echo('t:Counts'), plain: echo('xs:int') }, { style: 'rpc' }),
    ),
    't.xsd': schema(
      array('Counts', 'xs:int[]'),
      `targetNamespace="urn:t" xmlns:enc="${ENC}" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"`,
    ),
  });
  const out = async (method, input, content) => {
    const body = reply(`<result xmlns="http://www.w3.org/2003/05/soap-rpc">out</result><out>${content}</out>`);
    return (await exchange(literal, method, [{ in: input }], body, { readOptions: { unknown: 'skip' } })).result.out;
  };
  expect((await out('names', {}, '<x:string>a</x:string><b>b</b>')).item).toEqual(['a', 'b']);
  expect((await out('counts', {}, '<n>1</n>')).item).toEqual([1]);
  expect(await out('plain', 1, '2')).toBe(2);
});
