import assert from 'node:assert/strict';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { Agent, fetch } from 'undici';
import { writeFiles } from '../compatibility/support.js';
import { certificate, checkTypes, listen, parcelClients, rejectionOf, TRACKED } from './support.js';

const WITH_UNDICI = `import { Agent, fetch } from 'undici';
import { ParcelClient } from './generated/index.js';
new ParcelClient({ fetch });
new ParcelClient({ fetch: (url, init) => fetch(url, { ...init, dispatcher: new Agent() }) });`;

export async function checkTls() {
  const { ParcelClient, folder } = await parcelClients();
  const [server, alice, bob] = ['server', 'alice', 'bob'].map(certificate);
  const callers = [];
  const settings = { cert: server.cert, key: server.key };
  const service = https.createServer(
    { ...settings, requestCert: true, ca: [alice.cert, bob.cert] },
    (request, response) => {
      callers.push(request.socket.getPeerCertificate().subject.CN);
      request.resume().on('end', () => response.end(TRACKED));
    },
  );
  const address = await listen(service);
  const track = (options) =>
    new ParcelClient({ endpoint: `https://${address}/`, ...options }).track({ number: 'NL123456' });
  const ca = server.cert;
  const asAlice = { cert: alice.cert, key: alice.key, ca };

  assert.equal((await track({ tls: asAlice })).status, 'delivered');
  for (const { pfx } of [bob, alice]) await track({ tls: { pfx: new Uint8Array(pfx), passphrase: 'open sesame', ca } });
  assert.deepEqual(callers, ['alice', 'bob', 'alice']);
  assert.equal((await rejectionOf(track({ tls: { ca } }))).code, 'connection-failed');
  assert.match((await rejectionOf(track({ tls: { ...asAlice, ca: undefined } }))).message, /self.signed/);
  assert.equal((await rejectionOf(track({ tls: { pfx: bob.pfx, passphrase: 'wrong', ca } }))).name, 'TypeError');

  const dispatcher = new Agent({ connect: asAlice });
  assert.equal((await track({ fetch: (url, init) => fetch(url, { ...init, dispatcher }) })).status, 'delivered');
  writeFiles(folder, { 'undici.ts': WITH_UNDICI });
  checkTypes(folder, 'undici.ts');

  for (const [scheme, proxy] of Object.entries({ http: http.createServer(), https: https.createServer(settings) })) {
    const tunnels = [];
    proxy.on('connect', ({ url, headers }, socket) => {
      socket.on('error', () => socket.destroy());
      if (headers['proxy-authorization'] !== 'Basic dTpw') return socket.end('HTTP/1.1 407 Who are you\r\n\r\n');
      tunnels.push(url);
      const onward = connect(service.address().port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      socket.pipe(onward.on('error', () => socket.destroy())).pipe(socket);
    });
    const via = await listen(proxy);
    assert.equal((await track({ tls: asAlice, proxy: `${scheme}://u:p@${via}` })).status, 'delivered');
    assert.deepEqual(tunnels, [address]);
    assert.match((await rejectionOf(track({ tls: asAlice, proxy: `${scheme}://${via}` }))).message, /status 407/);
    const untrusting = { tls: { ...asAlice, ca: bob.cert }, proxy: `${scheme}://u:p@${via}` };
    assert.match((await rejectionOf(track(untrusting))).message, /self.signed/);
  }
}
