import type { XmlElement } from '../data.js';
import type { ReadOptions } from '../read/read-options.js';
import type { WriteOptions } from '../write/write-options.js';
import type { SoapError } from './errors.js';
import type { SoapFault } from './fault.js';

/** A part of a multipart message, beside the envelope. */
export interface SoapAttachment {
  /** The Content-ID, without angle brackets. The envelope refers to it as `cid:` and this. */
  id: string;
  /** `application/octet-stream` by default. */
  contentType?: string | undefined;
  body: Uint8Array;
}

/** A request as it is about to be sent, credentials included. */
export interface SoapRequest {
  readonly operation: string;
  readonly url: string;
  headers: Record<string, string>;
  /** The envelope. */
  body: string;
  attachments?: SoapAttachment[];
}

/** A response as it came. */
export interface SoapResponse {
  readonly operation: string;
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array;
  /** The body, decoded by its charset. */
  text(): string;
}

/** What `fetch` is given. It fits that of the DOM, of Node and of undici, whose own types differ. */
export interface SoapFetchInit extends Omit<RequestInit, 'body' | 'headers' | 'signal' | 'dispatcher'> {
  headers: Record<string, string>;
  /** Bytes where there are attachments. */
  body: string | ReturnType<typeof Uint8Array.of>;
  signal: AbortSignal;
}

/** As much of a `Response` as is used. */
export interface SoapFetchResponse {
  readonly status: number;
  readonly type?: string;
  readonly headers: { get(name: string): string | null };
  readonly body?: unknown;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** The content of the files, not their names. `pfx` is PKCS #12, and the others are PEM. */
export interface TlsOptions {
  cert?: string | Uint8Array | undefined;
  key?: string | Uint8Array | undefined;
  pfx?: Uint8Array | undefined;
  passphrase?: string | undefined;
  /** The authorities to trust, in place of Node's. */
  ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined;
}

export interface Credentials {
  username: string;
  password: string;
}

export interface UsernameToken extends Credentials {
  /** Sends a digest of the password, with a nonce, in place of the password itself. */
  digest?: boolean | undefined;
  /** Sends a nonce and a creation time with a text password too. */
  nonce?: boolean | undefined;
  /** Whether a text password has a creation time. By default it has one where it has a nonce. */
  created?: boolean | undefined;
  /** False leaves that attribute off the Security header. */
  mustUnderstand?: boolean | undefined;
  /** Adds a WS-Security timestamp that expires after this long. */
  expiresInMs?: number | undefined;
}

export interface Retry {
  /** How many further attempts there may be. */
  times: number;
  /** The wait before the first of them, 200 by default. It doubles each time. */
  delayMs?: number | undefined;
  /** The longest wait that a Retry-After header may ask for, five minutes by default. Past it, the call fails. */
  maxRetryAfterMs?: number | undefined;
  /** By default: a failed connection, a timeout, and status 429, 502, 503 or 504 with no fault. */
  when?: ((error: SoapError | SoapFault) => boolean) | undefined;
}

/** The headers that the WSDL declares, and in `$any` those that it does not. */
export type SoapHeaders<Declared> = Declared & { $any?: XmlElement[] | undefined };

export interface SoapCallOptions<Sent = unknown, Received = unknown> {
  /** Where requests go, in place of the WSDL's address. */
  endpoint?: string | URL | undefined;
  fetch?: ((url: string, init: SoapFetchInit) => Promise<SoapFetchResponse>) | undefined;
  /** A client certificate, and the authorities to trust. Needs Node. */
  tls?: TlsOptions | undefined;
  /** The URL of an HTTP proxy, with its credentials if it wants any. Needs Node. */
  proxy?: string | URL | undefined;
  /** Keeps the cookies that the service sets, for this client alone. */
  cookies?: boolean | undefined;
  httpHeaders?: Record<string, string> | undefined;
  signal?: AbortSignal | undefined;
  /** How long one attempt may take, to the last byte of the response. There is no limit by default. */
  timeoutMs?: number | undefined;
  /** Without this, a request is sent once. */
  retry?: Retry | undefined;
  basicAuth?: Credentials | undefined;
  /** A function is asked before each attempt. */
  bearerToken?: string | (() => string | Promise<string>) | undefined;
  /** WS-Security's UsernameToken. */
  usernameToken?: UsernameToken | undefined;
  /** Turns WS-Addressing on or off, whatever the WSDL says. */
  addressing?: boolean | undefined;
  /** Turns MTOM for requests on or off, whatever the WSDL says. */
  mtom?: boolean | undefined;
  /** Parts to send beside those that the request's fields hold. */
  attachments?: readonly SoapAttachment[] | undefined;
  /** Gets all the attachments of a multipart response, also those that no field holds. */
  onAttachments?: ((attachments: SoapAttachment[]) => void) | undefined;
  /** The SOAP headers of the request. */
  soapHeaders?: SoapHeaders<Sent> | undefined;
  /** Gets the SOAP headers of the response, also where that is a fault. */
  onSoapHeaders?: ((headers: SoapHeaders<Received>) => void) | undefined;
  /** Sees each request before it is sent, and may change its headers and body. */
  onRequest?: ((request: SoapRequest) => unknown) | undefined;
  /** Sees each response before it is read. */
  onResponse?: ((response: SoapResponse) => unknown) | undefined;
  /** By default, what the service has added to its schema is kept in `$unknown`. */
  readOptions?: ReadOptions | undefined;
  writeOptions?: Omit<WriteOptions, 'encoding' | 'root' | 'bom' | 'schemaLocation'> | undefined;
}

/** The defaults for each call. A SOAP header goes out with those operations that declare it. */
export type SoapClientOptions<Declared = unknown> = SoapCallOptions<Declared, Declared>;

/** The client's options, with those of one call over them. Headers of both kinds add up. */
export function mergeOptions(defaults: SoapCallOptions, own: SoapCallOptions): SoapCallOptions {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  const hasOwnAuth = own.basicAuth !== undefined || own.bearerToken !== undefined;
  return {
    ...defaults,
    ...(hasOwnAuth && { basicAuth: undefined, bearerToken: undefined }),
    ...Object.fromEntries(given),
    httpHeaders: { ...defaults.httpHeaders, ...own.httpHeaders },
    soapHeaders: {
      ...defaults.soapHeaders,
      ...own.soapHeaders,
      $any: [...(defaults.soapHeaders?.$any ?? []), ...(own.soapHeaders?.$any ?? [])],
    },
  };
}
