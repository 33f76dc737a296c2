import { once } from 'node:events';
import { inspect } from 'node:util';
import { Agent, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  answering,
  compileParcels,
  envelope,
  fault,
  NUMBER,
  rejectionOf,
  serve,
  tracked,
} from '../../input/wsdl/support.js';

let api;
beforeAll(async () => {
  api = await compileParcels();
});

const OK = envelope(tracked());
const track = (options, own) => new api.ParcelClient(options).track(NUMBER, own);

async function requestWith(options, own) {
  const { fetch, requests } = answering(OK);
  await track({ fetch, ...options }, own);
  return requests[0];
}

describe('the connection', () => {
  test('is refused', async () => {
    const { endpoint, server } = await serve(() => {});
    await once(server.close(), 'close');
    const error = await rejectionOf(track({ endpoint }));
    expect(error).toMatchObject({ name: 'SoapError', code: 'connection-failed', status: undefined, bodyStart: '' });
    expect(error.message).toContain('ECONNREFUSED');
  });

  test('breaks off', async () => {
    const { endpoint } = await serve((response) =>
      response.writeHead(200, { 'Content-Length': 999 }).write('<s:Envelope', () => response.socket.end()),
    );
    expect(await rejectionOf(track({ endpoint }))).toMatchObject({ code: 'cut-off', status: 200 });
  });

  test('stays silent', async () => {
    const { endpoint } = await serve(() => {});
    expect(await rejectionOf(track({ endpoint, timeoutMs: 20 }))).toMatchObject({ code: 'timeout', status: undefined });
  });

  test('stalls in the body, under a fetch that ignores its signal', async () => {
    const stream = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from('<s:Envelope')) });
    const error = await rejectionOf(track({ fetch: answering(stream).fetch, timeoutMs: 20 }));
    expect(error).toMatchObject({ code: 'timeout', status: 200, bodyStart: '<s:Envelope' });
  });

  test("outlasts the limits of Node's fetch, through the dispatcher that is in force", async () => {
    const { endpoint } = await serve((response) => response.end(OK));
    await track({ endpoint });
    const [before, agent] = [getGlobalDispatcher(), new Agent()];
    const dispatch = vi.spyOn(agent, 'dispatch');
    setGlobalDispatcher(agent);
    onTestFinished(() => setGlobalDispatcher(before));
    await track({ endpoint, timeoutMs: 3_600_000 });
    expect(dispatch.mock.calls[0][0]).toMatchObject({ headersTimeout: 0, bodyTimeout: 0 });
  });

  test("is not tried again where one's own fetch gives up early", async () => {
    const cause = Object.assign(new Error('Headers Timeout Error'), { code: 'UND_ERR_HEADERS_TIMEOUT' });
    const fetch = vi.fn(() => Promise.reject(new TypeError('fetch failed', { cause })));
    expect((await rejectionOf(track({ fetch, retry: { times: 2 } }))).code).toBe('timeout');
    expect(fetch).toHaveBeenCalledOnce();
  });

  test('goes through a proxy, which gets its own credentials', async () => {
    const proxy = await serve((response) => response.end(OK));
    const { endpoint } = await serve(() => {});
    await track({ endpoint: `${endpoint}/a?b`, proxy: proxy.endpoint.replace('//', '//u:p@') });
    expect(proxy.requests).toMatchObject([
      { url: `${endpoint}/a?b`, headers: { 'proxy-authorization': 'Basic dTpw' } },
    ]);
  });

  test('cannot have tls or a proxy where they would be ignored', async () => {
    const { endpoint, requests } = await serve(() => {});
    const messageOf = async (options) => (await rejectionOf(track({ endpoint, ...options }))).message;
    expect(await messageOf({ tls: {}, fetch })).toContain('not both');
    expect(await messageOf({ tls: { cert: 'client.crt', key: 'client.key' } })).toContain("the files' content");
    expect(await messageOf({ proxy: 'socks://u:p@127.0.0.1' })).toBe('The option proxy must be an http: or https: URL');
    const elsewhere = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    onTestFinished(() => elsewhere.mockRestore());
    expect(await messageOf({ proxy: endpoint })).toContain('need Node');
    expect(requests).toEqual([]);
  });

  test('keeps the cookies of one client, where asked', async () => {
    const { endpoint, requests } = await serve((response, _, count) =>
      response.writeHead(200, { 'Set-Cookie': [`id=${count}`, 'b=2'] }).end(OK),
    );
    const [first, second, plain] = [true, true, false].map((cookies) => new api.ParcelClient({ endpoint, cookies }));
    for (const client of [first, second, plain, plain, first]) await client.track(NUMBER);
    expect(requests.map(({ headers }) => headers.cookie)).toEqual([
      undefined,
      undefined,
      undefined,
      undefined,
      'id=1; b=2',
    ]);
  });

  test('is given up at a signal, with its reason', async () => {
    const controller = new AbortController();
    const reason = new Error('Enough');
    const { endpoint, requests } = await serve(() => controller.abort(reason));
    const options = { endpoint, signal: controller.signal, retry: { times: 3 } };
    expect(await rejectionOf(track(options))).toBe(reason);
    expect(await rejectionOf(track(options))).toBe(reason);
    expect(requests).toHaveLength(1);
  });
});

describe('redirects', () => {
  const redirecting = (status, location) =>
    serve((response, { url }) =>
      url === '/new' ? response.end(OK) : response.writeHead(status, { location }).end('Moved'),
    );

  test('are followed within the origin', async () => {
    const { endpoint, requests } = await redirecting(307, '/new');
    expect((await track({ endpoint, bearerToken: 'abc' })).status).toBe('delivered');
    expect(requests[1]).toMatchObject({ body: requests[0].body, headers: { authorization: 'Bearer abc' } });
  });

  test('are not followed to another origin', async () => {
    const other = await serve((response) => response.end(OK));
    const { endpoint } = await redirecting(307, `${other.endpoint}/new`);
    const error = await rejectionOf(track({ endpoint, bearerToken: 'abc' }));
    expect(error).toMatchObject({ code: 'redirect', status: 307, bodyStart: 'Moved' });
    expect(error.message).toContain(`${other.endpoint}/new, another origin`);
    expect(other.requests).toEqual([]);
  });

  test.each([
    [303, '/new', 1],
    [308, '/loop', 6],
  ])('end at %i to %s', async (status, location, count) => {
    const { endpoint, requests } = await redirecting(status, location);
    expect((await rejectionOf(track({ endpoint }))).code).toBe('redirect');
    expect(requests).toHaveLength(count);
  });
});

describe('retries', () => {
  const busyTwice = () => serve((response, _, count) => (count > 2 ? response.end(OK) : response.writeHead(503).end()));

  test('are made only as often as asked', async () => {
    for (const [retry, count, outcome] of [
      [undefined, 1, 503],
      [{ times: 1, delayMs: 1 }, 2, 503],
      [{ times: 5, delayMs: 1 }, 3, 'delivered'],
    ]) {
      const { endpoint, requests } = await busyTwice();
      const { status } = await track({ endpoint, retry }).catch((error) => error);
      expect([status, requests.length]).toEqual([outcome, count]);
    }
  });

  test.each([
    [{ 'Retry-After': '7' }, 7000],
    [{ 'Retry-After': 'Mon, 05 Jan 2026 10:00:09 GMT', Date: 'Mon, 05 Jan 2026 10:00:00 GMT' }, 9000],
    [{ 'Retry-After': 'soon' }, 200],
    [{ 'Retry-After': '3600' }, undefined],
  ])('wait as %j asks', async (headers, wait) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const times = [];
    const fetch = async () => {
      times.push(Date.now());
      return new Response(null, { status: 429, headers });
    };
    const failure = rejectionOf(track({ fetch, retry: { times: 1 } }));
    await vi.runAllTimersAsync();
    expect((await failure).headers.get('retry-after')).toBe(headers['Retry-After']);
    expect(times.slice(1)).toEqual(wait ? [times[0] + wait] : []);
  });

  test('leave faults alone, unless told otherwise', async () => {
    const { fetch, requests } = answering(envelope(fault()), { status: 503 });
    await rejectionOf(track({ fetch, retry: { times: 2, delayMs: 1 } }));
    expect(requests).toHaveLength(1);
    await rejectionOf(track({ fetch, retry: { times: 2, delayMs: 1, when: ({ reason }) => reason === 'No' } }));
    expect(requests).toHaveLength(4);
  });
});

describe('a request', () => {
  test('authenticates', async () => {
    const authorization = async (...options) => (await requestWith(...options)).headers.Authorization;
    const basic = `Basic ${Buffer.from('ü:p@ss').toString('base64')}`;
    expect(await authorization({ basicAuth: { username: 'ü', password: 'p@ss' } })).toBe(basic);
    expect(
      await authorization({ basicAuth: { username: 'a', password: 'b' } }, { bearerToken: async () => 'abc' }),
    ).toBe('Bearer abc');
    expect(await requestWith({ endpoint: 'http://%C3%BC:p%40ss@127.0.0.1/x' })).toMatchObject({
      url: 'http://127.0.0.1/x',
      headers: { Authorization: basic },
    });
  });

  test("adds a call's headers to the client's", async () => {
    const trace = api.parseMarkup('<trace xmlns="urn:t">1</trace>');
    const { headers, body } = await requestWith(
      { httpHeaders: { 'X-A': '1', 'X-B': '1' }, soapHeaders: { account: { id: 'a' } } },
      { httpHeaders: { 'x-b': '2', soapaction: 'mine' }, soapHeaders: { $any: [trace] }, timeoutMs: undefined },
    );
    expect(headers).toEqual({ 'Content-Type': 'text/xml; charset=utf-8', soapaction: 'mine', 'X-A': '1', 'x-b': '2' });
    expect(body).toContain(
      '<soap:Header><trace xmlns="urn:t">1</trace><p:Account><p:id>a</p:id></p:Account></soap:Header>',
    );
  });

  test('has a timestamp and addressing where asked, and yields to a header of the same name', async () => {
    const to = api.parseMarkup('<To xmlns="http://www.w3.org/2005/08/addressing">urn:mine</To>');
    const usernameToken = { username: 'a', password: 'b', expiresInMs: 60_000 };
    const { body } = await requestWith({ usernameToken, addressing: true, soapHeaders: { $any: [to] } });
    const [, created, expires] = /<wsu:Created>(.*?)<.*<wsu:Expires>(.*?)</.exec(body);
    expect(Date.parse(expires) - Date.parse(created)).toBe(60_000);
    expect(body).toContain('>urn:example:parcels/Track</wsa:Action>');
    expect(body.match(/>[^<>]+<\/(wsa:)?To>/g)).toEqual(['>urn:mine</To>']);
  });

  test('may have a nonce with a text password, and no mustUnderstand', async () => {
    const { body } = await requestWith({
      usernameToken: { username: 'a', password: 'b', nonce: true, mustUnderstand: false },
    });
    expect(body).toMatch(/PasswordText">b<\/wsse:Password><wsse:Nonce [^>]*>.{24}<\/wsse:Nonce><wsu:Created>2/);
    expect(body).not.toContain('mustUnderstand');
  });

  test('follows the writing options', async () => {
    const writeOptions = {
      declaration: false,
      prefixes: { env: 'http://schemas.xmlsoap.org/soap/envelope/', q: 'urn:example:parcels' },
      indent: 1,
    };
    expect((await requestWith({ writeOptions })).body).toMatch(/^<env:Envelope .*>\n <env:Body>\n {2}<q:Track>\n/);
  });

  test('passes through the hooks', async () => {
    const { endpoint, requests } = await serve((response) => response.writeHead(200, { 'X-Id': '7' }).end(OK));
    const seen = [];
    await track({
      endpoint,
      onRequest: async (request) => {
        seen.push(request.operation, request.url);
        request.headers['X-Length'] = String(request.body.length);
      },
      onResponse: (response) =>
        seen.push(response.status, response.headers.get('x-id'), response.text(), response.body.length),
    });
    expect(seen).toEqual(['track', `${endpoint}/`, 200, '7', OK, OK.length]);
    expect(requests[0].headers['x-length']).toBe(String(requests[0].body.length));
  });

  test('is checked before it is sent', async () => {
    const { fetch, requests } = answering(OK);
    const failure = (options, request = NUMBER) =>
      rejectionOf(new api.ParcelClient({ fetch, ...options }).track(request));
    expect(await failure({}, { number: 'x' })).toMatchObject({ name: 'XmlError', path: '/Envelope/Body/Track/number' });
    expect((await failure({ endpoint: 'ftp://127.0.0.1/' })).message).toContain('an http: or https: URL');
    expect((await failure({ httpHeaders: { 'a b': '' } })).message).toContain('cannot be the name');
    expect((await failure({ bearerToken: 'a\r\nX: 1' })).message).toBe(
      'The HTTP header Authorization has a character that HTTP forbids',
    );
    expect((await failure({ bearerToken: 'a', basicAuth: { username: 'a', password: 'b' } })).message).toContain(
      'not both',
    );
    expect((await failure({ basicAuth: { username: 'a:b', password: 'c' } })).message).toContain('colon');
    expect(requests).toEqual([]);
  });
});

describe('credentials', () => {
  const SECRET = 'hunter2&<hunter2';
  const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const session = { namespace: 'urn:t', local: 'SessionId', attributes: [], children: [SECRET] };
  const ways = {
    basicAuth: () => ({ basicAuth: { username: 'a', password: SECRET } }),
    bearerToken: () => ({ bearerToken: 'hunter2'.repeat(30) }),
    usernameToken: () => ({ usernameToken: { username: 'a', password: SECRET } }),
    httpHeaders: () => ({ httpHeaders: { 'X-Api-Key': SECRET } }),
    soapHeaders: () => ({ soapHeaders: { $any: [session] } }),
    endpoint: (origin) => ({
      endpoint: `${origin.replace('//', '//a:hunter2@')}/?token=${encodeURIComponent(SECRET)}`,
    }),
  };
  const echoes = [
    (echo) => `<html>${echo}`,
    (echo) => envelope(fault(`<echo>${escape(echo)}</echo>`, escape(echo))),
    (echo) => envelope(`<p:TrackResponse><p:status>${escape(echo)}</p:status></p:TrackResponse>`),
  ];

  test.each(Object.keys(ways))('in %s appear in no error, though the service echoes them', async (way) => {
    for (const echo of echoes) {
      const { endpoint, requests } = await serve((response, { url, headers, body }) => {
        const sent = [headers.authorization, headers['x-api-key'], url, /[^>]*hunter2[^<]*/.exec(body)];
        response.end(echo(sent.join(' ')));
      });
      const shown = inspect(await rejectionOf(track({ endpoint, ...ways[way](endpoint) })), { depth: null });
      expect(shown).toContain('***');
      expect(shown).not.toContain('hunter2');
      expect(shown).not.toContain(requests[0].headers.authorization?.slice(7) ?? SECRET);
    }
  });

  test('are masked in what fetch throws', async () => {
    const fetch = (_, { headers }) => Promise.reject(new Error(`Refused ${headers.Authorization}`));
    expect(inspect(await rejectionOf(track({ fetch, bearerToken: 'hunter2' })))).not.toContain('hunter2');
  });
});
