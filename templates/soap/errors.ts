import { XmlError } from '../errors.js';
import { Chunks } from './chunks.js';
import { decodeLoosely, parseMediaType } from './media-type.js';
import type { SoapResponse } from './options.js';
import { Secrets } from './secrets.js';

/** Why a call gave neither an answer nor a fault. Codes never change; messages may. */
export type SoapErrorCode =
  | 'connection-failed'
  | 'timeout'
  | 'redirect'
  | 'empty-body'
  | 'cut-off'
  | 'not-soap'
  | 'malformed'
  | 'http-status'
  | 'invalid-response';

export interface SoapErrorInit {
  code: SoapErrorCode;
  message: string;
  operation?: string | undefined;
  status?: number | undefined;
  headers?: Headers | undefined;
  bodyStart?: string | undefined;
  cause?: XmlError | undefined;
}

/** What a call throws where the service could not be reached, or its response could not be read. */
export class SoapError extends Error {
  override readonly name = 'SoapError';
  readonly code: SoapErrorCode;
  /** The client's method. */
  readonly operation: string | undefined;
  /** The HTTP status, if a response began. */
  readonly status: number | undefined;
  /** Those of the response, if one began. They are not enumerable, since they may hold a session's cookie. */
  readonly headers: Headers | undefined;
  /** The first 500 characters of the response. */
  readonly bodyStart: string;
  /** What is wrong with the response's XML, and where. */
  override readonly cause?: XmlError;

  constructor({ code, message, operation, status, headers, bodyStart = '', cause }: SoapErrorInit) {
    super(message);
    if (cause) this.cause = cause;
    Object.defineProperty(this, 'headers', { value: headers, enumerable: false });
    this.code = code;
    this.operation = operation;
    this.status = status;
    this.bodyStart = bodyStart;
  }
}

/** What `action` gives, or the XmlError that it throws. */
export function orXmlError<T>(action: () => T): T | XmlError {
  try {
    return action();
  } catch (error) {
    if (error instanceof XmlError) return error;
    throw error;
  }
}

/** A URL without the parts that may hold credentials. */
export function describeUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}

/** One attempt at a call, and its response as far as that has come. */
export class Attempt {
  readonly operation: string;
  readonly url: URL;
  readonly secrets = new Secrets();
  readonly received = new Chunks();
  response: SoapResponse | undefined = undefined;
  /** Whether `fetch` gave up before `timeoutMs` ran out, so that the service may well be at work still. */
  wasAbandoned = false;

  constructor(operation: string, url: URL) {
    this.operation = operation;
    this.url = url;
  }

  /** The body is put together only for those who ask, as its attachments may be large. */
  begin(status: number, headers: Headers): void {
    const { operation, received } = this;
    let body: Uint8Array | undefined;
    const whole = (): Uint8Array => (body ??= received.slice());
    const text = (): string => decodeLoosely(whole(), parseMediaType(headers.get('content-type')));
    this.response = {
      operation,
      status,
      headers,
      get body() {
        return whole();
      },
      text,
    };
  }

  /** The start of the response as text. */
  textStart(): string {
    const mediaType = parseMediaType(this.response?.headers.get('content-type'));
    return decodeLoosely(this.received.slice(0, 20_000), mediaType);
  }

  error(code: SoapErrorCode, problem: string, cause?: XmlError): SoapError {
    const { operation, secrets, response } = this;
    const bodyStart = secrets.mask(this.textStart()).slice(0, 500);
    const excerpt = bodyStart.replace(/[^!-~\xA1-\uFFFF]+/g, ' ').trim();
    const evidence = [response && `HTTP ${response.status}`, excerpt && `body: ${excerpt.slice(0, 200)}`];
    const message = secrets.mask(`${operation} at ${describeUrl(this.url)}: ${problem}`);
    return new SoapError({
      code,
      message: response ? `${message} (${evidence.filter(Boolean).join(', ')})` : message,
      operation,
      status: response?.status,
      headers: response?.headers,
      bodyStart,
      cause: cause && this.masked(cause),
    });
  }

  masked({ code, reason, path, line, column }: XmlError): XmlError {
    return new XmlError({ code, message: this.secrets.mask(reason), path, line, column });
  }
}
