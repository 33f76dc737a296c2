import { XmlError } from '../errors.js';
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
  /** The first 500 characters of the response. */
  readonly bodyStart: string;
  /** What is wrong with the response's XML, and where. */
  declare readonly cause?: XmlError;

  constructor({ code, message, operation, status, bodyStart = '', cause }: SoapErrorInit) {
    super(message, cause && { cause });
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

/** One attempt at a call, as far as its errors need to know. */
export class Attempt {
  readonly operation: string;
  readonly url: URL;
  readonly secrets = new Secrets();

  constructor(operation: string, url: URL) {
    this.operation = operation;
    this.url = url;
  }

  error(code: SoapErrorCode, problem: string, response?: SoapResponse, cause?: XmlError): SoapError {
    const { operation, secrets } = this;
    const bodyStart = secrets.mask(response?.text().slice(0, 10_000) ?? '').slice(0, 500);
    const excerpt = bodyStart.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    const evidence = [response && `HTTP ${response.status}`, excerpt && `body: ${excerpt.slice(0, 200)}`];
    const message = secrets.mask(`${operation} at ${describeUrl(this.url)}: ${problem}`);
    return new SoapError({
      code,
      message: response ? `${message} (${evidence.filter(Boolean).join(', ')})` : message,
      operation,
      status: response?.status,
      bodyStart,
      cause: cause && this.masked(cause),
    });
  }

  masked({ code, reason, path, line, column }: XmlError): XmlError {
    return new XmlError({ code, message: this.secrets.mask(reason), path, line, column });
  }
}
