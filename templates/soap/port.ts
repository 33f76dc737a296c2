import { Attempt, SoapError } from './errors.js';
import { SoapFault } from './fault.js';
import { post, unlessAborted } from './http.js';
import type { Operation, PortDescription } from './operation.js';
import { mergeOptions, type SoapCallOptions } from './options.js';
import { prepareRequest } from './request.js';
import { ResponseReader } from './response.js';
import { endpointUrl } from './uri.js';

const BUSY_STATUSES = [429, 502, 503, 504];
const FIRST_DELAY_MS = 200;

function isTransient(error: SoapError | SoapFault): boolean {
  if (!(error instanceof SoapError)) return false;
  return error.code === 'connection-failed' || error.code === 'timeout' || BUSY_STATUSES.includes(error.status ?? 0);
}

async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await unlessAborted(new Promise((resolve) => (timer = setTimeout(resolve, ms))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** What a generated client calls its service through. The headers' types are checked by the client's signatures. */
export class Port {
  private readonly description: PortDescription;
  private readonly defaults: SoapCallOptions;

  constructor(description: PortDescription, defaults: object) {
    this.description = description;
    this.defaults = defaults;
  }

  async call<Input, Output>(operation: Operation<Input, Output>, input: Input, own: object = {}): Promise<Output> {
    const options = mergeOptions(this.defaults, own);
    const { times = 0, delayMs = FIRST_DELAY_MS, when = isTransient } = options.retry ?? {};
    for (let retries = 0; ; retries++) {
      try {
        return await this.send(operation, input, options);
      } catch (error) {
        const isOurs = error instanceof SoapError || error instanceof SoapFault;
        if (!(retries < times && isOurs && when(error))) throw error;
      }
      await pause(delayMs * 2 ** retries, options.signal);
    }
  }

  private async send<Input, Output>(
    operation: Operation<Input, Output>,
    input: Input,
    options: SoapCallOptions,
  ): Promise<Output> {
    const { description } = this;
    const attempt = new Attempt(operation.name, endpointUrl(options.endpoint ?? description.endpoint));
    const request = await prepareRequest(description, operation, input, options, attempt);
    const response = await post(request, options, attempt);
    await options.onResponse?.(response);
    return new ResponseReader(description, operation, options, attempt, response).read();
  }
}
