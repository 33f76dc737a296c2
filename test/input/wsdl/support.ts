import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { compile, ROOT } from '../../support/index.js';

export const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';
export const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';
export const SAMPLE = path.join(ROOT, 'samples/parcel-service');
export const PARCELS_WSDL = readFileSync(path.join(SAMPLE, 'parcels.wsdl'), 'utf8');
export const NUMBER = { number: 'NL123456' };

export function compileParcels(options = {}) {
  return compile({ 'parcels.wsdl': PARCELS_WSDL }, options);
}

export function envelope(body, header = '', namespace = SOAP_11) {
  return `<s:Envelope xmlns:s="${namespace}" xmlns:p="urn:example:parcels" xmlns:t="urn:t">${header && `<s:Header>${header}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;
}

export function tracked(more = '') {
  return `<p:TrackResponse><p:status>delivered</p:status>${more}</p:TrackResponse>`;
}

export function fault(detail = '', reason = 'No') {
  return `<s:Fault><faultcode>s:Client</faultcode><faultstring>${reason}</faultstring>${detail && `<detail>${detail}</detail>`}</s:Fault>`;
}

/** Client options whose `fetch` gives one answer and touches no network. `requests` lists what it was sent. */
export function answering(body, { status = 200, type = 'text/xml' } = {}) {
  const requests = [];
  const fetch = async (url, init) => {
    requests.push({ url, ...init });
    return new Response(body, { status, headers: { 'Content-Type': type } });
  };
  return { fetch, requests };
}

/** The markup inside a request's Body. */
export function bodyOf({ body }) {
  return /<soap:Body>(.*)<\/soap:Body>/s.exec(body)?.[1] ?? '';
}

export function rejectionOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('Nothing was thrown')),
    (error) => error,
  );
}

/** Puts a server on a free loopback port until the process ends, and gives its origin. */
export async function listen(server) {
  await once(server.unref().listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** A loopback server. `requests` lists what it was sent. */
export async function serve(respond) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await text(request) });
    respond(response, requests.at(-1), requests.length);
  });
  return { endpoint: await listen(server), requests, server };
}

export function wsdl(body, namespace = 'urn:t') {
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:t="${namespace}" targetNamespace="${namespace}">
${body}
</definitions>`;
}

export function types(body) {
  return `<types><xs:schema targetNamespace="urn:t" elementFormDefault="qualified">${body}</xs:schema></types>`;
}

/**
 * The messages, port type, binding and service of a `ShopClient`. An operation has the attributes of its
 * parts in `input` and `output`, and may add to the binding: `body` attributes and `extra` children of the input.
 */
export function shop(operations, { style = 'document', use = 'literal', inBinding = '', name = 'Shop' } = {}) {
  const entries = Object.entries(operations);
  const each = (print) =>
    entries.map(([key, operation], i) => print(operation.name ?? key, operation, `${name}${i}`)).join('\n');
  const message = (id, parts) =>
    parts ? `<message name="${id}">${parts.map((part) => `<part ${part}/>`).join('')}</message>` : '';
  return `${each((_, { input, output }, id) => message(`${id}In`, input) + message(`${id}Out`, output))}
<portType name="${name}PortType">${each(
    (key, { input, output, inInput = '', inOperation = '' }, id) =>
      `<operation name="${key}">${input ? `<input message="t:${id}In" ${inInput}/>` : ''}${output ? `<output message="t:${id}Out"/>` : ''}${inOperation}</operation>`,
  )}</portType>
<binding name="${name}Binding" type="t:${name}PortType">${inBinding}
<soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${each(
    (key, { output, action = key, body = '', extra = '', use: own = use }) =>
      `<operation name="${key}"><soap:operation soapAction="${action}"/><input><soap:body use="${own}" ${body}/>${extra}</input>${output ? `<output><soap:body use="${own}"/></output>` : ''}</operation>`,
  )}</binding>
<service name="${name}Service"><port name="${name}Port" binding="t:${name}Binding"><soap:address location="https://shop.example/"/></port></service>`;
}

export const TEXT_ELEMENTS = '<xs:element name="ask" type="xs:string"/><xs:element name="answer" type="xs:int"/>';
export const ASK = { input: ['name="p" element="t:ask"'], output: ['name="p" element="t:answer"'] };
export const ANSWER = envelope('<t:answer>42</t:answer>');

export function compileWsdl(body, options = {}) {
  return compile({ 'shop.wsdl': wsdl(body) }, options);
}

/** Calls a method, and gives its result and the request that it made. */
export async function exchange({ ShopClient }, method, args, response, options = {}, http = {}) {
  const { fetch, requests } = answering(response, http);
  const result = await new ShopClient({ fetch, ...options })[method](...args);
  return { result, request: requests[0], body: bodyOf(requests[0]) };
}

export function messagesOf(diagnostics) {
  return diagnostics.map(({ message }) => message);
}
