import { expect, test } from 'vitest';
import { compile, schema, typeErrors } from '../../support/index.js';
import {
  ANSWER,
  answering,
  ASK,
  compileWsdl,
  messagesOf,
  rejectionOf,
  shop,
  TEXT_ELEMENTS,
  types,
  wsdl,
} from './support.js';

const XSD = schema(TEXT_ELEMENTS, 'targetNamespace="urn:t"');
const SHOP = shop({ ask: ASK });

function ask(Client) {
  return new Client({ fetch: answering(ANSWER).fetch }).ask('x');
}

async function diagnosticsOf(body, options) {
  const error = await rejectionOf(compileWsdl(body, options));
  expect(error.name).toBe('GenerateError');
  return error.diagnostics;
}

test.each([
  ['xs:import', '<types><xs:schema><xs:import namespace="urn:t" schemaLocation="t.xsd"/></xs:schema></types>'],
  ['xs:include', types('<xs:include schemaLocation="t.xsd"/>')],
  ['wsdl:import', '<import namespace="urn:t" location="t.xsd"/>'],
  ['a bare xs:import', '<types><xs:import namespace="urn:t" schemaLocation="t.xsd"/></types>'],
  ['an import that comes late', types('<xs:element name="a"/><xs:include schemaLocation="t.xsd"/>')],
])('finds a schema through %s', async (_, link) => {
  const api = await compile({ 'shop.wsdl': wsdl(link + SHOP), 't.xsd': XSD });
  expect(await ask(api.ShopClient)).toBe(42);
  expect(api.warnings).toEqual([]);
});

test('finds a schema among the inputs', async () => {
  const files = {
    'shop.wsdl': wsdl(`<types><xs:schema><xs:import namespace="urn:t"/></xs:schema></types>${SHOP}`),
    't.xsd': XSD,
  };
  expect(await ask((await compile(files, { inputs: Object.keys(files) })).ShopClient)).toBe(42);
});

test('follows WSDL imports through a catalog, and in a circle', async () => {
  const [abstract, concrete] = SHOP.split(/(?=<binding )/);
  const files = {
    'shop.wsdl': wsdl(`<import namespace="urn:t" location="https://shop.example/?wsdl=1"/>${concrete}`),
    'parts/abstract': wsdl(`<import namespace="urn:t" location="../shop.wsdl"/>${types(TEXT_ELEMENTS)}${abstract}`),
    'catalog.xml': '<catalog><uri name="https://shop.example/?wsdl=1" uri="parts/abstract"/></catalog>',
  };
  expect(await ask((await compile(files, { catalog: 'catalog.xml' })).ShopClient)).toBe(42);
});

test('inline schemas import one another with no location, or with that of the WSDL', async () => {
  const api = await compileWsdl(
    `<types><xs:schema targetNamespace="urn:t" xmlns:u="urn:u"><xs:import namespace="urn:u"/>
      <xs:import namespace="urn:u" schemaLocation="shop.wsdl#second"/>
      <xs:element name="ask" type="xs:string"/><xs:element name="answer" type="u:Count"/></xs:schema>
    <xs:schema targetNamespace="urn:u"><xs:simpleType name="Count"><xs:restriction base="xs:int"/></xs:simpleType></xs:schema></types>${SHOP}`,
  );
  expect(await ask(api.ShopClient)).toBe(42);
});

test('WSDLs may repeat one schema, and reuse names for other things', async () => {
  const files = {
    'east.wsdl': wsdl(types(TEXT_ELEMENTS) + SHOP),
    'west.wsdl': wsdl(types(TEXT_ELEMENTS) + shop({ tell: { input: ASK.output } })),
  };
  const api = await compile(files, { inputs: Object.keys(files) });
  expect(await ask(api.EastShopClient)).toBe(42);
  const { fetch, requests } = answering('');
  await new api.WestShopClient({ fetch }).tell(5);
  expect(requests[0].body).toContain('<t:answer>5</t:answer>');
});

test('mends what can only mean one thing, and says so', async () => {
  const api = await compileWsdl(
    types(`<wsdl:documentation>Hi</wsdl:documentation><xs:element name="ask" type="xs:string" minOccurs="0"/>
      <xs:element name="answer"><xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType></xs:element>`) +
      shop({
        ask: { input: ['name="p" element="ask"'], output: ['name="p" type="t:answer"'] },
        list: { input: ['name="p" type="xs:array"'] },
      }).replace('type="t:ShopPortType"', 'type="ShopPortType"'),
  );
  expect(await ask(api.ShopClient)).toBe(42);
  expect(messagesOf(api.warnings)).toEqual([
    '<element> cannot have the attribute minOccurs here, so it is ignored',
    '<simpleType> cannot have the attribute name here, so it is ignored',
    'There is no element "ask"; it is taken to mean the element "ask" in namespace "urn:t"',
    'There is no type "t:answer"; it is taken to mean the element "answer" in namespace "urn:t"',
    'There is no type "xs:array"; it is taken to mean the type "anyType" in namespace "http://www.w3.org/2001/XMLSchema"',
  ]);
});

test('reads schemas in the namespace of a draft', async () => {
  const text = wsdl(types(TEXT_ELEMENTS) + shop({ ask: ASK, put: { input: ['name="p" type="xs:int"'] } }));
  const api = await compile({ 'old.wsdl': text.replace('2001/XMLSchema', '1999/XMLSchema') });
  expect(await ask(api.ShopClient)).toBe(42);
  expect(api.warnings).toEqual([]);
});

test('a schema file may restrict an encoded array', async () => {
  const list = (name, content) =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">${content}<xs:attribute ref="enc:arrayType"/></xs:restriction></xs:complexContent></xs:complexType>`;
  const api = await compile({
    'shop.wsdl': wsdl(types('<xs:include schemaLocation="t.xsd"/>') + SHOP),
    't.xsd': schema(
      TEXT_ELEMENTS +
        list('Bare', '') +
        list('Counts', '<xs:sequence><xs:element name="n" type="xs:int" maxOccurs="9"/></xs:sequence>'),
      'targetNamespace="urn:t" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"',
    ),
  });
  expect(
    api.serializeAs(api.parseAs('<r><n>1</n></r>', api.readCounts), api.writeCounts, { root: { name: 'r' } }),
  ).toContain('<n>1</n>');
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('a broken operation, header or fault is left out with a warning', async () => {
  const body =
    types(TEXT_ELEMENTS) +
    shop({
      ask: {
        ...ASK,
        extra: '<soap:header message="t:Shop0In" part="none"/>',
        inOperation: '<fault name="F" message="t:None"/>',
      },
      lost: { input: ['name="p" element="t:lost"'] },
    });
  const api = await compileWsdl(body);
  expect(await ask(api.ShopClient)).toBe(42);
  expect(messagesOf(api.warnings)).toEqual([
    'There is no element "t:lost", so the operation "lost" is left out',
    'There is no message "t:None", so a fault is left out',
    'The message "Shop0In" has no part "none", so a header is left out',
  ]);
  expect(await diagnosticsOf(body, { strict: true })).toHaveLength(3);
});

test.each([
  ['element="t:ask"', 'element="t:asc"', 'There is no element "t:asc"', 'element="t:asc"'],
  ['element="t:ask"', '', '<part> needs the attribute type', '<part'],
  ['message="t:Shop0In"', 'message="t:Nope"', 'There is no message "t:Nope"', 'message='],
  ['type="t:ShopPortType"', 'type="t:Nope"', 'There is no portType "t:Nope"', 'type='],
  ['"ask"><soap:op', '"asc"><soap:op', 'The port type "ShopPortType" has no operation "asc"', 'name="asc"'],
  ['<soap:body use="literal" ', '<soap:body parts="q" ', 'The message "Shop0In" has no part "q"', '<soap:body'],
  ['name="p" element="t:ask"', 'name="a b" type="xs:int"', '"a b" cannot be the name of an element', 'name="a b"'],
  [
    '<message ',
    '<import namespace="urn:u" location="u.wsdl"/><message ',
    'Cannot find the import "u.wsdl"',
    'location=',
  ],
])('with nothing left to call, %s as %s is an error at its place', async (from, to, message, place) => {
  const [found, ...others] = await diagnosticsOf(types(TEXT_ELEMENTS) + SHOP.replace(from, to));
  expect([found.message, found.severity, others]).toEqual([message, 'error', []]);
  expect(found.excerpt.slice(found.column - 1).startsWith(place)).toBe(true);
});

const REMOTE =
  '<types><xs:schema><xs:import namespace="urn:t" schemaLocation="http://127.0.0.1/S.svc?xsd=xsd0"/></xs:schema></types>';

test('names a missing schema once, in place of all its names', async () => {
  const found = await diagnosticsOf(REMOTE + shop({ ask: ASK, again: ASK }));
  expect(messagesOf(found)).toEqual(['Cannot find the schema "http://127.0.0.1/S.svc?xsd=xsd0"']);
});

test('finds the files that were saved under other names', async () => {
  const [abstract, concrete] = SHOP.split(/(?=<binding )/);
  const api = await compile({
    'shop.wsdl': wsdl(`<import namespace="urn:t" location="http://127.0.0.1/S.svc?wsdl=wsdl0"/>${concrete}`),
    'copy of shop.wsdl': wsdl(concrete),
    'S1.xml': wsdl(REMOTE + abstract),
    'saved/S2.xml': XSD,
  });
  expect(await ask(api.ShopClient)).toBe(42);
  expect(messagesOf(api.warnings).map((message) => message.split('; ')[1])).toEqual([
    'saved/S2.xml is taken for it',
    'S1.xml is taken for it',
  ]);
});

test('finds a saved schema that only another schema imports', async () => {
  const api = await compile({
    'shop.wsdl': wsdl(`<types><xs:import namespace="urn:u" schemaLocation="u.xsd"/></types>${SHOP}`),
    'u.xsd': schema(
      '<xs:import namespace="urn:t" schemaLocation="S.svc?xsd=1"/><xs:complexType name="Own"/>',
      'targetNamespace="urn:u"',
    ),
    'saved.xml': XSD,
  });
  expect([await ask(api.ShopClient), typeof api.Own, api.warnings.length]).toEqual([42, 'function', 1]);
});

test('a reference in a schema that leads nowhere spoils no operation', async () => {
  const api = await compileWsdl(
    types(`${TEXT_ELEMENTS}<xs:simpleType name="S"><xs:restriction base="t:A"/></xs:simpleType>
      <xs:complexType name="C"><xs:complexContent><xs:extension base="t:B"><xs:sequence><xs:element name="e" type="t:D"/>
      <xs:element ref="t:f"/><xs:group ref="t:G"/></xs:sequence><xs:attribute name="a" type="t:H"/></xs:extension></xs:complexContent></xs:complexType>`) +
      SHOP,
  );
  expect(await ask(api.ShopClient)).toBe(42);
  expect(api.warnings).toHaveLength(6);
  expect(api.parseAs('<c xmlns="urn:t" a="1"><e>2</e></c>', api.readC)).toMatchObject({
    a: '1',
    e: { children: ['2'] },
  });
});

test('reads a WSDL that lacks its namespace, and says so', async () => {
  const api = await compile({ 'shop.xml': wsdl(types(TEXT_ELEMENTS) + SHOP).replace(/ xmlns=".*?"/, '') });
  expect(await ask(api.ShopClient)).toBe(42);
  expect(messagesOf(api.warnings)).toEqual(['<definitions> is in no namespace, and is read as a WSDL all the same']);
});

test("sends a port's reference parameters, and warns of a policy that demands signing", async () => {
  const policy =
    '<w:Policy xmlns:w="http://www.w3.org/ns/ws-policy"><p:AsymmetricBinding xmlns:p="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"/></w:Policy>';
  const reference =
    '<EndpointReference xmlns="http://www.w3.org/2005/08/addressing"><ReferenceParameters><t:branch n="1">north</t:branch></ReferenceParameters></EndpointReference>';
  const api = await compileWsdl(
    types(TEXT_ELEMENTS) + shop({ ask: ASK }, { inBinding: policy }).replace('</port>', `${reference}$&`),
  );
  const { fetch, requests } = answering(ANSWER);
  await new api.ShopClient({ fetch }).ask('x');
  expect(requests[0].body).toMatch(/branch [^>]*n="1" wsa:IsReferenceParameter="true">north</);
  expect(api.warnings).toMatchObject([{ hint: expect.stringContaining('"Signing" in docs/soap.md') }]);
});

test('an import of something else is an error', async () => {
  const error = await rejectionOf(compile({ 'shop.wsdl': wsdl('<import location="page"/>'), page: '<html/>' }));
  expect(error.message).toMatch(
    /shop\.wsdl:4:1: The imported file holds <html> in no namespace, expected a WSDL or a schema$/,
  );
});

test('a WSDL with no binding gives its types', async () => {
  const api = await compileWsdl(types(TEXT_ELEMENTS));
  expect(api.parseAnswer('<answer xmlns="urn:t">1</answer>')).toBe(1);
  expect(messagesOf(api.warnings)).toEqual(['This WSDL has no binding, so it gives types but no client']);
});

test('reads a .NET data set, which brings its own schema', async () => {
  const api = await compileWsdl(
    types(`<xs:import namespace="http://www.w3.org/2001/XMLSchema"/><xs:element name="ask" type="xs:string"/>
      <xs:element name="answer"><xs:complexType><xs:sequence><xs:element ref="xs:schema"/><xs:any/></xs:sequence></xs:complexType></xs:element>`) +
      SHOP,
  );
  const { fetch } = answering(ANSWER.replace('42', '<schema xmlns="http://www.w3.org/2001/XMLSchema"/><rows/>'));
  expect(await new api.ShopClient({ fetch }).ask('x')).toMatchObject({
    schema: { local: 'schema' },
    any: { local: 'rows' },
  });
});
