import { beforeAll, describe, expect, test } from 'vitest';
import {
  answering,
  compileParcels,
  envelope,
  fault,
  NUMBER,
  rejectionOf,
  SOAP_11,
  SOAP_12,
  tracked,
} from '../../input/wsdl/support.js';

let api;
beforeAll(async () => {
  api = await compileParcels();
});

function call(body, http = {}, options = {}, method = 'track') {
  return new api.ParcelClient({ fetch: answering(body, http).fetch, ...options })[method](NUMBER);
}

const UNKNOWN = '<p:UnknownParcel><p:number>XX000000</p:number></p:UnknownParcel>';
const scan = (place) => `<p:scan><p:time>2026-01-02T03:04:05Z</p:time><p:place>${place}</p:place></p:scan>`;

describe('faults', () => {
  test.each([200, 400, 500])('are thrown at status %i', async (status) => {
    const error = await rejectionOf(call(envelope(fault(`<trace>x</trace>${UNKNOWN}`)), { status }));
    expect(error).toMatchObject({
      name: 'SoapFault',
      message: 'Client: No',
      code: { namespace: SOAP_11, local: 'Client' },
      status,
    });
    expect(error.detail).toEqual({ kind: 'UnknownParcel', value: { number: 'XX000000' } });
    expect(error.detailElements.map(({ local }) => local)).toEqual(['trace', 'UnknownParcel']);
  });

  test('of SOAP 1.2 have subcodes, a role and a node, whichever version was sent', async () => {
    const body = `<Fault xmlns="${SOAP_12}"><Code><Value>Sender</Value><Subcode><Value>p:a</Value><Subcode><Value>t:b</Value></Subcode></Subcode></Code>
      <Reason><Text xml:lang="en">Bad</Text></Reason><Node>urn:n</Node><Role>urn:r</Role><Detail>${UNKNOWN}</Detail></Fault>`;
    expect(await rejectionOf(call(envelope(body, '', SOAP_12)))).toMatchObject({
      code: { namespace: SOAP_12, local: 'Sender' },
      subcodes: [
        { namespace: 'urn:example:parcels', local: 'a' },
        { namespace: 'urn:t', local: 'b' },
      ],
      reason: 'Bad',
      node: 'urn:n',
      role: 'urn:r',
      detail: { kind: 'UnknownParcel' },
    });
  });

  test('have codes in the default namespace that is in scope', async () => {
    const body = envelope(fault()).replace('s:Client', 'Busy').replace('<s:Body>', '<s:Body xmlns="urn:t">');
    const error = await rejectionOf(call(body.replaceAll('faultcode', 's:faultcode')));
    expect(error.code).toEqual({ namespace: 'urn:t', local: 'Busy' });
  });

  test.each([
    ['X-Passenger', 'XX000000', 'No XX000000'],
    ['X-Author', 'XX000000', 'No XX000000'],
    ['X-Product-Key', 'XX000000', 'No ***'],
    ['X-Api-Key', '***', 'No ***'],
  ])('that echo the header %s have %s in their data', async (name, number, reason) => {
    const options = { httpHeaders: { [name]: 'XX000000' } };
    const error = await rejectionOf(call(envelope(fault(UNKNOWN, 'No XX000000')), {}, options));
    expect(error).toMatchObject({ reason, detail: { value: { number } } });
  });

  test('survive a detail or a header that does not fit', async () => {
    const error = await rejectionOf(call(envelope(fault('<p:UnknownParcel/>'))));
    expect(error).toMatchObject({ name: 'SoapFault', detail: undefined, cause: { code: 'missing-element' } });
    const other = await rejectionOf(call(envelope(fault(UNKNOWN), '<p:Quota/>'), {}, { onSoapHeaders() {} }));
    expect(other).toMatchObject({ detail: { kind: 'UnknownParcel' }, cause: { path: '/Envelope/Header/Quota' } });
    expect((await rejectionOf(call(envelope(fault('just text'))))).detailElements).toMatchObject([
      { children: ['just text'] },
    ]);
  });

  test('are told by isFault', async () => {
    const error = await rejectionOf(call(envelope(fault(UNKNOWN))));
    const { isFault } = api.ParcelClient;
    expect([isFault(error), isFault(error, 'track'), isFault(error, 'getLabel'), isFault(new Error())]).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(isFault(new api.SoapFault({ code: error.code, reason: '', detail: { kind: 'Other' } }))).toBe(false);
  });

  test('reach a one-way operation, which otherwise needs no envelope', async () => {
    const report = (body, status) => call(body, { status }, {}, 'reportDamage');
    for (const [body, status] of [
      [null, 204],
      ['', 200],
      ['Accepted', 202],
      ['OK', 200],
      [envelope(''), 200],
    ])
      expect(await report(body, status)).toBeUndefined();
    expect((await rejectionOf(report(envelope(fault()), 202))).name).toBe('SoapFault');
    expect((await rejectionOf(report('', 500))).code).toBe('http-status');
    expect((await rejectionOf(report(envelope(fault()).slice(0, -20), 200))).code).toBe('cut-off');
    expect((await rejectionOf(report('<html>Log in</html>', 200))).code).toBe('not-soap');
  });
});

test.each([
  ['not-soap', 'an HTML page', 502, '<!DOCTYPE html><html><body><h1>Bad Gateway<br></body>'],
  ['not-soap', 'an HTML page', 200, '<html><body>Log in</body></html>'],
  ['not-soap', 'something other than XML', 403, '{"error":"no"}'],
  ['not-soap', '<error> in no namespace', 200, '<error/>'],
  ['empty-body', 'is empty', 200, ''],
  ['http-status', 'is empty', 401, '\n'],
  ['cut-off', 'ends before its envelope', 200, envelope(tracked()).slice(0, -40)],
  ['cut-off', 'ends before its envelope', 200, '<?xml version="1.0"?><s:Env'],
  ['malformed', 'not well-formed', 200, envelope(tracked('&'))],
  ['http-status', 'no fault', 503, envelope(tracked())],
  ['invalid-response', 'expected <TrackResponse>', 200, envelope('<p:Other/>')],
  ['invalid-response', 'expected <TrackResponse>', 200, envelope('')],
  ['invalid-response', 'without a <Body>', 200, `<Envelope xmlns="${SOAP_11}"/>`],
])('%s: %s (%i)', async (code, words, status, body) => {
  const error = await rejectionOf(call(body, { status }));
  expect(error).toBeInstanceOf(api.SoapError);
  expect(error).toMatchObject({ code, status, bodyStart: body, operation: 'track' });
  expect(error.message).toContain(words);
  expect(error.message).toContain(`HTTP ${status}`);
});

describe('a service that drifts', () => {
  const drifted = envelope(`\n  ${tracked('\n    <p:eta>soon</p:eta>')}`);

  test('keeps what it has added', async () => {
    const body = envelope(tracked(`<t:eta>soon</t:eta>${scan('Ede').replace('<p:scan', '<p:scan by="van"')}`));
    expect(await call(body)).toMatchObject({
      $unknown: { content: [{ node: { local: 'eta', children: ['soon'] } }] },
      scan: [{ place: 'Ede', $unknown: { attributes: [{ local: 'by', value: 'van' }] } }],
    });
    const many = await call(envelope(tracked('<t:eta/>'.repeat(10_001))));
    expect(many.$unknown.content).toHaveLength(10_001);
  });

  test.each(['', '<t:eta/>'])('may not move a known element to another namespace, after %j', async (added) => {
    const error = await rejectionOf(call(envelope(tracked(added + scan('Ede').replaceAll('p:scan', 't:scan')))));
    expect(error.message).toContain('Found <scan> in namespace "urn:t"');
    expect(error.message).toContain('readOptions: { ignoreNamespaces: true }');
  });

  test('may add an element that has the name of a field of another element', async () => {
    const body = envelope(tracked(`<t:place/>${scan('Ede').replace('</p:scan>', '<t:status/></p:scan>')}`));
    expect(await call(body)).toMatchObject({
      $unknown: { content: [{ node: { local: 'place' } }] },
      scan: [{ place: 'Ede', $unknown: { content: [{ node: { local: 'status' } }] } }],
    });
  });

  test('may not move an element within a later one of a list', async () => {
    const moved = scan('Ede').replace('</p:scan>', '<t:place/></p:scan>');
    const { cause } = await rejectionOf(call(envelope(tracked(`<t:eta/>${scan('Epe')}${moved}`))));
    expect(cause).toMatchObject({ code: 'unknown-element', path: '/Envelope/Body/TrackResponse/scan[2]/place[2]' });
  });

  test('stays strict on values', async () => {
    const body = envelope(tracked('<t:eta/>').replace('delivered', 'eaten'));
    expect((await rejectionOf(call(body))).cause.code).toBe('not-in-enumeration');
  });

  test('can be refused, at the true place', async () => {
    const onIssue = (issue) => {
      throw new api.XmlError(issue);
    };
    const { cause } = await rejectionOf(call(drifted, {}, { readOptions: { onIssue } }));
    expect(cause).toBeInstanceOf(api.XmlError);
    expect(cause).toMatchObject({
      code: 'unknown-element',
      path: '/Envelope/Body/TrackResponse/eta',
      line: 3,
      column: 5,
    });
  });

  test('is read with the reading options', async () => {
    const issues = [];
    const result = await call(drifted, {}, { readOptions: { onIssue: ({ code, line }) => issues.push([code, line]) } });
    expect([result.$unknown.content[0].node.local, issues]).toEqual(['eta', [['unknown-element', 3]]]);
    const delivered = { status: 'delivered', scan: [] };
    expect(await call(drifted, {}, { readOptions: { unknown: 'skip' } })).toEqual(delivered);
    const moved = envelope(tracked()).replace('urn:example:parcels', 'urn:v2');
    expect(await call(moved, {}, { readOptions: { ignoreNamespaces: true } })).toEqual(delivered);
    const renamed = envelope(tracked()).replaceAll('TrackResponse', 'Reply');
    expect(await call(renamed, {}, { readOptions: { anyRoot: true } })).toEqual(delivered);
    expect((await rejectionOf(call(drifted, {}, { readOptions: { limits: { depth: 2 } } }))).cause.code).toBe(
      'limit-exceeded',
    );
  });

  test('may put blank lines before the declaration', async () => {
    expect((await call(`\n\n<?xml version="1.0"?>${envelope(tracked())}`)).status).toBe('delivered');
  });
});

test.each([undefined, { unknown: 'keep' }])(
  'undeclared headers come as trees, with the options %o',
  async (readOptions) => {
    let headers;
    const header = '<t:trace>1</t:trace><p:Quota s:mustUnderstand="1"><p:remaining>3</p:remaining></p:Quota>';
    await call(envelope(tracked(), header), {}, { readOptions, onSoapHeaders: (it) => (headers = it) });
    expect(headers).toMatchObject({ quota: { remaining: 3 }, $any: [{ local: 'trace', children: ['1'] }] });
    expect(headers.quota.$unknown).toBeUndefined();
  },
);

test.each([
  ['text/xml; charset=ISO-8859-1', '', 'latin1'],
  ['text/xml;Charset="iso-8859-1"', '<?xml version="1.0" encoding="UTF-8"?>', 'latin1'],
  ['text/xml', '<?xml version="1.0" encoding="ISO-8859-1"?>', 'latin1'],
  ['text/xml; charset=ISO-8859-1', '\uFEFF', 'utf8'],
  ['text/xml; charset=utf-16', '\uFEFF', 'utf16le'],
  ['text/xml', '', 'utf8'],
  ['text/xml', '\r\n\r\n<?xml version="1.0" encoding="ISO-8859-1"?>', 'latin1'],
  ['text/xml', '\n\uFEFF<?xml version="1.0"?>', 'utf8'],
  ['multipart/related; boundary=b', '\uFEFF\r\n', 'utf8'],
])('decodes %s after %j', async (type, start, encoding) => {
  const body = Buffer.from(start + envelope(tracked(scan('Köln'))), encoding);
  expect((await call(body, { type })).scan[0].place).toBe('Köln');
});

test('bytes that do not fit the charset are an error', async () => {
  const error = await rejectionOf(call(Buffer.from(envelope(tracked(scan('Köln'))), 'latin1')));
  expect([error.code, error.cause.code]).toEqual(['malformed', 'bad-encoding']);
});

describe('MTOM', () => {
  const type = 'Multipart/Related; type="application/xop+xml"; boundary="b;1"; start="<root>"';
  const data = Buffer.concat([Buffer.from([0, 255, 13, 10]), Buffer.from('--b;1x\r\n\r\n')]);
  const label = (href, end = '/>') =>
    envelope(
      `<p:GetLabelResponse><p:pdf><x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="${href}"${end}</p:pdf></p:GetLabelResponse>`,
    );
  const message = (root, attachment = data, encoding = 'binary') =>
    Buffer.concat([
      Buffer.from(`\r\n--b;1\r\nContent-Transfer-Encoding: ${encoding}\r\ncontent-id:\r\n <1@a>\r\n\r\n`),
      Buffer.from(attachment),
      Buffer.from(
        `\r\n--b;1\r\nContent-Type: application/xop+xml; charset=iso-8859-1\r\nContent-ID: <root>\r\n\r\n${root}\r\n--b;1--\r\n`,
        'latin1',
      ),
    ]);
  const getLabel = (body) => call(body, { type }, {}, 'getLabel');

  test('fills Uint8Array fields', async () => {
    const pdf = new Uint8Array(data);
    expect((await getLabel(message(label('cid:1%40a')))).pdf).toEqual(pdf);
    expect((await getLabel(message(label('cid:1@a', '></x:Include>'), data.toString('base64'), 'base64'))).pdf).toEqual(
      pdf,
    );
    expect((await getLabel(message(label('cid:1@a'), 'a=\r\n=FF', 'quoted-printable'))).pdf).toEqual(
      new Uint8Array([97, 255]),
    );
  });

  test("carries faults, in the root part's charset", async () => {
    expect((await rejectionOf(getLabel(message(envelope(fault('', 'Köln')))))).reason).toBe('Köln');
  });

  test('has errors of its own', async () => {
    expect((await rejectionOf(getLabel(label('cid:1@a')))).message).toContain('Found <Include>');
    expect((await rejectionOf(getLabel(message(label('cid:1@a')).subarray(0, -12)))).code).toBe('cut-off');
    expect((await rejectionOf(getLabel(message(label('cid:2'))))).message).toContain(
      '"cid:2", which is no part of the message',
    );
    const repeated = label('cid:1@a').replace(/<x:Include.*?\/>/, '$&$&$&');
    expect((await rejectionOf(getLabel(message(repeated, Buffer.alloc(600_000))))).cause.code).toBe('limit-exceeded');
  });
});
