import { CookieJar } from './cookies.js';
import { Attempt, SoapError } from './errors.js';
import { SoapFault } from './fault.js';
import { LONGEST_TIMER, post, unlessAborted } from './http.js';
import type { Operation, PortDescription } from './operation.js';
import { mergeOptions, type SoapCallOptions } from './options.js';
import { prepareRequest } from './request.js';
import { ResponseReader } from './response.js';
import { endpointUrl } from './uri.js';

const BUSY_STATUSES = [429, 502, 503, 504];
const FIRST_DELAY_MS = 200;
const MAX_RETRY_AFTER_MS = 300_000;

function isTransient(error: SoapError | SoapFault): boolean {
  if (!(error instanceof SoapError)) return false;
  return error.code === 'connection-failed' || error.code === 'timeout' || BUSY_STATUSES.includes(error.status ?? 0);
}

/** The wait that a response asks for, in seconds or as a date by the service's own clock. */
function retryAfterMs(headers: Headers | undefined): number {
  const value = headers?.get('retry-after')?.trim() ?? '';
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - (Date.parse(headers?.get('date') ?? '') || Date.now()) || 0;
}

async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await unlessAborted(new Promise((resolve) => (timer = setTimeout(resolve, Math.min(ms, LONGEST_TIMER)))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** What a generated client calls its service through. The headers' types are checked by the client's signatures. */
export class Port {
  private readonly description: PortDescription;
  private readonly defaults: SoapCallOptions;
  private readonly jar = new CookieJar();

  constructor(description: PortDescription, defaults: object) {
    this.description = description;
    this.defaults = defaults;
  }

  async call<Input, Output>(operation: Operation<Input, Output>, input: Input, own: object = {}): Promise<Output> {
    const options = mergeOptions(this.defaults, own);
    const { times = 0, delayMs = FIRST_DELAY_MS, maxRetryAfterMs = MAX_RETRY_AFTER_MS, when } = options.retry ?? {};
    const { description } = this;
    for (let retries = 0; ; retries++) {
      const attempt = new Attempt(operation.name, endpointUrl(options.endpoint ?? description.endpoint));
      try {
        const request = await prepareRequest(description, operation, input, options, attempt);
        await post(request, options, options.cookies ? this.jar : undefined, attempt);
        await options.onResponse?.(attempt.response!);
        return new ResponseReader(description, operation, options, attempt).read();
      } catch (error) {
        if (!(retries < times) || !(error instanceof SoapError || error instanceof SoapFault)) throw error;
        const asked = retryAfterMs(attempt.response?.headers);
        if (asked > maxRetryAfterMs || !(when ? when(error) : isTransient(error) && !attempt.wasAbandoned)) throw error;
        await pause(Math.max(asked, delayMs * 2 ** retries), options.signal);
      }
    }
  }
}
