import { expect, test } from 'vitest';
import { typeErrors } from '../../support/index.js';
import {
  ANSWER,
  ASK,
  compileWsdl,
  envelope,
  exchange,
  fault,
  messagesOf,
  rejectionOf,
  shop,
  SOAP_11,
  TEXT_ELEMENTS,
  types,
} from './support.js';

test('document style takes bare elements, several parts, typed parts and none', async () => {
  const api = await compileWsdl(
    types(`${TEXT_ELEMENTS}<xs:element name="shape" abstract="true" type="xs:string"/>
      <xs:element name="circle" substitutionGroup="t:shape" type="xs:string"/>`) +
      shop({
        bare: ASK,
        both: {
          input: [...ASK.input, 'name="q" element="t:answer"'],
          output: [...ASK.input, 'name="n" type="xs:int"'],
        },
        typed: { input: ['name="p" type="xs:boolean"'], output: ['name="p" type="xs:int"'] },
        ping: { input: [], output: [] },
        draw: { input: ['name="p" element="t:shape"'] },
      }),
  );
  expect(await exchange(api, 'bare', ['a<b'], ANSWER)).toMatchObject({ result: 42, body: '<t:ask>a&lt;b</t:ask>' });
  expect(await exchange(api, 'both', [{ ask: 'x', answer: 1 }], envelope('<t:ask>y</t:ask><n>2</n>'))).toMatchObject({
    result: { ask: 'y', n: 2 },
    body: '<t:ask>x</t:ask><t:answer>1</t:answer>',
  });
  expect(await exchange(api, 'typed', [true], envelope('<p>3</p>'))).toMatchObject({ result: 3, body: '<p>true</p>' });
  expect(await exchange(api, 'ping', [], envelope(''))).toMatchObject({ result: undefined, body: '' });
  expect((await exchange(api, 'draw', [{ shape: { kind: 'circle', value: 'o' } }], '')).body).toBe(
    '<t:circle>o</t:circle>',
  );
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('rpc style wraps unqualified parts, whatever the schema or other operations call their elements', async () => {
  const api = await compileWsdl(
    types(
      `${TEXT_ELEMENTS}<xs:complexType name="Box"><xs:sequence><xs:element name="size" type="xs:int"/></xs:sequence></xs:complexType>`,
    ) +
      shop(
        {
          ask: {
            input: ['name="box" type="t:Box"', 'name="e" element="t:answer"'],
            output: ['name="return" type="t:Box"'],
          },
          elsewhere: { input: [], output: [], body: 'namespace="urn:other"' },
          first: { name: 'find', input: ['name="id" type="xs:int"'] },
          second: { name: 'find', input: ['name="title" type="xs:string"'], inInput: 'name="findByTitleRequest"' },
          third: { name: 'find', input: ['name="on" type="xs:date"'] },
        },
        { style: 'rpc' },
      ),
  );
  const response = envelope('<t:anyName s:encodingStyle=""><return><t:size>2</t:size></return></t:anyName>');
  expect(await exchange(api, 'ask', [{ box: { size: 1 }, answer: 5 }], response)).toMatchObject({
    result: { return: { size: 2 } },
    body: '<t:ask><box><t:size>1</t:size></box><t:answer>5</t:answer></t:ask>',
  });
  const elsewhere = await exchange(api, 'elsewhere', [], envelope('<t:elsewhereResponse/>'));
  expect(elsewhere.request.body).toMatch(/xmlns:(\w+)="urn:other".*<\1:elsewhere\/>/);
  expect(elsewhere.result).toBeUndefined();
  expect((await exchange(api, 'find', [{ id: 1 }], '')).body).toBe('<t:find><id>1</id></t:find>');
  expect((await exchange(api, 'findByTitle', [{ title: 'x' }], '')).body).toBe('<t:find><title>x</title></t:find>');
  expect((await exchange(api, 'find2', [{ on: '2026-01-02' }], '')).body).toBe('<t:find><on>2026-01-02</on></t:find>');
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('a part that is bound to a header stays out of the body', async () => {
  const input = [...ASK.input, 'name="ticket" type="xs:int"'];
  const header = (id) => `<soap:header message="t:${id}" part="ticket" use="literal" namespace="urn:t"/>`;
  const api = await compileWsdl(
    types(TEXT_ELEMENTS) +
      shop({
        implied: { ...ASK, input, extra: header('Shop0In') },
        listed: { ...ASK, input, extra: header('Shop1In'), body: 'parts="p"' },
        plain: ASK,
      }),
  );
  const options = { soapHeaders: { ticket: 7 } };
  for (const method of ['implied', 'listed']) {
    const { request } = await exchange(api, method, ['x'], ANSWER, options);
    expect(request.body).toContain(
      '<soap:Header><t:ticket>7</t:ticket></soap:Header><soap:Body><t:ask>x</t:ask></soap:Body>',
    );
  }
  expect((await exchange(api, 'plain', ['x'], ANSWER, options)).request.body).not.toContain('Header');
});

test("a header may declare SOAP's own attributes, and a fault's part may have a type", async () => {
  const api = await compileWsdl(
    types(`${TEXT_ELEMENTS}<xs:element name="route"><xs:complexType xmlns:e="${SOAP_11}">
      <xs:attribute ref="e:mustUnderstand" use="required"/></xs:complexType></xs:element>`) +
      '<message name="More"><part name="route" element="t:route"/></message><message name="Oops"><part name="why" type="xs:int"/></message>' +
      shop({
        ask: {
          ...ASK,
          extra: '<soap:header message="t:More" part="route" use="literal"/>',
          inOperation: '<fault name="Oops" message="t:Oops"/>',
        },
      }),
  );
  let received;
  const options = { soapHeaders: { route: { mustUnderstand: true } }, onSoapHeaders: (it) => (received = it) };
  const response = envelope('<t:answer>1</t:answer>', '<t:route s:mustUnderstand="1"/>');
  expect((await exchange(api, 'ask', ['x'], response, options)).request.body).toContain(
    '<t:route soap:mustUnderstand="1"/>',
  );
  expect(received).toEqual({ route: { mustUnderstand: true } });
  const error = await rejectionOf(exchange(api, 'ask', ['x'], envelope(fault('<why>3</why>'))));
  expect(error.detail).toEqual({ kind: 'why', value: 3 });
});

test('what no client can offer is left out, and the rest stays', async () => {
  const other = (name, extension) =>
    `<binding name="${name}" type="t:ShopPortType">${extension}<operation name="ask"><input/><output/></operation></binding>`;
  const api = await compileWsdl(
    types(TEXT_ELEMENTS) +
      shop({
        ask: ASK,
        notify: { output: ASK.output },
      }) +
      other('Get', '<h:binding xmlns:h="http://schemas.xmlsoap.org/wsdl/http/" verb="GET"/>') +
      other('Queue', '<soap:binding transport="urn:jms"/>'),
  );
  expect(messagesOf(api.warnings).sort()).toEqual([
    'The binding "Get" uses plain HTTP, so no client is generated for: ask',
    'The binding "Queue" uses the transport urn:jms, so no client is generated for: ask',
    'The binding "ShopBinding" uses messages that the service starts, so no client is generated for: notify',
  ]);
  expect(Object.getOwnPropertyNames(api.ShopClient.prototype)).toEqual(['constructor', 'ask']);
});

test('a WSDL with no schema and nothing to call still loads', async () => {
  const api = await compileWsdl(shop({ echo: { output: ['name="a" type="xs:string"'] } }, { style: 'rpc' }));
  expect(api.validateDocument('<a/>')).toMatchObject([{ code: 'wrong-root' }]);
  expect(await typeErrors(api.outDir)).toEqual([]);
});

const WSAW = 'xmlns:a="http://www.w3.org/2006/05/addressing/wsdl"';
const WSP = 'xmlns:w="http://www.w3.org/ns/ws-policy"';

test.each([
  { asks: `<a:UsingAddressing ${WSAW}/>`, policy: '', namespace: 'http://www.w3.org/2005/08/addressing' },
  {
    asks: `<w:PolicyReference ${WSP} URI="#P"/>`,
    policy: '<m:Addressing xmlns:m="http://www.w3.org/2007/05/addressing/metadata"/>',
    namespace: 'http://www.w3.org/2005/08/addressing',
  },
  {
    asks: `<w:PolicyReference ${WSP} URI="#P"/>`,
    policy: '<m:UsingAddressing xmlns:m="http://schemas.xmlsoap.org/ws/2004/08/addressing/policy"/>',
    namespace: 'http://schemas.xmlsoap.org/ws/2004/08/addressing',
  },
])('WS-Addressing follows the binding: case %#', async ({ asks, policy, namespace }) => {
  const operations = {
    told: { ...ASK, inInput: `${WSAW} a:Action="urn:told"` },
    plain: ASK,
    mute: { input: ASK.input, action: '' },
  };
  const api = await compileWsdl(
    `<w:Policy ${WSP} xmlns:u="urn:u" u:Id="P"><w:All>${policy}</w:All></w:Policy>` +
      types(TEXT_ELEMENTS) +
      shop(operations, { inBinding: asks }),
  );
  const headersOf = async (method, options) => {
    const { request } = await exchange(api, method, ['x'], ANSWER, options);
    const header = api.parseMarkup(request.body).children.find(({ local }) => local === 'Header');
    const entries = header?.children.filter((it) => it.namespace === namespace).map((it) => [it.local, it.children[0]]);
    return { ...Object.fromEntries(entries ?? []), http: request.headers.SOAPAction };
  };
  expect(await headersOf('told')).toMatchObject({
    Action: 'urn:told',
    http: '"urn:told"',
    To: 'https://shop.example/',
    MessageID: expect.stringMatching(/^urn:uuid:[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/),
    ReplyTo: { children: [expect.stringMatching(/\/anonymous$/)] },
  });
  expect((await headersOf('plain')).Action).toBe('plain');
  const oneWay = await headersOf('mute');
  expect([oneWay.Action, oneWay.ReplyTo]).toEqual(['urn:t:ShopPortType:mute', undefined]);
  expect(await headersOf('told', { addressing: false })).toEqual({ http: '"told"' });
});
