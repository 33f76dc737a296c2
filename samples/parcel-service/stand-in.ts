/** Plays the carrier on this machine, so that the example needs no network. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { serializeQuota, serializeTrackResponse, serializeUnknownParcel } from './generated/index.js';

const FRAGMENT = { declaration: false };

function answerTo(number: string): { status: number; body: string } {
  if (number.startsWith('NL')) {
    const scan = [{ time: '2026-03-02T08:15:00Z', place: 'Utrecht' }];
    return { status: 200, body: serializeTrackResponse({ status: 'in-transit', scan }, FRAGMENT) };
  }
  const detail = `<detail>${serializeUnknownParcel({ number }, FRAGMENT)}</detail>`;
  return {
    status: 500,
    body: `<s:Fault><faultcode>s:Client</faultcode><faultstring>No such parcel</faultstring>${detail}</s:Fault>`,
  };
}

export async function startStandIn(): Promise<{ endpoint: string; close(): void }> {
  const server = createServer(async (request, response) => {
    const { status, body } = answerTo(/[A-Z]{2}\d{6}/.exec(await text(request))?.[0] ?? 'XX000000');
    const header = serializeQuota({ remaining: 99 }, FRAGMENT);
    response.writeHead(status, { 'Content-Type': 'text/xml; charset=utf-8', Connection: 'close' });
    response.end(
      `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>${header}</s:Header><s:Body>${body}</s:Body></s:Envelope>`,
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() };
}
