/** Chooses what carries a request. */
import { Chunks } from './chunks.js';
import { nodeTransport } from './node-transport.js';
import type { SoapCallOptions, SoapFetchInit, SoapFetchResponse } from './options.js';
import type { Secrets } from './secrets.js';

export type Transport = (
  url: URL,
  headers: Record<string, string>,
  body: string | Uint8Array[],
  signal: AbortSignal,
) => Promise<SoapFetchResponse>;

/** How long Node's `fetch` waits for the next byte, unless its dispatcher is told otherwise. */
const FETCH_PATIENCE_MS = 300_000;

/** Node's `fetch` copies a body of bytes twice over, but not a stream. */
const LARGE_BODY = 8_000_000;

interface Dispatcher {
  readonly isMockActive?: boolean | undefined;
  dispatch(options: object, handler: object): unknown;
}

function globalDispatcher(version: number): Dispatcher | undefined {
  return (globalThis as Record<symbol, Dispatcher | undefined>)[Symbol.for(`undici.globalDispatcher.${version}`)];
}

/** The dispatcher that `fetch` would have used, with no time limits of its own. */
function patientDispatcher(): Dispatcher {
  return {
    get isMockActive() {
      return globalDispatcher(1)?.isMockActive;
    },
    dispatch(options, handler) {
      const dispatcher = ('onConnect' in handler ? undefined : globalDispatcher(2)) ?? globalDispatcher(1)!;
      return dispatcher.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
    },
  };
}

function initFor(headers: Record<string, string>, body: string | Uint8Array[], canStream: boolean): object {
  if (typeof body === 'string') return { headers, body };
  const chunks = new Chunks();
  for (const piece of body) chunks.push(piece);
  if (!canStream || chunks.length < LARGE_BODY) return { headers, body: chunks.slice() };
  const stream = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const piece of body) if (piece.length > 0) controller.enqueue(piece);
      controller.close();
    },
  });
  return { headers: { ...headers, 'Content-Length': String(chunks.length) }, body: stream, duplex: 'half' };
}

export function transportFor(options: SoapCallOptions, secrets: Secrets): Transport {
  const { fetch: own, tls, proxy, cookies, timeoutMs = Infinity } = options;
  if (tls || proxy) {
    if (own !== undefined) throw new TypeError('Give either fetch, or tls and proxy, not both');
    return nodeTransport(tls, proxy, secrets);
  }
  const isNode =
    (globalThis as { process?: { versions?: { undici?: string } } }).process?.versions?.undici !== undefined;
  return (url, headers, body, signal) => {
    const init = {
      method: 'POST',
      ...initFor(headers, body, isNode && own === undefined),
      signal,
      redirect: 'manual',
      // A browser hides cookies, and keeps them itself.
      ...(cookies && 'location' in globalThis && { credentials: 'include' }),
    } as SoapFetchInit;
    // Not enumerable, so that it never replaces the dispatcher of a fetch that copies `init`.
    if (isNode && timeoutMs >= FETCH_PATIENCE_MS)
      Object.defineProperty(init, 'dispatcher', { value: patientDispatcher(), writable: true, configurable: true });
    return (own ?? fetch)(url.href, init);
  };
}
