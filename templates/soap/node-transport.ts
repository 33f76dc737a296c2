/** Requests through Node's own modules, for what `fetch` has no option for. Nothing is imported, so it bundles anywhere. */
import { encodeUtf8 } from '../native.js';
import { encodeBase64 } from '../values/binary.js';
import type { SoapFetchResponse, TlsOptions } from './options.js';
import type { Secrets } from './secrets.js';
import type { Transport } from './transport.js';
import { credentialsIn } from './uri.js';

interface NodeSocket {
  destroy(): void;
}

interface NodeResponse extends AsyncIterable<Uint8Array> {
  statusCode: number;
  rawHeaders: string[];
}

interface NodeRequest {
  on(event: 'response' | 'connect', listener: (response: NodeResponse, socket: NodeSocket) => void): NodeRequest;
  on(event: 'error', listener: (error: Error) => void): NodeRequest;
  write(piece: Uint8Array): void;
  end(): void;
}

interface NodeHttp {
  request(origin: string, options: object): NodeRequest;
}

interface NodeModules {
  'node:http': NodeHttp;
  'node:https': NodeHttp;
  'node:stream': { Readable: { toWeb(stream: NodeResponse): ReadableStream<Uint8Array> } };
  'node:tls': { connect(this: void, options: object): NodeSocket; createSecureContext(options: object): unknown };
}

function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const found = process?.getBuiltinModule?.(name);
  if (found !== undefined) return found as NodeModules[Name];
  throw new TypeError('The options tls and proxy need Node 20.16, 22.3 or later; elsewhere, give a fetch of your own');
}

/** Loading a key is slow, so each `tls` is tried once. */
const soundTlsOptions = /* @__PURE__ */ new WeakSet<TlsOptions>();

/** Node's connection pool tells clients apart by the text of these, which only a Buffer has in full. */
function checkedTls(tls: TlsOptions): object {
  const { cert, key, pfx, passphrase, ca } = tls;
  const { Buffer } = globalThis as unknown as { Buffer: { from(bytes: Uint8Array): unknown } };
  const native = (data: string | Uint8Array | undefined): unknown =>
    typeof data === 'object' ? Buffer.from(data) : data;
  const options = {
    cert: native(cert),
    key: native(key),
    pfx: native(pfx),
    passphrase,
    ca: ca && [ca].flat().map(native),
  };
  if ((cert === undefined) !== (key === undefined)) throw new TypeError('The option tls needs cert and key together');
  try {
    if (!soundTlsOptions.has(tls)) nodeModule('node:tls').createSecureContext(options);
    soundTlsOptions.add(tls);
  } catch (error) {
    const reason = (error as Error).message;
    throw new TypeError(`The option tls cannot be used: ${reason}. It takes the files' content, and their passphrase`, {
      cause: error,
    });
  }
  return options;
}

function proxyUrl(proxy: string | URL): URL {
  try {
    const url = new URL(proxy);
    if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  } catch {
    // The platform's error would quote the URL, credentials and all.
  }
  throw new TypeError('The option proxy must be an http: or https: URL');
}

function exchange(url: URL, options: object, body: Uint8Array[]): Promise<[NodeResponse, NodeSocket]> {
  return new Promise((resolve, reject) => {
    const request = nodeModule(url.protocol === 'https:' ? 'node:https' : 'node:http').request(url.origin, options);
    const answer = (response: NodeResponse, socket: NodeSocket): void => resolve([response, socket]);
    request.on('response', answer).on('connect', answer).on('error', reject);
    for (const piece of body) request.write(piece);
    request.end();
  });
}

/** TypeScript 5.0 does not know this global. */
function decompressor(coding: string): TransformStream<Uint8Array, Uint8Array> {
  return new (globalThis as unknown as { DecompressionStream: new (coding: string) => never }).DecompressionStream(
    coding,
  );
}

function asFetched(response: NodeResponse): SoapFetchResponse {
  const { statusCode: status, rawHeaders } = response;
  const headers = new Headers();
  for (let i = 0; i < rawHeaders.length; i += 2) headers.append(rawHeaders[i]!, rawHeaders[i + 1]!);
  const stream = nodeModule('node:stream').Readable.toWeb(response);
  const coding = headers.get('content-encoding')?.toLowerCase();
  const body = coding === 'gzip' || coding === 'deflate' ? stream.pipeThrough(decompressor(coding)) : stream;
  return { status, headers, body, arrayBuffer: () => new Response(body as never).arrayBuffer() };
}

export function nodeTransport(tls: TlsOptions | undefined, via: string | URL | undefined, secrets: Secrets): Transport {
  const { connect } = nodeModule('node:tls');
  const secure = tls && checkedTls(tls);
  const proxy = via ? proxyUrl(via) : undefined;
  const login = proxy && credentialsIn(proxy);
  const token = login && encodeBase64(encodeUtf8(`${login.username}:${login.password}`));
  for (const secret of [token, login?.password]) secrets.add(secret ?? '');
  const forProxy = token ? { 'Proxy-Authorization': `Basic ${token}` } : {};

  return async (url, given, content, signal) => {
    const body = typeof content === 'string' ? [encodeUtf8(content)] : content;
    const length = body.reduce((sum, piece) => sum + piece.length, 0);
    const headers = { Host: url.host, Accept: '*/*', 'User-Agent': 'node', ...given, 'Content-Length': length };
    const options = { method: 'POST', path: url.pathname + url.search, headers, signal };
    const send = async (to: URL, more: object): Promise<SoapFetchResponse> =>
      asFetched((await exchange(to, { ...options, ...more }, body))[0]);
    if (proxy === undefined) return send(url, { ...secure });

    const unbracketed = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');
    // A server's name may not be an address.
    const nameOf = (it: URL): string => (/^[\d.]+$|^\[/.test(it.hostname) ? '' : it.hostname);
    // The proxy gets no client certificate.
    const toProxy = { ca: (secure as TlsOptions | undefined)?.ca, servername: nameOf(proxy) };
    if (url.protocol === 'http:')
      return send(proxy, { ...toProxy, path: url.origin + options.path, headers: { ...headers, ...forProxy } });
    const target = `${url.hostname}:${url.port || 443}`;
    const tunnel = { ...toProxy, method: 'CONNECT', path: target, headers: { Host: target, ...forProxy }, signal };
    const [{ statusCode }, socket] = await exchange(proxy, tunnel, []);
    if (statusCode >= 300) {
      socket.destroy();
      throw new Error(`the proxy ${proxy.host} refused the tunnel with status ${statusCode}`);
    }
    const createConnection = (): NodeSocket =>
      connect({ ...secure, socket, host: unbracketed(url), servername: nameOf(url) });
    return send(url, { createConnection });
  };
}
