import { beforeAll, expect, test } from 'vitest';
import { Chunks } from '../../../templates/soap/chunks.js';
import { answering, compileWsdl, envelope, exchange, rejectionOf, shop, types } from '../../input/wsdl/support.js';

const BYTES = Uint8Array.of(0, 255, 13, 10, 45, 45);
const DOC = { input: ['name="p" element="t:doc"'], output: ['name="p" element="t:doc"'] };
const MIME = '<m:content xmlns:m="http://schemas.xmlsoap.org/wsdl/mime/" part="photo" type="image/png"/>';
const policy = (attributes = '') =>
  `<w:Policy xmlns:w="http://www.w3.org/ns/ws-policy"><o:OptimizedMimeSerialization xmlns:o="urn:o" ${attributes}/></w:Policy>`;

let api;
beforeAll(async () => {
  const parts = [...DOC.input, 'name="photo" type="xs:base64Binary"'];
  api = await compileWsdl(
    types(`<xs:element name="doc" xmlns:r="http://ws-i.org/profiles/basic/1.1/xsd" xmlns:m="http://www.w3.org/2005/05/xmlmime"><xs:complexType><xs:sequence>
      <xs:element name="data" minOccurs="0"><xs:simpleType><xs:restriction base="xs:base64Binary"><xs:maxLength value="6"/></xs:restriction></xs:simpleType></xs:element>
      <xs:element name="typed" type="m:base64Binary" minOccurs="0"/><xs:element name="ref" type="r:swaRef" minOccurs="0"/></xs:sequence>
      <xs:attribute name="sum" type="xs:base64Binary"/></xs:complexType></xs:element>`) +
      shop({ put: DOC, upload: { input: parts, output: parts, extra: MIME } }).replace(
        /(.*)<\/output>/s,
        `$1${MIME}</output>`,
      ) +
      shop({ put: DOC }, { name: 'Always', inBinding: policy() }) +
      shop({ put: DOC }, { name: 'Maybe', inBinding: policy('w:Optional="true"') }),
  );
});

const EMPTY = envelope('<t:doc/>');

/** The parts of a request, each as its headers and its content in Latin-1. */
function partsOf({ headers, body }) {
  const boundary = /boundary="(.*?)"/.exec(headers['Content-Type'])[1];
  const parts = `\r\n${Buffer.from(body).toString('latin1')}`.split(`\r\n--${boundary}`).slice(1, -1);
  return parts.map((part) => /^(?<head>.*?<(?<id>.*?)>)\r\n\r\n(?<content>.*)$/s.exec(part).groups);
}

/** A service that answers with the request's own bytes. */
const mirror = async (_, { headers, body }) => new Response(body, { headers });

test('MTOM sends the content of elements as parts, and an attribute as base64', async () => {
  const value = { data: BYTES, typed: { value: BYTES, contentType: 'image/png' }, sum: Uint8Array.of(1) };
  const { request } = await exchange(api, 'put', [value], EMPTY, { mtom: true });
  const [root, data, typed] = partsOf(request);
  expect(request.headers['Content-Type']).toMatch(
    /^multipart\/related; type="application\/xop\+xml";.* start-info="text\/xml"$/,
  );
  expect(root.content).toContain(
    `sum="AQ=="><t:data><xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:${data.id}"/>`,
  );
  expect([data.content, typed.head]).toEqual(['\0\xFF\r\n--', expect.stringContaining('Content-Type: image/png')]);

  const result = await new api.ShopClient({ fetch: mirror, mtom: true }).put(value);
  expect(result).toEqual(value);
  expect(result.data.buffer.byteLength).toBe(BYTES.length);
  expect((await rejectionOf(exchange(api, 'put', [{ data: new Uint8Array(7) }], EMPTY, { mtom: true }))).code).toBe(
    'facet-violation',
  );
});

test.each([
  ['AlwaysClient', {}, {}, true],
  ['AlwaysClient', { mtom: false }, { data: BYTES }, false],
  ['MaybeClient', {}, {}, true],
  ['ShopClient', {}, { data: BYTES }, false],
])('%s with %j follows its policy: case %#', async (name, options, value, isMultipart) => {
  const { fetch, requests } = answering(EMPTY);
  await new api[name]({ fetch, ...options }).put(value);
  expect(requests[0].headers['Content-Type'].startsWith('multipart/')).toBe(isMultipart);
});

test('an include in an element that the schema lacks is kept as base64', async () => {
  const onRequest = (request) => (request.body = request.body.replaceAll('t:data', 't:added'));
  const result = await new api.ShopClient({ fetch: mirror, mtom: true, onRequest }).put({ data: BYTES });
  expect(result.$unknown.content[0].node.children).toEqual([Buffer.from(BYTES).toString('base64')]);
});

test('a swaRef holds its bytes, or a URI that leads to no part', async () => {
  const { request } = await exchange(api, 'put', [{ ref: BYTES }], EMPTY);
  const [root, part] = partsOf(request);
  expect(request.headers['Content-Type']).toContain('type="text/xml"');
  expect(root.content).toContain(`<t:ref>cid:${part.id}</t:ref>`);
  const client = new api.ShopClient({ fetch: mirror });
  expect((await client.put({ ref: BYTES })).ref).toEqual(BYTES);
  expect((await client.put({ ref: 'cid:none' })).ref).toBe('cid:none');
  expect(() => api.serializeDoc({ ref: BYTES })).toThrow('only a SOAP request');
});

test('further parts go by options, in both directions', async () => {
  const attachments = [{ id: 'a b@x', contentType: 'application/pdf', body: BYTES }];
  let received;
  const client = new api.ShopClient({ fetch: mirror, onAttachments: (parts) => (received = parts) });
  expect((await client.put({ ref: 'cid:a%20b@x' }, { attachments })).ref).toEqual(BYTES);
  expect(received).toEqual(attachments);
  const error = await rejectionOf(client.put({}, { attachments: [{ id: 'a\r\nX: 1', body: BYTES }] }));
  expect(error.message).toContain('MIME forbids');
});

test('a mime:content part is a field, and stays out of the envelope', async () => {
  const { request } = await exchange(api, 'upload', [{ doc: {}, photo: BYTES }], EMPTY);
  const [root, photo] = partsOf(request);
  expect(root.content).toContain('<soap:Body><t:doc/></soap:Body>');
  expect(photo).toMatchObject({ id: expect.stringMatching(/^photo=/), head: expect.stringContaining('image/png') });
  expect((await new api.ShopClient({ fetch: mirror }).upload({ doc: {}, photo: BYTES })).photo).toEqual(BYTES);
});

test('an attribute in the wrong namespace is no addition', async () => {
  const moved = envelope('<t:doc t:sum="AQ=="/>');
  expect((await rejectionOf(exchange(api, 'put', [{}], moved))).message).toContain('ignoreNamespaces');
  const { result } = await exchange(api, 'put', [{}], moved, { readOptions: { ignoreNamespaces: true } });
  expect(result.sum).toEqual(Uint8Array.of(1));
});

test.each([1, 2, 5])('bytes in pieces of %i are searched and cut as one', (size) => {
  const whole = Buffer.from('a--b--ab--abc-');
  const chunks = new Chunks();
  for (let at = 0; at < whole.length; at += size) chunks.push(whole.subarray(at, at + size));
  for (let from = 0; from <= whole.length; from++) {
    expect(chunks.indexOf(Buffer.from('--ab'), from)).toBe(whole.indexOf('--ab', from));
    expect([...chunks.slice(from, from + 4)]).toEqual([...whole.subarray(from, from + 4)]);
  }
});
