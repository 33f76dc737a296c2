/** Sends one request, and gets the whole of its response. */
import type { Chunks } from './chunks.js';
import type { CookieJar } from './cookies.js';
import { describeUrl, SoapError, type Attempt } from './errors.js';
import type { SoapCallOptions, SoapFetchResponse } from './options.js';
import { transportFor, type Transport } from './transport.js';

const MOST_REDIRECTS = 5;
export const LONGEST_TIMER = 2 ** 31 - 1;

/** A request as it goes over the wire. */
export interface HttpRequest {
  url: string;
  headers: Record<string, string>;
  body: string | Uint8Array[];
}

function streamOf({ body }: SoapFetchResponse): Partial<ReadableStream<Uint8Array>> {
  return body ?? {};
}

/** Reads piece by piece, so that an error can show what came before it. */
async function download(head: SoapFetchResponse, chunks: Chunks): Promise<void> {
  const stream = (streamOf(head) as ReadableStream<Uint8Array>).getReader?.();
  if (stream === undefined) chunks.push(new Uint8Array(await head.arrayBuffer()));
  else for (let next = await stream.read(); !next.done; next = await stream.read()) chunks.push(next.value);
}

/** Where a redirect leads, if it may be followed, or else why not. Undefined for any other response. */
function redirectOf({ status, headers, type }: SoapFetchResponse, from: URL, count: number): URL | string | undefined {
  if (type === 'opaqueredirect') return 'the service redirects, and the browser does not tell where to';
  const location = headers.get('location');
  if (status < 300 || status > 399 || location === null) return undefined;
  let target: URL;
  try {
    target = new URL(location, from);
  } catch {
    return 'the service redirects to something that is no URL';
  }
  const start = `the service redirects to ${describeUrl(target)}`;
  if (target.origin !== from.origin) return `${start}, another origin; if you trust it, make that the endpoint`;
  // The other statuses do not promise that the request went unprocessed.
  if (status !== 307 && status !== 308) return `${start}, but only 307 and 308 are followed`;
  return count < MOST_REDIRECTS ? target : `${start} after ${MOST_REDIRECTS} redirects already`;
}

/** Under Jest, the errors of `fetch` are of another realm. */
function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** `fetch` says only that it failed; the reason is in the cause. */
function describeFailure(error: unknown): { reason: string; code: string } {
  const failure = { reason: String(error), code: '' };
  const seen = new Set<unknown>();
  for (let cause = error; isError(cause) && !seen.has(cause); cause = cause.cause) {
    seen.add(cause);
    failure.code = String((cause as { code?: string }).code ?? '');
    failure.reason = cause.message.trim() || failure.code || failure.reason;
  }
  return failure;
}

/** The jar's cookies go after any that the caller has set. */
function withCookies(headers: Record<string, string>, cookies: string): Record<string, string> {
  if (cookies === '') return headers;
  const name = Object.keys(headers).find((key) => key.toLowerCase() === 'cookie') ?? 'Cookie';
  return { ...headers, [name]: [headers[name], cookies].filter(Boolean).join('; ') };
}

async function transfer(
  { url, headers, body }: HttpRequest,
  send: Transport,
  jar: CookieJar | undefined,
  signal: AbortSignal,
  attempt: Attempt,
): Promise<void> {
  for (let target = new URL(url), count = 0; ; count++) {
    const cookies = jar?.headerFor(target) ?? '';
    attempt.secrets.addIfSecret('cookie', cookies);
    const head = await send(target, withCookies(headers, cookies), body, signal);
    jar?.store(head.headers as Headers, target);
    const redirect = redirectOf(head, target, count);
    if (redirect instanceof URL) {
      target = redirect;
      await streamOf(head).cancel?.();
      continue;
    }
    attempt.begin(head.status, head.headers as Headers);
    await download(head, attempt.received);
    if (redirect !== undefined) throw attempt.error('redirect', redirect);
    return;
  }
}

/** Settles as `work` does, unless the signal comes first. Not every `fetch` heeds it. */
export async function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  let stop!: () => void;
  const stopped = new Promise<never>((_, reject) => (stop = () => reject(signal!.reason as Error)));
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    return await Promise.race([stopped, work]);
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** Leaves the response in `attempt`. */
export async function post(
  request: HttpRequest,
  options: SoapCallOptions,
  jar: CookieJar | undefined,
  attempt: Attempt,
): Promise<void> {
  const { signal, timeoutMs = Infinity } = options;
  signal?.throwIfAborted();
  const send = transportFor(options, attempt.secrets);
  const controller = new AbortController();
  const timer = timeoutMs <= LONGEST_TIMER ? setTimeout(() => controller.abort(), timeoutMs) : undefined;
  try {
    const work = transfer(request, send, jar, controller.signal, attempt);
    await unlessAborted(unlessAborted(work, controller.signal), signal);
  } catch (error) {
    const isLate = controller.signal.aborted;
    controller.abort();
    signal?.throwIfAborted();
    if (error instanceof SoapError) throw error;
    if (isLate) throw attempt.error('timeout', `no complete response came within ${timeoutMs} ms`);
    // The error itself is not passed on as the cause: some quote the URL or a header.
    const { reason, code } = describeFailure(error);
    attempt.wasAbandoned = /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(code);
    if (attempt.wasAbandoned)
      throw attempt.error('timeout', "fetch gave up waiting; raise its dispatcher's headersTimeout and bodyTimeout");
    throw attempt.response
      ? attempt.error('cut-off', `the response broke off: ${reason}`)
      : attempt.error('connection-failed', `the connection failed: ${reason}`);
  } finally {
    clearTimeout(timer);
  }
}
