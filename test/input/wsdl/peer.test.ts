/** Generated clients against servers of the `soap` package. */
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import * as soap from 'soap';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileParcels, compileWsdl, listen, NUMBER, PARCELS_WSDL, rejectionOf, shop, wsdl } from './support.js';

let api;
beforeAll(async () => {
  api = await compileParcels();
});

async function startPeer(xml, services, options = {}) {
  const server = createServer();
  const origin = await listen(server);
  const peer = await new Promise((resolve, reject) => {
    const callback = (error, result) => (error ? reject(error) : resolve(result));
    soap.listen(server, { path: '/peer', xml, services, callback, ...options });
  });
  return { peer, endpoint: `${origin}/peer` };
}

const DETAIL = { $xml: '<UnknownParcel xmlns="urn:example:parcels"><number>XX000000</number></UnknownParcel>' };

describe.each([
  {
    version: '1.1',
    client: 'ParcelClient',
    Fault: { faultcode: 'soap:Client', faultstring: 'No such parcel', detail: DETAIL, statusCode: 500 },
    codes: ['Client'],
  },
  {
    version: '1.2',
    client: 'ParcelSoap12Client',
    Fault: {
      Code: { Value: 'soap:Sender', Subcode: { Value: 'unknown' } },
      Reason: { Text: 'No such parcel' },
      Detail: DETAIL,
      statusCode: 400,
    },
    codes: ['Sender', 'unknown'],
  },
])('SOAP $version', ({ version, client, Fault, codes }) => {
  const seen = {};
  let peer, endpoint;
  beforeAll(async () => {
    const port = {
      Track({ number }, _callback, headers, request) {
        Object.assign(seen, { headers, http: request.headers });
        if (number === 'XX000000') throw { Fault: { ...Fault } };
        return { status: 'in-transit', scan: [{ time: '2026-03-02T08:15:00Z', place: `Köln <${number}>` }] };
      },
      GetLabel: () => ({ pdf: Buffer.from([0, 255, 7]).toString('base64') }),
      ReportDamage: (report) => void (seen.report = report),
    };
    const services = { ParcelService: { ParcelPort: port, ParcelSoap12Port: port } };
    ({ peer, endpoint } = await startPeer(PARCELS_WSDL, services, { forceSoap12Headers: version === '1.2' }));
    peer.addSoapHeader('<Quota xmlns="urn:example:parcels"><remaining>7</remaining></Quota>');
  });

  test('calls an operation, with headers both ways', async () => {
    const received = [];
    const answer = await new api[client]({ endpoint }).track(NUMBER, {
      soapHeaders: { account: { id: 'a&b' } },
      onSoapHeaders: (headers) => received.push(headers),
    });
    expect(answer).toBeInstanceOf(api.TrackResponse);
    expect(answer).toEqual({
      status: 'in-transit',
      scan: [{ time: '2026-03-02T08:15:00Z', place: 'Köln <NL123456>' }],
    });
    expect(seen.headers).toEqual({ Account: { id: 'a&b' } });
    expect(received).toEqual([{ quota: { remaining: 7 } }]);
    expect([seen.http['content-type'], seen.http.soapaction]).toEqual(
      version === '1.1'
        ? ['text/xml; charset=utf-8', '"urn:example:parcels/Track"']
        : ['application/soap+xml; charset=utf-8; action="urn:example:parcels/Track"', undefined],
    );
  });

  test('reads binary data', async () => {
    expect((await new api[client]({ endpoint }).getLabel(NUMBER)).pdf).toEqual(new Uint8Array([0, 255, 7]));
  });

  test('sends a one-way message', async () => {
    expect(await new api[client]({ endpoint }).reportDamage({ ...NUMBER, note: ['wet', 'torn'] })).toBeUndefined();
    expect(seen.report).toEqual({ ...NUMBER, note: ['wet', 'torn'] });
  });

  test('throws a fault with its typed detail', async () => {
    const error = await rejectionOf(new api[client]({ endpoint }).track({ number: 'XX000000' }));
    expect(error).toBeInstanceOf(api.SoapFault);
    expect([error.code, ...error.subcodes].map(({ local }) => local)).toEqual(codes);
    expect(error).toMatchObject({ reason: 'No such parcel', status: Fault.statusCode, operation: 'track' });
    expect(error.detail).toEqual({ kind: 'UnknownParcel', value: { number: 'XX000000' } });
    expect(error.detail.value).toBeInstanceOf(api.UnknownParcel);
  });

  test('proves a password as text and as a digest', async () => {
    peer.authenticate = ({ UsernameToken: { Username, Password, Nonce, Created } }) => {
      if (Password.attributes.Type.endsWith('#PasswordText')) return Password.$value === 'pä<ss';
      const hash = createHash('sha1').update(Buffer.from(Nonce.$value, 'base64')).update(`${Created}pä<ss`);
      return Username === 'shop' && Password.$value === hash.digest('base64');
    };
    const call = (token) => new api[client]({ endpoint, usernameToken: { username: 'shop', ...token } }).track(NUMBER);
    for (const digest of [false, true]) {
      expect((await call({ password: 'pä<ss', digest })).status).toBe('in-transit');
      expect(await rejectionOf(call({ password: 'wrong', digest }))).toMatchObject({ name: 'SoapFault', status: 401 });
    }
    peer.authenticate = undefined;
  });
});

test('calls an rpc/literal service', async () => {
  const add = { input: ['name="a" type="xs:int"', 'name="b" type="xs:int"'], output: ['name="sum" type="xs:int"'] };
  const body = shop({ add }, { style: 'rpc' });
  const services = { ShopService: { ShopPort: { add: ({ a, b }) => ({ sum: Number(a) + Number(b) }) } } };
  const { endpoint } = await startPeer(wsdl(body), services);
  const { ShopClient } = await compileWsdl(body);
  // This peer puts the parts of a response into the wrapper's namespace, where rpc style has them in none.
  const readOptions = { ignoreNamespaces: true };
  expect(await new ShopClient({ endpoint, readOptions }).add({ a: 2, b: 3 })).toEqual({ sum: 5 });
});
