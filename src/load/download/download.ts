import { decodeDocument } from '../../../templates/xml/decode.js';
import { percentDecoded } from '../locations.js';
import { encodingOf } from '../xml-slips.js';
import { isUrl } from './inputs.js';
import type { DownloadLimits } from './limits.js';
import { fetchByProxy, proxyFor } from './proxy.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const PROXY_HINT = 'Check HTTPS_PROXY and HTTP_PROXY, or list the host in NO_PROXY.';
const MEGABYTE = 1_000_000;
/** The longest delay that a timer can hold. */
const MAX_DELAY = 2 ** 31 - 1;

/** Its message completes "Cannot download …: ". */
export class DownloadError extends Error {
  readonly hint: string | undefined;
  /** Whether the run must end even if it could do without this file. */
  readonly isFatal: boolean;

  constructor(message: string, hint?: string, isFatal = false) {
    super(message);
    this.hint = hint;
    this.isFatal = isFatal;
  }
}

export interface Download {
  /** Where the redirects ended, which the file's own locations are relative to. */
  url: string;
  bytes: Uint8Array;
  /** Set where the server names an encoding in which the bytes say something else than in their own. */
  text: string | undefined;
}

/** A URL as it is compared, shown and recorded: with no fragment and no password. */
export function plainUrl(url: URL): string {
  return Object.assign(new URL(url), { hash: '', username: '', password: '' }).href;
}

/** By RFC 7303, the charset of Content-Type outranks the XML declaration, but not a byte-order mark. */
function textByCharset(bytes: Uint8Array, contentType: string | null): string | undefined {
  const charset = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType ?? '')?.[1];
  if (charset === undefined || [0xef, 0xfe, 0xff].includes(bytes[0]!)) return undefined;
  const [told, own] = [charset, encodingOf(bytes)].map((encoding) => {
    try {
      return decodeDocument(bytes, encoding);
    } catch {
      return undefined;
    }
  });
  return told !== own && told?.trimStart().startsWith('<') ? told : undefined;
}

function describeNetworkError(error: Error): string {
  if (error.cause instanceof Error) return describeNetworkError(error.cause);
  const { code = '', message } = error as NodeJS.ErrnoException;
  const causes: Record<string, string> = {
    ECONNREFUSED: 'the connection is refused',
    ENOTFOUND: 'there is no such host',
    ECONNRESET: 'the server broke off the connection',
    UND_ERR_SOCKET: 'the server broke off the connection',
  };
  return causes[code] ?? (message || code);
}

/** Downloads the files of one run, within its limits. */
export class Downloader {
  private readonly limits: DownloadLimits;
  /** The Authorization header for each origin. No other origin is sent it. */
  private readonly logins = new Map<string, string>();
  private files = 0;
  private bytes = 0;

  constructor(limits: DownloadLimits) {
    this.limits = limits;
  }

  /** Takes the user name and password of a URL that the user gave. */
  logIn({ origin, username, password }: URL): void {
    if (username === '' && password === '') return;
    this.logins.set(origin, `Basic ${Buffer.from(percentDecoded(`${username}:${password}`)).toString('base64')}`);
  }

  async download(url: string): Promise<Download> {
    const { timeout, maxFiles } = this.limits;
    if (++this.files > maxFiles)
      throw new DownloadError(`that makes more than ${maxFiles} files`, 'Raise --max-files of "xsd-ts vendor".', true);
    const signal = AbortSignal.timeout(Math.min(Math.ceil(timeout * 1000), MAX_DELAY));
    try {
      return await this.follow(url, signal);
    } catch (error) {
      if (error instanceof DownloadError) throw error;
      if (signal.aborted)
        throw new DownloadError(`it takes more than ${timeout} s`, 'Try again, or raise --timeout of "xsd-ts vendor".');
      throw new DownloadError(describeNetworkError(error as Error));
    }
  }

  private async follow(first: string, signal: AbortSignal): Promise<Download> {
    for (let url = first, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const authorization = this.logins.get(new URL(url).origin);
      const headers = {
        accept: 'application/xml, text/xml, */*;q=0.5',
        'user-agent': 'xsd-ts',
        ...(authorization && { authorization }),
      };
      const request = { headers, redirect: 'manual', signal } as const;
      const proxy = proxyFor(new URL(url), process.env);
      const response = await (proxy ? fetchByProxy(url, request, proxy) : fetch(url, request)).catch((error: Error) => {
        if (proxy === undefined || signal.aborted) throw error;
        throw new DownloadError(`through the proxy, ${describeNetworkError(error)}`, PROXY_HINT);
      });
      if (response.ok) {
        const bytes = await this.readBody(response);
        return { url, bytes, text: textByCharset(bytes, response.headers.get('content-type')) };
      }
      await response.body?.cancel();
      const location = response.headers.get('location');
      if (!REDIRECTS.includes(response.status) || location === null) {
        const hint =
          response.status === 401 ? 'Give the input as https://user:password@host/path.' : proxy && PROXY_HINT;
        throw new DownloadError(`the server answers with status ${response.status}`, hint);
      }
      const next = URL.canParse(location, url) ? plainUrl(new URL(location, url)) : '';
      if (!isUrl(next))
        throw new DownloadError(`it redirects to "${location}", which is no http or https URL`, undefined, true);
      url = next;
    }
    throw new DownloadError(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  /** Counts what arrives, since Content-Length may be absent, false, or the size before decompression. */
  private async readBody({ body }: Response): Promise<Uint8Array> {
    const { maxSize } = this.limits;
    const chunks: Uint8Array[] = [];
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      this.bytes += chunk.length;
      if (this.bytes > maxSize * MEGABYTE)
        throw new DownloadError(`that makes more than ${maxSize} MB`, 'Raise --max-size of "xsd-ts vendor".', true);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}
