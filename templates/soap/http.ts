/** Sends one request, and gets the whole of its response. */
import { describeUrl, SoapError, type Attempt } from './errors.js';
import { decodeLoosely, parseMediaType } from './media-type.js';
import type { SoapCallOptions, SoapRequest, SoapResponse } from './options.js';

const MOST_REDIRECTS = 5;
const LONGEST_TIMER = 2 ** 31 - 1;

/** A response, as far as it has come. */
interface Progress {
  head?: Response;
  chunks: Uint8Array[];
}

function responseOf({ head, chunks }: Progress, operation: string): SoapResponse | undefined {
  if (head === undefined) return undefined;
  const body = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    body.set(chunk, at);
    at += chunk.length;
  }
  const { status, headers } = head;
  return {
    operation,
    status,
    headers,
    body,
    text: () => decodeLoosely(body, parseMediaType(headers.get('content-type'))),
  };
}

/** Reads piece by piece, so that an error can show what came before it. */
async function download(head: Response, chunks: Uint8Array[]): Promise<void> {
  const stream = (head.body as ReadableStream<Uint8Array> | null | undefined)?.getReader();
  if (stream === undefined) chunks.push(new Uint8Array(await head.arrayBuffer()));
  else for (let next = await stream.read(); !next.done; next = await stream.read()) chunks.push(next.value);
}

/** Where a redirect leads, if it may be followed, or else why not. Undefined for any other response. */
function redirectOf({ status, headers, type }: Response, from: URL, count: number): URL | string | undefined {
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

/** `fetch` says only that it failed; the reason is in the cause. */
function describeFailure(error: unknown): string {
  let reason = String(error);
  const seen = new Set<unknown>();
  for (let cause = error; cause instanceof Error && !seen.has(cause); cause = cause.cause) {
    seen.add(cause);
    reason = cause.message || (cause as { code?: string }).code || reason;
  }
  return reason;
}

async function transfer(
  { url, headers, body }: SoapRequest,
  { fetch: send = fetch }: SoapCallOptions,
  signal: AbortSignal,
  progress: Progress,
  attempt: Attempt,
): Promise<void> {
  for (let target = new URL(url), count = 0; ; count++) {
    const head = await send(target.href, { method: 'POST', headers, body, signal, redirect: 'manual' });
    const redirect = redirectOf(head, target, count);
    if (redirect instanceof URL) {
      target = redirect;
      await head.body?.cancel();
      continue;
    }
    progress.head = head;
    await download(head, progress.chunks);
    if (redirect !== undefined) throw attempt.error('redirect', redirect, responseOf(progress, attempt.operation));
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

export async function post(request: SoapRequest, options: SoapCallOptions, attempt: Attempt): Promise<SoapResponse> {
  const { signal, timeoutMs = Infinity } = options;
  signal?.throwIfAborted();
  const controller = new AbortController();
  const timer = timeoutMs <= LONGEST_TIMER ? setTimeout(() => controller.abort(), timeoutMs) : undefined;
  const progress: Progress = { chunks: [] };
  try {
    const work = transfer(request, options, controller.signal, progress, attempt);
    await unlessAborted(unlessAborted(work, controller.signal), signal);
    return responseOf(progress, attempt.operation)!;
  } catch (error) {
    const isLate = controller.signal.aborted;
    controller.abort();
    signal?.throwIfAborted();
    if (error instanceof SoapError) throw error;
    const partial = responseOf(progress, attempt.operation);
    if (isLate) throw attempt.error('timeout', `no complete response came within ${timeoutMs} ms`, partial);
    // The error itself is not passed on as the cause: some quote the URL or a header.
    const reason = describeFailure(error);
    throw partial
      ? attempt.error('cut-off', `the response broke off: ${reason}`, partial)
      : attempt.error('connection-failed', `the connection failed: ${reason}`);
  } finally {
    clearTimeout(timer);
  }
}
