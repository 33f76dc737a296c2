/** Puts a request together: its address, its envelope and its HTTP headers. */
import type { XmlElement } from '../data.js';
import { quote } from '../errors.js';
import { encodeUtf8 } from '../native.js';
import { encodeBase64 } from '../values/binary.js';
import { addressingHeaders } from './addressing.js';
import { orXmlError, type Attempt } from './errors.js';
import type { HttpRequest } from './http.js';
import type { Operation, PortDescription } from './operation.js';
import type { SoapCallOptions, SoapRequest } from './options.js';
import { Outbox } from './outbox.js';
import type { Secrets } from './secrets.js';
import { securityHeader } from './security.js';
import { credentialsIn } from './uri.js';
import { actionHeaders } from './versions.js';
import { writeEnvelope } from './write-envelope.js';

async function authorization(options: SoapCallOptions, url: URL, secrets: Secrets): Promise<Record<string, string>> {
  const { bearerToken, basicAuth } = options;
  if (bearerToken !== undefined) {
    if (basicAuth !== undefined) throw new TypeError('Give either basicAuth or bearerToken, not both');
    const token = typeof bearerToken === 'function' ? await bearerToken() : bearerToken;
    secrets.add(token);
    return { Authorization: `Bearer ${token}` };
  }
  const credentials = basicAuth ?? credentialsIn(url);
  if (credentials === undefined) return {};
  const { username, password } = credentials;
  if (username.includes(':')) throw new TypeError('The username for basic authentication cannot hold a colon');
  // An API key often goes in place of the username, with no password.
  secrets.add(password || username);
  return { Authorization: `Basic ${encodeBase64(encodeUtf8(`${username}:${password}`))}` };
}

/** Later ones win, whatever their case. */
function mergeHeaders(...sets: Record<string, string>[]): Record<string, string> {
  const byName = new Map(sets.flatMap(Object.entries<string>).map((entry) => [entry[0].toLowerCase(), entry]));
  return Object.fromEntries(byName.values());
}

/** `fetch` would refuse the same, but with the value in its message. */
function checkHeader(name: string, value: string): void {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`${quote(name)} cannot be the name of an HTTP header`);
  if (/[^\t -~\x80-\xFF]/.test(value)) throw new TypeError(`The HTTP header ${name} has a character that HTTP forbids`);
}

export async function prepareRequest<Input>(
  port: PortDescription,
  operation: Operation<Input>,
  input: Input,
  options: SoapCallOptions,
  attempt: Attempt,
): Promise<HttpRequest> {
  const { url: endpoint, secrets } = attempt;
  secrets.addFieldsOf(options.soapHeaders, input);
  const url = new URL(endpoint);
  url.username = url.password = '';
  let { action } = operation;
  const soapHeaders: XmlElement[] = [];
  if (options.addressing ?? port.addressing !== undefined) {
    // WS-Addressing wants the same action in HTTP as in its header.
    action = operation.addressingAction ?? action;
    const addressing = { version: port.addressing ?? '1.0', action, to: url.href, expectsReply: !operation.isOneWay };
    soapHeaders.push(...addressingHeaders(addressing, port.version));
  }
  if (options.addressing !== false) soapHeaders.push(...(port.referenceParameters ?? []));
  const headers = mergeHeaders(
    actionHeaders(port.version, action),
    await authorization(options, endpoint, secrets),
    options.httpHeaders ?? {},
  );
  if (options.usernameToken) soapHeaders.push(await securityHeader(options.usernameToken, port.version, secrets));
  const outbox = new Outbox(options.mtom ?? port.mtom ?? false, options.attachments);
  const body = orXmlError(() => writeEnvelope(port, operation, input, soapHeaders, options, outbox));
  if (typeof body !== 'string') throw attempt.masked(body);

  const request: SoapRequest = { operation: operation.name, url: url.href, headers, body };
  if (outbox.attachments.length > 0) request.attachments = outbox.attachments;
  await options.onRequest?.(request);
  url.searchParams.forEach((value, name) => secrets.addIfSecret(name, value));
  for (const [name, value] of Object.entries(request.headers)) {
    checkHeader(name, value);
    secrets.addIfSecret(name, value);
  }
  return { url: url.href, ...outbox.pack(request) };
}
